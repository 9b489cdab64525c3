//! Commands and data as edges or transfers. A bus does not know which chip listens.

pub mod background;
pub mod backpack;
pub mod expander;
pub mod i2c;
pub mod parallel;
pub mod serial;

use std::time::Duration;

use crate::port::Result;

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
    /// Starting another transfer, as each change between command and data does.
    pub call: Duration,
}

impl Costs {
    /// How many data bytes take as long as `bytes` bytes and `calls` calls, rounded down.
    pub fn in_bytes(self, bytes: u32, calls: u32) -> usize {
        self.bytes_within(self.byte * bytes + self.call * calls)
    }

    /// How many data bytes go out in `time`.
    pub fn bytes_within(self, time: Duration) -> usize {
        (time.as_nanos() / self.byte.as_nanos().max(1)) as usize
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

    /// Whether what was flushed may still be on its way.
    fn is_sending(&self) -> bool {
        false
    }

    /// Waits until all that was flushed has arrived.
    fn drain(&mut self) -> Result<()> {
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

    /// Switches the red, green and blue of a backlight that the bus carries. A plain one is lit by any.
    fn set_backlight(&mut self, _lit: [bool; 3]) -> Result<()> {
        Ok(())
    }

    /// A bit for each key that is down, on a bus that carries keys.
    fn read_keys(&mut self) -> Result<u8> {
        Ok(0)
    }
}

/// About what a Pi 4 takes to set GPIO lines once.
const GPIO_CALL: Duration = Duration::from_nanos(1500);
