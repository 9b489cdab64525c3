//! The datasheets of the page chips: RAM, buses, waits and opcodes.

use crate::module::{MICROSECOND, MILLISECOND};
use crate::registers::Opcodes;
use crate::serial_chip::Inputs;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Ssd1306,
    /// The revision behind 72x40 glasses, with an internal current reference.
    Ssd1306b,
    Ssd1315,
    Ssd1309,
    Ssd1305,
    Sh1106,
    Sh1107,
    St7565,
    St7567,
    Uc1701,
}

/// Chips of one lineage give an opcode the same meaning.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lineage {
    Solomon,
    SinoWealth,
    Lcd,
}

pub(super) struct Datasheet {
    pub lineage: Lineage,
    pub columns: usize,
    pub pages: usize,
    /// Whether the column returns to 0 after the last, in page mode.
    pub wraps: bool,
    pub inputs: Inputs,
    pub after_power: u64,
    pub after_reset: u64,
    pub opcodes: &'static [Opcodes],
}

const COMMON: Opcodes = &[
    (0x00..=0x1F, 0),
    (0x81..=0x81, 1),
    (0xA0..=0xA1, 0),
    (0xA4..=0xA7, 0),
    (0xAE..=0xAF, 0),
    (0xB0..=0xB7, 0),
    (0xC0..=0xC0, 0),
    (0xC8..=0xC8, 0),
    (0xE3..=0xE3, 0),
];
const OLED: Opcodes =
    &[(0xA8..=0xA8, 1), (0xD3..=0xD3, 1), (0xD5..=0xD5, 1), (0xD9..=0xD9, 1), (0xDB..=0xDB, 1)];
const SOLOMON: Opcodes = &[
    (0x20..=0x20, 1),
    (0x21..=0x22, 2),
    (0x2E..=0x2F, 0),
    (0x40..=0x7F, 0),
    (0xA3..=0xA3, 2),
    (0xDA..=0xDA, 1),
];
const READ_MODIFY_WRITE: Opcodes = &[(0xE0..=0xE0, 0), (0xEE..=0xEE, 0)];
const CURRENT_REFERENCE: Opcodes = &[(0xAD..=0xAD, 1)];
const SSD1306: Opcodes = &[(0x26..=0x27, 6), (0x29..=0x2A, 5), (0x8D..=0x8D, 1)];
const SSD1315: Opcodes = &[(0x26..=0x27, 7), (0x29..=0x2A, 7), (0x8D..=0x8D, 1)];
const SSD1309: Opcodes =
    &[(0x26..=0x27, 7), (0x29..=0x2A, 7), (0x2C..=0x2D, 7), (0xDC..=0xDC, 1), (0xFD..=0xFD, 1)];
const SSD1305: Opcodes = &[
    (0x26..=0x27, 4),
    (0x29..=0x2A, 5),
    (0x82..=0x82, 1),
    (0x91..=0x93, 4),
    (0xAB..=0xAB, 3),
    (0xAD..=0xAD, 1),
    (0xD8..=0xD8, 1),
];
const SH1106: Opcodes = &[(0x30..=0x33, 0), (0x40..=0x7F, 0), (0xAD..=0xAD, 1), (0xDA..=0xDA, 1)];
const SH1107: Opcodes = &[(0x20..=0x21, 0), (0xAD..=0xAD, 1), (0xB8..=0xBF, 0), (0xDC..=0xDC, 1)];
const LCD: Opcodes = &[
    (0x20..=0x2F, 0),
    (0x40..=0x7F, 0),
    (0xA2..=0xA3, 0),
    (0xAC..=0xAC, 0),
    (0xAD..=0xAD, 1),
    (0xB8..=0xB8, 0),
    (0xE2..=0xE2, 0),
    (0xF8..=0xF8, 1),
];
const UC1701: Opcodes = &[(0xFA..=0xFA, 1)];

impl Kind {
    pub(super) fn datasheet(self) -> Datasheet {
        let inputs = Inputs {
            spi_khz: 10_000,
            has_i2c: true,
            reset_pulse: 3 * MICROSECOND,
            parameters_are_data: false,
        };
        let solomon = Datasheet {
            lineage: Lineage::Solomon,
            columns: 128,
            pages: 8,
            wraps: true,
            inputs,
            after_power: 0,
            after_reset: 0,
            opcodes: &[COMMON, OLED, SOLOMON, SSD1306],
        };
        let sino_wealth = Datasheet {
            lineage: Lineage::SinoWealth,
            inputs: Inputs { spi_khz: 4_000, reset_pulse: 10 * MICROSECOND, ..inputs },
            after_reset: 2 * MICROSECOND,
            ..solomon
        };
        let lcd = Datasheet {
            lineage: Lineage::Lcd,
            columns: 132,
            // The ninth is a row of icons, which none of these glasses has.
            pages: 9,
            wraps: false,
            inputs: Inputs { spi_khz: 8_000, has_i2c: false, ..inputs },
            opcodes: &[COMMON, LCD, READ_MODIFY_WRITE],
            ..solomon
        };
        match self {
            Self::Ssd1306 => solomon,
            Self::Ssd1306b => {
                Datasheet { opcodes: &[COMMON, OLED, SOLOMON, SSD1306, CURRENT_REFERENCE], ..solomon }
            }
            Self::Ssd1315 => Datasheet {
                wraps: false,
                after_power: 20 * MILLISECOND,
                opcodes: &[COMMON, OLED, SOLOMON, SSD1315, CURRENT_REFERENCE],
                ..solomon
            },
            Self::Ssd1309 => Datasheet { opcodes: &[COMMON, OLED, SOLOMON, SSD1309], ..solomon },
            Self::Ssd1305 => Datasheet {
                columns: 132,
                inputs: Inputs { spi_khz: 4_000, ..inputs },
                opcodes: &[COMMON, OLED, SOLOMON, SSD1305, READ_MODIFY_WRITE],
                ..solomon
            },
            Self::Sh1106 => Datasheet {
                columns: 132,
                wraps: false,
                opcodes: &[COMMON, OLED, SH1106, READ_MODIFY_WRITE],
                ..sino_wealth
            },
            Self::Sh1107 => {
                Datasheet { pages: 16, opcodes: &[COMMON, OLED, SH1107, READ_MODIFY_WRITE], ..sino_wealth }
            }
            Self::St7565 => lcd,
            // Some modules carry the variant with I2C.
            Self::St7567 => Datasheet { inputs: Inputs { has_i2c: true, ..lcd.inputs }, ..lcd },
            Self::Uc1701 => Datasheet {
                after_reset: 5 * MILLISECOND,
                opcodes: &[COMMON, LCD, UC1701, READ_MODIFY_WRITE],
                ..lcd
            },
        }
    }
}
