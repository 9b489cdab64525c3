//! Reads values key by key, so that a mistake can name its place and a leftover key is noticed.

use std::collections::BTreeMap;
use std::fmt::{self, Display};
use std::ops::RangeInclusive;
use std::path::PathBuf;

use config::{Value, ValueKind};
use serde::de::DeserializeOwned;

use crate::base::keyword::Keyword;
use crate::base::text::{is_unprintable, printable};

/// A mistake in the configuration, with its file, its key and what would be valid.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ConfigError(pub String);

/// The outcome of reading the configuration.
pub type Result<T> = std::result::Result<T, ConfigError>;

/// A file and a key in it.
#[derive(Clone, Debug, Default)]
pub struct Place {
    /// The file, safe to print.
    pub file: String,
    /// The key, with the tables around it.
    pub key: String,
}

impl Place {
    /// The place of `key` within this one.
    pub fn child(&self, key: &str) -> Self {
        let dot = if self.key.is_empty() { "" } else { "." };
        Self { file: self.file.clone(), key: format!("{}{dot}{}", self.key, printable(key)) }
    }

    /// A mistake at this place.
    pub fn error(&self, message: impl Display) -> ConfigError {
        ConfigError(format!("{self}: {message}"))
    }
}

impl Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}: {}", self.file, self.key)
    }
}

/// The one of `known` that `typed` is most likely a slip for.
pub fn nearest<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let distance = |name: &str| match typed.len().min(name.len()) >= 4
        && (name.contains(typed) || typed.contains(name))
    {
        true => 2.min(strsim::damerau_levenshtein(typed, name)),
        false => strsim::damerau_levenshtein(typed, name),
    };
    let near = known.into_iter().filter(|_| typed.len() < 64).map(|name| (distance(name), name));
    near.filter(|&(distance, name)| distance <= name.len().div_ceil(3).min(2)).min().map(|(_, name)| name)
}

/// One value, and where it stands.
pub struct Field {
    /// Where it stands.
    pub place: Place,
    /// The value as parsed.
    pub value: Value,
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
        let text =
            self.text().map_err(|_| self.wrong(format!("one of {}", crate::base::keyword::list(valid))))?;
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

    /// One of the numbers in `valid`.
    pub fn number_among(&self, valid: &[u32]) -> Result<u32> {
        self.whole(&[])
            .filter(|number| valid.contains(number))
            .ok_or_else(|| self.wrong(format!("one of {valid:?}")))
    }

    /// A 7-bit I2C address.
    pub fn address(&self) -> Result<u16> {
        let address = self.whole(&[]).filter(|address| (0x08..=0x77).contains(address));
        address
            .map(|address| address as u16)
            .ok_or_else(|| self.wrong("an I2C address from 0x08 to 0x77, such as 0x27 or 0x3f"))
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
        values.into_iter().map(|value| Self { place: self.place.clone(), value }).collect()
    }

    /// A list of exactly `N`.
    pub fn array<T, const N: usize>(self, read: impl Fn(&Self) -> Result<T>) -> Result<[T; N]> {
        let wrong_length = self.wrong(format!("a list of {N}"));
        self.items().iter().map(read).collect::<Result<Vec<T>>>()?.try_into().map_err(|_| wrong_length)
    }

    /// A table.
    pub fn table(self) -> Result<Table> {
        let not_a_table = self.wrong("a table");
        let entries = self.value.into_table().map_err(|_| not_a_table)?;
        Ok(Table { place: self.place, entries: entries.into_iter().collect(), asked: Vec::new() })
    }
}

/// Keys and their values.
pub struct Table {
    /// Where it stands.
    pub place: Place,
    entries: BTreeMap<String, Value>,
    asked: Vec<String>,
}

impl Table {
    /// A table that was not given.
    pub fn empty(place: Place) -> Self {
        Self { place, entries: BTreeMap::new(), asked: Vec::new() }
    }

    fn field(place: &Place, key: &str, value: Value) -> Field {
        let file = value.origin().unwrap_or(&place.file).to_owned();
        Field { place: Place { file, ..place.child(key) }, value }
    }

    /// Removes the value of `key`, and notes the key as valid here.
    pub fn take(&mut self, key: &str) -> Option<Field> {
        self.asked.push(key.to_owned());
        self.entries.remove(key).map(|value| Self::field(&self.place, key, value))
    }

    /// Reads the value of `key`, if it is given.
    pub fn optional<T>(&mut self, key: &str, read: impl FnOnce(&Field) -> Result<T>) -> Result<Option<T>> {
        self.take(key).as_ref().map(read).transpose()
    }

    /// The value of `key`. If it is missing, the error says what it is for, and points at a likely slip.
    pub fn require(&mut self, key: &str, purpose: impl Display) -> Result<Field> {
        self.take(key).ok_or_else(|| {
            let slip = nearest(key, self.entries.keys().map(String::as_str));
            let hint = slip.map_or_else(String::new, |slip| {
                format!(" (is \"{}\" meant to be \"{key}\"?)", printable(slip))
            });
            self.place.child(key).error(format!("missing{hint}; give {purpose}"))
        })
    }

    /// Every key with its value, for a table whose keys are names.
    pub fn into_entries(self) -> impl Iterator<Item = (String, Field)> {
        self.entries.into_iter().map(move |(key, value)| (key.clone(), Self::field(&self.place, &key, value)))
    }

    /// Refuses any key that nobody asked for.
    pub fn finish(mut self) -> Result<()> {
        let Some((key, value)) = self.entries.pop_first() else { return Ok(()) };
        let suggestion = nearest(&key, self.asked.iter().map(String::as_str));
        let hint =
            suggestion.map_or_else(String::new, |suggestion| format!("; did you mean \"{suggestion}\"?"));
        let valid = match self.asked.as_slice() {
            _ if self.place.key.is_empty() => {
                "settings belong under a heading such as [display.front]".to_owned()
            }
            [] => "there are no valid keys here".to_owned(),
            asked => format!("the valid keys here are {}", asked.join(", ")),
        };
        Err(Self::field(&self.place, &key, value).place.error(format!("unknown key{hint} ({valid})")))
    }
}
