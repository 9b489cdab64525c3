//! The keys `screensaver` and `screensaver_style`.

use std::time::Duration;

use lcdd_base::keywords;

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
