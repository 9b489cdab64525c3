//! Where the HD44780's relatives depart from it.

use super::st7032::St7032;
use super::ws0010::Ws0010;
use crate::masks::Mask;
use crate::module::{MICROSECOND, MILLISECOND};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Hd44780,
    Aip31068,
    St7032,
    Ws0010,
}

/// Execution times at the typical oscillator rate, in nanoseconds.
#[derive(Clone, Copy)]
pub(super) struct Times {
    pub instruction: u64,
    /// This includes the update of the address counter.
    pub ram_write: u64,
    pub home: u64,
    pub clear: u64,
    pub power_up: u64,
}

pub(super) enum Dialect {
    Hd44780,
    Aip31068,
    St7032(St7032),
    Ws0010(Box<Ws0010>),
}

impl Dialect {
    pub fn new(kind: Kind, random: &mut fastrand::Rng) -> Self {
        match kind {
            Kind::Hd44780 => Self::Hd44780,
            Kind::Aip31068 => Self::Aip31068,
            Kind::St7032 => Self::St7032(St7032::default()),
            Kind::Ws0010 => Self::Ws0010(Box::new(Ws0010::new(random))),
        }
    }

    pub fn times(&self) -> Times {
        let usual = |instruction, ram_write, home| Times {
            instruction,
            ram_write,
            home,
            clear: home,
            power_up: 40 * MILLISECOND,
        };
        match self {
            Self::Hd44780 => usual(39_000, 48_600, 1530 * MICROSECOND),
            Self::Aip31068 => usual(37_000, 43_000, 1520 * MICROSECOND),
            Self::St7032(_) => usual(26_300, 26_300, 1080 * MICROSECOND),
            Self::Ws0010(_) => Times {
                clear: 6200 * MICROSECOND,
                power_up: 500 * MILLISECOND,
                ..usual(50_000, 50_000, 50_000)
            },
        }
    }

    /// Whether this strobe returns the bus to eight bits.
    pub fn resynchronises(&mut self, is_data: bool, lines: u8) -> bool {
        if let Self::Ws0010(chip) = self { chip.counts_to_five(is_data, lines) } else { false }
    }

    pub fn is_four_bit_after(&self, was_four_bit: bool, function_set: u8) -> bool {
        let asked = function_set & 0x10 == 0;
        match self {
            Self::Hd44780 => asked,
            Self::Aip31068 | Self::St7032(_) => false,
            // So the HD44780's start sequence cannot realign it.
            Self::Ws0010(_) => asked || was_four_bit,
        }
    }

    /// Sees each instruction first. True if the HD44780's meaning does not apply.
    pub fn instruction(&mut self, byte: u8, now: u64) -> bool {
        match self {
            Self::St7032(chip) => chip.instruction(byte, now),
            Self::Ws0010(chip) => chip.instruction(byte),
            _ => false,
        }
    }

    /// Sees each byte of data first. True if it went to a memory that the HD44780 lacks.
    pub fn store(&mut self, byte: u8) -> bool {
        match self {
            Self::St7032(chip) => chip.addresses_icons(),
            Self::Ws0010(chip) => chip.store(byte),
            _ => false,
        }
    }

    /// Whether the glass has its voltage.
    pub fn is_powered(&self) -> bool {
        match self {
            Self::St7032(chip) => chip.is_powered(),
            Self::Ws0010(chip) => chip.is_powered(),
            _ => true,
        }
    }

    /// Whether that voltage has had time to rise.
    pub fn has_settled(&self, now: u64) -> bool {
        if let Self::St7032(chip) = self { chip.has_settled(now) } else { true }
    }

    pub fn font(&self) -> Option<Mask> {
        if let Self::Ws0010(chip) = self { Some(chip.font()) } else { None }
    }

    pub fn graphic_cell(&self, line: usize, position: usize) -> Option<[u8; 8]> {
        if let Self::Ws0010(chip) = self { chip.graphic_cell(line, position) } else { None }
    }

    pub fn settings(&self) -> String {
        match self {
            Self::St7032(chip) => chip.settings(),
            Self::Ws0010(chip) => chip.settings(),
            _ => String::new(),
        }
    }
}
