//! One file for each chip: initialisation, addressing, sleep and contrast, over any bus.

pub mod hd44780;
pub mod sbn1661;
pub mod st7586;
pub mod wintek;

use std::time::Duration;

use crate::wire::bus::{Bus, Register};
use crate::wire::port::{Clock, Lines, Result};

/// A custom glyph of a character module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CustomGlyph {
    /// What it stands for.
    pub character: char,
    /// Eight rows of five dots, the leftmost in bit 4.
    pub rows: [u8; 8],
}

/// A picture in a panel's own form.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Frame {
    /// ROM codes or packed pixels, row by row.
    pub bytes: Vec<u8>,
    /// What codes 0 to 7 show on a character module.
    pub glyphs: [Option<CustomGlyph>; 8],
}

/// A chip's driver. After an error its state is unknown: drop it, and open a new one.
pub trait Controller: Send {
    /// Powers the panel up as its datasheet says, and shows `frame`.
    fn start(&mut self, frame: &Frame) -> Result<()>;

    /// Sends what differs from the last frame.
    fn show(&mut self, frame: &Frame) -> Result<()>;

    /// Brings the panel from any state, sleep included, to showing `frame`. A healthy one never blanks.
    fn heal(&mut self, frame: &Frame) -> Result<()>;

    /// Waits for the part of `heal` that goes on while frames are shown.
    fn finish_healing(&mut self) -> Result<()> {
        Ok(())
    }

    /// Switches the panel off until the next `heal`.
    fn sleep(&mut self) -> Result<()>;

    /// Sets the contrast, 0 to 100, on a chip that has one. It takes effect at once if `is_awake`.
    fn set_contrast(&mut self, _percent: u32, _is_awake: bool) -> Result<()> {
        Ok(())
    }

    /// Switches a backlight that the bus carries.
    fn set_backlight(&mut self, _on: bool) -> Result<()> {
        Ok(())
    }

    /// The command and data bytes sent since the last call.
    fn take_bytes_sent(&mut self) -> u64;
}

/// The one way from a driver to its bus, which counts and traces.
struct Link {
    bus: Box<dyn Bus>,
    bytes_sent: u64,
}

impl Link {
    fn new(bus: Box<dyn Bus>) -> Self {
        Self { bus, bytes_sent: 0 }
    }

    fn command(&mut self, command: u8, parameters: &[u8]) -> Result<()> {
        tracing::trace!("command {command:02X} {parameters:02X?}");
        self.bytes_sent += 1;
        self.bus.write(Register::Command, &[command])?;
        if parameters.is_empty() { Ok(()) } else { self.data(parameters) }
    }

    fn data(&mut self, bytes: &[u8]) -> Result<()> {
        self.bytes_sent += bytes.len() as u64;
        self.bus.write(Register::Data, bytes)
    }

    fn run(&mut self, steps: &[Step<'_>]) -> Result<()> {
        steps.iter().try_for_each(|step| match *step {
            Step::Send(command, parameters) => self.command(command, parameters),
            Step::WaitMs(milliseconds) => self.bus.pause(Duration::from_millis(milliseconds)),
        })
    }
}

/// A row of a datasheet's initialisation table.
enum Step<'a> {
    Send(u8, &'a [u8]),
    WaitMs(u64),
}

/// Pulls a reset line low for `low`, and waits `recovery` after it.
fn pulse_reset(line: &mut dyn Lines, clock: &dyn Clock, low: Duration, recovery: Duration) -> Result<()> {
    line.set(0)?;
    clock.wait(low);
    line.set(1)?;
    clock.wait(recovery);
    Ok(())
}

/// A bit for each position at which two lines of at most 128 bytes differ.
fn differences(held: &[u8], wanted: &[u8]) -> u128 {
    if held == wanted {
        return 0;
    }
    held.iter().zip(wanted).rev().fold(0, |bits, (held, wanted)| bits << 1 | u128::from(held != wanted))
}
