//! The sockets: accepting clients, and moving their bytes without ever waiting on one of them.

use std::cell::RefCell;
use std::io;
use std::net::SocketAddr;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use futures_util::future::join_all;
use lcdd_config::lcdproc::LcdprocConfig;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::Notify;
use tokio::task::JoinSet;

use super::client::ClientId;
use super::server::{Flow, Server};
use super::words::Lines;
use crate::display::Display;

const RETRY: Duration = Duration::from_secs(1);
/// Others get their turn after this many bytes from one client.
const READ_SIZE: usize = 1024;

pub(super) struct Shared {
    pub display: Arc<Display>,
    pub server: RefCell<Server>,
    /// Rung when what shows may have changed.
    pub changed: Notify,
}

impl Shared {
    /// Tells the display which keys the server takes as it now stands.
    pub fn ask_for_keys(&self) {
        self.display.set_lcdproc_keys(self.server.borrow().wanted_keys());
    }

    /// The keys follow at once, and the picture once it has settled.
    pub fn note_change(&self) {
        self.ask_for_keys();
        self.changed.notify_one();
    }
}

fn unless_blocked(outcome: io::Result<usize>) -> io::Result<Option<usize>> {
    match outcome {
        Err(error) if error.kind() == io::ErrorKind::WouldBlock => Ok(None),
        other => other.map(Some),
    }
}

async fn converse(shared: &Shared, id: ClientId, socket: &TcpStream) -> io::Result<()> {
    let mut lines = Lines::default();
    let mut buffer = [0; READ_SIZE];
    socket.set_nodelay(true)?;
    loop {
        let write = |bytes: &[u8]| Ok(unless_blocked(socket.try_write(bytes))?.unwrap_or(0));
        let Flow::Open { bell, has_backlog } = shared.server.borrow_mut().send(id, write)? else {
            return Ok(());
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
                shared.note_change();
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

/// None where the machine has no such address, or another program has the port.
async fn bind_if_free(name: &str, address: SocketAddr) -> Option<TcpListener> {
    // A display that is configured for this very address goes first.
    tokio::task::yield_now().await;
    let bound = TcpListener::bind(address).await;
    if bound.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::AddrInUse) {
        tracing::warn!("{name}: {address} is in use, so LCDproc clients that connect there go elsewhere");
    }
    bound.ok()
}

/// Serves clients, as soon as the address is free, for as long as this is polled.
pub(super) async fn listen(shared: &Rc<Shared>, config: &LcdprocConfig) {
    let name = shared.display.name();
    let mut listeners = vec![bind(name, config.address).await];
    if let Some(address) = config.second_address {
        listeners.extend(bind_if_free(name, address).await);
    }
    let addresses: Vec<String> =
        listeners.iter().flat_map(TcpListener::local_addr).map(|at| at.to_string()).collect();
    tracing::info!("{name}: listening for LCDproc clients on {}", addresses.join(" and "));
    join_all(listeners.iter().map(|listener| admit(shared, listener))).await;
}

async fn admit(shared: &Rc<Shared>, listener: &TcpListener) {
    let mut conversations = JoinSet::new();
    loop {
        let Ok((socket, _)) = listener.accept().await else {
            // Most likely there are no descriptors left, and asking again at once would spin.
            tokio::time::sleep(RETRY).await;
            continue;
        };
        while conversations.try_join_next().is_some() {}
        let admitted = shared.server.borrow_mut().connect();
        let shared = Rc::clone(shared);
        match admitted {
            Ok(id) => drop(conversations.spawn_local(async move {
                // A broken connection ends like a closed one.
                let _ = converse(&shared, id, &socket).await;
                shared.server.borrow_mut().disconnect(id);
                shared.note_change();
            })),
            // The socket is new, so this cannot block, and its failure would change nothing.
            Err(error) => drop(socket.into_std().and_then(|mut socket| {
                io::Write::write_all(&mut socket, format!("huh? {error}\n").as_bytes())
            })),
        }
    }
}
