//! All that one client has set up, and the lines that wait to be sent to it.

use std::rc::Rc;

use encoding_rs::WINDOWS_1252;
use tokio::sync::Notify;

use super::menu::Items;
use super::screen::{Light, Screen};
use crate::base::error::Error;
use crate::base::limits;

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
    /// It has sent Latin-1, and would not know its own names in UTF-8.
    pub speaks_latin1: bool,
    /// Wakes the task that owns the socket.
    pub bell: Rc<Notify>,
}

impl Outbox {
    pub fn say(&mut self, line: &str) {
        if self.unsent.len() < UNSENT_BYTES {
            let line = crate::base::text::escaped(line) + "\n";
            let bytes =
                if self.speaks_latin1 { WINDOWS_1252.encode(&line).0 } else { line.as_bytes().into() };
            self.unsent.extend_from_slice(&bytes);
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

/// A client's claim on a key.
pub struct Reservation {
    pub key: String,
    pub is_exclusive: bool,
}

#[derive(Default)]
pub struct Client {
    pub outbox: Outbox,
    pub has_greeted: bool,
    pub has_left: bool,
    pub name: Option<String>,
    pub light: Option<Light>,
    pub screens: Vec<Screen>,
    pub keys: Vec<Reservation>,
    pub menu: Items,
}

impl Client {
    pub fn screen(&mut self, id: &str) -> Option<&mut Screen> {
        self.screens.iter_mut().find(|screen| screen.id == id)
    }

    /// Refuses a command with these `words` if keeping them would take too much memory.
    pub fn check_room(&self, words: &[&str]) -> Outcome {
        let screens = self.screens.iter().map(|screen| screen.id.len() + screen.widgets.bytes());
        let keys = self.keys.iter().map(|reservation| reservation.key.len());
        let bytes = screens.chain(keys).chain(words.iter().map(|word| word.len())).sum::<usize>();
        limits::LCDPROC_BYTES.check(bytes + self.menu.bytes()).map_err(Huh::over_limit)
    }
}
