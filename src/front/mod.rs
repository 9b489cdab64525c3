//! The ways in, by which drawing and input reach a display. Each is a [`WayIn`].

pub mod dbus;
pub mod input;
pub mod lcdproc;
pub mod mirror;
mod way_in;

use lcdd_config::front::FrontConfig;

pub use way_in::{Serving, WayIn};

use crate::display::Devices;

/// The ways in of a display that has `config`, in the order in which they start.
pub fn ways_in(config: &FrontConfig, devices: Devices) -> Vec<Box<dyn WayIn>> {
    let mut ways: Vec<Box<dyn WayIn>> = vec![Box::new(dbus::Objects)];
    if devices == Devices::Real {
        ways.push(Box::new(config.buttons.clone()));
        if !config.input.is_empty() {
            ways.push(Box::new(input::InputDevices(config.input.clone())));
        }
    }
    if let Some(lcdproc) = &config.lcdproc {
        ways.push(Box::new(lcdproc.clone()));
    }
    if let Some(mirror) = &config.mirror {
        ways.push(Box::new(mirror.clone()));
    }
    ways
}
