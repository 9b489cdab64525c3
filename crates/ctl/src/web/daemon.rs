//! Calls to the daemon, over a connection that is made again if the bus has gone.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use lcdd_client::{Bus, Client};
use tokio::sync::Mutex;

use crate::Result;

/// Listing takes the daemon a moment, which is too long to spend on every key that is typed.
const VALUES_LAST: Duration = Duration::from_secs(3);
const VALUES_PATIENCE: Duration = Duration::from_secs(5);

struct Listing {
    time: Instant,
    values: BTreeMap<String, String>,
}

pub struct Daemon {
    pub bus: Bus,
    client: Mutex<Option<Client>>,
    listing: Mutex<Option<Listing>>,
}

impl Daemon {
    pub fn on(bus: &Bus) -> Self {
        Self { bus: bus.clone(), client: Mutex::default(), listing: Mutex::default() }
    }

    pub async fn client(&self) -> Result<Client> {
        let mut kept = self.client.lock().await;
        match kept.as_ref().filter(|client| !client.is_closed()) {
            Some(client) => Ok(client.clone()),
            None => Ok(kept.insert(Client::connect_to(&self.bus).await?).clone()),
        }
    }

    /// Each value as JSON, under its name. Without a daemon there are none.
    pub async fn values(&self) -> BTreeMap<String, String> {
        let mut kept = self.listing.lock().await;
        if let Some(listing) = kept.as_ref().filter(|listing| listing.time.elapsed() < VALUES_LAST) {
            return listing.values.clone();
        }
        let listing = async { self.client().await.ok()?.list_values().await.ok() };
        let values = tokio::time::timeout(VALUES_PATIENCE, listing).await.ok().flatten().unwrap_or_default();
        kept.insert(Listing { time: Instant::now(), values }).values.clone()
    }
}
