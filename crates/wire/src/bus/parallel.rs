//! The 6800 and 8080 buses on GPIO lines, four or eight bits wide.

use std::sync::Arc;
use std::time::Duration;

use super::{Bus, Costs, GPIO_CALL, Register};
use crate::port::{Clock, Host, Lines, Result};

/// The line offsets of a parallel bus.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Wiring {
    /// DB4 to DB7, or DB0 to DB7.
    pub data: Vec<u32>,
    /// RS or A0.
    pub select: u32,
    /// One write strobe for each chip.
    pub strobes: Vec<u32>,
    /// True for /WR, false for E.
    pub strobe_idles_high: bool,
    /// Lines that never move, such as R/W.
    pub held: Vec<HeldLine>,
}

/// A line that stays at one level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HeldLine {
    /// Its offset.
    pub line: u32,
    /// Its level.
    pub is_high: bool,
}

/// The three phases of a write.
#[derive(Clone, Copy, Debug)]
pub struct Timing {
    /// From the data to the strobe.
    pub setup: Duration,
    /// The strobe.
    pub pulse: Duration,
    /// From the strobe to the next data.
    pub rest: Duration,
}

impl Timing {
    /// Stretches every phase so that there are at most `hz` strobes a second.
    pub fn at_most(self, hz: Option<u32>) -> Self {
        let third = hz.map_or(Duration::ZERO, |hz| Duration::from_secs(1) / hz / 3);
        Self { setup: self.setup.max(third), pulse: self.pulse.max(third), rest: self.rest.max(third) }
    }
}

/// A parallel bus.
pub struct Parallel {
    /// The data lines, then the select line.
    lines: Box<dyn Lines>,
    /// Each strobe is a group of its own, as a Pi moves the lines of one call one by one.
    strobes: Vec<Box<dyn Lines>>,
    _held: Vec<Box<dyn Lines>>,
    clock: Arc<dyn Clock>,
    timing: Timing,
    width: usize,
    idle: u32,
    chip: usize,
    levels: Option<u32>,
}

impl Parallel {
    /// Takes the lines, the strobes first so that the chips ignore the rest settling.
    pub fn open(host: &dyn Host, chip: Option<&str>, wiring: &Wiring, timing: Timing) -> Result<Self> {
        let idle = u32::from(wiring.strobe_idles_high);
        let strobes =
            wiring.strobes.iter().map(|&line| host.lines(chip, &[line], idle)).collect::<Result<_>>()?;
        let held = wiring
            .held
            .iter()
            .map(|held| host.lines(chip, &[held.line], held.is_high.into()))
            .collect::<Result<_>>()?;
        let lines = host.lines(chip, &[wiring.data.as_slice(), &[wiring.select]].concat(), 0)?;
        let width = wiring.data.len();
        Ok(Self {
            lines,
            strobes,
            _held: held,
            clock: host.clock(),
            timing,
            width,
            idle,
            chip: 0,
            levels: None,
        })
    }

    fn strobe(&mut self, register: Register, value: u8) -> Result<()> {
        let levels = u32::from(value) | u32::from(register == Register::Data) << self.width;
        if self.levels.take() != Some(levels) {
            self.lines.set(levels)?;
        }
        self.levels = Some(levels);
        let strobe = &mut self.strobes[self.chip];
        self.clock.wait(self.timing.setup);
        strobe.set(self.idle ^ 1)?;
        self.clock.wait(self.timing.pulse);
        strobe.set(self.idle)?;
        self.clock.wait(self.timing.rest);
        Ok(())
    }
}

impl Bus for Parallel {
    fn write(&mut self, register: Register, bytes: &[u8]) -> Result<()> {
        for &byte in bytes {
            if self.is_four_bit() {
                self.strobe(register, byte >> 4)?;
                self.strobe(register, byte & 15)?;
            } else {
                self.strobe(register, byte)?;
            }
        }
        Ok(())
    }

    fn pause(&mut self, duration: Duration) -> Result<()> {
        self.clock.wait(duration);
        Ok(())
    }

    fn costs(&self) -> Costs {
        let Timing { setup, pulse, rest } = self.timing;
        Costs { byte: (setup + pulse + rest + 3 * GPIO_CALL) * (8 / self.width as u32), call: Duration::ZERO }
    }

    fn select(&mut self, chip: usize) {
        self.chip = chip;
    }

    fn is_four_bit(&self) -> bool {
        self.width == 4
    }

    fn strobe_once(&mut self, command: u8) -> Result<()> {
        self.strobe(Register::Command, command >> (8 - self.width))
    }
}
