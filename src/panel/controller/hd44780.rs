//! The HD44780 and its clones, such as the ST7066U. A 40x4 module has two.

use std::time::Duration;

use super::{Controller, CustomGlyph, Frame, Link, differences};
use crate::panel::plan::Line;
use crate::wire::bus::parallel::Timing;
use crate::wire::bus::{Bus, Costs};
use crate::wire::port::Result;

/// Hitachi's figures for 3 V, which also cover the Winstar sheets' 1200 ns cycle.
pub const TIMING: Timing = Timing {
    setup: Duration::from_nanos(200),
    pulse: Duration::from_nanos(500),
    rest: Duration::from_nanos(600),
};

const CLEAR: u8 = 0x01;
const RETURN_HOME: u8 = 0x02;
const ENTRY_LEFT_TO_RIGHT: u8 = 0x06;
const DISPLAY_OFF: u8 = 0x08;
const DISPLAY_ON_NO_CURSOR: u8 = 0x0C;
const FUNCTION_SET: u8 = 0x20;
const EIGHT_BIT: u8 = 0x10;
const TWO_LINES: u8 = 0x08;
const SET_CGRAM_ADDRESS: u8 = 0x40;
const SET_DDRAM_ADDRESS: u8 = 0x80;

/// The sheets ask for more than 40 ms.
const POWER_UP: Duration = Duration::from_millis(50);
/// Hitachi's least waits after the first and the second function set of the wake-up.
const WAKE_UP_WAITS: [Duration; 2] = [Duration::from_micros(4100), Duration::from_micros(100)];

/// DDRAM in the order in which the address counter passes through it.
const RING: usize = 80;
const LINE: usize = 40;

/// How the cells of a module are arranged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Geometry {
    /// Cells across, at most 40.
    pub columns: usize,
    /// 1, 2 or 4.
    pub rows: usize,
    /// One row whose right half is the controller's second line.
    pub split: bool,
}

impl Geometry {
    /// How many controllers it takes.
    pub fn chips(self) -> usize {
        (self.columns * self.rows).div_ceil(RING)
    }

    /// The chip and the place in its ring of a cell, counted row by row.
    fn place(self, cell: usize) -> (usize, usize) {
        let (row, column, half) = (cell / self.columns, cell % self.columns, self.columns / 2);
        match (self.split, self.chips()) {
            (true, _) if column >= half => (0, LINE + column - half),
            (_, 2) => (row / 2, row % 2 * LINE + column),
            // Rows three and four go on where rows one and two end.
            _ => (0, row % 2 * LINE + row / 2 * self.columns + column),
        }
    }

    fn has_two_lines(self) -> bool {
        self.rows > 1 || self.split
    }
}

/// How long the chip is left alone after an instruction. The busy flag is never read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Waits {
    /// After most instructions and after data.
    pub instruction: Duration,
    /// After Clear and Return Home.
    pub clear: Duration,
}

impl Default for Waits {
    /// Enough for an oscillator at 140 kHz, about half the typical rate.
    fn default() -> Self {
        Self { instruction: Duration::from_micros(100), clear: Duration::from_millis(5) }
    }
}

/// What one chip is known to hold.
#[derive(Clone, Copy)]
struct Held {
    ddram: [u8; RING],
    glyphs: [Option<CustomGlyph>; 8],
    /// Where the address counter stands in the ring, if it is in DDRAM.
    counter: Option<usize>,
}

/// The driver.
pub struct Hd44780 {
    link: Link,
    geometry: Geometry,
    waits: Waits,
    chips: [Held; 2],
    longest_gap: usize,
}

impl Hd44780 {
    /// Sends nothing yet.
    pub fn new(bus: Box<dyn Bus>, geometry: Geometry, waits: Waits) -> Self {
        let costs = bus.costs();
        let longest_gap = Costs { byte: costs.byte.max(waits.instruction), ..costs }.in_bytes(1, 2);
        let unknown = Held { ddram: [b' '; RING], glyphs: [None; 8], counter: None };
        Self { link: Link::new(bus), geometry, waits, chips: [unknown; 2], longest_gap }
    }

    fn instruction(&mut self, instruction: u8) -> Result<()> {
        self.link.command(instruction, &[])?;
        let is_slow = matches!(instruction, CLEAR | RETURN_HOME);
        self.link.bus.pause(if is_slow { self.waits.clear } else { self.waits.instruction })
    }

    fn data(&mut self, byte: u8) -> Result<()> {
        self.link.data(&[byte])?;
        self.link.bus.pause(self.waits.instruction)
    }

    fn each_chip(&mut self, mut action: impl FnMut(&mut Self, usize) -> Result<()>) -> Result<()> {
        for chip in 0..self.geometry.chips() {
            self.link.bus.select(chip);
            action(self, chip)?;
        }
        self.link.bus.flush()
    }

    /// Brings the wires to rest, and waits out what the chip last took, which may have been Clear.
    fn settle(&mut self) -> Result<()> {
        self.link.bus.distrust()?;
        self.link.bus.pause(self.waits.clear)
    }

    /// Hitachi's 3, 3, 3, 2, which works from 8-bit mode and from either nibble of 4-bit mode.
    /// The chart in the WH0802A's sheet fails from power-on and from a normal restart.
    fn resynchronise(&mut self) -> Result<()> {
        // The first nibble may complete a half-sent byte, and that may be the slow Return Home.
        let first = WAKE_UP_WAITS[0].max(self.waits.clear);
        let later = WAKE_UP_WAITS[1].max(self.waits.instruction);
        // On eight lines the whole byte arrives, so the glass can keep its number of lines.
        let function = FUNCTION_SET | if self.geometry.has_two_lines() { TWO_LINES } else { 0 };
        for wait in [first, later, later] {
            self.link.bus.strobe_once(function | EIGHT_BIT)?;
            self.link.bus.pause(wait)?;
        }
        if !self.link.bus.is_four_bit() {
            return self.instruction(function | EIGHT_BIT);
        }
        self.link.bus.strobe_once(function)?;
        self.link.bus.pause(self.waits.instruction)?;
        self.instruction(function)
    }

