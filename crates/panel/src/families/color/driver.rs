//! A frame is rows of pixels, of two or three bytes each.

use std::time::Duration;

use lcdd_wire::bus::Bus;
use lcdd_wire::port::Result;

use super::commands::*;
use super::sequence::Sequence;
use crate::controller::Step::{Send, WaitMs};
use crate::controller::{Controller, Frame, Healing, ResetLine, WindowedRam, Wire};

/// How long a chip that was awake already takes to reload the factory's values after Sleep Out.
const RELOAD_MS: u64 = 5;

/// The driver.
pub struct ColorChip {
    wire: Wire,
    reset: Option<ResetLine>,
    sequence: Sequence,
    ram: WindowedRam,
    is_asleep: bool,
}

impl ColorChip {
    /// Sends nothing yet.
    pub fn new(wire: Wire, reset: Option<ResetLine>, sequence: Sequence, ram: WindowedRam) -> Self {
        Self { wire, reset, sequence, ram, is_asleep: true }
    }

    fn switch_on(&mut self) -> Result<()> {
        self.is_asleep = false;
        self.wire.command(DISPLAY_ON, &[])
    }

    /// Only this wakes a chip that has lost power. One that is awake reloads the factory's values,
    /// so ours go back at once, well within one of its frames.
    fn wake(&mut self) -> Result<()> {
        self.wire.command(SLEEP_OUT, &[])?;
        if self.is_asleep {
            return Ok(());
        }
        self.wire.run(&[WaitMs(RELOAD_MS)])?;
        self.sequence.again.iter().try_for_each(|group| self.wire.send_all(&group.commands))
    }
}

impl Controller for ColorChip {
    fn start(&mut self, frame: &Frame) -> Result<()> {
        match &mut self.reset {
            // An ST7789VW is reported to stay black after a software reset, so the pin is preferred.
            Some(line) => {
                // This brings the clock to its idle level. With no chip select, a later move would count as a bit.
                self.wire.run(&[Send(NO_OPERATION, &[]), WaitMs(1)])?;
                line.pulse(Duration::from_millis(10), Duration::from_millis(SETTLE_MS))?;
            }
            None => self.wire.run(&[WaitMs(SETTLE_MS), Send(SOFTWARE_RESET, &[]), WaitMs(SETTLE_MS)])?,
        }
        for group in &self.sequence.start {
            self.wire.send_all(&group.commands)?;
            self.wire.bus.pause(group.wait)?;
        }
        self.ram.write_all(&mut self.wire, &frame.bytes)?;
        self.switch_on()?;
        self.wire.bus.flush()
    }

    fn show(&mut self, frame: &Frame) -> Result<()> {
        self.ram.write_changes(&mut self.wire, frame)
    }

    fn heal(&mut self, stage: usize, frame: &Frame) -> Result<Healing> {
        self.ram.distrust();
        let groups = self.sequence.again.len();
        let healing = if stage == 0 {
            self.wake()?;
            Healing::After(Duration::from_millis(SETTLE_MS))
        } else if let Some(group) = self.sequence.again.get(stage - 1) {
            self.wire.send_all(&group.commands)?;
            Healing::After(group.wait)
        } else if self.ram.write_band(&mut self.wire, stage - 1 - groups, &frame.bytes)? {
            Healing::GOES_ON
        } else {
            self.switch_on()?;
            Healing::Done
        };
        self.wire.bus.flush().map(|()| healing)
    }

    fn sleep(&mut self) -> Result<()> {
        self.is_asleep = true;
        self.wire.run(&[Send(DISPLAY_OFF, &[]), Send(SLEEP_IN, &[]), WaitMs(SETTLE_MS)])
    }

    fn bus(&mut self) -> Option<&mut dyn Bus> {
        Some(self.wire.bus.as_mut())
    }

    fn take_bytes_sent(&mut self) -> u64 {
        self.wire.take_bytes_sent()
    }
}
