//! A module's wires, once they are known to be valid.

use std::path::{Path, PathBuf};

use lcdd_wire::bus::serial::BitBangWiring;
use lcdd_wire::port::SpiClock;

use super::attachment::{BusKind, Role};

/// What carries the bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Route {
    /// The link's GPIO lines, side by side.
    Parallel,
    /// An address on an i2c-dev node.
    I2c {
        /// The node.
        device: PathBuf,
        /// Of seven bits.
        address: u16,
    },
    /// A spidev node.
    Spi(PathBuf),
    /// Three GPIO lines, a bit at a time.
    BitBang(BitBangWiring),
    /// A kernel driver.
    Kernel,
}

/// A bus, with all that opening it takes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Link {
    /// The bus, as the configuration names it.
    pub bus: BusKind,
    /// What carries it.
    pub route: Route,
    /// Its GPIO lines, each with what it is for.
    pub pins: Vec<(Role, u32)>,
    /// A path or a label. None is the Pi's header.
    pub gpiochip: Option<String>,
    /// The clock of a serial bus. On I2C it is the rate to assume where the system states none.
    pub clock: SpiClock,
    /// The most strobes a second on a parallel bus, if that is limited.
    pub strobe_hz: Option<u32>,
    /// The I2C addresses at which such a module may be.
    pub usual_addresses: &'static [u16],
}

impl Link {
    /// The line that has `role`.
    pub fn line(&self, role: Role) -> Option<u32> {
        self.pins.iter().find(|&&(other, _)| other == role).map(|&(_, line)| line)
    }

    /// The lines of DB0 to DB7, or of as many as are wired.
    pub fn data_lines(&self) -> Vec<u32> {
        self.pins.iter().filter(|(role, _)| matches!(role, Role::Data(_))).map(|&(_, line)| line).collect()
    }

    /// The I2C bus of the other chips on its board: its own, or else the header's.
    pub fn companions_device(&self) -> PathBuf {
        if let Route::I2c { device, .. } = &self.route { device.clone() } else { PathBuf::from("/dev/i2c-1") }
    }

    /// Its spidev or i2c-dev node.
    pub fn device(&self) -> Option<&Path> {
        match &self.route {
            Route::I2c { device, .. } | Route::Spi(device) => Some(device),
            Route::Parallel | Route::BitBang(_) | Route::Kernel => None,
        }
    }
}
