//! The bus on which the daemon is found.

use std::fmt;

use zbus::connection::Builder;

/// Which bus to use.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Bus {
    /// The system's, on which an installed lcdd runs.
    #[default]
    System,
    /// The user's.
    Session,
    /// One at a D-Bus address.
    Address(String),
}

impl Bus {
    /// Reads `system`, `session` or an address, as `--bus` and `LCDD_BUS` give them.
    pub fn parse(text: &str) -> Result<Self, String> {
        match text.to_ascii_lowercase().as_str() {
            "system" => Ok(Self::System),
            "session" | "user" => Ok(Self::Session),
            _ if text.parse::<zbus::Address>().is_ok() => Ok(Self::Address(text.to_owned())),
            _ => Err("give system, session, or an address such as unix:path=/tmp/bus".to_owned()),
        }
    }

    /// A connection to it, yet to be made.
    pub fn builder(&self) -> Builder<'static> {
        match self {
            Self::System => Builder::system(),
            Self::Session => Builder::session(),
            Self::Address(address) => Builder::address(address.as_str()),
        }
    }
}

impl fmt::Display for Bus {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::System => formatter.write_str("the system bus"),
            Self::Session => formatter.write_str("the session bus"),
            Self::Address(address) => write!(formatter, "the bus at {}", address.escape_debug()),
        }
    }
}
