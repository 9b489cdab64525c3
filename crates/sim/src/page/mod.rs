//! The chips whose RAM is pages of bytes, each eight pixels high: SSD130x, SH110x, ST7565 and kin.

mod datasheet;
mod modes;

use std::ops::RangeInclusive;

use modes::{Addressing, Modes};

pub(super) use datasheet::Kind;
use datasheet::{Datasheet, Lineage};

use crate::module::Appearance;
use crate::observer::Breach;
use crate::observer::Observer;
use crate::registers::Pending;
use crate::registers::parameter_count;
use crate::serial_chip;
use crate::serial_chip::Inputs;
use crate::view::Area;
use crate::view::Scan;

/// Which common outputs the glass's rows are bonded to. On an SH1107 they are its columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Rows {
    /// To one side of the chip, in order.
    Sequential,
    /// To its two sides in turn.
    Alternate,
    /// In order, with the top row on this output.
    DownFrom(usize),
    /// In order, with the top row on this output, counting up.
    UpFrom(usize),
    /// Not known, so any wiring and any display offset suit it.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Bond {
    pub kind: Kind,
    pub rows: Rows,
    /// Whether the picture is upright with A1.
    pub segments_reversed: bool,
    /// An LCD that is made for a bias of 1/7, and not 1/9.
    pub seventh_bias: bool,
}

pub(super) struct Chip {
    bond: Bond,
    area: Area,
    datasheet: Datasheet,
    modes: Modes,
    ram: Vec<u8>,
    pending: Pending,
    column: usize,
    page: usize,
    columns: RangeInclusive<usize>,
    pages: RangeInclusive<usize>,
    /// Where a read-modify-write began.
    saved_column: Option<usize>,
    ready_at: u64,
}

/// The pad of an OLED chip that carries `common`, under the parameter of DA.
fn pad(common: usize, row_wiring: u8) -> usize {
    let pad = if row_wiring & 0x10 == 0 { common } else { common % 2 * 32 + common / 2 };
    pad ^ usize::from(row_wiring & 0x20)
}

impl Chip {
    pub fn new(bond: Bond, area: Area, now: u64, random: &mut fastrand::Rng) -> Self {
        let datasheet = bond.kind.datasheet();
        let mut ram = vec![0; datasheet.columns * datasheet.pages];
        random.fill(&mut ram);
        Self {
            bond,
            area,
            modes: Modes::after_reset(bond.kind, datasheet.lineage),
            ram,
            pending: Pending::default(),
            column: 0,
            page: 0,
            columns: 0..=datasheet.columns - 1,
            pages: 0..=datasheet.pages - 1,
            saved_column: None,
            ready_at: now + datasheet.after_power,
            datasheet,
        }
    }

    fn restore_defaults(&mut self) {
        self.modes = Modes::after_reset(self.bond.kind, self.datasheet.lineage);
        (self.column, self.page, self.saved_column, self.pending) = (0, 0, None, Pending::default());
        (self.columns, self.pages) = (0..=self.datasheet.columns - 1, 0..=self.datasheet.pages - 1);
    }

    fn execute(&mut self, command: &[u8], observer: &mut Observer) {
        let lineage = self.datasheet.lineage;
        let uses_window = lineage == Lineage::Solomon && self.modes.addressing != Addressing::Page;
        match *command {
            [opcode, ..] if self.modes.locked && opcode != 0xFD => {}
            [0x00..=0x1F | 0xB0..=0xBF] if uses_window => observer.count(Breach::InvalidCommand),
            [low @ 0x00..=0x0F] => self.column = self.column & 0xF0 | usize::from(low),
            [high @ 0x10..=0x1F] => self.column = self.column & 0x0F | usize::from(high & 15) << 4,
            [page @ 0xB0..=0xBF] => self.page = usize::from(page & 15),
            [0x21 | 0x22, _, _] if !uses_window => observer.count(Breach::InvalidCommand),
            [0x21, first, last] => (self.column, self.columns) = (first.into(), first.into()..=last.into()),
            [0x22, first, last] => (self.page, self.pages) = (first.into(), first.into()..=last.into()),
            [0xE0] => self.saved_column = Some(self.column),
            [0xEE] => self.column = self.saved_column.take().unwrap_or(self.column),
            [0xE2] => self.restore_defaults(),
            _ => {
                if command == [0x2E] && self.modes.scrolling {
                    // Scrolling moves the RAM itself.
                    for page in self.ram.chunks_mut(self.datasheet.columns) {
                        page.rotate_left(SCROLLED);
                    }
                }
                self.modes.set(self.bond.kind, lineage, command, observer);
            }
        }
    }

    /// The segment that a column address reaches. An SH1107 reverses its pages instead.
    fn segment(&self, column: usize, reversed: bool) -> usize {
        if reversed && self.bond.kind != Kind::Sh1107 { self.datasheet.columns - 1 - column } else { column }
    }

