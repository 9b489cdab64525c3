//! A display that is dimmed or asleep.

use crate::settings::Settings;

/// What the night, or being left alone, does to a display. The settings that clients see stay as they are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rest {
    /// Whether the panel is off.
    pub is_asleep: bool,
    /// The brightest that the backlight may be.
    pub backlight: Option<u32>,
    /// The contrast, in place of the chosen one.
    pub contrast: Option<u32>,
}

impl Rest {
    /// Whether it takes a key to see anything.
    pub fn is_dark(self) -> bool {
        self.is_asleep || self.backlight == Some(0)
    }

    /// The settings that the panel is to have in place of those that were chosen.
    pub fn temper(self, settings: Settings) -> Settings {
        Settings {
            power: settings.power && !self.is_asleep,
            backlight: settings.backlight.min(self.backlight.unwrap_or(u32::MAX)),
            contrast: self.contrast.unwrap_or(settings.contrast),
            ..settings
        }
    }
}
