//! Simulated modules behind the port traits, written from the datasheets.
//!
//! A module here sees levels, edges and time, and nothing else. It takes no constant or helper
//! from the drivers, so that a mistake in one is not repeated in the other.

mod board;
mod character;
mod color;
mod companion;
mod expander;
mod framebuffer;
mod gray;
mod harness;
mod i2c;
mod masks;
mod module;
mod observer;
mod page;
mod pcd8544;
mod pins;
mod ports;
mod product;
mod receiver;
mod registers;
mod sbn1661;
mod serial_chip;
mod st7586;
mod view;
mod wintek;

pub use board::{Board, Fault, Tally};
pub use character::CharacterModule;
pub use companion::Companion;
pub use expander::Expander;
pub use harness::{Harness, Model};
pub use masks::Mask;
pub use module::{Appearance, Cell, Interface};
use module::{MICROSECOND, MILLISECOND, Module};

pub use observer::{Breach, Word};
pub use pins::Pin;
pub use ports::{Pace, Simulator};
pub use product::Product;
