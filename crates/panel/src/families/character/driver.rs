//! The HD44780 and its relatives. A 40x4 module has two.

use std::ops::Range;
use std::time::Duration;

use lcdd_wire::bus::parallel::Timing;
use lcdd_wire::bus::{Bus, Costs};
use lcdd_wire::port::Result;

use super::dialect::{Dialect, Supply};
use super::geometry::{Geometry, LINE, RING};
use crate::controller::{Controller, Frame, Framing, HEALING_STAGE, Healing, Slots, Wire};
use crate::plan::Line;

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
/// In an ST7032's function set.
const SECOND_TABLE: u8 = 0x01;
/// A WS0010's text mode, with its supply off and on. An HD44780 would take these for shifts.
const OLED_OFF: u8 = 0x13;
const OLED_ON: u8 = 0x17;

/// The rows of all eight custom glyphs.
const GLYPH_ROWS: usize = 64;

/// Hitachi's least waits after the first and the second function set of the wake-up.
const WAKE_UP_WAITS: [Duration; 2] = [Duration::from_micros(4100), Duration::from_micros(100)];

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
    glyphs: Slots,
    /// Where the address counter stands in the ring, if it is in DDRAM.
    counter: Option<usize>,
}

/// What a frame puts in one chip's DDRAM.
struct Ring {
    codes: [u8; RING],
    is_visible: [bool; RING],
}

/// A stage in healing one chip.
#[derive(Clone)]
enum Stage {
    Resynchronise,
    Modes,
    Glyphs(Range<usize>),
    Cells(Range<usize>),
    SwitchOn,
}

/// The driver.
pub struct Hd44780 {
    wire: Wire,
    dialect: Dialect,
    geometry: Geometry,
    waits: Waits,
    chips: [Held; 2],
    longest_gap: usize,
    stages: Vec<Stage>,
}

impl Hd44780 {
    /// Sends nothing yet.
    pub fn new(bus: Box<dyn Bus>, dialect: Dialect, geometry: Geometry, waits: Waits) -> Self {
        let costs = Costs { byte: bus.costs().byte.max(waits.instruction), ..bus.costs() };
        let at_once = costs.bytes_within(HEALING_STAGE).max(1);
        let pieces =
            |length: usize| (0..length).step_by(at_once).map(move |start| start..length.min(start + at_once));
        let stages = [Stage::Resynchronise, Stage::Modes]
            .into_iter()
            .chain(pieces(GLYPH_ROWS).map(Stage::Glyphs))
            .chain(pieces(RING).map(Stage::Cells))
            .chain([Stage::SwitchOn]);
        Self {
            wire: Wire::new(bus, Framing::ParametersAsData),
            dialect,
            geometry,
            waits,
            chips: [Held { ddram: [b' '; RING], glyphs: [None; 8], counter: None }; 2],
            longest_gap: costs.in_bytes(1, 2),
            stages: stages.collect(),
        }
    }

    fn instruction(&mut self, instruction: u8) -> Result<()> {
        self.wire.command(instruction, &[])?;
        let is_slow = matches!(instruction, CLEAR | RETURN_HOME);
        self.wire.bus.pause(if is_slow { self.waits.clear } else { self.waits.instruction })
    }

    fn data(&mut self, byte: u8) -> Result<()> {
        self.wire.data(&[byte])?;
        self.wire.bus.pause(self.waits.instruction)
    }

    fn each_chip(&mut self, mut action: impl FnMut(&mut Self, usize) -> Result<()>) -> Result<()> {
        for chip in 0..self.geometry.chips() {
            self.wire.bus.select(chip);
            action(self, chip)?;
        }
        self.wire.bus.flush()
    }

    fn function(&self) -> u8 {
        let lines = if self.geometry.has_two_lines() { TWO_LINES } else { 0 };
        let width = if self.wire.bus.is_four_bit() { 0 } else { EIGHT_BIT };
        let font = if let Dialect::Ws0010(font) = self.dialect { font } else { 0 };
        FUNCTION_SET | width | lines | font
    }

