//! Calls to the daemon, over a connection that is made again if the bus has gone.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use lcdd_client::Bus;
use lcdd_client::names::interface::MANAGER;
use lcdd_client::names::{NAME, ROOT};
use serde::Serialize;
use tokio::sync::Mutex;
use zbus::{Connection, DynamicType, Message};

use crate::Result;
use crate::client::{self, TIMEOUT};

/// Listing takes the daemon a moment, which is too long to spend on every key that is typed.
const VALUES_LAST: Duration = Duration::from_secs(3);
const VALUES_PATIENCE: Duration = Duration::from_secs(5);

struct Listing {
    time: Instant,
    values: BTreeMap<String, String>,
}

pub struct Daemon {
    pub bus: Bus,
    connection: Mutex<Option<Connection>>,
    listing: Mutex<Option<Listing>>,
}

impl Daemon {
    pub fn on(bus: &Bus) -> Self {
        Self { bus: bus.clone(), connection: Mutex::default(), listing: Mutex::default() }
    }

    pub async fn connection(&self) -> Result<Connection> {
        let mut kept = self.connection.lock().await;
        match kept.as_ref().filter(|connection| !connection.is_closed()) {
            Some(connection) => Ok(connection.clone()),
            None => Ok(kept.insert(client::connect(&self.bus, Some(TIMEOUT)).await?).clone()),
        }
    }

    /// Each value as JSON, under its name. Without a daemon there are none.
    pub async fn values(&self) -> BTreeMap<String, String> {
        let mut kept = self.listing.lock().await;
        if let Some(listing) = kept.as_ref().filter(|listing| listing.time.elapsed() < VALUES_LAST) {
            return listing.values.clone();
        }
        let reply = tokio::time::timeout(VALUES_PATIENCE, self.call(ROOT, MANAGER, "ListValues", &())).await;
        let values = reply.ok().and_then(|reply| reply.ok()?.body().deserialize().ok()).unwrap_or_default();
        kept.insert(Listing { time: Instant::now(), values }).values.clone()
    }

    pub async fn call(
        &self,
        path: &str,
        interface: &str,
        method: &str,
        body: &(impl Serialize + DynamicType),
    ) -> Result<Message> {
        Ok(self.connection().await?.call_method(Some(NAME), path, Some(interface), method, body).await?)
    }
}
