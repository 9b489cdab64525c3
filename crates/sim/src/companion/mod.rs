//! The chips that share a board and an I2C bus with a display: LED drivers and touch keys.

mod cap1166;
mod device;
mod lights;

use cap1166::Cap1166;

pub(super) use device::Device;
use lights::{DfRobot, GroveV5, Pca9633, Sn3193, Sn3218};

/// A further chip on the I2C bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Companion {
    /// The PCA9633 of Grove's backlight before version 5, at 0x62.
    GrovePca9633,
    /// The PCA9633 of Waveshare's and DFRobot's backlights, at 0x60.
    Pca9633,
    /// The LED driver of Grove's backlight from version 5, at 0x30.
    GroveV5,
    /// An SN3193, at 0x6B. A backlight of one colour is on its blue.
    Sn3193,
    /// The LED driver of DFRobot's latest backlight, at 0x2D.
    DfRobot,
    /// The GFX HAT's backlight, at 0x54. Its colour is the least of its six zones.
    Sn3218,
    /// The GFX HAT's touch keys, at 0x2C.
    Cap1166,
}

impl Companion {
    /// The chip that is found at `address`.
    pub fn at(address: u16) -> Option<Self> {
        use Companion::*;
        [GrovePca9633, Pca9633, GroveV5, Sn3193, DfRobot, Sn3218, Cap1166]
            .into_iter()
            .find(|companion| companion.address() == address)
    }

    /// Where it answers.
    pub fn address(self) -> u16 {
        match self {
            Self::GrovePca9633 => 0x62,
            Self::Pca9633 => 0x60,
            Self::GroveV5 => 0x30,
            Self::Sn3193 => 0x6B,
            Self::DfRobot => 0x2D,
            Self::Sn3218 => 0x54,
            Self::Cap1166 => 0x2C,
        }
    }

    /// Whether it acknowledges its address for a read.
    pub fn can_be_read(self) -> bool {
        !matches!(self, Self::Sn3193 | Self::Sn3218)
    }

    pub(super) fn power_up(self) -> Box<dyn Device> {
        match self {
            Self::GrovePca9633 | Self::Pca9633 => Box::<Pca9633>::default(),
            Self::GroveV5 => Box::<GroveV5>::default(),
            Self::Sn3193 => Box::<Sn3193>::default(),
            Self::DfRobot => Box::<DfRobot>::default(),
            Self::Sn3218 => Box::<Sn3218>::default(),
            Self::Cap1166 => Box::<Cap1166>::default(),
        }
    }
}