    /// Hitachi's 3, 3, 3, 2, which works from 8-bit mode and from either nibble of 4-bit mode.
    /// The chart in the WH0802A's sheet fails from power-on and from a normal restart.
    /// A WS0010 takes five zeros in place of the threes.
    fn resynchronise(&mut self) -> Result<()> {
        // The wires may have moved, and the last thing that the chip took may have been Clear.
        self.wire.bus.distrust()?;
        self.wire.bus.pause(self.waits.clear)?;
        // On eight lines the whole byte arrives, so the glass can keep its number of lines.
        let function = self.function();
        let is_oled = matches!(self.dialect, Dialect::Ws0010(_));
        let strobes = if is_oled { &[0; 5][..] } else { &[function | EIGHT_BIT; 3] };
        // The first nibble may complete a half-sent byte, and that may be the slow Return Home.
        let mut wait = WAKE_UP_WAITS[0].max(self.waits.clear);
        for &strobe in strobes {
            self.wire.bus.strobe_once(strobe)?;
            self.wire.bus.pause(wait)?;
            wait = WAKE_UP_WAITS[1].max(self.waits.instruction);
        }
        if self.wire.bus.is_four_bit() {
            self.wire.bus.strobe_once(function)?;
            self.wire.bus.pause(self.waits.instruction)?;
        }
        self.instruction(function)
    }

    /// Sets up what drives the glass, on a chip where software does. Returns how long that takes to settle.
    fn supply(&mut self) -> Result<Duration> {
        match self.dialect {
            Dialect::St7032(supply) => {
                self.instruction(self.function() | SECOND_TABLE)?;
                supply
                    .instructions()
                    .into_iter()
                    .try_for_each(|instruction| self.instruction(instruction))?;
                self.instruction(self.function()).map(|()| Supply::SETTLING)
            }
            Dialect::Ws0010(_) => self.instruction(OLED_ON).map(|()| Duration::ZERO),
            Dialect::Hd44780 | Dialect::Aip31068 => Ok(Duration::ZERO),
        }
    }

    fn ring(&self, chip: usize, frame: &Frame) -> Ring {
        let mut ring = Ring { codes: [b' '; RING], is_visible: [false; RING] };
        for (cell, &code) in frame.bytes.iter().enumerate() {
            let place = self.geometry.place(cell);
            if place.chip == chip {
                ring.codes[place.position] = code;
                ring.is_visible[place.position] = true;
            }
        }
        ring
    }

    /// Writes the places of `ring` that differ from what the chip holds, and the visible ones in `doubted`.
    fn write_cells(&mut self, chip: usize, ring: &Ring, doubted: &Range<usize>) -> Result<()> {
        let held = self.chips[chip].ddram;
        let is_due = |place: usize| {
            held[place] != ring.codes[place] || ring.is_visible[place] && doubted.contains(&place)
        };
        let line = Line { length: RING, is_ring: true, longest_gap: self.longest_gap };
        for run in line.runs(is_due, self.chips[chip].counter) {
            if self.chips[chip].counter != Some(run.start) {
                let on_second_line = self.geometry.has_two_lines() && run.start >= LINE;
                let address = if on_second_line { 0x40 + run.start - LINE } else { run.start };
                self.instruction(SET_DDRAM_ADDRESS | address as u8)?;
            }
            (run.start..run.start + run.count).try_for_each(|place| self.data(ring.codes[place % RING]))?;
            self.chips[chip].counter = Some((run.start + run.count) % RING);
        }
        self.chips[chip].ddram = ring.codes;
        Ok(())
    }

    /// The same for the rows of the custom glyphs.
    fn write_glyphs(&mut self, chip: usize, glyphs: &Slots, doubted: &Range<usize>) -> Result<()> {
        let held = self.chips[chip].glyphs;
        let row = |glyphs: &Slots, at: usize| glyphs[at / 8].map(|glyph| glyph.rows[at % 8]);
        let is_due = |at: usize| {
            row(glyphs, at).is_some_and(|new| Some(new) != row(&held, at) || doubted.contains(&at))
        };
        let line = Line { length: GLYPH_ROWS, is_ring: false, longest_gap: self.longest_gap };
        for run in line.runs(is_due, None) {
            self.chips[chip].counter = None;
            self.instruction(SET_CGRAM_ADDRESS | run.start as u8)?;
            (run.start..run.start + run.count).try_for_each(|at| self.data(row(glyphs, at).unwrap_or(0)))?;
        }
        self.chips[chip].glyphs = *glyphs;
        Ok(())
    }

