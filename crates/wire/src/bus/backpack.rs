//! A four-bit 6800 bus behind an expander.
//!
//! A nibble is two steps of the expander, E high and E low. A whole frame goes out as one queue of
//! them, and the time that they take on the wire counts towards the chip's waits.

use std::sync::Arc;
use std::time::Duration;

use super::expander::{Expander, Step};
use super::{Bus, Costs, Register};
use crate::port::{Clock, Result};

/// A longer wait is slept, which leaves the bus to other devices.
const LONGEST_QUEUED_WAIT: Duration = Duration::from_millis(1);

/// The outputs that switch a backlight.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lights {
    /// There are none.
    None,
    /// One colour.
    One(u8),
    /// Red, green and blue.
    Three([u8; 3]),
}

/// Which expander output reaches which pin of the module.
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
    /// The backlight's switches.
    pub lights: Lights,
    /// Whether a low output lights it.
    pub backlight_active_low: bool,
    /// A bit for each of the pins 0 to 7 that a key closes to ground.
    pub keys: u8,
}

fn bit(output: Option<u8>) -> u16 {
    output.map_or(0, |output| 1 << output)
}

impl BitMap {
    /// The backlight's outputs for the colours that are `lit`.
    fn light_outputs(&self, lit: [bool; 3]) -> u16 {
        let output = |output: u8, is_lit: bool| u16::from(is_lit != self.backlight_active_low) << output;
        match self.lights {
            Lights::None => 0,
            Lights::One(only) => output(only, lit.contains(&true)),
            Lights::Three(outputs) => outputs.into_iter().zip(lit).map(|(at, lit)| output(at, lit)).sum(),
        }
    }

    fn light_mask(&self) -> u16 {
        self.light_outputs([!self.backlight_active_low; 3])
    }

    fn strobes(&self) -> u16 {
        1 << self.e | bit(self.e2)
    }

    /// The outputs that reach the module or its backlight.
    fn wired(&self) -> u16 {
        let data: u16 = self.data.iter().map(|output| 1 << output).sum();
        data | 1 << self.rs | bit(self.rw) | self.strobes() | self.light_mask()
    }
}

/// A backpack.
pub struct Backpack {
    expander: Expander,
    clock: Arc<dyn Clock>,
    map: BitMap,
    step_time: Duration,
    queue: Vec<Step>,
    buffer: Vec<u8>,
    /// What is left of the chip's wait at the end of the queue.
    owed: Duration,
    /// The outputs at the end of the queue.
    outputs: u16,
    enable: u16,
    light: u16,
}

impl Backpack {
    /// `hz` is the clock rate of the SPI device, or of an I2C bus that does not state its own.
    pub fn new(expander: Expander, clock: Arc<dyn Clock>, map: BitMap, hz: u32) -> Self {
        let light = map.light_outputs([false; 3]);
        Self {
            step_time: expander.step_time(hz),
            expander,
            clock,
            map,
            queue: Vec::new(),
            buffer: Vec::new(),
            owed: Duration::ZERO,
            outputs: light,
            enable: 1 << map.e,
            light,
        }
    }

    fn push(&mut self, outputs: u16, delay: Duration) {
        self.outputs = outputs & !self.map.light_mask() | self.light;
        self.queue.push(Step { outputs: self.outputs, delay_us: delay.as_nanos().div_ceil(1000) as u16 });
        self.owed = self.owed.saturating_sub(self.step_time + delay);
    }

    fn nibble(&mut self, register: Register, nibble: u8) {
        let select = u16::from(register == Register::Data) << self.map.rs;
        let outputs =
            (0..4).fold(select, |all, line| all | u16::from(nibble >> line & 1) << self.map.data[line]);
        // RS and R/W must settle before E rises; data need only settle before it falls.
        if (self.outputs ^ outputs) & (1 << self.map.rs | bit(self.map.rw)) != 0 {
            self.push(outputs, Duration::ZERO);
        }
        // The chip takes the nibble as E falls, two steps from here. Only SPI can wait between steps.
        while !matches!(self.expander, Expander::Shift(_)) && self.owed > 2 * self.step_time {
            self.push(outputs, Duration::ZERO);
        }
        self.push(outputs | self.enable, self.owed.saturating_sub(2 * self.step_time));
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
        let sent = self.expander.send(&self.queue, &mut self.buffer);
        self.queue.clear();
        sent
    }

    fn costs(&self) -> Costs {
        Costs { byte: 4 * self.step_time, call: self.step_time }
    }

    fn distrust(&mut self) -> Result<()> {
        if self.expander.has_registers() {
            self.flush()?;
            // What is not wired stays an input, as something else may drive it.
            return self.expander.configure(self.outputs, !self.map.wired());
        }
        // A PCF8574 powers up with every output high. Lowering E alone ends that as a harmless read.
        self.push(!self.map.strobes(), Duration::ZERO);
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

    fn set_backlight(&mut self, lit: [bool; 3]) -> Result<()> {
        self.light = self.map.light_outputs(lit);
        self.push(self.outputs, Duration::ZERO);
        self.flush()
    }

    fn read_keys(&mut self) -> Result<u8> {
        let down = !self.expander.read()? & self.map.keys;
        // An expander that lost its power has lost its pull-ups too, until the next healing.
        Ok(if down == self.map.keys { 0 } else { down })
    }
}
