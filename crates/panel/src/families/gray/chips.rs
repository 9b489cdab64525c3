//! The OLED chips with sixteen grays, and how they differ.

use lcdd_draw::canvas::Size;

use crate::controller::Framing;
use crate::controller::Step::{self, Send};
use crate::link::Attachment;

const STOP_SCROLLING: u8 = 0x2E;
const REMAP: u8 = 0xA0;
const START_LINE: u8 = 0xA1;
const ROW_OFFSET: u8 = 0xA2;
const INTERNAL_SUPPLY: u8 = 0xAB;
const PHASE_LENGTHS: u8 = 0xB1;
const CLOCK: u8 = 0xB3;
const SECOND_PRECHARGE: u8 = 0xB6;
const LINEAR_GRAYS: u8 = 0xB9;
const VCOMH: u8 = 0xBE;
const LOCK: u8 = 0xFD;
const UNLOCKED: u8 = 0x12;

/// One chip.
#[derive(Debug, PartialEq, Eq)]
pub struct Chip {
    pub name: &'static str,
    pub ram: Size,
    pub attachments: &'static [Attachment],
    pub framing: Framing,
    /// The pixels behind one column address.
    pub column_pixels: usize,
    /// The command that starts the pixels, if it has one.
    pub write: Option<u8>,
    pub contrast: u8,
    pub last_row: u8,
    /// Brings the command parser to a known state from any other.
    pub resynchronise: &'static [Step<'static>],
    /// What can be sent again unseen.
    pub registers: &'static [Step<'static>],
}

/// Every chip.
pub const CHIPS: [Chip; 2] = [
    Chip {
        name: "SSD1322",
        ram: Size { width: 480, height: 128 },
        attachments: &[Attachment::four_line(8_000_000, 10_000_000)],
        framing: Framing::ParametersAsData,
        column_pixels: 4,
        write: Some(0x5C),
        contrast: 0xC1,
        last_row: 0xCA,
        // Any command ends the one before.
        resynchronise: &[Send(LOCK, &[UNLOCKED])],
        registers: &[
            Send(CLOCK, &[0x91]),
            Send(ROW_OFFSET, &[0x00]),
            Send(START_LINE, &[0x00]),
            Send(REMAP, &[0x14, 0x11]), // the left pixel in the high nibble
            Send(INTERNAL_SUPPLY, &[0x01]),
            Send(0xB4, &[0xA0, 0xFD]), // external VSL, and better dark grays
            Send(0xC7, &[0x0F]),       // the master current, undivided
            Send(LINEAR_GRAYS, &[]),
            Send(PHASE_LENGTHS, &[0xE2]),
            Send(0xD1, &[0xA2, 0x20]), // the usual driving scheme
            Send(0xBB, &[0x1F]),       // the precharge voltage
            Send(SECOND_PRECHARGE, &[0x08]),
            Send(VCOMH, &[0x07]),
            Send(0xA6, &[]), // show the RAM
            Send(0xA9, &[]), // end the partial mode
        ],
    },
    Chip {
        name: "SSD1327",
        ram: Size { width: 128, height: 128 },
        attachments: &[Attachment::OLED_I2C, Attachment::four_line(4_000_000, 6_250_000)],
        framing: Framing::ParametersAsCommands,
        column_pixels: 2,
        write: None,
        contrast: 0x81,
        last_row: 0xA8,
        // The gray table has 15 parameters. The other no-op, B2, could switch the regulator off.
        resynchronise: &[Send(0xBB, &[0xBB; 14]), Send(LOCK, &[UNLOCKED]), Send(STOP_SCROLLING, &[])],
        registers: &[
            Send(REMAP, &[0x51]), // the left pixel in the high nibble
            Send(START_LINE, &[0x00]),
            Send(ROW_OFFSET, &[0x00]),
            Send(INTERNAL_SUPPLY, &[0x01]),
            Send(PHASE_LENGTHS, &[0xF1]),
            Send(CLOCK, &[0x00]),
            Send(LINEAR_GRAYS, &[]),
            Send(0xBC, &[0x08]), // the precharge voltage
            Send(VCOMH, &[0x07]),
            Send(SECOND_PRECHARGE, &[0x0F]),
            Send(0xD5, &[0x62]), // use that second precharge
            Send(0xA4, &[]),     // show the RAM
        ],
    },
];
