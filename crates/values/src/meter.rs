//! Rates, from counts that only grow.

use std::time::{Duration, Instant};

use crate::machine::Counters;

/// How long after its first count a rate is known.
pub const PRIMING: Duration = Duration::from_millis(250);
/// A rate over less time than this is mostly noise.
const SHORTEST_INTERVAL: Duration = Duration::from_millis(200);
/// A rate over more time than this does not tell of the present. A page's turn comes round sooner, and a
/// graph over a day takes a sample each minute.
const LONGEST_INTERVAL: Duration = Duration::from_secs(70);

/// How much two counts have grown.
#[derive(Clone, Copy)]
pub struct Growth {
    pub counts: [f64; 2],
    seconds: f64,
}

impl Growth {
    pub fn per_second(self) -> [u64; 2] {
        self.counts.map(|count| (count / self.seconds).round() as u64)
    }
}

/// Turns counts into rates.
#[derive(Default)]
pub struct Meter {
    last: Option<Counters>,
    read_at: Option<Instant>,
    growth: Option<Growth>,
}

impl Meter {
    pub fn age(&self, now: Instant) -> Duration {
        self.read_at.map_or(Duration::MAX, |then| now.saturating_duration_since(then))
    }

    pub fn measure(&mut self, now: Instant, read: impl FnOnce() -> Option<Counters>) -> Option<Growth> {
        let age = self.age(now);
        if age >= SHORTEST_INTERVAL {
            let old = std::mem::replace(&mut self.last, read());
            self.read_at = self.last.is_some().then_some(now);
            self.growth = old.zip(self.last.as_ref()).and_then(|(old, new)| {
                let grown = |index: usize| Some(new.counts[index].checked_sub(old.counts[index])? as f64);
                let growth = Growth { counts: [grown(0)?, grown(1)?], seconds: age.as_secs_f64() };
                (old.source == new.source && age <= LONGEST_INTERVAL).then_some(growth)
            });
        }
        self.growth
    }
}
