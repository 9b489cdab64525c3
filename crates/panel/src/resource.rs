//! The devices that a display takes.

use std::fmt;
use std::net::SocketAddr;
use std::path::PathBuf;

use lcdd_wire::port::linux::{Node, gpio};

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
    /// Whether a running lcdd holds it. Asking disturbs nothing.
    pub fn is_held_by_a_daemon(&self) -> bool {
        match self {
            Self::Line(chip, line) => gpio::find_chip(chip.as_deref())
                .and_then(|mut chip| gpio::holder(&mut chip, *line))
                .is_ok_and(|holder| holder.is_some_and(|holder| holder.starts_with(gpio::CONSUMER_PREFIX))),
            Self::Spi(path) => Node::Spi.is_claimed(path, 0),
            Self::I2c(path, address) => Node::I2c.is_claimed(path, *address),
            Self::Framebuffer(path) => Node::Framebuffer.is_claimed(path, 0),
            Self::RestOfSpiBus(_) | Self::Pwm(..) | Self::KernelLight(_) | Self::Listener(_) => false,
        }
    }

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
