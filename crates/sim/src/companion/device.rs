//! What every companion chip is to its board.

use crate::observer::{Breach, Observer};

pub(crate) trait Device: Send {
    /// Sets one register. False if there is none at that address.
    fn set(&mut self, register: u8, value: u8) -> bool;

    /// The register that follows in one message.
    fn next(&self, register: u8) -> u8 {
        register.wrapping_add(1)
    }

    /// None if the chip cannot be read.
    fn get(&self, _register: u8) -> Option<u8> {
        None
    }

    /// Red, green and blue, if it drives the backlight.
    fn light(&self) -> Option<[u8; 3]> {
        None
    }

    /// The current of each output at its full level, if a register sets that.
    fn microamperes(&self) -> Option<u32> {
        None
    }

    fn hold_keys(&mut self, _keys: u8) {}

    /// One message: a register's number, and values.
    fn write(&mut self, message: &[u8], observer: &mut Observer) {
        let Some((&first, values)) = message.split_first() else { return };
        let mut register = first;
        for &value in values {
            observer.require(self.set(register, value), Breach::InvalidAddress);
            register = self.next(register);
        }
    }

    fn read(&self, register: u8, observer: &mut Observer) -> Option<u8> {
        let value = self.get(register);
        observer.require(value.is_some(), Breach::InvalidRead);
        value
    }
}

/// Stores `value` if `registers` reaches that far, and says whether it does.
pub(super) fn store(registers: &mut [u8], register: u8, value: u8) -> bool {
    registers.get_mut(usize::from(register)).map(|held| *held = value).is_some()
}
