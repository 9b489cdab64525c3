//! The chips whose RAM is written a page of eight rows at a time, and how they differ.

use lcdd_draw::canvas::Size;

use crate::controller::Step::{self, Send, WaitMs};

pub const DISPLAY_OFF: u8 = 0xAE;
pub const DISPLAY_ON: u8 = 0xAF;
pub const ALL_PIXELS_ON: u8 = 0xA5;
const ADDRESSING_MODE: u8 = 0x20;
const PAGE_MODE: u8 = 0x02;
const PUMP_8_VOLTS: u8 = 0x32;
const START_LINE_0: u8 = 0x40;
const STOP_SCROLLING: u8 = 0x2E;
const CHARGE_PUMP: u8 = 0x8D;
const SUPPLY: u8 = 0xAD;
const CLOCK: u8 = 0xD5;
const AREA_COLOR: u8 = 0xD8;
const START_LINE: u8 = 0xDC;
const SOFTWARE_RESET: u8 = 0xE2;
const NO_OPERATION: u8 = 0xE3;
const END_READ_MODIFY_WRITE: u8 = 0xEE;
const BOOSTER_RATIO: u8 = 0xF8;
const LOCK: u8 = 0xFD;
const UNLOCKED: u8 = 0x12;
/// An LCD's supplies: the booster is bit 2, the regulator bit 1 and the follower bit 0.
const POWER_CONTROL: u8 = 0x28;

/// The PCD8544's function set: active, writing across, with the basic instructions.
pub const BASIC_SET: u8 = 0x20;
pub const EXTENDED_SET: u8 = 0x21;
const POWER_DOWN: u8 = 0x24;
const BLANK: u8 = 0x08;
const NORMAL: u8 = 0x0C;

/// Which keys and commands a chip takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// An OLED with a choice of how its rows are wired.
    Oled,
    /// The SH1107, whose columns run along the scanned lines.
    SidewaysOled,
    /// The ST7565 and its kin.
    Lcd,
    /// The Nokia 5110's, with opcodes of its own.
    Pcd8544,
}

/// One chip.
#[derive(Debug, PartialEq, Eq)]
pub struct Chip {
    pub name: &'static str,
    pub kind: Kind,
    pub ram: Size,
    pub usual_hz: u32,
    pub fastest_hz: u32,
    /// Brings the command parser to a known state from any other.
    pub resynchronise: &'static [u8],
    /// Sent at the start only, as it blanks the glass or is allowed only while that is off.
    pub cold: &'static [Step<'static>],
    /// What is the same for every glass, and can be sent again unseen.
    pub registers: &'static [Step<'static>],
    /// Brings up the supplies at the start, after the registers.
    pub power_up: &'static [Step<'static>],
    /// Lights the glass, and can be sent again unseen.
    pub on: &'static [Step<'static>],
    pub sleep: &'static [Step<'static>],
}

const SSD1306: Chip = Chip {
    name: "SSD1306",
    kind: Kind::Oled,
    ram: Size { width: 128, height: 64 },
    usual_hz: 8_000_000,
    fastest_hz: 10_000_000,
    // The longest command has seven parameters.
    resynchronise: &[NO_OPERATION; 7],
    cold: &[Send(DISPLAY_OFF, &[])],
    registers: &[
        Send(STOP_SCROLLING, &[]),
        Send(CLOCK, &[0x80]),
        Send(START_LINE_0, &[]),
        Send(CHARGE_PUMP, &[0x14]),
        // An SH1106 that was sold as an SSD1306 has no other mode.
        Send(ADDRESSING_MODE, &[PAGE_MODE]),
    ],
    power_up: &[],
    on: &[Send(DISPLAY_ON, &[])],
    // The glass must be dark for 100 ms before the supply goes.
    sleep: &[Send(DISPLAY_OFF, &[]), WaitMs(100)],
};

