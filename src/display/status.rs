//! What a display reports about itself.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use lcdd_base::keywords;

use super::grid::Punctuality;

keywords! {
    /// Whether a panel can be reached.
    pub enum State {
        /// It is being initialised for the first time.
        Starting = "starting",
        /// It shows the canvas.
        Running = "running",
        /// It cannot be reached, and is being retried.
        Failed = "failed",
    }
}

/// Counts since the display was started.
#[derive(Clone, Copy, Debug, Default)]
pub struct Statistics {
    frames: u64,
    late_frames: u64,
    bytes: u64,
    frame_time: Duration,
    longest_frame: Duration,
    pub(super) heals: u64,
    pub(super) failures: u64,
}

impl Statistics {
    pub(super) fn count_frame(&mut self, bytes: u64, time: Duration, punctuality: Punctuality) {
        self.frames += 1;
        self.late_frames += u64::from(punctuality == Punctuality::Late);
        self.bytes += bytes;
        self.frame_time += time;
        self.longest_frame = self.longest_frame.max(time);
    }

    /// Each count under its public name.
    pub fn named(&self) -> BTreeMap<&'static str, u64> {
        let per_frame = |total: u64| total.checked_div(self.frames).unwrap_or(0);
        BTreeMap::from([
            ("frames", self.frames),
            ("late_frames", self.late_frames),
            ("bytes", self.bytes),
            ("bytes_per_frame", per_frame(self.bytes)),
            ("us_per_frame", per_frame(self.frame_time.as_micros() as u64)),
            ("longest_frame_us", self.longest_frame.as_micros() as u64),
            ("heals", self.heals),
            ("failures", self.failures),
        ])
    }
}

/// The health of a display.
#[derive(Clone, Debug)]
pub struct Status {
    /// Whether its panel can be reached.
    pub state: State,
    /// Why it last could not, or nothing.
    pub last_error: String,
    /// Its counts.
    pub statistics: Statistics,
    /// Since when its thread has been at work without a break.
    pub working_since: Option<Instant>,
}

impl Status {
    pub(super) fn starting() -> Self {
        Self {
            state: State::Starting,
            last_error: String::new(),
            statistics: Statistics::default(),
            working_since: None,
        }
    }
}
