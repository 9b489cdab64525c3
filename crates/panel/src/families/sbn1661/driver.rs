//! A pair of SBN1661G (SED1520) chips side by side. A frame is four pages of bytes, each byte
//! eight pixels with the top one in bit 0.

use std::time::Duration;

use lcdd_wire::bus::Bus;
use lcdd_wire::bus::parallel::Timing;
use lcdd_wire::port::Result;

use crate::controller::{Controller, Frame, Framing, Healing, ResetLine, Wire};
use crate::plan::Line;

/// The sheet's 2 µs cycle, which a Pi 5 would outrun.
pub const TIMING: Timing = Timing {
    setup: Duration::from_nanos(200),
    pulse: Duration::from_nanos(400),
    rest: Duration::from_nanos(1500),
};

const COLUMNS: usize = 61;
const RAM_COLUMNS: usize = 80;
const PAGES: usize = 4;

const SET_COLUMN: u8 = 0x00;
const ADC_FORWARD: u8 = 0xA0;
const ADC_REVERSED: u8 = 0xA1;
const STATIC_DRIVE_OFF: u8 = 0xA4;
const STATIC_DRIVE_ON: u8 = 0xA5;
const DUTY_32: u8 = 0xA9;
const DISPLAY_OFF: u8 = 0xAE;
const DISPLAY_ON: u8 = 0xAF;
const SET_PAGE: u8 = 0xB8;
const START_LINE_0: u8 = 0xC0;
const SOFTWARE_RESET: u8 = 0xE2;
const END_READ_MODIFY_WRITE: u8 = 0xEE;

/// Resets both chips and leaves RES high, which selects the 6800 bus.
///
/// While RES is low the chips take an idle E for a read, so nothing may drive the data lines.
pub fn reset(line: &mut ResetLine) -> Result<()> {
    line.pulse(Duration::from_millis(1), Duration::from_millis(10))
}

#[derive(Clone, Copy)]
struct Held {
    pages: [Option<[u8; COLUMNS]>; PAGES],
    page: Option<usize>,
    column: Option<usize>,
}

const UNKNOWN: Held = Held { pages: [None; PAGES], page: None, column: None };

/// The driver.
pub struct Sbn1661 {
    wire: Wire,
    mirrored: [bool; 2],
    chips: [Held; 2],
    _reset: Option<ResetLine>,
}

impl Sbn1661 {
    /// `mirrored` names the chips whose segments are wired from the far end. `reset` is kept high.
    pub fn new(bus: Box<dyn Bus>, reset: Option<ResetLine>, mirrored: [bool; 2]) -> Self {
        Self { wire: Wire::new(bus, Framing::ParametersAsData), mirrored, chips: [UNKNOWN; 2], _reset: reset }
    }

    fn commands(&mut self, chip: usize, commands: &[u8]) -> Result<()> {
        self.wire.bus.select(chip);
        self.wire.commands(commands)
    }

    fn write(&mut self, chip: usize, frame: &Frame) -> Result<()> {
        self.wire.bus.select(chip);
        let line =
            Line { length: COLUMNS, is_ring: false, longest_gap: self.wire.bus.costs().in_bytes(1, 2) };
        let first_column = if self.mirrored[chip] { RAM_COLUMNS - COLUMNS } else { 0 };
        let held = &mut self.chips[chip];
        let current = held.page.unwrap_or(0);
        for page in (current..PAGES).chain(0..current) {
            let wanted = &frame.bytes[(page * 2 + chip) * COLUMNS..][..COLUMNS];
            let known = held.pages[page];
            for run in
                line.runs(|column| known.is_none_or(|known| known[column] != wanted[column]), held.column)
            {
                if held.page.replace(page) != Some(page) {
                    self.wire.command(SET_PAGE | page as u8, &[])?;
                }
                if held.column.replace(run.start + run.count) != Some(run.start) {
                    self.wire.command(SET_COLUMN | (first_column + run.start) as u8, &[])?;
                }
                self.wire.data(&wanted[run.start..][..run.count])?;
            }
            held.pages[page] = wanted.try_into().ok();
        }
        Ok(())
    }
}

impl Controller for Sbn1661 {
    fn start(&mut self, frame: &Frame) -> Result<()> {
        (0..2).try_for_each(|chip| self.commands(chip, &[SOFTWARE_RESET]))?;
        self.wire.bus.pause(Duration::from_millis(1))?;
        (0..2).try_for_each(|chip| self.heal(chip, frame).map(drop))
    }

    fn show(&mut self, frame: &Frame) -> Result<()> {
        (0..2).try_for_each(|chip| self.write(chip, frame))
    }

    fn heal(&mut self, chip: usize, frame: &Frame) -> Result<Healing> {
        self.chips[chip] = UNKNOWN;
        let direction = if self.mirrored[chip] { ADC_REVERSED } else { ADC_FORWARD };
        self.commands(chip, &[STATIC_DRIVE_OFF, DUTY_32, direction, END_READ_MODIFY_WRITE, START_LINE_0])?;
        self.write(chip, frame)?;
        if chip == 0 {
            return Ok(Healing::GOES_ON);
        }
        (0..2).try_for_each(|chip| self.commands(chip, &[DISPLAY_ON])).map(|()| Healing::Done)
    }

    fn sleep(&mut self) -> Result<()> {
        // Static drive saves power, but with the display on it would darken every pixel.
        (0..2).try_for_each(|chip| self.commands(chip, &[DISPLAY_OFF, STATIC_DRIVE_ON]))
    }

    fn bus(&mut self) -> Option<&mut dyn Bus> {
        Some(self.wire.bus.as_mut())
    }

    fn take_bytes_sent(&mut self) -> u64 {
        self.wire.take_bytes_sent()
    }
}
