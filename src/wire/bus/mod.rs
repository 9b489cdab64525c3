//! Commands and data as edges or transfers. A bus does not know which chip listens.

pub mod backpack;
pub mod parallel;
pub mod serial;

use std::time::Duration;

use crate::wire::port::Result;

/// What a byte means to the chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Register {
    /// RS or A0 low.
    Command,
    /// RS or A0 high.
    Data,
}

/// What sending takes, for choosing between plans.
#[derive(Clone, Copy, Debug)]
pub struct Costs {
    /// One byte.
    pub byte: Duration,
    /// A change from command to data or back.
    pub switch: Duration,
}

impl Costs {
    /// How many data bytes take as long as `bytes` bytes and `switches` switches, rounded down.
    pub fn in_bytes(self, bytes: u32, switches: u32) -> usize {
        ((self.byte * bytes + self.switch * switches).as_nanos() / self.byte.as_nanos().max(1)) as usize
    }
}

/// A write-only link to one or two chips. Writes may wait in a buffer until `flush` or a long `pause`.
pub trait Bus: Send {
    /// Sends bytes to the selected chip.
    fn write(&mut self, register: Register, bytes: &[u8]) -> Result<()>;

    /// Leaves the chip alone for `duration` after the last byte.
    fn pause(&mut self, duration: Duration) -> Result<()>;

    /// Sends what is buffered. Call it only between commands.
    fn flush(&mut self) -> Result<()> {
        Ok(())
    }

    /// What sending takes.
    fn costs(&self) -> Costs;

    /// Stops trusting that the wires are as they were left.
    fn distrust(&mut self) -> Result<()> {
        Ok(())
    }

    /// Chooses the chip that later writes go to.
    fn select(&mut self, _chip: usize) {}

    /// Whether a byte travels as two nibbles.
    fn is_four_bit(&self) -> bool {
        false
    }

    /// Sends a command in a single strobe: on four lines, only its high nibble.
    fn strobe_once(&mut self, command: u8) -> Result<()> {
        self.write(Register::Command, &[command])
    }

    /// Switches the backlight, on a bus that carries one.
    fn set_backlight(&mut self, _on: bool) -> Result<()> {
        Ok(())
    }
}

/// About what a Pi 4 takes to set GPIO lines once.
const GPIO_CALL: Duration = Duration::from_nanos(1500);
