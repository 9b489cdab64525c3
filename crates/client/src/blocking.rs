//! The same proxies, for a program without an async runtime. Each call returns when it is answered.
//!
//! They start no thread, and may be shared between threads. They must not be used or dropped in async code,
//! where Tokio would panic.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use futures_util::StreamExt;
use tokio::runtime::Runtime;

use crate::{Bus, Error, Result};

/// An object, and the runtime that drives its connection during a call.
#[derive(Clone)]
pub(crate) struct Object {
    pub inner: crate::object::Object,
    pub runtime: Arc<Runtime>,
}

impl Object {
    pub fn at(&self, path: String) -> Self {
        Self { inner: self.inner.at(path), runtime: Arc::clone(&self.runtime) }
    }

    pub fn of_daemon(&self, daemon: String) -> Self {
        Self { inner: self.inner.of_daemon(daemon), runtime: Arc::clone(&self.runtime) }
    }

    pub fn path(&self) -> &str {
        self.inner.path()
    }

    /// Gives `events` this object's form.
    pub fn adopt<E>(&self, events: crate::Events<E>) -> Events<E> {
        Events { events, runtime: Arc::clone(&self.runtime) }
    }
}

impl fmt::Debug for Object {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.inner.fmt(formatter)
    }
}

proxies!();

impl Client {
    /// Connects to the bus that the variable `LCDD_BUS` names, or else to the system bus.
    pub fn connect() -> Result<Self> {
        Self::from_async(crate::Client::connect())
    }

    /// Connects to `bus`.
    pub fn connect_to(bus: &Bus) -> Result<Self> {
        Self::from_async(crate::Client::connect_to(bus))
    }

    fn from_async(connecting: impl Future<Output = Result<crate::Client>>) -> Result<Self> {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
        let runtime =
            runtime.map_err(|error| Error::Other(format!("cannot start an event loop: {error}")))?;
        let inner = runtime.block_on(connecting)?.0;
        Ok(Self(Object { inner, runtime: Arc::new(runtime) }))
    }
}

/// Events as they come. All that is said of [the async form](crate::Events) holds for this too.
#[derive(Debug)]
pub struct Events<E> {
    events: crate::Events<E>,
    runtime: Arc<Runtime>,
}

impl<E> Events<E> {
    /// The next event, or None if none comes within `patience`. It is an error if the bus has gone.
    pub fn next_within(&mut self, patience: Duration) -> Result<Option<E>> {
        match self.runtime.block_on(async { tokio::time::timeout(patience, self.events.next()).await }) {
            Ok(Some(event)) => Ok(Some(event)),
            Ok(None) => Err(crate::events::bus_has_gone()),
            Err(_) => Ok(None),
        }
    }
}

impl<E> Iterator for Events<E> {
    type Item = E;

    fn next(&mut self) -> Option<E> {
        self.runtime.block_on(self.events.next())
    }
}
