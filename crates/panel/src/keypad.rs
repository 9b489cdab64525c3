//! Keys that a board has behind an I2C chip. No wire tells of a press, so they are polled.

use lcdd_base::keywords;
use lcdd_wire::bus::Bus;
use lcdd_wire::port::{Host, I2c, Result};

use crate::link::Link;
use crate::resource::Resource;

/// Where the GFX HAT has its CAP1166.
pub const CAP1166_ADDRESS: u16 = 0x2C;
const MAIN_CONTROL: u8 = 0x00;
const TOUCHED: u8 = 0x03;
const SENSITIVITY: u8 = 0x1F;
/// What the GFX HAT's maker sets.
const USUAL_SENSITIVITY: u8 = 0x40;

keywords! {
    /// What reads the keys.
    pub enum Keypad {
        /// The expander of Adafruit's plate.
        Backpack = "backpack",
        /// The touch sensor of the GFX HAT.
        Cap1166 = "cap1166",
    }
}

impl Keypad {
    /// The key of each bit.
    pub fn keys(self) -> &'static [&'static str] {
        match self {
            Self::Backpack => &["Enter", "Right", "Down", "Up", "Left"],
            Self::Cap1166 => &["Up", "Down", "Escape", "Left", "Enter", "Right"],
        }
    }

    /// The device that it takes, if it has one of its own.
    pub fn resource(self, link: &Link) -> Option<Resource> {
        (self == Self::Cap1166).then(|| Resource::I2c(link.companions_device(), CAP1166_ADDRESS))
    }

    /// Takes its device, and sets it up.
    pub fn open(self, link: &Link, host: &dyn Host) -> Result<KeyReader> {
        if self == Self::Backpack {
            return Ok(KeyReader { sensor: None });
        }
        let mut sensor = host.i2c(&link.companions_device(), CAP1166_ADDRESS)?;
        sensor.write(&[SENSITIVITY, USUAL_SENSITIVITY])?;
        Ok(KeyReader { sensor: Some(sensor) })
    }
}

/// An open keypad.
pub struct KeyReader {
    sensor: Option<Box<dyn I2c>>,
}

impl KeyReader {
    /// A bit for each key that is down. `bus` is the panel's, which may carry them.
    pub fn read(&mut self, bus: Option<&mut dyn Bus>) -> Result<u8> {
        let Some(sensor) = &mut self.sensor else { return bus.map_or(Ok(0), Bus::read_keys) };
        let touched = sensor.read_register(TOUCHED)?;
        // A touch stays listed until the interrupt flag is cleared.
        if touched != 0 {
            sensor.write(&[MAIN_CONTROL, 0])?;
        }
        Ok(touched)
    }
}
