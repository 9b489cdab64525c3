//! One value of the configuration, read in any of the ways in which people type it.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use config::{Value, ValueKind};
use serde::de::DeserializeOwned;

use super::mistake::{ConfigError, Result};
use super::place::Place;
use crate::keyword::Keyword;
use crate::text::{is_unprintable, printable};

const LONGEST_SIDE: usize = 4096;

/// Reads `128x64`, in any letter case, with `×` or `*` too.
pub fn parse_dimensions(text: &str) -> Option<[usize; 2]> {
    let (width, height) = text.split_once(['x', 'X', '×', '*'])?;
    let side = |side: &str| side.trim().parse().ok().filter(|side| (1..=LONGEST_SIDE).contains(side));
    Some([side(width)?, side(height)?])
}

/// One value, and where it stands.
#[derive(Clone, Debug)]
pub struct Field {
    /// Where it stands.
    pub place: Place,
    /// The value as parsed.
    pub value: Value,
    /// 0 if the display gives it, and more for each layer of defaults further down.
    pub depth: usize,
}

impl Field {
    /// Says that the value is not `expected`.
    pub fn wrong(&self, expected: impl Display) -> ConfigError {
        let found = match &self.value.kind {
            ValueKind::Table(_) => "a table".to_owned(),
            ValueKind::Array(items) => format!("a list of {}", items.len()),
            ValueKind::String(text) => format!("\"{}\"", printable(text)),
            other => other.to_string(),
        };
        self.place.error(format!("{found} is not {expected}"))
    }

    fn deserialize<T: DeserializeOwned>(&self, expected: &str) -> Result<T> {
        self.value.clone().try_deserialize().map_err(|_| self.wrong(expected))
    }

    /// One line of printable text, trimmed.
    pub fn text(&self) -> Result<String> {
        let text = self.deserialize::<String>("text")?.trim().to_owned();
        if text.is_empty() || text.contains(is_unprintable) {
            Err(self.wrong("printable text"))
        } else {
            Ok(text)
        }
    }

    /// True or false, bare or in quotes.
    pub fn boolean(&self) -> Result<bool> {
        self.deserialize("true or false")
    }

    /// A finite number.
    pub fn real(&self) -> Result<f64> {
        Some(self.deserialize::<f64>("a number")?)
            .filter(|number| number.is_finite())
            .ok_or_else(|| self.wrong("a finite number"))
    }

    /// An absolute path.
    pub fn path(&self) -> Result<PathBuf> {
        Some(PathBuf::from(self.text()?))
            .filter(|path| path.is_absolute())
            .ok_or_else(|| self.wrong("a full path, such as /dev/spidev0.0, /dev/i2c-1 or /dev/fb0"))
    }

    /// Any of the values of `K`.
    pub fn keyword<K: Keyword>(&self) -> Result<K> {
        self.keyword_among(K::ALL)
    }

    /// One of `valid`.
    pub fn keyword_among<K: Keyword>(&self, valid: &[K]) -> Result<K> {
        let text = self.text().map_err(|_| self.wrong(format!("one of {}", crate::keyword::list(valid))))?;
        K::parse_among(&text, valid).map_err(|message| self.place.error(message))
    }

    /// A whole number, bare or in quotes, decimal or hexadecimal, after any of `prefixes`.
    fn whole(&self, prefixes: &[&str]) -> Option<u32> {
        if matches!(self.value.kind, ValueKind::Boolean(_)) {
            return None;
        }
        let text = self.text().ok()?.to_lowercase().replace('_', "");
        let digits =
            prefixes.iter().find_map(|prefix| text.strip_prefix(prefix)).unwrap_or(&text).trim_start();
        digits
            .strip_prefix("0x")
            .map_or_else(|| digits.parse().ok(), |digits| u32::from_str_radix(digits, 16).ok())
    }

    /// A whole number in `range`.
    pub fn number(&self, range: RangeInclusive<u32>) -> Result<u32> {
        let expected = || self.wrong(format!("a whole number from {} to {}", range.start(), range.end()));
        self.whole(&[]).filter(|number| range.contains(number)).ok_or_else(expected)
    }

    /// A whole number in `range`, for a register.
    pub fn byte(&self, range: RangeInclusive<u8>) -> Result<u8> {
        self.number((*range.start()).into()..=(*range.end()).into()).map(|byte| byte as u8)
    }

    /// A width and a height, as `"128x64"` or `[128, 64]`.
    pub fn dimensions(&self) -> Result<[usize; 2]> {
        let listed = || self.clone().array(|side| side.number(1..=LONGEST_SIDE as u32)).ok();
        let written = self.text().ok().and_then(|text| parse_dimensions(&text));
        written
            .or_else(|| listed().map(|sides| sides.map(|side| side as usize)))
            .ok_or_else(|| self.wrong(format!("a size such as \"128x64\", of at most {LONGEST_SIDE} a side")))
    }

    /// Whether it is `false`, which takes a module's default away.
    pub fn is_false(&self) -> bool {
        matches!(self.value.kind, ValueKind::Boolean(false))
    }

    /// One of the numbers in `valid`.
    pub fn number_among(&self, valid: &[u32]) -> Result<u32> {
        self.whole(&[])
            .filter(|number| valid.contains(number))
            .ok_or_else(|| self.wrong(format!("one of {valid:?}")))
    }

    /// A 7-bit I2C address.
    pub fn address(&self) -> Result<u16> {
        let expected = "an I2C address from 0x08 to 0x77, such as 0x27 or 0x3f";
        match self.whole(&[]) {
            Some(address @ 0x08..=0x77) => Ok(address as u16),
            // Boards often print the address with the write bit behind it.
            Some(doubled @ 0x78..=0xEE) if doubled % 2 == 0 => {
                Err(self.wrong(format!("{expected}; a printed {doubled:#04x} means {:#04x}", doubled / 2)))
            }
            _ => Err(self.wrong(expected)),
        }
    }

    /// A GPIO line.
    pub fn pin(&self) -> Result<u32> {
        self.whole(&["gpio", "bcm"])
            .filter(|&line| line < 1024)
            .ok_or_else(|| self.wrong("a GPIO line, such as 17 or \"GPIO17\""))
    }

    /// Whether it is a table.
    pub fn is_table(&self) -> bool {
        matches!(self.value.kind, ValueKind::Table(_))
    }

    /// The items of a list. A lone value counts as a list of one.
    pub fn items(self) -> Vec<Self> {
        let values = self.value.clone().into_array().unwrap_or_else(|_| vec![self.value]);
        values.into_iter().map(|value| Self { place: self.place.clone(), value, depth: self.depth }).collect()
    }

    /// A list of exactly `N`.
    pub fn array<T, const N: usize>(self, read: impl Fn(&Self) -> Result<T>) -> Result<[T; N]> {
        let wrong_length = self.wrong(format!("a list of {N}"));
        self.items().iter().map(read).collect::<Result<Vec<T>>>()?.try_into().map_err(|_| wrong_length)
    }
}
