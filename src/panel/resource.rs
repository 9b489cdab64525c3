//! The devices that a display takes.

use std::fmt;
use std::net::SocketAddr;
use std::path::PathBuf;

/// Something that only one display can use.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Resource {
    /// A line of a GPIO chip, or of the Pi's header.
    Line(Option<String>, u32),
    /// A spidev node.
    Spi(PathBuf),
    /// The other nodes of this spidev node's bus, whose bytes a module with no chip select would take.
    RestOfSpiBus(PathBuf),
    /// An address on an I2C bus.
    I2c(PathBuf, u16),
    /// A framebuffer to draw on.
    Framebuffer(PathBuf),
    /// A PWM chip and its channel.
    Pwm(String, u32),
    /// A kernel backlight.
    KernelLight(String),
    /// A TCP port.
    Listener(SocketAddr),
}

impl Resource {
    /// Whether the two cannot both be had.
    pub fn collides_with(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Listener(own), Self::Listener(other))
                if own.ip().is_unspecified() || other.ip().is_unspecified() =>
            {
                own.port() == other.port()
            }
            (Self::RestOfSpiBus(own), Self::Spi(other)) | (Self::Spi(other), Self::RestOfSpiBus(own)) => {
                own != other && own.with_extension("") == other.with_extension("")
            }
            _ => self == other,
        }
    }
}

impl fmt::Display for Resource {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(None, line) => write!(formatter, "GPIO{line}"),
            Self::Line(Some(chip), line) => write!(formatter, "line {line} of {chip}"),
            Self::Spi(path) | Self::Framebuffer(path) => write!(formatter, "{}", path.display()),
            Self::RestOfSpiBus(path) => write!(formatter, "the bus of {}", path.display()),
            Self::I2c(path, address) => write!(formatter, "address {address:#04x} on {}", path.display()),
            Self::Pwm(chip, channel) => write!(formatter, "channel {channel} of {chip}"),
            Self::KernelLight(name) => write!(formatter, "the backlight {name}"),
            Self::Listener(address) => write!(formatter, "port {}", address.port()),
        }
    }
}

/// A resource, and the key that asks for it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Claim {
    /// What is taken.
    pub resource: Resource,
    /// Within the display's table.
    pub key: String,
}

impl Resource {
    /// As asked for by `key`.
    pub fn claimed_by(self, key: impl Into<String>) -> Claim {
        Claim { resource: self, key: key.into() }
    }
}
