//! What is said to a client, and the lines that wait to be sent to it.

use std::rc::Rc;

use lcdd_base::error::Error;
use lcdd_config::charset::Dialect;
use tokio::sync::Notify;

/// Some clients never read. Past this backlog they lose replies, and stay connected.
const UNSENT_BYTES: usize = 256 << 10;

/// The reason in a `huh?` reply.
pub struct Huh(pub String);

impl<T: Into<String>> From<T> for Huh {
    fn from(reason: T) -> Self {
        Self(reason.into())
    }
}

impl Huh {
    pub fn over_limit(error: Error) -> Self {
        Self(error.to_string())
    }
}

pub type Outcome<T = ()> = Result<T, Huh>;

/// The way back to a client.
#[derive(Default)]
pub struct Outbox {
    pub unsent: Vec<u8>,
    pub dialect: Dialect,
    /// Wakes the task that owns the socket.
    pub bell: Rc<Notify>,
}

impl Outbox {
    pub fn say(&mut self, line: &str) {
        if self.unsent.len() < UNSENT_BYTES {
            let line = lcdd_base::text::escaped(line) + "\n";
            self.unsent.extend_from_slice(&self.dialect.encode(&line));
            self.bell.notify_one();
        }
    }

    pub fn refuse(&mut self, reason: impl Into<Huh>) {
        self.say(&format!("huh? {}", reason.into().0));
    }

    /// `success`, or the reason why not.
    pub fn report(&mut self, outcome: Outcome) {
        match outcome {
            Ok(()) => self.say("success"),
            Err(reason) => self.refuse(reason),
        }
    }
}
