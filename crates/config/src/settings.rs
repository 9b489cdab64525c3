//! What clients can set on a display.

use std::fmt;
use std::ops::RangeInclusive;

use lcdd_base::error::{Error, Result};
use lcdd_base::keyword::Keyword;
use lcdd_draw::Paint;
use lcdd_draw::canvas::color::Color;
use lcdd_panel::backlight::Light;
use lcdd_panel::convert::Dither;

/// The range of the backlight and of the contrast.
pub const PERCENT: RangeInclusive<u32> = 0..=100;
/// The refresh rates that a display can have.
pub const REFRESH_HZ: RangeInclusive<u32> = 1..=240;

/// Reads the colour of a backlight.
pub fn light_color(text: &str) -> Result<Color> {
    match Paint::parse(text)? {
        Paint::Color(color) if color.alpha() == u8::MAX => Ok(color),
        _ => Err(Error::InvalidArgument("a backlight takes a colour's name, #rgb or #rrggbb".to_owned())),
    }
}

/// One of the [`Settings`], with a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    /// Whether the panel is on.
    Power(bool),
    /// In percent.
    Backlight(u32),
    /// The colour of a backlight that has colours.
    BacklightColor(Color),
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
            Self::BacklightColor(_) => "BacklightColor",
            Self::Contrast(_) => "Contrast",
            Self::RefreshRate(_) => "RefreshRate",
            Self::Dither(_) => "Dither",
        }
    }

    /// The setting of a `kind` such as `Setting::Contrast`, if `number` is within its range.
    pub fn of_number(kind: fn(u32) -> Self, number: i128) -> Result<Self> {
        kind(0).with_number(number)
    }

    fn with_number(self, number: i128) -> Result<Self> {
        let name = self.name();
        let within = |range: RangeInclusive<u32>| match u32::try_from(number) {
            Ok(number) if range.contains(&number) => Ok(number),
            _ => Err(Error::InvalidArgument(format!(
                "{name} is {number}; it must be from {} to {}",
                range.start(),
                range.end()
            ))),
        };
        match self {
            Self::Backlight(_) => within(PERCENT).map(Self::Backlight),
            Self::Contrast(_) => within(PERCENT).map(Self::Contrast),
            Self::RefreshRate(_) => within(REFRESH_HZ).map(Self::RefreshRate),
            _ => Err(Error::InvalidArgument(format!("{name} is not a number"))),
        }
    }

    /// Refuses a number that is out of its range.
    pub fn check_range(self) -> Result<()> {
        if let Self::Backlight(number) | Self::Contrast(number) | Self::RefreshRate(number) = self {
            self.with_number(number.into())?;
        }
        Ok(())
    }

    /// The same setting with the value that `text` spells, if that is a valid one.
    pub fn with_value(self, text: &str) -> Option<Self> {
        match self {
            Self::Power(_) => text.parse().ok().map(Self::Power),
            Self::BacklightColor(_) => light_color(text).ok().map(Self::BacklightColor),
            Self::Dither(_) => Dither::parse(text).ok().map(Self::Dither),
            Self::Backlight(_) | Self::Contrast(_) | Self::RefreshRate(_) => {
                self.with_number(text.parse().ok()?).ok()
            }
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
            Self::BacklightColor(color) => write!(formatter, "#{:06x}", color.0 & 0xFF_FFFF),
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
    /// The colour of a backlight that has colours.
    pub backlight_color: Color,
    /// In percent.
    pub contrast: u32,
    /// Frames a second, at least 1.
    pub refresh_hz: u32,
    /// How shades are shown.
    pub dither: Dither,
}

impl Settings {
    /// How the backlight really shines.
    pub fn light(self) -> Light {
        if self.power {
            Light { percent: self.backlight, color: self.backlight_color.rgb() }
        } else {
            Light::OFF
        }
    }

    /// Changes one of them.
    pub fn set(&mut self, setting: Setting) {
        match setting {
            Setting::Power(is_on) => self.power = is_on,
            Setting::Backlight(percent) => self.backlight = percent,
            Setting::BacklightColor(color) => self.backlight_color = color,
            Setting::Contrast(percent) => self.contrast = percent,
            Setting::RefreshRate(hz) => self.refresh_hz = hz,
            Setting::Dither(dither) => self.dither = dither,
        }
    }

    /// Each of them, always in the same order.
    pub fn each(self) -> impl Iterator<Item = Setting> {
        let Self { power, backlight, backlight_color, contrast, refresh_hz, dither } = self;
        [
            Setting::Power(power),
            Setting::Backlight(backlight),
            Setting::BacklightColor(backlight_color),
            Setting::Contrast(contrast),
            Setting::RefreshRate(refresh_hz),
            Setting::Dither(dither),
        ]
        .into_iter()
    }
}
