//! Keeps a client that does not read its replies from blocking the daemon's connection.
//!
//! dbus-daemon holds unread replies and charges them to their sender: at 127 MB it stops reading
//! from us altogether. So now and then the bus is asked how much it holds for a client.

use std::cell::Cell;
use std::collections::HashMap;
use std::time::{Duration, Instant};

use zbus::{Connection, Message, OwnedVariant};

/// How much is sent between two questions, and how much may lie unread at one.
const ALLOWANCE: usize = 4 << 20;
/// How long a client's queue waits for it to catch up, before it goes on without replies.
const PATIENCE: Duration = Duration::from_secs(5);
const POLL: Duration = Duration::from_millis(100);

/// One client's account.
#[derive(Default)]
pub(super) struct Unread {
    sent_since_asking: Cell<usize>,
    /// When the bus last confirmed that the client does not read.
    deaf_at: Cell<Option<Instant>>,
}

/// None if the bus does not tell. The client is then taken to read.
async fn held_for(client: &str, connection: &Connection) -> Option<usize> {
    let (bus, interface) = (Some("org.freedesktop.DBus"), Some("org.freedesktop.DBus.Debug.Stats"));
    let asking =
        connection.call_method(bus, "/org/freedesktop/DBus", interface, "GetConnectionStats", &client);
    let reply = tokio::time::timeout(PATIENCE, asking).await.ok()?.ok()?;
    let mut figures: HashMap<String, OwnedVariant> = reply.body().deserialize().ok()?;
    u32::try_from(figures.remove("OutgoingBytes")?).ok().map(|bytes| bytes as usize)
}

impl Unread {
    /// Whether `reply` may be sent. If so, it is counted.
    pub fn admits(&self, reply: &Message) -> bool {
        let is_admitted = self.deaf_at.get().is_none() && self.sent_since_asking.get() <= 2 * ALLOWANCE;
        self.sent_since_asking.update(|sent| sent + if is_admitted { reply.data().len() } else { 0 });
        is_admitted
    }

    /// Finds out whether `client` reads, if it is time to.
    pub async fn review(&self, client: &str, connection: &Connection) {
        let give_up = match self.deaf_at.get() {
            None if self.sent_since_asking.get() > ALLOWANCE => Instant::now() + PATIENCE,
            Some(confirmed) if confirmed.elapsed() > POLL => Instant::now(),
            _ => return,
        };
        while held_for(client, connection).await.is_some_and(|bytes| bytes > ALLOWANCE) {
            if Instant::now() >= give_up {
                if self.deaf_at.replace(Some(Instant::now())).is_none() {
                    tracing::warn!(
                        "the client {client} does not read its replies, and gets none until it does"
                    );
                }
                return;
            }
            tokio::time::sleep(POLL).await;
        }
        self.deaf_at.set(None);
        self.sent_since_asking.set(0);
    }
}
