//! The lasting state of a page chip, and the commands that set it.

use super::datasheet::{Kind, Lineage};
use crate::observer::{Breach, Observer};
use crate::registers::Registers;

/// The highest volume at each regulator ratio that keeps the glass under 11.5 V.
const HIGHEST_VOLUME: [u8; 8] = [63, 63, 63, 63, 63, 62, 48, 37];
const ALL_SUPPLIES: u8 = 7;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Addressing {
    Horizontal,
    Vertical,
    Page,
}

#[derive(Debug)]
pub(super) struct Modes {
    pub display_on: bool,
    pub all_lit: bool,
    pub inverse: bool,
    pub segments_reversed: bool,
    pub commons_reversed: bool,
    pub addressing: Addressing,
    pub lines: usize,
    pub offset: usize,
    pub start_line: usize,
    /// Bits 4 and 5 of the parameter of DA.
    pub row_wiring: u8,
    pub scrolling: bool,
    pub locked: bool,
    pub seventh_bias: bool,
    contrast: u8,
    ratio: u8,
    /// An LCD's booster, regulator and follower; all three stand for an OLED's one supply.
    supplies: u8,
    registers: Registers,
}

impl Modes {
    pub fn after_reset(kind: Kind, lineage: Lineage) -> Self {
        let has_pump = matches!(kind, Kind::Ssd1306 | Kind::Ssd1306b | Kind::Ssd1315);
        Self {
            display_on: false,
            all_lit: false,
            inverse: false,
            segments_reversed: false,
            commons_reversed: false,
            addressing: Addressing::Page,
            lines: if kind == Kind::Sh1107 { 128 } else { 64 },
            offset: 0,
            start_line: 0,
            row_wiring: 0x10,
            scrolling: false,
            locked: false,
            seventh_bias: false,
            contrast: if lineage == Lineage::Lcd { 32 } else { 128 },
            ratio: 4,
            supplies: if has_pump || lineage == Lineage::Lcd { 0 } else { ALL_SUPPLIES },
            registers: Registers::default(),
        }
    }

    pub fn is_driving(&self) -> bool {
        self.display_on && self.supplies == ALL_SUPPLIES
    }

    /// Acts on a whole command that the chip's table lists.
    pub fn set(&mut self, kind: Kind, lineage: Lineage, command: &[u8], observer: &mut Observer) {
        match *command {
            [line @ 0x40..=0x7F] => self.start_line = usize::from(line & 63),
            [opcode @ (0xA0 | 0xA1)] => self.segments_reversed = opcode == 0xA1,
            [opcode @ (0xA4 | 0xA5)] => self.all_lit = opcode == 0xA5,
            [opcode @ (0xA6 | 0xA7)] => self.inverse = opcode == 0xA7,
            [opcode @ (0xAE | 0xAF)] => self.display_on = opcode == 0xAF,
            [opcode @ (0xC0 | 0xC8)] => self.commons_reversed = opcode == 0xC8,
            [0xE3] => {}
            _ if lineage == Lineage::Lcd => self.set_lcd(command, observer),
            _ => self.set_oled(kind, lineage, command, observer),
        }
    }

    fn set_lcd(&mut self, command: &[u8], observer: &mut Observer) {
        match *command {
            [ratio @ 0x20..=0x27] => self.ratio = ratio & 7,
            [supplies @ 0x28..=0x2F] => self.supplies = supplies & 7,
            [0x81, volume] => {
                observer.require(volume < 64, Breach::InvalidCommand);
                self.contrast = volume & 63;
            }
            [opcode @ (0xA2 | 0xA3)] => self.seventh_bias = opcode == 0xA3,
            [opcode @ (0xF8 | 0xFA), value] => self.registers.set_optional(opcode, &[value], observer),
            // The indicator is not bonded.
            _ => return,
        }
        let is_regulating = self.supplies & 6 == 6;
        let is_safe = self.contrast <= HIGHEST_VOLUME[usize::from(self.ratio)];
        observer.require(is_safe || !is_regulating, Breach::VoltageTooHigh);
    }

    fn set_oled(&mut self, kind: Kind, lineage: Lineage, command: &[u8], observer: &mut Observer) {
        let line_mask = if kind == Kind::Sh1107 { 127 } else { 63 };
        match *command {
            [0x20] | [0x20, 2] => self.addressing = Addressing::Page,
            [0x21] | [0x20, 1] => self.addressing = Addressing::Vertical,
            [0x20, 0] => self.addressing = Addressing::Horizontal,
            [0x20, _] => observer.count(Breach::InvalidCommand),
            [opcode @ (0x2E | 0x2F)] => self.scrolling = opcode == 0x2F,
            [voltage @ 0x30..=0x33] => self.registers.set(0x30, &[voltage]),
            [0x81, contrast] => self.contrast = contrast,
            [0x8D, pump] => self.supplies = if pump & 4 == 0 { 0 } else { ALL_SUPPLIES },
            [0xA8, last] if lineage == Lineage::Solomon && last & 63 < 15 => {
                observer.count(Breach::InvalidCommand)
            }
            [0xA8, last] => self.lines = usize::from(last & line_mask) + 1,
            // It may not be sent to a lit panel, so healing could not restore it.
            [0xAD, _] if lineage == Lineage::SinoWealth => {
                observer.require(!self.display_on, Breach::PowerOrder);
            }
            [0xD3, offset] => self.offset = usize::from(offset & line_mask),
            [0xDA, wiring] => self.row_wiring = wiring & if kind == Kind::Sh1106 { 0x10 } else { 0x30 },
            [0xDC, line] if kind == Kind::Sh1107 => self.start_line = usize::from(line & line_mask),
            [0xFD, key] => self.locked = key & 4 != 0,
            [opcode @ (0xD5 | 0xD9 | 0xDB), value] => self.registers.set(opcode, &[value]),
            [opcode, ref values @ ..] => self.registers.set_optional(opcode, values, observer),
            [] => {}
        }
    }
}
