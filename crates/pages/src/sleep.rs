//! When a display rests: at night, and when it has been left alone. It does no I/O, and is told the time.

use std::time::{Duration, Instant};

/// How long a key lights a display that is dark for the night.
const GLANCE: Duration = Duration::from_secs(30);

/// What the time of day asks of a display.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TimeOfDay {
    /// Nothing.
    Day,
    /// It is to be dimmed, and can still be read.
    DimNight,
    /// It is to be too dark to read.
    DarkNight,
}

/// Whether something keeps a display from going dark at this moment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Attention {
    /// A key or a finger is down, or a message or a dialog shows.
    Needed,
    /// Nothing does.
    NotNeeded,
}

/// How a display is to rest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Resting {
    /// Whether the settings for the night hold.
    pub follows_night: bool,
    /// Whether it has been left alone for so long that it is switched off.
    pub is_idle: bool,
    /// When one of these next changes by itself, the time of day apart.
    pub until: Option<Instant>,
}

/// When someone was last at a display.
pub struct Sleep {
    idle_off: Option<Duration>,
    started: Instant,
    last_presence: Option<Instant>,
}

impl Sleep {
    /// For a display that sleeps `idle_off` after `now`, unless someone comes.
    pub fn new(idle_off: Option<Duration>, now: Instant) -> Self {
        Self { idle_off, started: now, last_presence: None }
    }

    /// Takes up a configuration. Another `idle_off` counts from `now`.
    pub fn configure(&mut self, idle_off: Option<Duration>, now: Instant) {
        if idle_off != self.idle_off {
            *self = Self::new(idle_off, now);
        }
    }

    /// Someone was there at `time`.
    pub fn note_presence(&mut self, time: Instant) {
        self.last_presence = self.last_presence.max(Some(time));
    }

    /// How the display is to rest at `now`.
    pub fn resting(&self, time_of_day: TimeOfDay, attention: Attention, now: Instant) -> Resting {
        let mut resting = Resting { follows_night: time_of_day == TimeOfDay::DimNight, ..Resting::default() };
        if attention == Attention::Needed {
            return resting;
        }
        if time_of_day == TimeOfDay::DarkNight {
            match self.last_presence {
                Some(presence) if now < presence + GLANCE => resting.until = Some(presence + GLANCE),
                _ => resting.follows_night = true,
            }
        }
        if let Some(idle_off) = self.idle_off {
            let bedtime = self.last_presence.unwrap_or(self.started) + idle_off;
            resting.is_idle = bedtime <= now;
            if !resting.is_idle {
                resting.until = Some(resting.until.map_or(bedtime, |until| until.min(bedtime)));
            }
        }
        resting
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MINUTE: Duration = Duration::from_secs(60);

    #[test]
    fn a_display_that_is_left_alone_sleeps_and_then_has_no_deadline() {
        let start = Instant::now();
        let mut sleep = Sleep::new(Some(MINUTE), start);
        let by_day = |sleep: &Sleep, now| sleep.resting(TimeOfDay::Day, Attention::NotNeeded, now);
        assert_eq!(by_day(&sleep, start), Resting { until: Some(start + MINUTE), ..Resting::default() });
        assert_eq!(by_day(&sleep, start + MINUTE), Resting { is_idle: true, ..Resting::default() });
        sleep.note_presence(start + 5 * MINUTE);
        sleep.configure(Some(MINUTE), start + 5 * MINUTE + GLANCE);
        assert_eq!(by_day(&sleep, start + 5 * MINUTE + GLANCE).until, Some(start + 6 * MINUTE));
        sleep.configure(Some(2 * MINUTE), start + 9 * MINUTE);
        assert_eq!(by_day(&sleep, start + 9 * MINUTE).until, Some(start + 11 * MINUTE));
    }

    #[test]
    fn a_key_lights_a_dark_night_for_a_glance_and_leaves_a_dim_one_dim() {
        let start = Instant::now();
        let mut sleep = Sleep::new(None, start);
        let night = Resting { follows_night: true, ..Resting::default() };
        assert_eq!(sleep.resting(TimeOfDay::DarkNight, Attention::NotNeeded, start), night);
        sleep.note_presence(start);
        let lit = Resting { until: Some(start + GLANCE), ..Resting::default() };
        assert_eq!(sleep.resting(TimeOfDay::DarkNight, Attention::NotNeeded, start), lit);
        assert_eq!(sleep.resting(TimeOfDay::DarkNight, Attention::NotNeeded, start + GLANCE), night);
        assert_eq!(sleep.resting(TimeOfDay::DimNight, Attention::NotNeeded, start), night);
    }

    #[test]
    fn nothing_goes_dark_while_attention_is_needed() {
        let start = Instant::now();
        let sleep = Sleep::new(Some(MINUTE), start);
        let much_later = |time_of_day| sleep.resting(time_of_day, Attention::Needed, start + 99 * MINUTE);
        assert_eq!([TimeOfDay::Day, TimeOfDay::DarkNight].map(much_later), [Resting::default(); 2]);
        assert_eq!(much_later(TimeOfDay::DimNight), Resting { follows_night: true, ..Resting::default() });
    }
}
