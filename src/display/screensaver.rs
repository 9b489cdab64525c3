//! Spares a glass the harm of a picture that has been still too long.

use std::time::{Duration, Instant};

use super::settings::Settings;

/// An inversion lasts a thirtieth of the time allowed: a minute in half an hour.
const INVERTED_SHARE: u32 = 30;
/// Right and down only, as text leaves its last column and row blank.
const ORBIT: [[usize; 2]; 4] = [[1, 0], [1, 1], [0, 1], [0, 0]];
/// A dimmed OLED keeps a quarter of its contrast.
const DIMMING: u32 = 4;

keywords! {
    /// What becomes of a still picture.
    pub enum Style {
        /// It is inverted for a short while, which rests liquid crystal.
        Invert = "invert",
        /// It is dimmed, and moves by a pixel from time to time, which slows an OLED's wear.
        Shift = "shift",
        /// The panel is switched off.
        Blank = "blank",
    }
}

/// A display's screensaver, as configured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ScreensaverConfig {
    /// How long a picture may stay still.
    pub allowed: Duration,
    /// What happens then.
    pub style: Style,
}

/// What the screensaver does to the picture at present.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Relief {
    /// Whether it is inverted.
    pub is_inverted: bool,
    /// How many pixels it lies to the right, and down.
    pub shift: [usize; 2],
}

pub(super) struct Screensaver {
    config: Option<ScreensaverConfig>,
    since: Instant,
    /// How often its time has come since the picture last changed.
    rounds: usize,
}

impl Screensaver {
    pub fn new(config: Option<ScreensaverConfig>) -> Self {
        Self { config, since: Instant::now(), rounds: 0 }
    }

    fn active_style(&self) -> Option<Style> {
        self.config.filter(|_| self.rounds > 0).map(|config| config.style)
    }

    pub fn relief(&self) -> Relief {
        match self.active_style() {
            Some(Style::Invert) => Relief { is_inverted: self.rounds % 2 == 1, ..Relief::default() },
            Some(Style::Shift) => {
                Relief { shift: ORBIT[(self.rounds - 1) % ORBIT.len()], ..Relief::default() }
            }
            Some(Style::Blank) | None => Relief::default(),
        }
    }

    /// The settings that the panel is to have in place of those that were chosen.
    pub fn temper(&self, settings: Settings) -> Settings {
        match self.active_style() {
            Some(Style::Shift) => Settings { contrast: settings.contrast.div_ceil(DIMMING), ..settings },
            Some(Style::Blank) => Settings { power: false, ..settings },
            Some(Style::Invert) | None => settings,
        }
    }

    pub fn deadline(&self) -> Option<Instant> {
        let allowed = self.config.filter(|_| self.active_style() != Some(Style::Blank))?.allowed;
        let inversion = (allowed / INVERTED_SHARE).max(Duration::from_secs(1));
        Some(self.since + if self.relief().is_inverted { inversion } else { allowed })
    }

    /// The picture has changed, or someone is there.
    pub fn stir(&mut self, now: Instant) {
        self.since = now;
        self.rounds = 0;
    }

    /// Takes its next step if that is due.
    pub fn advance(&mut self, now: Instant) {
        if self.deadline().is_some_and(|deadline| deadline <= now) {
            self.since = now;
            self.rounds += 1;
        }
    }
}
