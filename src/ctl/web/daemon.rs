//! Calls to the daemon, over a connection that is made again if the bus has gone.

use serde::Serialize;
use tokio::sync::Mutex;
use zbus::{Connection, DynamicType, Message};

use crate::ctl::Result;
use crate::ctl::client::{self, TIMEOUT};
use crate::front::dbus::interfaces::Interface;
use crate::front::dbus::{Bus, NAME};

pub struct Daemon {
    pub bus: Bus,
    connection: Mutex<Option<Connection>>,
}

impl Daemon {
    pub fn on(bus: &Bus) -> Self {
        Self { bus: bus.clone(), connection: Mutex::default() }
    }

    pub async fn connection(&self) -> Result<Connection> {
        let mut kept = self.connection.lock().await;
        match kept.as_ref().filter(|connection| !connection.is_closed()) {
            Some(connection) => Ok(connection.clone()),
            None => Ok(kept.insert(client::connect(&self.bus, Some(TIMEOUT)).await?).clone()),
        }
    }

    pub async fn call(
        &self,
        path: &str,
        interface: &Interface,
        method: &str,
        body: &(impl Serialize + DynamicType),
    ) -> Result<Message> {
        Ok(self.connection().await?.call_method(Some(NAME), path, Some(interface.name), method, body).await?)
    }
}
