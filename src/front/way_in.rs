//! The contract between the daemon and each way in.

use std::io;
use std::sync::Arc;

use futures_util::future::LocalBoxFuture;
use lcdd_panel::resource::Claim;

use crate::display::Display;

/// A way in to one display, before it has started.
pub trait WayIn {
    /// What a message calls it, such as "the mirror".
    fn name(&self) -> &'static str;

    /// What it takes that nobody else can then have.
    fn claims(&self) -> Vec<Claim>;

    /// Starts it, on the event thread and without waiting. It fails only for want of a thread or the like, and
    /// is then tried again. A device or a port that cannot be had is its own to log and to retry.
    fn start(&self, display: Arc<Display>) -> io::Result<Box<dyn Serving>>;
}

/// A way in that has started.
pub trait Serving {
    /// Ends it once its display has stopped, and returns when its claims are free.
    fn stop(self: Box<Self>) -> LocalBoxFuture<'static, ()>;
}

/// A task, which ends wherever it waits.
impl Serving for tokio::task::JoinHandle<()> {
    fn stop(self: Box<Self>) -> LocalBoxFuture<'static, ()> {
        self.abort();
        // A panic has been printed already, and there is nothing left to do about it.
        Box::pin(async { drop(self.await) })
    }
}

/// A thread, which parks while it waits, and ends when it finds that its display has stopped.
impl Serving for std::thread::JoinHandle<()> {
    fn stop(self: Box<Self>) -> LocalBoxFuture<'static, ()> {
        self.thread().unpark();
        Box::pin(async { drop(tokio::task::spawn_blocking(|| self.join()).await) })
    }
}
