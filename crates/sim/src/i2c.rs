//! The control bytes with which a display controller tells commands from data on I2C.

use crate::observer::{Breach, Observer};

pub(super) const STANDARD_MODE_HZ: u32 = 100_000;
/// The most that any of these controllers is rated for.
pub(super) const FAST_MODE_HZ: u32 = 400_000;

const ONE_BYTE: u8 = 0x80;
const DATA: u8 = 0x40;

/// Follows one message.
#[derive(Default)]
pub(super) struct ControlBytes {
    in_force: Option<u8>,
}

impl ControlBytes {
    /// Whether `byte` is data or a command, or None if it is a control byte.
    pub fn sort(&mut self, byte: u8, observer: &mut Observer) -> Option<bool> {
        let Some(control) = self.in_force else {
            observer.require(byte & !(ONE_BYTE | DATA) == 0, Breach::InvalidCommand);
            self.in_force = Some(byte);
            return None;
        };
        if control & ONE_BYTE != 0 {
            self.in_force = None;
        }
        Some(control & DATA != 0)
    }
}