const SH1106: Chip = Chip {
    name: "SH1106",
    ram: Size { width: 132, height: 64 },
    usual_hz: 4_000_000,
    fastest_hz: 4_000_000,
    resynchronise: &[NO_OPERATION, END_READ_MODIFY_WRITE],
    cold: &[Send(DISPLAY_OFF, &[]), Send(SUPPLY, &[0x8B])],
    registers: &[Send(CLOCK, &[0x80]), Send(START_LINE_0, &[]), Send(PUMP_8_VOLTS, &[])],
    ..SSD1306
};

const ST7565: Chip = Chip {
    name: "ST7565",
    kind: Kind::Lcd,
    ram: Size { width: 132, height: 64 },
    usual_hz: 4_000_000,
    fastest_hz: 8_000_000,
    resynchronise: &[NO_OPERATION, END_READ_MODIFY_WRITE],
    cold: &[Send(SOFTWARE_RESET, &[]), WaitMs(5), Send(DISPLAY_OFF, &[])],
    registers: &[Send(BOOSTER_RATIO, &[0x00])],
    power_up: &[
        Send(POWER_CONTROL | 0b100, &[]),
        WaitMs(50),
        Send(POWER_CONTROL | 0b110, &[]),
        WaitMs(50),
        Send(POWER_CONTROL | 0b111, &[]),
        WaitMs(50),
    ],
    on: &[Send(POWER_CONTROL | 0b111, &[]), Send(DISPLAY_ON, &[])],
    sleep: &[Send(DISPLAY_OFF, &[]), Send(ALL_PIXELS_ON, &[])],
};

/// Every chip.
pub const CHIPS: [Chip; 10] = [
    SSD1306,
    Chip { name: "SSD1315", ..SSD1306 },
    Chip {
        name: "SSD1309",
        registers: &[
            Send(STOP_SCROLLING, &[]),
            Send(CLOCK, &[0xA0]),
            Send(START_LINE_0, &[]),
            Send(ADDRESSING_MODE, &[PAGE_MODE]),
        ],
        resynchronise: &[
            NO_OPERATION,
            NO_OPERATION,
            NO_OPERATION,
            NO_OPERATION,
            NO_OPERATION,
            NO_OPERATION,
            NO_OPERATION,
            LOCK,
            UNLOCKED,
        ],
        ..SSD1306
    },
    Chip {
        name: "SSD1305",
        ram: Size { width: 132, height: 64 },
        usual_hz: 4_000_000,
        fastest_hz: 4_000_000,
        registers: &[
            Send(END_READ_MODIFY_WRITE, &[]),
            Send(STOP_SCROLLING, &[]),
            Send(CLOCK, &[0xF0]),
            Send(START_LINE_0, &[]),
            Send(SUPPLY, &[0x8E]),
            Send(AREA_COLOR, &[0x05]),
            Send(ADDRESSING_MODE, &[PAGE_MODE]),
        ],
        ..SSD1306
    },
    SH1106,
    Chip {
        name: "SH1107",
        kind: Kind::SidewaysOled,
        ram: Size { width: 128, height: 128 },
        cold: &[Send(DISPLAY_OFF, &[])],
        // Here the addressing mode has no parameter, and is the page mode.
        registers: &[Send(CLOCK, &[0x51]), Send(ADDRESSING_MODE, &[]), Send(START_LINE, &[0x00])],
        ..SH1106
    },
    ST7565,
    Chip { name: "ST7567", ..ST7565 },
    // A long sleep leaves charge on its glass, which a reset drains.
    Chip { name: "UC1701", sleep: &[Send(DISPLAY_OFF, &[]), Send(SOFTWARE_RESET, &[]), WaitMs(5)], ..ST7565 },
    Chip {
        name: "PCD8544",
        kind: Kind::Pcd8544,
        ram: Size { width: 84, height: 48 },
        usual_hz: 4_000_000,
        fastest_hz: 4_000_000,
        resynchronise: &[BASIC_SET],
        cold: &[Send(BLANK, &[])],
        registers: &[],
        power_up: &[],
        on: &[Send(NORMAL, &[])],
        sleep: &[Send(POWER_DOWN, &[])],
    },
];
