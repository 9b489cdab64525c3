//! Errors and warnings about the configuration. They keep their place as data, so nobody parses a message.

use std::fmt::{self, Display};

use super::place::Place;
use super::position::Position;

/// What sort of mistake an error is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The file cannot be read.
    Unreadable,
    /// The file is not TOML.
    Syntax,
    /// The key means nothing where it stands.
    UnknownKey,
    /// The value is wrong or missing.
    Invalid,
}

/// A mistake in the configuration.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct ConfigError {
    /// Its file and its key.
    pub place: Place,
    /// Its line and column, once they have been looked up.
    pub position: Option<Position>,
    /// What sort of mistake it is.
    pub kind: Kind,
    /// The cause, and what would be valid.
    pub message: String,
}

/// The outcome of reading the configuration.
pub type Result<T> = std::result::Result<T, ConfigError>;

/// A setting that is valid, but probably not what was meant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    /// Its file and its key.
    pub place: Place,
    /// What is odd about it.
    pub message: String,
}

impl Place {
    /// A wrong or missing value at this place.
    pub fn error(&self, message: impl Display) -> ConfigError {
        ConfigError { place: self.clone(), position: None, kind: Kind::Invalid, message: message.to_string() }
    }

    /// A warning about this place.
    pub fn warning(&self, message: impl Display) -> Warning {
        Warning { place: self.clone(), message: message.to_string() }
    }
}

fn write_placed(formatter: &mut fmt::Formatter<'_>, place: &Place, message: &str) -> fmt::Result {
    if *place == Place::default() {
        formatter.write_str(message)
    } else {
        write!(formatter, "{place}: {message}")
    }
}

impl Display for ConfigError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.kind == Kind::Unreadable {
            formatter.write_str("cannot read ")?;
        }
        write_placed(formatter, &self.place, &self.message)
    }
}

impl Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_placed(formatter, &self.place, &self.message)
    }
}
