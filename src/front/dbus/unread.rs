//! Keeps a client that does not read its replies from blocking the daemon's connection.

use std::cell::Cell;
use std::time::{Duration, Instant};

use zbus::Message;

use super::outbox::{Held, Outbox};

/// How much is sent between two questions to the bus, and how much may lie unread at one.
const ALLOWANCE: usize = 4 << 20;
/// What a reply is taken to cost the bus besides its bytes.
const OVERHEAD: usize = 256;
/// How long a client's queue waits for it to catch up, before it goes on without replies.
const PATIENCE: Duration = Duration::from_secs(5);
const POLL: Duration = Duration::from_millis(100);

/// One client's account.
#[derive(Default)]
pub struct Unread {
    sent_since_asking: Cell<usize>,
    /// When the bus last confirmed that the client does not read.
    deaf_at: Cell<Option<Instant>>,
}

/// The bus holds so few descriptors for us that no client may leave more than one there.
fn is_too_much(held: Held) -> bool {
    held.descriptors > 0 || held.bytes + held.messages * OVERHEAD > ALLOWANCE
}

impl Unread {
    /// Whether `reply` may be sent. If so, it is counted.
    pub fn admits(&self, reply: &Message) -> bool {
        let is_admitted = self.deaf_at.get().is_none() && self.sent_since_asking.get() <= 2 * ALLOWANCE;
        if is_admitted {
            self.sent_since_asking.update(|sent| sent + reply.data().len() + OVERHEAD);
        }
        is_admitted
    }

    /// Finds out whether `client` reads, if that should be known before it is sent `reply`.
    pub async fn review(&self, client: &str, reply: &Message, outbox: &Outbox) {
        let is_due = self.sent_since_asking.get() > ALLOWANCE || !reply.data().fds().is_empty();
        let give_up = match self.deaf_at.get() {
            None if is_due => Instant::now() + PATIENCE,
            Some(confirmed) if confirmed.elapsed() > POLL => Instant::now(),
            _ => return,
        };
        while is_too_much(outbox.held_for(client).await) {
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
