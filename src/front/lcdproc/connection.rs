//! The sockets: accepting clients, and moving their bytes without ever waiting on one of them.

use std::cell::RefCell;
use std::io;
use std::net::SocketAddr;
use std::rc::Rc;
use std::time::Duration;

use tokio::net::{TcpListener, TcpStream};
use tokio::sync::Notify;
use tokio::task::JoinSet;

use super::server::{ClientId, Server};
use super::words::Lines;

const RETRY: Duration = Duration::from_secs(1);
/// Others get their turn after this many bytes from one client.
const READ_SIZE: usize = 1024;

pub(super) struct Shared {
    pub server: RefCell<Server>,
    /// Rung when what shows may have changed.
    pub changed: Notify,
}

fn unless_blocked(outcome: io::Result<usize>) -> io::Result<Option<usize>> {
    match outcome {
        Err(error) if error.kind() == io::ErrorKind::WouldBlock => Ok(None),
        other => other.map(Some),
    }
}

async fn converse(shared: &Shared, id: ClientId, socket: &TcpStream) -> io::Result<()> {
    let (mut lines, mut buffer) = (Lines::default(), [0; READ_SIZE]);
    socket.set_nodelay(true)?;
    loop {
        let (bell, has_backlog) = {
            let mut server = shared.server.borrow_mut();
            let Some(client) = server.clients.get_mut(&id) else { return Ok(()) };
            let unsent = &mut client.outbox.unsent;
            if !unsent.is_empty() {
                unsent.drain(..unless_blocked(socket.try_write(unsent))?.unwrap_or(0));
            }
            if client.has_left {
                return Ok(());
            }
            (Rc::clone(&client.outbox.bell), !unsent.is_empty())
        };
        tokio::select! {
            ready = socket.readable() => ready?,
            ready = socket.writable(), if has_backlog => ready?,
            () = bell.notified() => {}
        }
        match unless_blocked(socket.try_read(&mut buffer))? {
            Some(0) => return Ok(()),
            Some(count) => {
                lines.feed(&buffer[..count], |line| shared.server.borrow_mut().receive(id, line));
                shared.changed.notify_one();
                if count == READ_SIZE {
                    tokio::task::yield_now().await;
                }
            }
            None => {}
        }
    }
}

async fn bind(name: &str, address: SocketAddr) -> TcpListener {
    let mut has_complained = false;
    loop {
        match TcpListener::bind(address).await {
            Ok(listener) => return listener,
            Err(error) if !std::mem::replace(&mut has_complained, true) => tracing::error!(
                "{name}: cannot listen for LCDproc clients on {address}: {error}; stop LCDd, or choose \
                 another address. Retrying"
            ),
            Err(_) => {}
        }
        tokio::time::sleep(RETRY).await;
    }
}

/// Serves clients on `address`, as soon as it is free, for as long as this is polled.
pub(super) async fn listen(shared: &Rc<Shared>, name: &str, address: SocketAddr) {
    let (listener, mut conversations) = (bind(name, address).await, JoinSet::new());
    tracing::info!("{name}: listening for LCDproc clients on {address}");
    loop {
        let Ok((socket, _)) = listener.accept().await else {
            // Most likely there are no descriptors left, and asking again at once would spin.
            tokio::time::sleep(RETRY).await;
            continue;
        };
        while conversations.try_join_next().is_some() {}
        let (admitted, shared) = (shared.server.borrow_mut().connect(), Rc::clone(shared));
        match admitted {
            Ok(id) => drop(conversations.spawn_local(async move {
                // A broken connection ends like a closed one.
                let _ = converse(&shared, id, &socket).await;
                shared.server.borrow_mut().disconnect(id);
                shared.changed.notify_one();
            })),
            // The socket is new, so this cannot block, and its failure would change nothing.
            Err(error) => drop(socket.into_std().and_then(|mut socket| {
                io::Write::write_all(&mut socket, format!("huh? {error}\n").as_bytes())
            })),
        }
    }
}
