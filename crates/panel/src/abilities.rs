//! What a panel can do, in one value. The rest of lcdd reads this, and asks no family.

use std::time::Duration;

use lcdd_draw::Depth;

/// A slow panel needs no more slots than this, and a caller waits for the next one.
const SLOW_PANELS_PERIOD: Duration = Duration::from_millis(250);

/// How long a picture takes from the chip's memory to the glass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refresh {
    /// It shows as it arrives.
    Immediate,
    /// The chip is busy after each frame, and must be left alone meanwhile.
    Slow {
        /// A chip that is busy for longer than this has failed.
        longest: Duration,
    },
}

/// What a panel can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Abilities {
    /// What it can show.
    pub depth: Depth,
    /// How long that takes.
    pub refresh: Refresh,
    /// Whether its picture stays while it is off. Such a panel is not healed by the clock.
    pub keeps_picture: bool,
    /// Whether software sets its contrast.
    pub has_contrast: bool,
    /// Whether lcdd controls its backlight.
    pub has_backlight: bool,
    /// Whether that backlight has colours.
    pub has_colored_light: bool,
    /// Whether it shows light on dark.
    pub is_negative: bool,
    /// Whether only a disc of it shows.
    pub is_round: bool,
}

impl Refresh {
    /// The longest time for which the chip may be busy.
    pub fn longest(self) -> Duration {
        match self {
            Self::Immediate => Duration::ZERO,
            Self::Slow { longest } => longest,
        }
    }

    /// The time between two slots for a frame, where `refresh_hz` is asked for.
    pub fn period(self, refresh_hz: u32) -> Duration {
        let asked = Duration::from_secs(1) / refresh_hz;
        match self {
            Self::Immediate => asked,
            Self::Slow { .. } => asked.max(SLOW_PANELS_PERIOD),
        }
    }
}

impl Abilities {
    /// Whether it shows colour.
    pub fn has_color(&self) -> bool {
        matches!(self.depth, Depth::Color { .. })
    }

    /// Its `Features`, as clients read them.
    pub fn features(&self) -> Vec<&'static str> {
        let features = [
            ("backlight", self.has_backlight),
            ("backlight-color", self.has_colored_light),
            ("contrast", self.has_contrast),
            ("color", self.has_color()),
            ("negative", self.is_negative),
            ("round", self.is_round),
        ];
        features.into_iter().filter(|&(_, has)| has).map(|(name, _)| name).collect()
    }
}
