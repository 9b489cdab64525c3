//! I2C through i2c-dev.

use std::fs::File;
use std::io;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use i2cdev::core::I2CDevice;
use i2cdev::linux::{LinuxI2CDevice, LinuxI2CError};

use super::{Node, write_failed};
use crate::port::{DeviceError, I2c, Result};
use crate::probe::{Presence, Probe};

pub(super) struct Device {
    device: LinuxI2CDevice,
    path: PathBuf,
    address: u16,
    speed_hz: Option<u32>,
    _claim: File,
}

fn connect(path: &Path, address: u16) -> Result<LinuxI2CDevice> {
    LinuxI2CDevice::new(path, address).map_err(|error| match io::Error::from(error) {
        error if error.raw_os_error() == Some(libc::EBUSY) => DeviceError::new(format!(
            "{}, address {address:#04x}: held by a kernel driver; remove its overlay from config.txt",
            path.display()
        )),
        error => Node::I2c.explain(path, &error),
    })
}

/// Whether anything is at `address`. No byte is written to it.
pub fn probe(path: &Path, address: u16) -> Result<Presence> {
    let mut device = connect(path, address)?;
    Ok(Presence::at(address, |probe| {
        let outcome = match probe {
            Probe::Read => device.read(&mut [0]),
            Probe::EmptyWrite => device.smbus_write_quick(false),
        };
        Presence::of(outcome.map_err(io::Error::from))
    }))
}

/// Says that a module is not there, and what to check.
pub fn no_answer(path: &Path, address: u16) -> DeviceError {
    DeviceError::new(format!(
        "{}: nothing answers at address {address:#04x}; check SDA, SCL and the supply. A backpack is usually \
         at 0x27 or 0x3f, and an OLED at 0x3c or 0x3d",
        path.display()
    ))
}

/// The adapter's `clock-frequency` in the device tree.
fn stated_speed(node: &File) -> Option<u32> {
    let number = node.metadata().ok()?.rdev();
    let (major, minor) = (rustix::fs::major(number), rustix::fs::minor(number));
    let cell = std::fs::read(format!("/sys/dev/char/{major}:{minor}/device/of_node/clock-frequency")).ok()?;
    Some(u32::from_be_bytes(cell.try_into().ok()?)).filter(|&hz| hz > 0)
}

impl Device {
    pub(super) fn open(path: &Path, address: u16) -> Result<Self> {
        let claim = Node::I2c.claim(path, address)?;
        let device = connect(path, address)?;
        Ok(Self { device, path: path.to_owned(), address, speed_hz: stated_speed(&claim), _claim: claim })
    }

    fn explain(&self, error: LinuxI2CError) -> DeviceError {
        let error = io::Error::from(error);
        match error.raw_os_error() {
            // Adapters disagree on how to report a missing acknowledge.
            Some(libc::ENXIO | libc::EREMOTEIO | libc::EIO) => no_answer(&self.path, self.address),
            _ => write_failed(&self.path, &error),
        }
    }
}

impl I2c for Device {
    fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.device.write(bytes).map_err(|error| self.explain(error))
    }

    fn read_register(&mut self, register: u8) -> Result<u8> {
        self.device.smbus_read_byte_data(register).map_err(|error| self.explain(error))
    }

    fn speed_hz(&self) -> Option<u32> {
        self.speed_hz
    }
}
