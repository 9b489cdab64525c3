//! The chips that turn I2C or SPI into the parallel lines of a backpack.
//!
//! Outputs 0 to 7 are an MCP23017's port A, and 8 to 15 its port B.

use std::time::Duration;

use crate::port::{I2c, Result, SPI_ALIGNMENT, Spi, Transfer};

/// Short enough for an adapter's one-second timeout even at 10 kHz.
const I2C_MESSAGE_BYTES: usize = 512;
/// An ioctl's size field has room for this many transfers.
const MOST_TRANSFERS: usize = 511;

/// The MCP23008's registers. The MCP23017 has each twice, at twice the number.
const DIRECTION: u8 = 0x00;
const POLARITY: u8 = 0x01;
const INTERRUPTS: [u8; 3] = [0x02, 0x03, 0x04];
const CONFIGURATION: u8 = 0x05;
const PULL_UPS: u8 = 0x06;
const PORT: u8 = 0x09;
const LATCH: u8 = 0x0A;
/// The register pointer stays put, or on an MCP23017 alternates between the ports.
const NO_SEQUENCE: u8 = 0x20;

/// One state of an expander's outputs.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// A bit for each output.
    pub outputs: u16,
    /// For a 74HC595, the wait before it is latched.
    pub delay_us: u16,
}

/// The chip between the host and the module.
pub enum Expander {
    /// A PCF8574.
    Pcf8574(Box<dyn I2c>),
    /// An MCP23008.
    Mcp23008(Box<dyn I2c>),
    /// An MCP23017.
    Mcp23017(Box<dyn I2c>),
    /// A 74HC595, latched by chip select.
    Shift(Box<dyn Spi>),
}

/// Sends the low `width` bytes of each step, in messages that start with `header`.
fn stream(
    device: &mut dyn I2c,
    header: &[u8],
    width: usize,
    steps: &[Step],
    message: &mut Vec<u8>,
) -> Result<()> {
    steps.chunks(I2C_MESSAGE_BYTES / width).try_for_each(|steps| {
        message.clear();
        message.extend_from_slice(header);
        message.extend(steps.iter().flat_map(|step| step.outputs.to_le_bytes().into_iter().take(width)));
        device.write(message)
    })
}

impl Expander {
    /// The least time that one step takes. `hz` is the SPI clock, or that of an I2C bus that states none.
    pub fn step_time(&self, hz: u32) -> Duration {
        let (clocks, stated_hz) = match self {
            Self::Pcf8574(device) | Self::Mcp23008(device) => (9, device.speed_hz()),
            Self::Mcp23017(device) => (18, device.speed_hz()),
            Self::Shift(_) => (8, None),
        };
        (Duration::from_secs(clocks) / stated_hz.unwrap_or(hz)).max(Duration::from_nanos(1))
    }

    /// Whether it has registers to set up.
    pub fn has_registers(&self) -> bool {
        matches!(self, Self::Mcp23008(_) | Self::Mcp23017(_))
    }

    /// Sets the registers from any state. The latch is loaded before the pins become outputs.
    pub fn configure(&mut self, outputs: u16, inputs: u16) -> Result<()> {
        // After a loss of power the pointer advances, so a frame overwrites the unused ones too.
        let unused = [POLARITY].into_iter().chain(INTERRUPTS).map(|register| (register, 0));
        let mut registers = unused.chain([(PULL_UPS, inputs), (LATCH, outputs), (DIRECTION, inputs)]);
        match self {
            Self::Mcp23008(device) => {
                device.write(&[CONFIGURATION, NO_SEQUENCE])?;
                registers.try_for_each(|(register, value)| device.write(&[register, value as u8]))
            }
            Self::Mcp23017(device) => {
                // This leaves the other register layout, and is harmless in the usual one.
                device.write(&[CONFIGURATION, 0])?;
                device.write(&[2 * CONFIGURATION, NO_SEQUENCE])?;
                registers.try_for_each(|(register, value)| {
                    let [port_a, port_b] = value.to_le_bytes();
                    device.write(&[2 * register, port_a, port_b])
                })
            }
            Self::Pcf8574(_) | Self::Shift(_) => Ok(()),
        }
    }

    /// Puts out `steps` one after another. `buffer` is scratch space.
    pub fn send(&mut self, steps: &[Step], buffer: &mut Vec<u8>) -> Result<()> {
        match self {
            Self::Pcf8574(device) => stream(device.as_mut(), &[], 1, steps, buffer),
            Self::Mcp23008(device) => stream(device.as_mut(), &[PORT], 1, steps, buffer),
            Self::Mcp23017(device) => stream(device.as_mut(), &[2 * PORT], 2, steps, buffer),
            Self::Shift(device) => {
                buffer.clear();
                buffer.extend(steps.iter().map(|step| step.outputs as u8));
                let transfers: Vec<Transfer<'_>> = buffer
                    .chunks(1)
                    .zip(steps)
                    .map(|(bytes, step)| Transfer { bytes, delay_us: step.delay_us })
                    .collect();
                let per_message = (device.message_limit() / SPI_ALIGNMENT).clamp(1, MOST_TRANSFERS);
                transfers.chunks(per_message).try_for_each(|message| device.send(message))
            }
        }
    }

    /// The levels of pins 0 to 7, on a chip that can be read without disturbing the module.
    pub fn read(&mut self) -> Result<u8> {
        match self {
            Self::Mcp23008(device) => device.read_register(PORT),
            Self::Mcp23017(device) => device.read_register(2 * PORT),
            Self::Pcf8574(_) | Self::Shift(_) => Ok(u8::MAX),
        }
    }
}