    /// A redefined slot changes every cell that shows it at once, so those cells move on first.
    fn vacate_reassigned_slots(&mut self, chip: usize, ring: &Ring, wanted: &Slots) -> Result<()> {
        let Held { ddram, glyphs, .. } = self.chips[chip];
        let is_reassigned = |code: u8| {
            let meaning = |glyphs: &Slots| {
                glyphs.get(usize::from(code)).copied().flatten().map(|glyph| glyph.character)
            };
            meaning(&glyphs) != meaning(wanted)
        };
        let codes = std::array::from_fn(|place| match (ddram[place], ring.codes[place]) {
            (old, _) if !is_reassigned(old) => old,
            (_, new) if is_reassigned(new) => b' ',
            (_, new) => new,
        });
        self.write_cells(chip, &Ring { codes, ..*ring }, &(0..0))
    }

    /// Returns how long the next stage must wait.
    fn run_stage(&mut self, chip: usize, stage: Stage, frame: &Frame) -> Result<Duration> {
        match stage {
            Stage::Resynchronise => self.resynchronise()?,
            Stage::Modes => {
                self.chips[chip].counter = None;
                self.instruction(ENTRY_LEFT_TO_RIGHT)?;
                // Return Home undoes a stray display shift. Unlike Clear, it does not blink.
                self.instruction(RETURN_HOME)?;
                return self.supply();
            }
            Stage::Glyphs(rows) => self.write_glyphs(chip, frame.slots(chip), &rows)?,
            Stage::Cells(places) => self.write_cells(chip, &self.ring(chip, frame), &places)?,
            Stage::SwitchOn => self.instruction(DISPLAY_ON_NO_CURSOR)?,
        }
        Ok(Duration::ZERO)
    }
}

impl Controller for Hd44780 {
    fn start(&mut self, frame: &Frame) -> Result<()> {
        self.wire.bus.pause(self.dialect.power_up())?;
        self.each_chip(|driver, chip| {
            driver.resynchronise()?;
            driver.instruction(DISPLAY_OFF)?;
            driver.instruction(CLEAR)?;
            let settling = driver.run_stage(chip, Stage::Modes, frame)?;
            driver.wire.bus.pause(settling)?;
            let rest = [Stage::Glyphs(0..GLYPH_ROWS), Stage::Cells(0..RING), Stage::SwitchOn];
            rest.into_iter().try_for_each(|stage| driver.run_stage(chip, stage, frame).map(drop))
        })
    }

    fn show(&mut self, frame: &Frame) -> Result<()> {
        self.each_chip(|driver, chip| {
            let ring = driver.ring(chip, frame);
            let glyphs = frame.slots(chip);
            if driver.chips[chip].glyphs != *glyphs {
                driver.vacate_reassigned_slots(chip, &ring, glyphs)?;
                driver.write_glyphs(chip, glyphs, &(0..0))?;
            }
            driver.write_cells(chip, &ring, &(0..0))
        })
    }

    fn heal(&mut self, stage: usize, frame: &Frame) -> Result<Healing> {
        let chip = stage / self.stages.len();
        self.wire.bus.select(chip);
        let wait = self.run_stage(chip, self.stages[stage % self.stages.len()].clone(), frame)?;
        self.wire.bus.flush()?;
        let is_last = stage + 1 == self.stages.len() * self.geometry.chips();
        Ok(if is_last { Healing::Done } else { Healing::After(wait) })
    }

    fn sleep(&mut self) -> Result<()> {
        self.each_chip(|driver, _| {
            driver.instruction(DISPLAY_OFF)?;
            if matches!(driver.dialect, Dialect::Ws0010(_)) { driver.instruction(OLED_OFF) } else { Ok(()) }
        })
    }

    fn choose_contrast(&mut self, percent: u32) {
        if let Dialect::St7032(supply) = &mut self.dialect {
            supply.contrast.choose(percent);
        }
    }

    fn send_contrast(&mut self) -> Result<()> {
        self.each_chip(|driver, _| driver.supply().map(drop))
    }

    fn bus(&mut self) -> Option<&mut dyn Bus> {
        Some(self.wire.bus.as_mut())
    }

    fn take_bytes_sent(&mut self) -> u64 {
        self.wire.take_bytes_sent()
    }
}
