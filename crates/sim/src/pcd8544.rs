//! The PCD8544 of the Nokia 5110's glass: six pages of 84 columns, and two sets of one-byte commands.

use crate::module::Appearance;
use crate::observer::{Breach, Observer};
use crate::registers::Registers;
use crate::serial_chip::{self, Inputs};
use crate::view::Area;

const COLUMNS: usize = 84;
const PAGES: usize = 6;
/// 8.5 V, at 3.06 V and 0.06 V a step.
const HIGHEST_VOP: u8 = 90;

#[derive(Debug, Default)]
struct Modes {
    powered: bool,
    vertical: bool,
    extended: bool,
    /// The bits D and E of the display control: blank, all on, normal or inverse.
    display: u8,
    bias: u8,
    vop: u8,
    registers: Registers,
}

pub(super) struct Chip {
    area: Area,
    modes: Modes,
    ram: [u8; COLUMNS * PAGES],
    column: usize,
    page: usize,
    needs_reset: bool,
}

impl Chip {
    pub fn new(area: Area, random: &mut fastrand::Rng) -> Self {
        // Until the reset pulse every register is undefined.
        let modes = Modes {
            powered: random.bool(),
            vertical: random.bool(),
            extended: random.bool(),
            bias: random.u8(..8),
            vop: random.u8(..128),
            ..Modes::default()
        };
        let ram = std::array::from_fn(|_| random.u8(..));
        Self { area, modes, ram, column: random.usize(..COLUMNS), page: 0, needs_reset: true }
    }

    fn store(&mut self, byte: u8) {
        self.ram[self.page * COLUMNS + self.column] = byte;
        (self.column, self.page) = if self.modes.vertical {
            let next = self.column * PAGES + self.page + 1;
            (next / PAGES % COLUMNS, next % PAGES)
        } else {
            let next = self.page * COLUMNS + self.column + 1;
            (next % COLUMNS, next / COLUMNS % PAGES)
        };
    }

    fn execute(&mut self, byte: u8, observer: &mut Observer) {
        let modes = &mut self.modes;
        match (modes.extended, byte) {
            (_, 0x00) => {}
            (_, 0x20..=0x27) => {
                (modes.powered, modes.vertical, modes.extended) =
                    (byte & 4 == 0, byte & 2 != 0, byte & 1 != 0);
            }
            (false, 0x08 | 0x09 | 0x0C | 0x0D) => modes.display = byte & 5,
            (false, 0x40..=0x45) => self.page = usize::from(byte & 7),
            (false, 0x80..=0xD3) => self.column = usize::from(byte & 127),
            (false, 0x46 | 0x47 | 0xD4..=0xFF) => observer.count(Breach::InvalidAddress),
            (true, 0x04..=0x07) => modes.registers.set_optional(0x04, &[byte & 3], observer),
            (true, 0x10..=0x17) => modes.bias = byte & 7,
            (true, 0x80..=0xFF) => {
                modes.vop = byte & 127;
                observer.require(modes.vop <= HIGHEST_VOP, Breach::VoltageTooHigh);
            }
            _ => observer.count(Breach::InvalidCommand),
        }
    }
}

impl serial_chip::Chip for Chip {
    fn inputs(&self) -> Inputs {
        Inputs { spi_khz: 4_000, has_i2c: false, reset_pulse: 100, parameters_are_data: false }
    }

    fn reset(&mut self, _now: u64) {
        (self.modes, self.column, self.page, self.needs_reset) = (Modes::default(), 0, 0, false);
    }

    fn take(&mut self, is_data: bool, byte: u8, _now: u64, observer: &mut Observer) {
        observer.require(!std::mem::take(&mut self.needs_reset), Breach::MissingReset);
        observer.record(is_data, byte);
        if is_data { self.store(byte) } else { self.execute(byte, observer) }
    }

    fn is_lit(&self) -> bool {
        self.modes.powered && self.modes.display & 4 != 0
    }

    fn glass(&self) -> Appearance {
        let Modes { powered, display, vop, .. } = self.modes;
        Appearance::Drive(self.area.pixels(|x, y| {
            let (x, y) = (self.area.x + x, self.area.y + y);
            // A Vop of 0 stops the voltage generator.
            let is_driven = powered && vop > 0 && x < COLUMNS && y < 8 * PAGES;
            let shown = || display & 4 != 0 && self.ram[y / 8 * COLUMNS + x] >> (y % 8) & 1 == 1;
            255 * u8::from(is_driven && shown() != (display & 1 == 1))
        }))
    }

    fn settings(&self) -> String {
        format!("{:?}", self.modes)
    }
}
