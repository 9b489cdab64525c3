//! The way out to the bus, and what the bus tells of the messages that it still holds.
//!
//! dbus-daemon keeps what a client has not read, and charges it to the sender. At 127 MB, or 64 descriptors,
//! it stops reading from that sender altogether. `unread` guards against that for replies, and `audience`
//! for signals.

use std::collections::HashMap;
use std::rc::Rc;
use std::time::Duration;

use serde::Serialize;
use tokio::sync::Notify;
use zbus::{Connection, DynamicType, Message, OwnedVariant};

use super::names::{BUS_NAME, BUS_PATH};

/// A bus that takes nothing for this long has stopped reading from us.
const STALL: Duration = Duration::from_secs(10);
const STATISTICS: &str = "org.freedesktop.DBus.Debug.Stats";

/// What the bus holds for a client, because that client's socket is full.
#[derive(Clone, Copy, Default)]
pub struct Held {
    pub messages: usize,
    pub bytes: usize,
    pub descriptors: usize,
}

#[derive(Clone)]
pub struct Outbox {
    pub connection: Connection,
    stall: Rc<Notify>,
}

impl Outbox {
    pub fn new(connection: Connection) -> Self {
        Self { connection, stall: Rc::default() }
    }

    /// Returns once the bus has stopped taking our messages.
    pub async fn stalled(&self) {
        self.stall.notified().await;
    }

    /// A broken connection also ends the stream of messages, and is handled there.
    async fn unless_stalled<T>(&self, exchange: impl Future<Output = zbus::Result<T>>) -> Option<T> {
        tokio::time::timeout(STALL, exchange).await.inspect_err(|_| self.stall.notify_one()).ok()?.ok()
    }

    pub async fn send(&self, message: &Message) {
        self.unless_stalled(self.connection.send(message)).await;
    }

    async fn ask(&self, method: &str, arguments: &(impl Serialize + DynamicType)) -> Option<Message> {
        let call = self.connection.call_method(Some(BUS_NAME), BUS_PATH, Some(STATISTICS), method, arguments);
        self.unless_stalled(call).await
    }

    /// Nothing if the bus does not tell. The client is then taken to read.
    pub async fn held_for(&self, client: &str) -> Held {
        let reply = self.ask("GetConnectionStats", &client).await;
        let figures: HashMap<String, OwnedVariant> =
            reply.and_then(|reply| reply.body().deserialize().ok()).unwrap_or_default();
        let figure = |name: &str| figures.get(name).and_then(|value| u32::try_from(value).ok()).unwrap_or(0);
        Held {
            messages: figure("OutgoingMessages") as usize,
            bytes: figure("OutgoingBytes") as usize,
            descriptors: figure("OutgoingFDs") as usize,
        }
    }

    /// The match rules of each client, if the bus tells.
    pub async fn match_rules(&self) -> Option<HashMap<String, Vec<String>>> {
        self.ask("GetAllMatchRules", &()).await?.body().deserialize().ok()
    }
}
