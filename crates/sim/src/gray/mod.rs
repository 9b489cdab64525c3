//! The OLED chips with sixteen grays: SSD1322 and SSD1327.

mod opcodes;

use crate::module::{Appearance, MICROSECOND, MILLISECOND};
use crate::observer::{Breach, Observer};
use crate::registers::{Pending, Registers, parameter_count};
use crate::serial_chip::{self, Inputs};
use crate::view::{Area, Scan};
use opcodes::{COMMON, SSD1322, SSD1327};

const ROWS: usize = 128;
const POWER_UP_TIME: u64 = 300 * MILLISECOND;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Ssd1322,
    Ssd1327,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Bond {
    pub kind: Kind,
    /// Whether the rows are known to be on the first common outputs, the last row on the first.
    pub rows_are_known: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Display {
    #[default]
    Normal,
    AllLit,
    AllDark,
    Inverse,
}

#[derive(Debug, Default)]
struct Modes {
    display_on: bool,
    display: Display,
    regulator_off: bool,
    locked: bool,
    scrolling: bool,
    remap: [u8; 2],
    start_line: usize,
    offset: usize,
    unscanned_lines: usize,
    partial: Option<(usize, usize)>,
    registers: Registers,
}

/// One axis of the window, and the place in it.
#[derive(Clone, Copy)]
struct Cursor {
    first: usize,
    last: usize,
    at: usize,
}

impl Cursor {
    fn over(first: usize, last: usize) -> Self {
        Self { first, last, at: first }
    }

    /// Steps, and says whether it wrapped.
    fn advance(&mut self) -> bool {
        let wraps = self.at == self.last;
        self.at = if wraps { self.first } else { self.at + 1 };
        wraps
    }
}

pub(super) struct Chip {
    bond: Bond,
    area: Area,
    segments: usize,
    pixels_per_column: usize,
    modes: Modes,
    /// A level for each segment of each row.
    ram: Vec<u8>,
    pending: Pending,
    column: Cursor,
    row: Cursor,
    /// How many pixels of the column have arrived.
    filled: usize,
    is_writing: bool,
    ready_at: u64,
}

impl Chip {
    pub fn new(bond: Bond, area: Area, now: u64, random: &mut fastrand::Rng) -> Self {
        let (segments, pixels_per_column) = if bond.kind == Kind::Ssd1322 { (480, 4) } else { (128, 2) };
        Self {
            bond,
            area,
            segments,
            pixels_per_column,
            modes: Modes::default(),
            ram: (0..segments * ROWS).map(|_| random.u8(..16)).collect(),
            pending: Pending::default(),
            column: Cursor::over(0, segments / pixels_per_column - 1),
            row: Cursor::over(0, ROWS - 1),
            filled: 0,
            is_writing: false,
            ready_at: now + POWER_UP_TIME,
        }
    }

    fn execute(&mut self, command: &[u8], observer: &mut Observer) {
        use Display::*;
        let modes = &mut self.modes;
        let kind = self.bond.kind;
        match *command {
            [opcode, ..] if modes.locked && opcode != 0xFD => {}
            [opcode @ (0x15 | 0x75), first, last] => {
                let (cursor, end) = match opcode {
                    0x15 => (&mut self.column, self.segments / self.pixels_per_column),
                    _ => (&mut self.row, ROWS),
                };
                if observer.require(first <= last && usize::from(last) < end, Breach::InvalidAddress) {
                    *cursor = Cursor::over(first.into(), last.into());
                }
            }
            [opcode @ (0x2E | 0x2F)] => modes.scrolling = opcode == 0x2F,
            [0x5C] => self.is_writing = true,
            [0xA0, first] => modes.remap = [first, 0],
            [0xA0, first, second] => modes.remap = [first, second],
            [0xA1, line] => modes.start_line = usize::from(line & 127),
            [0xA2, offset] => modes.offset = usize::from(offset & 127),
            [opcode @ 0xA4..=0xA7] => {
                let order = match kind {
                    Kind::Ssd1322 => [AllDark, AllLit, Normal, Inverse],
                    Kind::Ssd1327 => [Normal, AllLit, AllDark, Inverse],
                };
                modes.display = order[usize::from(opcode & 3)];
            }
            [0xA8 | 0xCA, last] if last & 127 < 15 => observer.count(Breach::InvalidCommand),
            [0xA8 | 0xCA, last] => modes.unscanned_lines = usize::from(!last & 127),
            [0xA8, first, last] => modes.partial = Some((first.into(), last.into())),
            [0xA9] => modes.partial = None,
            [0xAB, source] => modes.regulator_off = source & 1 == 0,
            [opcode @ (0xAE | 0xAF)] => modes.display_on = opcode == 0xAF,
            [0xB8, ref widths @ ..] => {
                observer.require(widths.is_sorted(), Breach::InvalidCommand);
                modes.registers.set(0xB8, widths);
            }
            [0xB9] => modes.registers.forget(0xB8),
            [0xFD, key] => modes.locked = key & 4 != 0,
            [] | [_] => {}
            [opcode @ (0x26 | 0x27 | 0xB5), ref values @ ..] => {
                modes.registers.set_optional(opcode, values, observer)
            }
            [opcode, ref values @ ..] => modes.registers.set(opcode, values),
        }
    }

    fn begin(&mut self, opcode: u8, observer: &mut Observer) -> Option<Vec<u8>> {
        observer.require(!self.pending.is_waiting(), Breach::ParameterCount);
        observer.require(self.filled == 0, Breach::PartialWord);
        (self.pending, self.filled, self.is_writing) = (Pending::default(), 0, false);
        let own = if self.bond.kind == Kind::Ssd1322 { SSD1322 } else { SSD1327 };
        let count = parameter_count(&[COMMON, own], opcode);
        observer.require(count.is_some(), Breach::InvalidCommand);
        self.pending.begin(opcode, count?)
    }

    fn store(&mut self, byte: u8) {
        let remap = self.modes.remap[0];
        let per_column = self.pixels_per_column;
        let is_ssd1322 = self.bond.kind == Kind::Ssd1322;
        let [vertical, columns_reversed, nibbles_remapped] =
            if is_ssd1322 { [1, 2, 4] } else { [4, 1, 2] }.map(|bit| remap & bit != 0);
        // An SSD1322 that reverses its columns reverses the pixels in each with them.
        let in_order = nibbles_remapped != (columns_reversed && is_ssd1322);
        let start = self.column.at * per_column;
        let start = if columns_reversed { self.segments - per_column - start } else { start };
        for level in [byte >> 4, byte & 15] {
            let within = if in_order { self.filled } else { per_column - 1 - self.filled };
            self.ram[self.row.at * self.segments + start + within] = level;
            self.filled += 1;
        }
        if self.filled == per_column {
            self.filled = 0;
            let (inner, outer) =
                if vertical { (&mut self.row, &mut self.column) } else { (&mut self.column, &mut self.row) };
            if inner.advance() {
                outer.advance();
            }
        }
    }

    /// The row of RAM on a row of the glass.
    fn line(&self, y: usize) -> Option<usize> {
        let Modes { remap, offset, unscanned_lines, start_line, partial, .. } = self.modes;
        let scan =
            Scan { commons: ROWS, lines: ROWS - unscanned_lines, offset, reversed: remap[0] & 0x10 != 0 };
        let is_wired_so = match self.bond.kind {
            Kind::Ssd1322 => remap[0] & 0x20 == 0 && remap[1] & 0x10 != 0,
            Kind::Ssd1327 => remap[0] & 0x40 != 0,
        };
        let line = if self.bond.rows_are_known {
            let common = self.area.height - 1 - y;
            scan.line_on(if is_wired_so { common } else { common % 2 * 64 + common / 2 })
        } else {
            scan.line_in_place_of(self.area.y + y)
        };
        line.filter(|line| partial.is_none_or(|(first, last)| (first..=last).contains(line)))
            .map(|line| (line + start_line) % ROWS)
    }

    fn is_driving(&self) -> bool {
        self.modes.display_on && !self.modes.regulator_off
    }
}

impl serial_chip::Chip for Chip {
    fn inputs(&self) -> Inputs {
        let reset_pulse = 100 * MICROSECOND;
        match self.bond.kind {
            Kind::Ssd1322 => {
                Inputs { spi_khz: 10_000, has_i2c: false, reset_pulse, parameters_are_data: true }
            }
            Kind::Ssd1327 => {
                Inputs { spi_khz: 6_250, has_i2c: true, reset_pulse, parameters_are_data: false }
            }
        }
    }

    fn reset(&mut self, _now: u64) {
        (self.modes, self.pending, self.filled, self.is_writing) = Default::default();
        self.column = Cursor::over(0, self.segments / self.pixels_per_column - 1);
        self.row = Cursor::over(0, ROWS - 1);
    }

    fn take(&mut self, is_data: bool, byte: u8, now: u64, observer: &mut Observer) {
        if !observer.require(now >= self.ready_at, Breach::WriteTooEarly) {
            return;
        }
        observer.record(is_data, byte);
        let is_ssd1322 = self.bond.kind == Kind::Ssd1322;
        let whole = if self.pending.is_waiting() && is_data == is_ssd1322 {
            self.pending.push(byte)
        } else if is_data {
            let is_expected = if is_ssd1322 { self.is_writing } else { !self.pending.is_waiting() };
            observer.require(is_expected, Breach::ParameterCount);
            if !self.modes.locked && (self.is_writing || !is_ssd1322) {
                self.store(byte);
            }
            None
        } else {
            self.begin(byte, observer)
        };
        if let Some(command) = whole {
            self.execute(&command, observer);
        }
    }

    fn is_lit(&self) -> bool {
        self.is_driving() && matches!(self.modes.display, Display::Normal | Display::Inverse)
    }

    fn glass(&self) -> Appearance {
        let lines: Vec<_> =
            (0..self.area.height).map(|y| if self.is_driving() { self.line(y) } else { None }).collect();
        let scrolled = 8 * usize::from(self.modes.scrolling);
        Appearance::Drive(self.area.pixels(|x, y| {
            let x = self.area.x + x;
            if x >= self.segments {
                return 0;
            }
            let Some(line) = lines[y] else { return 0 };
            let segment = if self.bond.kind == Kind::Ssd1327 { self.segments - 1 - x } else { x };
            let level = self.ram[line * self.segments + (segment + scrolled) % self.segments];
            17 * match self.modes.display {
                Display::Normal => level,
                Display::AllLit => 15,
                Display::AllDark => 0,
                Display::Inverse => 15 - level,
            }
        }))
    }

    fn settings(&self) -> String {
        format!("{:?}", self.modes)
    }
}
