//! The colour chips that follow MIPI's command set: ST7789, ST7735, ILI9341 and their kin.

mod datasheet;
mod memory;

use memory::{Memory, Span};

pub(super) use datasheet::Kind;
use datasheet::{CORE, Datasheet, LATER_CORE};

use crate::module::Appearance;
use crate::module::MICROSECOND;
use crate::module::MILLISECOND;
use crate::observer::Breach;
use crate::observer::Observer;
use crate::registers::Registers;
use crate::registers::parameter_count;
use crate::serial_chip;
use crate::serial_chip::Inputs;
use crate::view::Area;

const SETTLING_TIME: u64 = 120 * MILLISECOND;
const BRIEF_TIME: u64 = 5 * MILLISECOND;
/// The most parameters kept of a command that is in no table.
const UNLISTED_PARAMETERS: usize = 255;
const DISPLAY_FUNCTION: u8 = 0xB6;
const ST7789_LCM_CONTROL: u8 = 0xC0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Bond {
    pub kind: Kind,
    pub ram: [usize; 2],
    pub spi_khz: u64,
    /// Whether the glass shows a mirror image at MADCTL 00.
    pub mirrored: bool,
    /// Whether the glass has its blue stripe first.
    pub bgr: bool,
    /// Whether the glass shows a negative unless the chip inverts.
    pub inverted: bool,
    /// Whether the chip is on its 16-bit parallel bus.
    pub is_parallel: bool,
    pub takes_any_command: bool,
}

#[derive(Debug, Default)]
struct Modes {
    awake: bool,
    display_on: bool,
    inverted: bool,
    eight_colors: bool,
    partial: bool,
    scrolled_by: Option<usize>,
    madctl: u8,
    sixteen_bits: bool,
    registers: Registers,
}

pub(super) struct Chip {
    bond: Bond,
    area: Area,
    datasheet: Datasheet,
    modes: Modes,
    memory: Memory,
    opcode: u8,
    parameters: Vec<u8>,
    most_parameters: usize,
    is_writing: bool,
    /// Whether nothing has moved the window since the last write.
    can_continue: bool,
    ready_at: u64,
    may_wake_at: u64,
}

impl Chip {
    pub fn new(bond: Bond, area: Area, random: &mut fastrand::Rng) -> Self {
        Self {
            bond,
            area,
            datasheet: bond.kind.datasheet(),
            modes: Modes::default(),
            memory: Memory::new(bond.ram, random),
            opcode: 0,
            parameters: Vec::new(),
            most_parameters: 0,
            is_writing: false,
            can_continue: false,
            ready_at: 0,
            may_wake_at: 0,
        }
    }

    fn end_command(&mut self, observer: &mut Observer) {
        let needs_all = matches!(self.opcode, 0x2A | 0x2B | 0x36 | 0x3A);
        observer.require(!needs_all || self.parameters.len() == self.most_parameters, Breach::ParameterCount);
        observer.require(!self.memory.end_write(), Breach::PartialWord);
        self.parameters.clear();
        self.is_writing = false;
    }

    fn begin_command(&mut self, opcode: u8, now: u64, observer: &mut Observer) {
        let later = if self.bond.kind == Kind::St7735 { &[] } else { LATER_CORE };
        let vendor = if self.bond.takes_any_command { &[] } else { self.datasheet.vendor };
        let count = parameter_count(&[CORE, later, vendor], opcode);
        (self.opcode, self.most_parameters) = (opcode, count.unwrap_or(UNLISTED_PARAMETERS));
        if count.is_none() {
            if !observer.require(self.bond.takes_any_command, Breach::InvalidCommand) {
                self.opcode = 0;
            }
            return;
        }
        let modes = &mut self.modes;
        let is_odd = opcode & 1 == 1;
        match opcode {
            0x01 => {
                self.ready_at = now + if modes.awake { SETTLING_TIME } else { BRIEF_TIME };
                *modes = Modes { madctl: modes.madctl, sixteen_bits: modes.sixteen_bits, ..Modes::default() };
                self.memory.open_whole_window();
            }
            0x10 if modes.awake => {
                (modes.awake, self.ready_at, self.may_wake_at) =
                    (false, now + BRIEF_TIME, now + SETTLING_TIME);
            }
            0x11 if !modes.awake && observer.require(now >= self.may_wake_at, Breach::WriteTooEarly) => {
                (modes.awake, self.ready_at) = (true, now + SETTLING_TIME);
            }
            0x12 => modes.partial = true,
            0x13 => (modes.partial, modes.scrolled_by) = (false, None),
            0x20 | 0x21 => modes.inverted = is_odd,
            0x28 | 0x29 => modes.display_on = is_odd,
            0x2A | 0x2B | 0x36 => self.can_continue = false,
            0x2C => {
                observer.require(self.memory.rewind(modes.madctl), Breach::InvalidAddress);
                (self.is_writing, self.can_continue) = (true, true);
            }
            0x38 | 0x39 => modes.eight_colors = is_odd,
            0x3C => self.is_writing = observer.require(self.can_continue, Breach::InvalidCommand),
            _ => {}
        }
    }

