//! A chip with I2C of its own. Each message starts with a byte that says whether commands or data follow.

use std::sync::Arc;
use std::time::Duration;

use super::{Bus, Costs, Register};
use crate::port::{Clock, I2c, Result};

const COMMANDS_FOLLOW: u8 = 0x00;
const DATA_FOLLOWS: u8 = 0x40;

/// An I2C bus with control bytes.
pub struct ControlByte {
    device: Box<dyn I2c>,
    clock: Arc<dyn Clock>,
    bit_time: Duration,
    longest_payload: usize,
    /// The control byte and what follows it, or nothing.
    message: Vec<u8>,
}

impl ControlByte {
    /// `hz` is the clock rate of a bus that does not state its own.
    pub fn new(device: Box<dyn I2c>, clock: Arc<dyn Clock>, hz: u32, longest_payload: usize) -> Self {
        let bit_time = Duration::from_secs(1) / device.speed_hz().unwrap_or(hz);
        Self { device, clock, bit_time, longest_payload, message: Vec::new() }
    }
}

impl Bus for ControlByte {
    fn write(&mut self, register: Register, bytes: &[u8]) -> Result<()> {
        let control = if register == Register::Data { DATA_FOLLOWS } else { COMMANDS_FOLLOW };
        for &byte in bytes {
            if self.message.first() != Some(&control) || self.message.len() > self.longest_payload {
                self.flush()?;
                self.message.push(control);
            }
            self.message.push(byte);
        }
        Ok(())
    }

    fn pause(&mut self, duration: Duration) -> Result<()> {
        // The next byte cannot arrive sooner than it takes on the wire.
        if duration > self.costs().byte {
            self.flush()?;
            self.clock.wait(duration);
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        let sent = if self.message.is_empty() { Ok(()) } else { self.device.write(&self.message) };
        self.message.clear();
        sent
    }

    fn costs(&self) -> Costs {
        // A message costs its start, the address, the control byte and its stop.
        Costs { byte: 9 * self.bit_time, call: 20 * self.bit_time }
    }
}
