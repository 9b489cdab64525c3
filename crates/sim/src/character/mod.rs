//! A character module with one or two HD44780 or ST7066U controllers, or one of their relatives.

mod chip;
mod dialect;
mod st7032;
mod ws0010;

use chip::Chip;
use dialect::Dialect;

pub(super) use dialect::Kind;

use crate::masks::Mask;
use crate::module;
use crate::module::Appearance;
use crate::observer::Breach;
use crate::observer::Observer;
use crate::pins::DATA_PINS;
use crate::pins::Pin;
use crate::pins::Pins;
use crate::receiver::Minimums;
use crate::receiver::Parallel;

/// The Winstar sheets' figures, but for the address set-up, where Hitachi asks for more.
const BUS: Minimums =
    Minimums { cycle: 1200, high: 140, low: 0, address_setup: 40, data_setup: 40, hold: 10 };

/// A character module.
#[derive(Clone, Copy, Debug)]
pub struct CharacterModule {
    /// Cells across.
    pub columns: usize,
    /// Cells down.
    pub rows: usize,
    /// A single row whose right half is the controller's second line.
    pub split: bool,
    /// The character ROM.
    pub mask: Mask,
    /// 270 is typical; every instruction takes longer on a slower one.
    pub oscillator_khz: u64,
}

pub(super) struct Module {
    module: CharacterModule,
    kind: Kind,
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
    pub fn new(kind: Kind, module: CharacterModule, now: u64, random: &mut fastrand::Rng) -> Self {
        let strobes =
            [Pin::Enable, Pin::SecondEnable].into_iter().take((module.rows * module.columns).div_ceil(80));
        let chips = strobes.enumerate().map(|(index, strobe)| {
            let own = segments(module).filter(|&(chip, ..)| chip == index);
            let visible = own.map(|(_, line, position)| (line * 0x40 + position) as u8).collect();
            let chip = Chip::new(Dialect::new(kind, random), visible, module.oscillator_khz, now, random);
            (Parallel::motorola(strobe, BUS), chip)
        });
        Self { module, kind, chips: chips.collect() }
    }

    /// The chip that a fault hits, varied by the time at which it comes.
    fn some_chip(&mut self, now: u64) -> &mut Chip {
        let index = now as usize % self.chips.len();
        &mut self.chips[index].1
    }
}

impl module::Module for Module {
    fn pulled_high(&self) -> u32 {
        if self.kind == Kind::Ws0010 { 0 } else { DATA_PINS | Pin::Select.bit() }
    }

    fn sense(&mut self, pins: &Pins, observer: &mut Observer) {
        for (receiver, chip) in &mut self.chips {
            receiver.sense(pins, observer, |is_data, lines, observer| {
                chip.strobe(is_data, lines, pins.now, observer)
            });
        }
    }

    fn stray_strobe(&mut self, pins: &Pins, observer: &mut Observer) {
        if !self.has_i2c() {
            self.some_chip(pins.now).strobe(pins.is_high(Pin::Select), pins.levels as u8, pins.now, observer);
        }
    }

    fn take(&mut self, is_data: bool, byte: u8, now: u64, observer: &mut Observer) {
        if !self.has_i2c() || self.some_chip(now).accepts_write(now, observer) {
            self.some_chip(now).execute(is_data, byte, now, observer);
        }
    }

    fn glass(&self, _video: &[u8]) -> Appearance {
        let cell = |(chip, line, position): (usize, usize, usize)| {
            self.chips[chip].1.cell(line, position, self.module.mask)
        };
        Appearance::Cells(segments(self.module).map(cell).collect())
    }

    fn settings(&self) -> String {
        self.chips.iter().map(|(_, chip)| chip.settings()).collect()
    }

    /// Of a read, only the busy flag is simulated: DB7, while R/W and E are high and RS is low.
    fn output(&self, pin: Pin, pins: &Pins) -> Option<bool> {
        if pin != Pin::Data(7) || !pins.is_high(Pin::ReadWrite) || pins.is_high(Pin::Select) {
            return None;
        }
        let mut chips = self.chips.iter().zip([Pin::Enable, Pin::SecondEnable]);
        let ((_, chip), _) = chips.find(|&(_, strobe)| pins.is_high(strobe))?;
        Some(chip.is_busy(pins.now))
    }

    fn has_i2c(&self) -> bool {
        matches!(self.kind, Kind::Aip31068 | Kind::St7032)
    }

    fn read_i2c(&mut self, observer: &mut Observer) -> Option<u8> {
        observer.count(Breach::InvalidRead);
        None
    }
}
