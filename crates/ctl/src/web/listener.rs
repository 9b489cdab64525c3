//! Accepting connections, and no more of them than the limit.

use std::time::Duration;

use axum::{Extension, Router};
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use rustix::net::sockopt;
use tokio::net::{TcpListener, TcpStream};
use tokio::task::JoinHandle;

use super::guard::Trust;
use super::limits;

const BUSY: &[u8] = b"HTTP/1.1 503 Service Unavailable\r\ncontent-type: text/plain\r\nconnection: close\r\n\
    content-length: 21\r\n\r\ntoo many connections\n";
/// On a slow link, what waits in the socket is stale by the time that it arrives.
const SEND_BUFFER_BYTES: usize = 64 << 10;
const PAUSE_AFTER_ERROR: Duration = Duration::from_millis(100);

struct Visitor {
    task: JoinHandle<()>,
    trust: Trust,
}

async fn converse(stream: TcpStream, router: Router) {
    // These only tune the connection. The last finds out, in the end, that a phone has left the network.
    let _ = stream.set_nodelay(true);
    let _ = sockopt::set_socket_send_buffer_size(&stream, SEND_BUFFER_BYTES);
    let _ = sockopt::set_socket_keepalive(&stream, true);
    let connection = http1::Builder::new()
        .timer(TokioTimer::new())
        .header_read_timeout(limits::HEADER_TIME)
        .max_buf_size(limits::HEADER_BYTES)
        .serve_connection(TokioIo::new(stream), TowerToHyperService::new(router));
    // A browser may leave at any moment.
    let _ = connection.await;
}

/// False if there is none. Those who have not shown the token cannot keep out those who have it.
fn make_room(visitors: &mut Vec<Visitor>) -> bool {
    visitors.retain(|visitor| !visitor.task.is_finished());
    if visitors.len() < limits::CONNECTIONS {
        return true;
    }
    let oldest_stranger = visitors.iter().position(|visitor| !visitor.trust.is_earned());
    oldest_stranger.map(|index| visitors.remove(index).task.abort()).is_some()
}

/// Never returns.
pub async fn listen(socket: TcpListener, router: Router) {
    let mut visitors = Vec::new();
    loop {
        let Ok((stream, _)) = socket.accept().await else {
            tokio::time::sleep(PAUSE_AFTER_ERROR).await;
            continue;
        };
        if make_room(&mut visitors) {
            let trust = Trust::default();
            let task = tokio::spawn(converse(stream, router.clone().layer(Extension(trust.clone()))));
            visitors.push(Visitor { task, trust });
        } else {
            let _ = rustix::net::send(&stream, BUSY, rustix::net::SendFlags::NOSIGNAL);
        }
        // The newcomer gets to show its token before a crowd behind it can push it out.
        tokio::task::yield_now().await;
    }
}
