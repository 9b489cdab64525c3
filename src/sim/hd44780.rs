//! A character module with one or two HD44780 or ST7066U controllers.

use super::observer::{Breach, Observer};
use super::pins::{DATA_PINS, Pin, Pins};
use super::receiver::{Minimums, Parallel};
use super::{Cell, CharacterModule, Glass, MICROSECOND, MILLISECOND};

/// The Winstar sheets' figures, but for the address set-up, where Hitachi asks for more.
const BUS: Minimums =
    Minimums { cycle: 1200, high: 140, low: 0, address_setup: 40, data_setup: 40, hold: 10 };

// Execution times at 270 kHz. A RAM write includes the update of the address counter.
const INSTRUCTION_TIME: u64 = 39 * MICROSECOND;
const RAM_WRITE_TIME: u64 = 48_600;
const HOME_TIME: u64 = 1530 * MICROSECOND;
const POWER_UP_TIME: u64 = 40 * MILLISECOND;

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

struct Chip {
    modes: Modes,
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
    fn strobe(&mut self, is_data: bool, lines: u8, now: u64, observer: &mut Observer) {
        if !observer.require(now >= self.ready_at, Breach::WriteTooEarly)
            || !observer.require(now >= self.busy_until, Breach::WriteWhileBusy)
        {
            return;
        }
        if !self.modes.four_bit {
            self.execute(is_data, lines, now, observer);
        } else if let Some(high) = self.modes.high_nibble.take() {
            self.execute(is_data, high | lines >> 4, now, observer);
        } else {
            self.modes.high_nibble = Some(lines & 0xF0);
        }
    }

    fn execute(&mut self, is_data: bool, byte: u8, now: u64, observer: &mut Observer) {
        observer.record(is_data, byte);
        let time = if is_data { self.store(byte, observer) } else { self.instruction(byte, observer) };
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
        RAM_WRITE_TIME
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
                return HOME_TIME;
            }
            0x04..=0x07 => (self.modes.decrement, self.modes.shift_on_write) = (!flag(1), flag(0)),
            0x08..=0x0F => {
                observer.blanks += u64::from(self.modes.display_on && !flag(2));
                (self.modes.display_on, self.modes.cursor, self.modes.blink) = (flag(2), flag(1), flag(0));
            }
            0x10..=0x17 => self.step(flag(2)),
            0x18..=0x1F => self.shift_display(!flag(2)),
            0x20..=0x3F => {
                (self.modes.four_bit, self.modes.two_lines, self.modes.tall_font) =
                    (!flag(4), flag(3), flag(2));
            }
            0x40..=0x7F => (self.address, self.in_cgram) = (byte & 63, true),
            0x80..=0xFF => {
                (self.address, self.in_cgram) = (byte & 127, false);
                let valid = if self.modes.two_lines { self.address & 63 < 40 } else { self.address < 80 };
                observer.require(valid, Breach::InvalidAddress);
            }
        }
        INSTRUCTION_TIME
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

    fn cell(&self, line: usize, position: usize, module: &CharacterModule) -> Cell {
        let Modes { display_on, two_lines, shift, .. } = self.modes;
        if !display_on || line == 1 && !two_lines {
            return Cell::Rom(' ');
        }
        match self.ddram[line * 0x40 + (position + shift) % if two_lines { 40 } else { 80 }] {
            code @ 0..16 => {
                Cell::Custom(std::array::from_fn(|row| self.cgram[usize::from(code & 7) * 8 + row]))
            }
            code => Cell::Rom(module.mask.character(code)),
        }
    }
}

pub(super) struct Module {
    module: CharacterModule,
    chips: Vec<(Parallel, Chip)>,
}

/// For each cell of the glass: the chip, the chip's line, and the position in that line.
fn segments(module: CharacterModule) -> impl Iterator<Item = (usize, usize, usize)> {
    let CharacterModule { columns, rows, split, .. } = module;
    (0..rows * columns).map(move |cell| {
        let (row, column) = (cell / columns, cell % columns);
        if split {
            (0, column / (columns / 2), column % (columns / 2))
        } else if rows * columns > 80 {
            (row / 2, row % 2, column)
        } else {
            (0, row % 2, row / 2 * columns + column)
        }
    })
}

impl Module {
    pub fn new(module: CharacterModule, now: u64, random: &mut fastrand::Rng) -> Self {
        let strobes =
            [Pin::Enable, Pin::SecondEnable].into_iter().take((module.rows * module.columns).div_ceil(80));
        let chips = strobes.enumerate().map(|(index, strobe)| {
            let own = segments(module).filter(|&(chip, ..)| chip == index);
            let chip = Chip {
                modes: Modes::default(),
                ddram: std::array::from_fn(|_| random.u8(..)),
                cgram: std::array::from_fn(|_| random.u8(..32)),
                address: 0,
                in_cgram: false,
                visible: own.map(|(_, line, position)| (line * 0x40 + position) as u8).collect(),
                oscillator_khz: module.oscillator_khz,
                ready_at: now + POWER_UP_TIME,
                busy_until: 0,
            };
            (Parallel::motorola(strobe, BUS), chip)
        });
        Self { module, chips: chips.collect() }
    }

    /// The chip that a fault hits, varied by the time at which it comes.
    fn some_chip(&mut self, now: u64) -> &mut Chip {
        let index = now as usize % self.chips.len();
        &mut self.chips[index].1
    }
}

impl super::Module for Module {
    fn pulled_high(&self) -> u32 {
        DATA_PINS | Pin::Select.bit()
    }

    fn sense(&mut self, pins: &Pins, observer: &mut Observer) {
        for (receiver, chip) in &mut self.chips {
            receiver.sense(pins, observer, |is_data, lines, observer| {
                chip.strobe(is_data, lines, pins.now, observer)
            });
        }
    }

    fn stray_strobe(&mut self, pins: &Pins, observer: &mut Observer) {
        self.some_chip(pins.now).strobe(pins.is_high(Pin::Select), pins.levels as u8, pins.now, observer);
    }

    fn take(&mut self, is_data: bool, byte: u8, now: u64, observer: &mut Observer) {
        self.some_chip(now).execute(is_data, byte, now, observer);
    }

    fn glass(&self, _video: &[u8]) -> Glass {
        let cell = |(chip, line, position): (usize, usize, usize)| {
            self.chips[chip].1.cell(line, position, &self.module)
        };
        Glass::Cells(segments(self.module).map(cell).collect())
    }

    fn settings(&self) -> String {
        format!("{:?}", self.chips.iter().map(|(_, chip)| &chip.modes).collect::<Vec<_>>())
    }
}
