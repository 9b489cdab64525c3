//! Where lcdd is found on D-Bus.

mod bus;
pub mod names;

pub use bus::Bus;