    fn store(&mut self, byte: u8, observer: &mut Observer) {
        let Datasheet { columns, pages, wraps, lineage, .. } = self.datasheet;
        if !observer.require(self.column < columns && self.page < pages, Breach::InvalidAddress) {
            return;
        }
        let at = self.page * columns + self.segment(self.column, self.modes.segments_reversed);
        self.ram[at] = byte;
        match self.modes.addressing {
            Addressing::Page if wraps => self.column = (self.column + 1) % columns,
            Addressing::Page => self.column += 1,
            _ if lineage != Lineage::Solomon => self.page = (self.page + 1) % pages,
            Addressing::Horizontal => {
                if advance(&mut self.column, &self.columns) {
                    advance(&mut self.page, &self.pages);
                }
            }
            Addressing::Vertical => {
                if advance(&mut self.page, &self.pages) {
                    advance(&mut self.column, &self.columns);
                }
            }
        }
    }

    /// The line of RAM on each of the glass's `count` common lines, the first of which should show `first`.
    fn lines(&self, count: usize, first: usize) -> Vec<Option<usize>> {
        let Modes { lines, offset, commons_reversed, row_wiring, start_line, .. } = self.modes;
        let commons = if self.bond.kind == Kind::Sh1107 { 128 } else { 64 };
        let scan = Scan { commons, lines, offset, reversed: commons_reversed };
        let on_pad = |wanted: usize| scan.line_on((0..64).find(|&common| pad(common, row_wiring) == wanted)?);
        let line = |row: usize| match self.bond.rows {
            Rows::Sequential => on_pad(pad(count - 1 - row, 0x00)),
            Rows::Alternate => on_pad(pad(count - 1 - row, 0x10)),
            Rows::DownFrom(top) => scan.line_on((top + commons - row % commons) % commons),
            Rows::UpFrom(top) => scan.line_on((top + row) % commons),
            Rows::Unknown => scan.line_in_place_of(first + row),
        };
        (0..count).map(|row| line(row).map(|line| (line + start_line) % commons)).collect()
    }

    /// None where the glass has no RAM behind it.
    fn bit(&self, segment: usize, row: usize) -> Option<bool> {
        let columns = self.datasheet.columns;
        let segment = (segment + SCROLLED * usize::from(self.modes.scrolling)) % columns;
        self.ram.get(row / 8 * columns + segment).map(|byte| byte >> (row % 8) & 1 == 1)
    }
}

/// How far a running scroll has got, in columns.
const SCROLLED: usize = 8;

/// Steps through `range`, and says whether it wrapped.
fn advance(position: &mut usize, range: &RangeInclusive<usize>) -> bool {
    let wraps = *position >= *range.end();
    *position = if wraps { *range.start() } else { *position + 1 };
    wraps
}

impl serial_chip::Chip for Chip {
    fn inputs(&self) -> Inputs {
        self.datasheet.inputs
    }

    fn reset(&mut self, now: u64) {
        self.restore_defaults();
        self.ready_at = self.ready_at.max(now + self.datasheet.after_reset);
    }

    fn take(&mut self, is_data: bool, byte: u8, now: u64, observer: &mut Observer) {
        if !observer.require(now >= self.ready_at, Breach::WriteTooEarly) {
            return;
        }
        observer.record(is_data, byte);
        if is_data {
            observer.require(!self.pending.is_waiting(), Breach::ParameterCount);
            if !self.modes.locked {
                self.store(byte, observer);
            }
            return;
        }
        let whole = if self.pending.is_waiting() {
            self.pending.push(byte)
        } else if let Some(count) = parameter_count(self.datasheet.opcodes, byte) {
            self.pending.begin(byte, count)
        } else {
            return observer.count(Breach::InvalidCommand);
        };
        if let Some(command) = whole {
            self.execute(&command, observer);
        }
    }

    fn is_lit(&self) -> bool {
        self.modes.is_driving() && !self.modes.all_lit
    }

    fn glass(&self) -> Appearance {
        let area = self.area;
        let modes = &self.modes;
        let shows = modes.is_driving() && modes.seventh_bias == self.bond.seventh_bias;
        let drive = |bit: Option<bool>| {
            255 * u8::from(shows && bit.is_some_and(|bit| modes.all_lit || bit != modes.inverse))
        };
        Appearance::Drive(if self.bond.kind == Kind::Sh1107 {
            let lines = self.lines(area.width, area.x);
            let row = |y: usize| if modes.segments_reversed { Some(y) } else { 127_usize.checked_sub(y) };
            area.pixels(|x, y| drive(lines[x].and_then(|column| self.bit(column, row(area.y + y)?))))
        } else {
            let lines = self.lines(area.height, area.y);
            area.pixels(|x, y| {
                let row = if area.x + x < self.datasheet.columns { lines[y] } else { None };
                drive(
                    row.and_then(|row| self.bit(self.segment(area.x + x, self.bond.segments_reversed), row)),
                )
            })
        })
    }

    fn settings(&self) -> String {
        format!("{:?}", self.modes)
    }

    fn status(&self) -> Option<u8> {
        let identity = match self.bond.kind {
            Kind::Sh1106 => 8,
            Kind::Sh1107 => 7,
            Kind::St7567 => return None,
            _ => 6,
        };
        Some(u8::from(!self.modes.display_on) << 6 | identity)
    }
}
