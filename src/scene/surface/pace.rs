//! When to read a file that a program may have mapped. Such a program's writes make no event.

use std::time::{Duration, Instant};

/// A change waits for this share of the time for which the file had been still, at most.
const SHARE_OF_REST: u32 = 10;
const LONGEST_WAIT: Duration = Duration::from_millis(200);

/// Whether a mapped surface is looked at unasked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Polling {
    /// Often while it changes, and ever more seldom while it does not.
    On,
    /// Never, as nobody would see it.
    Off,
}

pub struct Pace {
    polling: Polling,
    still_since: Instant,
    last_read: Instant,
}

impl Pace {
    pub fn new() -> Self {
        let now = Instant::now();
        Self { polling: Polling::On, still_since: now, last_read: now }
    }

    pub fn set_polling(&mut self, polling: Polling) {
        if std::mem::replace(&mut self.polling, polling) != polling {
            self.note_life(self.last_read);
        }
    }

    /// Notes that the file has changed, or is likely to.
    pub fn note_life(&mut self, now: Instant) {
        self.still_since = now;
    }

    pub fn note_read(&mut self, now: Instant) {
        self.last_read = now;
    }

    pub fn next_read(&self) -> Option<Instant> {
        let rest = self.last_read.saturating_duration_since(self.still_since);
        (self.polling == Polling::On).then(|| self.last_read + (rest / SHARE_OF_REST).min(LONGEST_WAIT))
    }
}
