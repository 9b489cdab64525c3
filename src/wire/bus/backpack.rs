//! A four-bit 6800 bus behind an 8-output expander: a PCF8574 on I2C or a 74HC595 on SPI.
//!
//! A nibble is two expander bytes, E high and E low. A whole frame goes out as one queue of
//! them, and the time that they take on the wire counts towards the chip's waits.

use std::sync::Arc;
use std::time::Duration;

use super::{Bus, Costs, Register};
use crate::wire::port::{Clock, I2c, Result, SPI_ALIGNMENT, Spi, Transfer};

/// A longer wait is slept, which leaves the bus to other devices.
const LONGEST_QUEUED_WAIT: Duration = Duration::from_millis(1);
/// Short enough for an adapter's one-second timeout even at 10 kHz.
const I2C_MESSAGE_BYTES: usize = 512;

/// Which expander output, 0 to 7, reaches which pin of the module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BitMap {
    /// RS.
    pub rs: u8,
    /// R/W, which is held low.
    pub rw: Option<u8>,
    /// E.
    pub e: u8,
    /// The second E of a 40x4.
    pub e2: Option<u8>,
    /// DB4 to DB7.
    pub data: [u8; 4],
    /// The backlight's switch.
    pub backlight: Option<u8>,
    /// Whether a low output lights it.
    pub backlight_active_low: bool,
}

/// The chip between the host and the module.
pub enum Expander {
    /// A PCF8574.
    I2c(Box<dyn I2c>),
    /// A 74HC595, latched by chip select.
    Shift(Box<dyn Spi>),
}

/// A backpack.
pub struct Backpack {
    expander: Expander,
    clock: Arc<dyn Clock>,
    map: BitMap,
    /// The least time that one expander byte takes.
    byte_time: Duration,
    queue: Vec<u8>,
    /// For a 74HC595, the wait before each queued byte is latched.
    delays_us: Vec<u16>,
    /// What is left of the chip's wait at the end of the queue.
    owed: Duration,
    /// The outputs at the end of the queue.
    outputs: u8,
    enable: u8,
    light: u8,
}

fn bit(output: Option<u8>) -> u8 {
    output.map_or(0, |output| 1 << output)
}

impl Backpack {
    /// `hz` is the clock rate of the SPI device, or of an I2C bus that does not state its own.
    pub fn new(expander: Expander, clock: Arc<dyn Clock>, map: BitMap, hz: u32) -> Self {
        let (clocks, hz) = match &expander {
            Expander::I2c(device) => (9, device.speed_hz().unwrap_or(hz)),
            Expander::Shift(_) => (8, hz),
        };
        Self {
            expander,
            clock,
            map,
            byte_time: (Duration::from_secs(clocks) / hz).max(Duration::from_nanos(1)),
            queue: Vec::new(),
            delays_us: Vec::new(),
            owed: Duration::ZERO,
            outputs: 0,
            enable: 1 << map.e,
            light: if map.backlight_active_low { bit(map.backlight) } else { 0 },
        }
    }

    fn push(&mut self, outputs: u8, delay: Duration) {
        self.outputs = outputs & !bit(self.map.backlight) | self.light;
        self.queue.push(self.outputs);
        self.delays_us.push(delay.as_nanos().div_ceil(1000) as u16);
        self.owed = self.owed.saturating_sub(self.byte_time + delay);
    }

    fn nibble(&mut self, register: Register, nibble: u8) {
        let select = u8::from(register == Register::Data) << self.map.rs;
        let outputs = (0..4).fold(select, |all, line| all | (nibble >> line & 1) << self.map.data[line]);
        // RS and R/W must settle before E rises; data need only settle before it falls.
        if (self.outputs ^ outputs) & (1 << self.map.rs | bit(self.map.rw)) != 0 {
            self.push(outputs, Duration::ZERO);
        }
        // The chip takes the nibble as E falls, two bytes from here.
        while matches!(self.expander, Expander::I2c(_)) && self.owed > 2 * self.byte_time {
            self.push(outputs, Duration::ZERO);
        }
        self.push(outputs | self.enable, self.owed.saturating_sub(2 * self.byte_time));
        self.push(outputs, Duration::ZERO);
    }
}

impl Bus for Backpack {
    fn write(&mut self, register: Register, bytes: &[u8]) -> Result<()> {
        for byte in bytes {
            self.nibble(register, byte >> 4);
            self.nibble(register, byte & 15);
        }
        Ok(())
    }

    fn pause(&mut self, duration: Duration) -> Result<()> {
        if duration <= LONGEST_QUEUED_WAIT {
            self.owed = self.owed.max(duration);
            return Ok(());
        }
        self.flush()?;
        self.clock.wait(duration);
        self.owed = Duration::ZERO;
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        let sent = match &mut self.expander {
            Expander::I2c(device) => {
                self.queue.chunks(I2C_MESSAGE_BYTES).try_for_each(|message| device.write(message))
            }
            Expander::Shift(device) => {
                let transfers: Vec<Transfer<'_>> = self
                    .queue
                    .chunks(1)
                    .zip(&self.delays_us)
                    .map(|(bytes, &delay_us)| Transfer { bytes, delay_us })
                    .collect();
                // An ioctl's size field has room for 511 transfers.
                let per_message = (device.message_limit() / SPI_ALIGNMENT).clamp(1, 511);
                transfers.chunks(per_message).try_for_each(|message| device.send(message))
            }
        };
        self.queue.clear();
        self.delays_us.clear();
        sent
    }

    fn costs(&self) -> Costs {
        Costs { byte: 4 * self.byte_time, switch: self.byte_time }
    }

    fn distrust(&mut self) -> Result<()> {
        // A PCF8574 powers up with every output high. Lowering E alone ends that as a harmless read.
        self.push(!(1 << self.map.e | bit(self.map.e2)), Duration::ZERO);
        Ok(())
    }

    fn select(&mut self, chip: usize) {
        self.enable = if chip == 0 { 1 << self.map.e } else { bit(self.map.e2) };
    }

    fn is_four_bit(&self) -> bool {
        true
    }

    fn strobe_once(&mut self, command: u8) -> Result<()> {
        self.nibble(Register::Command, command >> 4);
        Ok(())
    }

    fn set_backlight(&mut self, on: bool) -> Result<()> {
        self.light = if on != self.map.backlight_active_low { bit(self.map.backlight) } else { 0 };
        self.push(self.outputs, Duration::ZERO);
        self.flush()
    }
}
