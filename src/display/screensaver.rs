//! Spares a glass the harm of a picture that has been still too long.

use std::time::{Duration, Instant};

use lcdd_config::screensaver::{ScreensaverConfig, Style};
use lcdd_config::settings::Settings;

/// An inversion lasts a thirtieth of the time allowed: a minute in half an hour.
const INVERTED_SHARE: u32 = 30;
/// Right and down only, as text leaves its last column and row blank.
const ORBIT: [[usize; 2]; 4] = [[1, 0], [1, 1], [0, 1], [0, 0]];
/// A dimmed OLED keeps a quarter of its contrast.
const DIMMING: u32 = 4;

/// What the screensaver does to the picture at present.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Relief {
    /// Whether it is inverted.
    pub is_inverted: bool,
    /// How many pixels it lies to the right, and down.
    pub shift: [usize; 2],
}

/// What a display shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Content {
    /// What programs have drawn.
    Picture,
    /// A page, whose labels stand still however its figures tick.
    Page,
    /// A dialog, which must stay legible.
    Dialog,
}

/// The way of a page round the orbit, which no change to the picture interrupts.
#[derive(Clone, Copy)]
struct Drift {
    since: Instant,
    steps: usize,
}

pub(super) struct Screensaver {
    config: Option<ScreensaverConfig>,
    since: Instant,
    /// How often its time has come since the picture last changed.
    rounds: usize,
    drift: Option<Drift>,
}

impl Screensaver {
    pub fn new(config: Option<ScreensaverConfig>) -> Self {
        Self { config, since: Instant::now(), rounds: 0, drift: None }
    }

    fn active_style(&self) -> Option<Style> {
        self.config.filter(|_| self.rounds > 0).map(|config| config.style)
    }

    /// Whether it has switched the panel off.
    pub fn is_blanking(&self) -> bool {
        self.active_style() == Some(Style::Blank)
    }

    pub fn relief(&self) -> Relief {
        if let Some(Drift { steps, .. }) = self.drift {
            return Relief { shift: ORBIT[(steps + ORBIT.len() - 1) % ORBIT.len()], ..Relief::default() };
        }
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
        self.next_round().into_iter().chain(self.next_drift()).min()
    }

    fn next_drift(&self) -> Option<Instant> {
        Some(self.drift?.since + self.config?.allowed)
    }

    fn next_round(&self) -> Option<Instant> {
        let allowed = self.config.filter(|_| !self.is_blanking())?.allowed;
        let inversion = (allowed / INVERTED_SHARE).max(Duration::from_secs(1));
        Some(self.since + if self.relief().is_inverted { inversion } else { allowed })
    }

    /// The picture has changed, or someone is there.
    pub fn stir(&mut self, now: Instant) {
        self.since = now;
        self.rounds = 0;
    }

    /// Takes its next step if that is due.
    pub fn advance(&mut self, now: Instant, content: Content) {
        if content == Content::Dialog && self.config.is_some_and(|config| config.style == Style::Blank) {
            self.stir(now);
        }
        let drifts =
            content == Content::Page && self.config.is_some_and(|config| config.style == Style::Shift);
        self.drift = drifts.then(|| match self.drift {
            None => Drift { since: now, steps: 0 },
            Some(Drift { steps, .. }) if self.next_drift().is_some_and(|due| due <= now) => {
                Drift { since: now, steps: steps + 1 }
            }
            Some(unchanged) => unchanged,
        });
        if self.next_round().is_some_and(|deadline| deadline <= now) {
            self.since = now;
            self.rounds += 1;
        }
    }
}
