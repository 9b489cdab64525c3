//! Where the daemon is found: its bus, its name and its paths.

use std::fmt;

use zbus::connection::Builder;

/// The daemon's name on the bus.
pub const NAME: &str = "org.lcdd1";
/// The path of the manager. Displays are below it.
pub const ROOT: &str = "/org/lcdd1";

/// Which bus to use.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Bus {
    /// The system's.
    System,
    /// The user's.
    Session,
    /// One at a D-Bus address.
    Address(String),
}

impl Bus {
    /// Reads the value of `--bus`.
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
            Self::Address(address) => {
                write!(formatter, "the bus at {}", lcdd_base::text::printable(address))
            }
        }
    }
}

/// The object path of a display, or of a layer on it.
pub fn path_of(display: &str, layer: Option<&str>) -> String {
    layer.map_or_else(|| format!("{ROOT}/{display}"), |layer| format!("{ROOT}/{display}/{layer}"))
}

/// The name of the bus itself, which is also that of its interface.
pub const BUS_NAME: &str = "org.freedesktop.DBus";
/// The path of the bus itself.
pub const BUS_PATH: &str = "/org/freedesktop/DBus";
