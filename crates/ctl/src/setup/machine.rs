//! The computer that the panel is wired to.

use std::path::Path;
use std::sync::Arc;

use lcdd_panel::resource::Resource;
use lcdd_wire::port::linux::{Linux, Missing, Node, i2c};
use lcdd_wire::port::{self, Host};
use lcdd_wire::probe::Presence;

use crate::Result;

/// A Pi's firmware copies these from the memory chip of a HAT.
const HAT_NAMES: [&str; 2] = ["/proc/device-tree/hat/vendor", "/proc/device-tree/hat/product"];

pub trait Machine {
    /// Why the node `device` is not there, or None if it is.
    fn missing(&self, device: &Path) -> Option<Missing>;
    /// Whether anything is at `address`. It writes no byte, and fails where a kernel driver holds the address.
    fn probe(&self, device: &Path, address: u16) -> port::Result<Presence>;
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
    fn missing(&self, device: &Path) -> Option<Missing> {
        (!device.exists()).then(|| Missing::of(device))
    }

    fn probe(&self, device: &Path, address: u16) -> port::Result<Presence> {
        Node::I2c.open(device)?;
        if Node::I2c.is_claimed(device, address) {
            Ok(Presence::Present)
        } else {
            i2c::probe(device, address)
        }
    }

    fn hat_name(&self) -> Option<String> {
        let parts: Vec<String> =
            HAT_NAMES.iter().filter_map(|path| std::fs::read_to_string(path).ok()).collect();
        Some(parts.join(" ").replace('\0', "")).filter(|name| !name.is_empty())
    }

    fn is_held(&self, resource: &Resource) -> bool {
        resource.is_held_by_a_daemon()
    }

    fn host(&self, name: &str) -> Arc<dyn Host> {
        Arc::new(Linux::new(name))
    }

    fn show_glass(&self) -> Result<()> {
        Ok(())
    }
}

/// Says that `device` is not there and what to do about it, or None if it is there.
pub fn lack_of(device: &Path, machine: &dyn Machine) -> Option<String> {
    machine.missing(device).map(|reason| format!("There is no {}: {reason}.", device.display()))
}