    /// What `frame` puts in one chip's ring, and which places are visible.
    fn ring(&self, chip: usize, frame: &Frame) -> ([u8; RING], u128) {
        let (mut ring, mut visible) = ([b' '; RING], 0);
        for (cell, &code) in frame.bytes.iter().enumerate() {
            let (owner, place) = self.geometry.place(cell);
            if owner == chip {
                ring[place] = code;
                visible |= 1 << place;
            }
        }
        (ring, visible)
    }

    fn write_cells(&mut self, chip: usize, ring: [u8; RING], changed: u128) -> Result<()> {
        let line = Line { length: RING, is_ring: true, longest_gap: self.longest_gap };
        for run in line.runs(changed, self.chips[chip].counter) {
            if self.chips[chip].counter != Some(run.start) {
                let on_second_line = self.geometry.has_two_lines() && run.start >= LINE;
                let address = if on_second_line { 0x40 + run.start - LINE } else { run.start };
                self.instruction(SET_DDRAM_ADDRESS | address as u8)?;
            }
            (run.start..run.start + run.count).try_for_each(|place| self.data(ring[place % RING]))?;
            self.chips[chip].counter = Some((run.start + run.count) % RING);
        }
        self.chips[chip].ddram = ring;
        Ok(())
    }

    fn write_glyphs(&mut self, chip: usize, glyphs: &[Option<CustomGlyph>; 8]) -> Result<()> {
        let held = self.chips[chip].glyphs;
        let row =
            |glyphs: &[Option<CustomGlyph>; 8], at: usize| glyphs[at / 8].map(|glyph| glyph.rows[at % 8]);
        let changed = (0..64).filter(|&at| row(glyphs, at).is_some_and(|new| Some(new) != row(&held, at)));
        let line = Line { length: 64, is_ring: false, longest_gap: self.longest_gap };
        for run in line.runs(changed.fold(0, |bits, at| bits | 1 << at), None) {
            self.chips[chip].counter = None;
            self.instruction(SET_CGRAM_ADDRESS | run.start as u8)?;
            (run.start..run.start + run.count).try_for_each(|at| self.data(row(glyphs, at).unwrap_or(0)))?;
        }
        self.chips[chip].glyphs = *glyphs;
        Ok(())
    }

    /// A redefined slot changes every cell that shows it at once, so those cells move on first.
    fn vacate_reassigned_slots(&mut self, chip: usize, ring: &[u8; RING], frame: &Frame) -> Result<()> {
        let Held { ddram, glyphs, .. } = self.chips[chip];
        let is_reassigned = |code: u8| {
            let meaning = |glyphs: &[Option<CustomGlyph>; 8]| {
                glyphs.get(usize::from(code)).copied().flatten().map(|glyph| glyph.character)
            };
            meaning(&glyphs) != meaning(&frame.glyphs)
        };
        let vacated = std::array::from_fn(|place| match (ddram[place], ring[place]) {
            (old, _) if !is_reassigned(old) => old,
            (_, new) if is_reassigned(new) => b' ',
            (_, new) => new,
        });
        self.write_cells(chip, vacated, differences(&ddram, &vacated))
    }

    fn rewrite(&mut self, chip: usize, frame: &Frame) -> Result<()> {
        self.instruction(ENTRY_LEFT_TO_RIGHT)?;
        // Return Home undoes a stray display shift. Unlike Clear, it does not blink.
        self.instruction(RETURN_HOME)?;
        (self.chips[chip].glyphs, self.chips[chip].counter) = ([None; 8], None);
        self.write_glyphs(chip, &frame.glyphs)?;
        let (ring, visible) = self.ring(chip, frame);
        self.write_cells(chip, ring, visible)?;
        self.instruction(DISPLAY_ON_NO_CURSOR)
    }
}

impl Controller for Hd44780 {
    fn start(&mut self, frame: &Frame) -> Result<()> {
        self.link.bus.pause(POWER_UP)?;
        self.settle()?;
        self.each_chip(|driver, chip| {
            driver.resynchronise()?;
            driver.instruction(DISPLAY_OFF)?;
            driver.instruction(CLEAR)?;
            driver.rewrite(chip, frame)
        })
    }

    fn show(&mut self, frame: &Frame) -> Result<()> {
        self.each_chip(|driver, chip| {
            let (ring, _) = driver.ring(chip, frame);
            if driver.chips[chip].glyphs != frame.glyphs {
                driver.vacate_reassigned_slots(chip, &ring, frame)?;
                driver.write_glyphs(chip, &frame.glyphs)?;
            }
            driver.write_cells(chip, ring, differences(&driver.chips[chip].ddram, &ring))
        })
    }

    fn heal(&mut self, frame: &Frame) -> Result<()> {
        self.settle()?;
        self.each_chip(|driver, chip| {
            driver.resynchronise()?;
            driver.rewrite(chip, frame)
        })
    }

    fn sleep(&mut self) -> Result<()> {
        self.each_chip(|driver, _| driver.instruction(DISPLAY_OFF))
    }

    fn set_backlight(&mut self, on: bool) -> Result<()> {
        self.link.bus.set_backlight(on)
    }

    fn take_bytes_sent(&mut self) -> u64 {
        std::mem::take(&mut self.link.bytes_sent)
    }
}
