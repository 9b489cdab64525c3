//! Where a setting stands, and what can be wrong with it.

use std::fmt::{self, Display};

use crate::text::printable;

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
        let colon = if self.key.is_empty() { "" } else { ": " };
        write!(formatter, "{}{colon}{}", self.file, self.key)
    }
}

/// Whether `short` is `long` with letters left out after the third, as `cols` is `columns`.
fn abbreviates(short: &str, long: &str) -> bool {
    let mut letters = long.chars();
    short.get(..3).is_some_and(|start| long.starts_with(start))
        && short.chars().all(|letter| letters.any(|other| other == letter))
}

/// The one of `known` that `typed` is most likely a slip for.
pub fn nearest<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let is_akin = |name: &str| {
        typed.len().min(name.len()) >= 4
            && (name.contains(typed)
                || typed.contains(name)
                || abbreviates(typed, name)
                || abbreviates(name, typed))
    };
    let distances = known
        .into_iter()
        .filter(|_| typed.len() < 64)
        .map(|name| (strsim::damerau_levenshtein(typed, name), name));
    let near =
        distances.filter(|&(distance, name)| distance <= name.len().div_ceil(3).min(2) || is_akin(name));
    // "cols" is nearer to "rows" by its letters, but means "columns".
    near.min_by_key(|&(distance, name)| (distance > 1 && !abbreviates(typed, name), distance, name))
        .map(|(_, name)| name)
}
