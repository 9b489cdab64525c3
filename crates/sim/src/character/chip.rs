//! The HD44780's instruction set and memories, which its relatives share.

use super::dialect::{Dialect, Times};
use crate::masks::Mask;
use crate::module::Cell;
use crate::observer::{Breach, Observer};

#[derive(Debug, Default)]
struct Modes {
    four_bit: bool,
    two_lines: bool,
    tall_font: bool,
    display_on: bool,
    cursor: bool,
    blink: bool,
    decrement: bool,
    shift_on_write: bool,
    shift: usize,
    high_nibble: Option<u8>,
}

pub(super) struct Chip {
    modes: Modes,
    dialect: Dialect,
    times: Times,
    ddram: [u8; 128],
    cgram: [u8; 64],
    address: u8,
    in_cgram: bool,
    /// The DDRAM addresses of this chip's cells, when unshifted.
    visible: Vec<u8>,
    oscillator_khz: u64,
    ready_at: u64,
    busy_until: u64,
}

impl Chip {
    pub fn new(
        dialect: Dialect,
        visible: Vec<u8>,
        oscillator_khz: u64,
        now: u64,
        random: &mut fastrand::Rng,
    ) -> Self {
        let times = dialect.times();
        Self {
            modes: Modes::default(),
            dialect,
            times,
            ddram: std::array::from_fn(|_| random.u8(..)),
            cgram: std::array::from_fn(|_| random.u8(..32)),
            address: 0,
            in_cgram: false,
            visible,
            oscillator_khz,
            ready_at: now + times.power_up,
            busy_until: 0,
        }
    }

    pub fn settings(&self) -> String {
        format!("{:?}{}", self.modes, self.dialect.settings())
    }

    pub fn is_busy(&self, now: u64) -> bool {
        now < self.ready_at.max(self.busy_until)
    }

    pub fn accepts_write(&self, now: u64, observer: &mut Observer) -> bool {
        observer.require(now >= self.ready_at, Breach::WriteTooEarly)
            && observer.require(now >= self.busy_until, Breach::WriteWhileBusy)
    }

    pub fn strobe(&mut self, is_data: bool, lines: u8, now: u64, observer: &mut Observer) {
        if !self.accepts_write(now, observer) {
            return;
        }
        if self.dialect.resynchronises(is_data, lines) {
            (self.modes.four_bit, self.modes.high_nibble) = (false, None);
        }
        if !self.modes.four_bit {
            self.execute(is_data, lines, now, observer);
        } else if let Some(high) = self.modes.high_nibble.take() {
            self.execute(is_data, high | lines >> 4, now, observer);
        } else {
            self.modes.high_nibble = Some(lines & 0xF0);
        }
    }

    pub fn execute(&mut self, is_data: bool, byte: u8, now: u64, observer: &mut Observer) {
        observer.record(is_data, byte);
        let was_on = self.modes.display_on;
        let was_lit = was_on && self.dialect.is_powered();
        let time = match is_data {
            true if self.dialect.store(byte) => self.times.ram_write,
            true => self.store(byte, observer),
            false if self.dialect.instruction(byte, now) => self.times.instruction,
            false => self.instruction(byte, observer),
        };
        if self.modes.display_on && !was_on {
            observer.require(self.dialect.has_settled(now), Breach::PowerOrder);
        }
        observer.blanks += u64::from(was_lit && !(self.modes.display_on && self.dialect.is_powered()));
        self.busy_until = now + time * 270 / self.oscillator_khz;
    }

    fn store(&mut self, byte: u8, observer: &mut Observer) -> u64 {
        let at = usize::from(self.address);
        if self.in_cgram {
            let uses_glyph = |&cell: &u8| self.ddram[usize::from(cell)] & !8 == self.address >> 3;
            if self.modes.display_on && self.cgram[at] != byte & 31 && self.visible.iter().any(uses_glyph) {
                observer.glyph_swaps += 1;
            }
            self.cgram[at] = byte & 31;
        } else {
            self.ddram[at] = byte;
            if self.modes.shift_on_write {
                self.shift_display(!self.modes.decrement);
            }
        }
        self.step(!self.modes.decrement);
        self.times.ram_write
    }

    fn instruction(&mut self, byte: u8, observer: &mut Observer) -> u64 {
        let flag = |bit: u8| byte >> bit & 1 == 1;
        match byte {
            0x00 => observer.count(Breach::InvalidCommand),
            0x01..=0x03 => {
                if byte == 0x01 {
                    observer.blanks += u64::from(self.modes.display_on);
                    self.ddram.fill(b' ');
                    self.modes.decrement = false;
                }
                (self.address, self.in_cgram, self.modes.shift) = (0, false, 0);
                return if byte == 0x01 { self.times.clear } else { self.times.home };
            }
            0x04..=0x07 => (self.modes.decrement, self.modes.shift_on_write) = (!flag(1), flag(0)),
            0x08..=0x0F => {
                (self.modes.display_on, self.modes.cursor, self.modes.blink) = (flag(2), flag(1), flag(0));
            }
            0x10..=0x17 => self.step(flag(2)),
            0x18..=0x1F => self.shift_display(!flag(2)),
            0x20..=0x3F => {
                self.modes.four_bit = self.dialect.is_four_bit_after(self.modes.four_bit, byte);
                (self.modes.two_lines, self.modes.tall_font) = (flag(3), flag(2));
            }
            0x40..=0x7F => (self.address, self.in_cgram) = (byte & 63, true),
            0x80..=0xFF => {
                (self.address, self.in_cgram) = (byte & 127, false);
                let valid = if self.modes.two_lines { self.address & 63 < 40 } else { self.address < 80 };
                observer.require(valid, Breach::InvalidAddress);
            }
        }
        self.times.instruction
    }

    fn step(&mut self, forward: bool) {
        self.address = match (self.in_cgram, self.modes.two_lines, forward, self.address) {
            (true, _, _, address) => address.wrapping_add(if forward { 1 } else { 63 }) & 63,
            (_, true, true, 0x27) => 0x40,
            (_, true, true, 0x67) | (_, false, true, 0x4F) => 0,
            (_, true, false, 0x40) => 0x27,
            (_, true, false, 0) => 0x67,
            (_, false, false, 0) => 0x4F,
            (.., address) => address.wrapping_add(if forward { 1 } else { 127 }) & 127,
        };
    }

    fn shift_display(&mut self, left: bool) {
        self.modes.shift = (self.modes.shift + if left { 1 } else { 79 }) % 80;
    }

    pub fn cell(&self, line: usize, position: usize, mask: Mask) -> Cell {
        let Modes { display_on, two_lines, shift, .. } = self.modes;
        if !display_on || !self.dialect.is_powered() || line == 1 && !two_lines {
            return Cell::Rom(' ');
        }
        if let Some(dots) = self.dialect.graphic_cell(line, position) {
            return Cell::Custom(dots);
        }
        match self.ddram[line * 0x40 + (position + shift) % if two_lines { 40 } else { 80 }] {
            code @ 0..16 => {
                Cell::Custom(std::array::from_fn(|row| self.cgram[usize::from(code & 7) * 8 + row]))
            }
            code => Cell::Rom(self.dialect.font().unwrap_or(mask).character(code)),
        }
    }
}
