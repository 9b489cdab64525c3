//! When a display rests: at night, and when it has been left alone.

use std::time::{Duration, Instant};

use lcdd_config::rest::Rest;
use lcdd_config::schedule::Schedule;

use super::gatherer::Gatherer;

/// How long a key lights a display that is dark for the night.
const GLANCE: Duration = Duration::from_secs(30);

pub(super) struct Sleep {
    started: Instant,
    last_presence: Option<Instant>,
}

impl Sleep {
    pub fn new() -> Self {
        Self { started: Instant::now(), last_presence: None }
    }

    /// Someone is there.
    pub fn stir(&mut self, now: Instant) {
        self.last_presence = Some(now);
    }

    /// How the display is to rest now. It asks for a pass when that may change.
    pub fn rest(&self, schedule: &Schedule, gatherer: &mut Gatherer) -> Rest {
        let now = gatherer.now;
        let mut rest = Rest::default();
        if let Some(night) = schedule.night {
            let zone = gatherer.zone();
            gatherer.wake_by(Some(night.next_look(now, &zone)));
            if night.has_fallen(now, &zone) {
                let glance_ends = self.last_presence.map(|presence| presence + GLANCE);
                match glance_ends.filter(|&end| night.rest.is_dark() && now.instant < end) {
                    Some(end) => gatherer.wake_by(Some(end)),
                    None => rest = night.rest,
                }
            }
        }
        if let Some(patience) = schedule.idle_off {
            let bedtime = self.last_presence.unwrap_or(self.started) + patience;
            rest.is_asleep |= bedtime <= now.instant;
            gatherer.wake_by(Some(bedtime).filter(|&bedtime| now.instant < bedtime));
        }
        rest
    }
}
