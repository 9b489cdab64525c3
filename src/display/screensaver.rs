//! Spares the liquid crystal by inverting a picture that has been still too long, for a short while.
//! The picture stays readable throughout.

use std::time::{Duration, Instant};

/// The inversion lasts a thirtieth of the time allowed: a minute in half an hour.
const SHARE: u32 = 30;

pub(super) struct Screensaver {
    allowed: Option<Duration>,
    since: Instant,
    pub is_inverted: bool,
}

impl Screensaver {
    pub fn new(allowed: Option<Duration>) -> Self {
        Self { allowed, since: Instant::now(), is_inverted: false }
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.allowed.map(|allowed| {
            self.since
                + if self.is_inverted { (allowed / SHARE).max(Duration::from_secs(1)) } else { allowed }
        })
    }

    /// Returns whether the picture must now be turned the other way round.
    pub fn advance(&mut self, now: Instant, is_stirred: bool) -> bool {
        let was_inverted = self.is_inverted;
        if is_stirred || self.deadline().is_some_and(|deadline| deadline <= now) {
            (self.since, self.is_inverted) = (now, !is_stirred && !was_inverted);
        }
        self.is_inverted != was_inverted
    }
}
