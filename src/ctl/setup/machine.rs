//! The computer that the panel is wired to.

use std::path::Path;
use std::sync::Arc;

use crate::base::folder::file_name;
use crate::ctl::Result;
use crate::panel::resource::Resource;
use crate::wire::port::linux::{Linux, Node, i2c};
use crate::wire::port::{self, Host};

/// A Pi's firmware copies these from the memory chip of a HAT.
const HAT_NAMES: [&str; 2] = ["/proc/device-tree/hat/vendor", "/proc/device-tree/hat/product"];

pub trait Machine {
    /// Whether the bus behind `device` is switched on.
    fn has(&self, device: &Path) -> bool;
    /// Whether anything is at `address`. It writes no byte, and fails where a kernel driver holds the address.
    fn answers(&self, device: &Path, address: u16) -> port::Result<bool>;
    /// The maker and the name of the board on the header.
    fn hat_name(&self) -> Option<String>;
    /// Whether a running lcdd holds `resource`.
    fn is_held(&self, resource: &Resource) -> bool;
    /// Its devices, for the display `name`.
    fn host(&self, name: &str) -> Arc<dyn Host>;
    /// Shows the glass, where the person has no panel to look at.
    fn show_glass(&self) -> Result<()>;
}

/// This computer.
pub struct Real;

impl Machine for Real {
    fn has(&self, device: &Path) -> bool {
        device.exists()
    }

    fn answers(&self, device: &Path, address: u16) -> port::Result<bool> {
        Node::I2c.open(device)?;
        Ok(Node::I2c.is_claimed(device, address) || i2c::answers(device, address)?)
    }

    fn hat_name(&self) -> Option<String> {
        let parts: Vec<String> =
            HAT_NAMES.iter().filter_map(|path| std::fs::read_to_string(path).ok()).collect();
        Some(parts.join(" ").replace('\0', "")).filter(|name| !name.is_empty())
    }

    fn is_held(&self, resource: &Resource) -> bool {
        crate::daemon::is_held_by_a_daemon(resource)
    }

    fn host(&self, name: &str) -> Arc<dyn Host> {
        Arc::new(Linux::new(name))
    }

    fn show_glass(&self) -> Result<()> {
        Ok(())
    }
}

/// Says that `device` is not there, and how to switch its bus on.
pub fn bus_is_off(device: &Path) -> String {
    let path = device.display();
    let (bus, function, lines) = match file_name(device).as_str() {
        "i2c-1" => (
            "I2C",
            "do_i2c",
            "`dtparam=i2c_arm=on` to /boot/firmware/config.txt and `i2c-dev` to /etc/modules",
        ),
        "spidev0.0" | "spidev0.1" => ("SPI", "do_spi", "`dtparam=spi=on` to /boot/firmware/config.txt"),
        _ => {
            return format!(
                "There is no {path}. Add the overlay for that bus to /boot/firmware/config.txt, and reboot."
            );
        }
    };
    format!(
        "{bus} is off: there is no {path}. Run `sudo raspi-config nonint {function} 0`,\nor add {lines}, and reboot."
    )
}
