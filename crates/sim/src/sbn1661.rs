//! The WG12232A: two SBN1661G controllers, each driving 61 columns.

use crate::observer::{Breach, Observer};
use crate::pins::{DATA_PINS, Pin, Pins};
use crate::receiver::{Minimums, Parallel, ResetPin};
use crate::{Appearance, MICROSECOND};

const BUS: Minimums =
    Minimums { cycle: 2000, high: 160, low: 0, address_setup: 40, data_setup: 160, hold: 20 };
const RESET_TIME: u64 = 10 * MICROSECOND;

#[derive(Debug, Default)]
struct Modes {
    display_on: bool,
    start_line: usize,
    reversed: bool,
    static_drive: bool,
    sixteen_rows: bool,
    /// The column at which read-modify-write was entered.
    modifying_from: Option<usize>,
}

struct Chip {
    modes: Modes,
    ram: [[u8; 80]; 4],
    page: usize,
    column: usize,
}

impl Chip {
    fn take(&mut self, is_data: bool, byte: u8, observer: &mut Observer) {
        observer.record(is_data, byte);
        if is_data {
            // The counter stops past the last column; it does not wrap.
            if observer.require(self.column < 80, Breach::InvalidAddress) {
                self.ram[self.page][self.column] = byte;
                self.column += 1;
            }
            return;
        }
        let odd = byte & 1 == 1;
        match byte {
            0x00..=0x4F => self.column = byte.into(),
            0x50..=0x7F => {
                self.column = 80;
                observer.count(Breach::InvalidAddress);
            }
            0xA0 | 0xA1 => self.modes.reversed = odd,
            0xA4 | 0xA5 => {
                observer.require(!(odd && self.modes.display_on), Breach::PowerOrder);
                self.modes.static_drive = odd;
            }
            0xA8 | 0xA9 => self.modes.sixteen_rows = !odd,
            0xAE | 0xAF => {
                observer.blanks += u64::from(self.modes.display_on && !odd);
                self.modes.display_on = odd;
            }
            0xB8..=0xBB => self.page = usize::from(byte & 3),
            0xC0..=0xDF => self.modes.start_line = usize::from(byte & 31),
            0xE0 => self.modes.modifying_from = Some(self.column),
            0xE2 => (self.modes.start_line, self.page) = (0, 3),
            0xEE => self.column = self.modes.modifying_from.take().unwrap_or(self.column),
            _ => observer.count(Breach::InvalidCommand),
        }
    }

    fn is_dark(&self, segment: usize, row: usize) -> bool {
        let Modes { display_on, start_line, reversed, static_drive, sixteen_rows, .. } = self.modes;
        let line = (start_line + if sixteen_rows { row % 16 } else { row }) % 32;
        let column = if reversed { 79 - segment } else { segment };
        display_on && (static_drive || self.ram[line / 8][column] >> (line % 8) & 1 == 1)
    }
}

pub(super) struct Module {
    chips: [(Parallel, Chip); 2],
    mirrored: [bool; 2],
    reset: ResetPin,
    ready_at: u64,
}

impl Module {
    pub fn new(mirrored: [bool; 2], random: &mut fastrand::Rng) -> Self {
        let chips = [Pin::Enable, Pin::SecondEnable].map(|strobe| {
            // No source says which duty and direction a chip wakes up with.
            let modes = Modes { reversed: random.bool(), sixteen_rows: random.bool(), ..Modes::default() };
            let ram = std::array::from_fn(|_| std::array::from_fn(|_| random.u8(..)));
            (Parallel::motorola(strobe, BUS), Chip { modes, ram, page: 3, column: 0 })
        });
        Self { chips, mirrored, reset: ResetPin::default(), ready_at: 0 }
    }
}

impl super::Module for Module {
    fn pulled_high(&self) -> u32 {
        Pin::Reset.bit()
    }

    fn sense(&mut self, pins: &Pins, observer: &mut Observer) {
        if self.reset.released(pins, RESET_TIME, observer) {
            self.ready_at = pins.now + RESET_TIME;
            for (_, chip) in &mut self.chips {
                observer.blanks += u64::from(chip.modes.display_on);
                let Modes { reversed, sixteen_rows, .. } = chip.modes;
                (chip.modes, chip.page, chip.column) =
                    (Modes { reversed, sixteen_rows, ..Modes::default() }, 3, 0);
            }
        }
        if !pins.is_high(Pin::Reset) {
            // A low RES selects the 80 bus, where an idle E is an active /RD.
            observer.require(pins.driven & DATA_PINS == 0, Breach::BusContention);
            return;
        }
        for (receiver, chip) in &mut self.chips {
            receiver.sense(pins, observer, |is_data, byte, observer| {
                if observer.require(pins.now >= self.ready_at, Breach::WriteTooEarly) {
                    chip.take(is_data, byte, observer);
                }
            });
        }
    }

    fn stray_strobe(&mut self, pins: &Pins, observer: &mut Observer) {
        self.take(pins.is_high(Pin::Select), pins.levels as u8, pins.now, observer);
    }

    fn take(&mut self, is_data: bool, byte: u8, now: u64, observer: &mut Observer) {
        self.chips[now as usize % 2].1.take(is_data, byte, observer);
    }

    fn glass(&self, _video: &[u8]) -> Appearance {
        let drive = |pixel: usize| {
            let (row, half, x) = (pixel / 122, pixel % 122 / 61, pixel % 61);
            255 * u8::from(self.chips[half].1.is_dark(if self.mirrored[half] { 60 - x } else { x }, row))
        };
        Appearance::Drive((0..122 * 32).map(drive).collect())
    }

    fn settings(&self) -> String {
        format!("{:?}", self.chips.each_ref().map(|(_, chip)| &chip.modes))
    }
}
