//! What clients can set on a display.

use std::fmt;
use std::ops::RangeInclusive;

use super::config::REFRESH_HZ;
use crate::base::keyword::Keyword;
use crate::panel::convert::Dither;

/// The range of the backlight and of the contrast.
pub const PERCENT: RangeInclusive<u32> = 0..=100;

/// One of the [`Settings`], with a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    /// Whether the panel is on.
    Power(bool),
    /// In percent.
    Backlight(u32),
    /// In percent.
    Contrast(u32),
    /// Frames a second.
    RefreshRate(u32),
    /// How shades are shown.
    Dither(Dither),
}

impl Setting {
    /// The name of its property.
    pub fn name(self) -> &'static str {
        match self {
            Self::Power(_) => "Power",
            Self::Backlight(_) => "Backlight",
            Self::Contrast(_) => "Contrast",
            Self::RefreshRate(_) => "RefreshRate",
            Self::Dither(_) => "Dither",
        }
    }

    /// The same setting with the value that `text` spells, if that is a valid one.
    pub(super) fn with_value(self, text: &str) -> Option<Self> {
        let number = |range: RangeInclusive<u32>| text.parse().ok().filter(|number| range.contains(number));
        match self {
            Self::Power(_) => text.parse().ok().map(Self::Power),
            Self::Backlight(_) => number(PERCENT).map(Self::Backlight),
            Self::Contrast(_) => number(PERCENT).map(Self::Contrast),
            Self::RefreshRate(_) => number(REFRESH_HZ).map(Self::RefreshRate),
            Self::Dither(_) => Dither::parse(text).ok().map(Self::Dither),
        }
    }
}

/// Its value.
impl fmt::Display for Setting {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Power(is_on) => is_on.fmt(formatter),
            Self::Backlight(number) | Self::Contrast(number) | Self::RefreshRate(number) => {
                number.fmt(formatter)
            }
            Self::Dither(dither) => dither.name().fmt(formatter),
        }
    }
}

/// What clients can set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    /// Whether the panel is on.
    pub power: bool,
    /// In percent.
    pub backlight: u32,
    /// In percent.
    pub contrast: u32,
    /// Frames a second, at least 1.
    pub refresh_hz: u32,
    /// How shades are shown.
    pub dither: Dither,
}

impl Settings {
    /// How bright the backlight really is.
    pub(super) fn light(self) -> u32 {
        if self.power { self.backlight } else { 0 }
    }

    /// Changes one of them.
    pub fn set(&mut self, setting: Setting) {
        match setting {
            Setting::Power(is_on) => self.power = is_on,
            Setting::Backlight(percent) => self.backlight = percent,
            Setting::Contrast(percent) => self.contrast = percent,
            Setting::RefreshRate(hz) => self.refresh_hz = hz,
            Setting::Dither(dither) => self.dither = dither,
        }
    }

    /// Each of them, always in the same order.
    pub(super) fn each(self) -> impl Iterator<Item = Setting> {
        let Self { power, backlight, contrast, refresh_hz, dither } = self;
        [
            Setting::Power(power),
            Setting::Backlight(backlight),
            Setting::Contrast(contrast),
            Setting::RefreshRate(refresh_hz),
            Setting::Dither(dither),
        ]
        .into_iter()
    }
}