    fn take_parameter(&mut self, byte: u8, observer: &mut Observer) {
        if !observer.require(self.parameters.len() < self.most_parameters, Breach::ParameterCount) {
            return;
        }
        self.parameters.push(byte);
        let word = |high: u8, low: u8| usize::from(u16::from_be_bytes([high, low]));
        let modes = &mut self.modes;
        match (self.opcode, &self.parameters[..]) {
            (0x2A, &[a, b, c, d]) => self.memory.columns = Span { first: word(a, b), last: word(c, d) },
            (0x2B, &[a, b, c, d]) => self.memory.rows = Span { first: word(a, b), last: word(c, d) },
            (0x37, &[high, low]) => modes.scrolled_by = Some(word(high, low)),
            (0x00 | 0x2A | 0x2B | 0x37, _) => {}
            (0x36, _) => modes.madctl = byte,
            (0x3A, _) => match byte & 7 {
                5 if self.datasheet.has_16_bit_serial || self.bond.is_parallel => modes.sixteen_bits = true,
                6 => modes.sixteen_bits = false,
                _ => observer.count(Breach::InvalidCommand),
            },
            (opcode, values) => modes.registers.set_optional(opcode, values, observer),
        }
    }

    /// The bits of the second parameter of B6 that reverse the sources and the gates.
    fn scan_directions(&self) -> u8 {
        let held = self.modes.registers.get(DISPLAY_FUNCTION, 1);
        if self.datasheet.is_mirrored { held.unwrap_or(0) } else { 0 }
    }

    fn swaps_red_and_blue(&self) -> bool {
        let control = self.modes.registers.get(ST7789_LCM_CONTROL, 0);
        let is_reversed =
            self.bond.kind == Kind::St7789 && control.is_some_and(|control| control & 0x20 == 0);
        (self.modes.madctl & 0x08 != 0) ^ is_reversed ^ self.bond.bgr
    }
}

impl serial_chip::Chip for Chip {
    fn inputs(&self) -> Inputs {
        let spi_khz = self.bond.spi_khz;
        Inputs { spi_khz, has_i2c: false, reset_pulse: 10 * MICROSECOND, parameters_are_data: true }
    }

    fn reset(&mut self, now: u64) {
        (self.modes, self.opcode, self.most_parameters, self.is_writing, self.can_continue) =
            Default::default();
        self.memory.end_write();
        self.memory.open_whole_window();
        self.ready_at = now + SETTLING_TIME;
    }

    fn take(&mut self, is_data: bool, byte: u8, now: u64, observer: &mut Observer) {
        let is_no_op = !is_data && byte == 0;
        if !is_no_op && !observer.require(now >= self.ready_at, Breach::WriteTooEarly) {
            return;
        }
        observer.record(is_data, byte);
        if !is_data {
            self.end_command(observer);
            self.begin_command(byte, now, observer);
        } else if self.is_writing {
            self.take_pixels(&[byte]);
        } else {
            self.take_parameter(byte, observer);
        }
    }

    fn expects_pixels(&self) -> bool {
        self.is_writing
    }

    fn take_pixels(&mut self, bytes: &[u8]) {
        if self.modes.sixteen_bits {
            self.memory.write_16_bits(bytes, self.modes.madctl);
        } else {
            self.memory.write_18_bits(bytes, self.modes.madctl);
        }
    }

    fn is_lit(&self) -> bool {
        self.modes.awake && self.modes.display_on
    }

    fn glass(&self) -> Appearance {
        let (Area { width, height, x, y }, [columns, rows]) = (self.area, self.bond.ram);
        let modes = &self.modes;
        let mut glass = vec![0; width * height];
        if !self.is_lit() || x >= columns {
            return Appearance::Colors(glass);
        }
        let columns_reversed = self.bond.mirrored != (self.scan_directions() & 0x20 != 0);
        let rows_reversed = self.scan_directions() & 0x40 != 0;
        // The partial area is not modelled: half of the lines stand for it.
        let driven = if modes.partial { rows / 2 } else { rows };
        for (shown, gate) in glass.chunks_mut(width).zip(y..driven) {
            let row = if rows_reversed { rows - 1 - gate } else { gate };
            let row = self.memory.row((row + modes.scrolled_by.unwrap_or(0)) % rows);
            let count = width.min(columns - x);
            let start = if columns_reversed { columns - x - count } else { x };
            shown[..count].copy_from_slice(&row[start..start + count]);
            if columns_reversed {
                shown[..count].reverse();
            }
        }
        let negative = if modes.inverted == self.bond.inverted { 0 } else { 0xFF_FFFF };
        let swaps = self.swaps_red_and_blue();
        for pixel in &mut glass {
            let color = if modes.eight_colors { (*pixel >> 7 & 0x01_0101) * 255 } else { *pixel & 0xFF_FFFF };
            *pixel = negative ^ if swaps { color.swap_bytes() >> 8 } else { color };
        }
        Appearance::Colors(glass)
    }

    fn settings(&self) -> String {
        format!("{:?}", self.modes)
    }
}
