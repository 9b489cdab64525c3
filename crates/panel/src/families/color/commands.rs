//! The MIPI display command set, as far as lcdd uses it.

use crate::controller::Command;

pub const NO_OPERATION: u8 = 0x00;
pub const SOFTWARE_RESET: u8 = 0x01;
pub const SLEEP_IN: u8 = 0x10;
pub const SLEEP_OUT: u8 = 0x11;
pub const NORMAL_MODE: u8 = 0x13;
pub const INVERSION_OFF: u8 = 0x20;
pub const INVERSION_ON: u8 = 0x21;
pub const DISPLAY_OFF: u8 = 0x28;
pub const DISPLAY_ON: u8 = 0x29;
pub const COLUMNS: u8 = 0x2A;
pub const ROWS: u8 = 0x2B;
pub const WRITE_RAM: u8 = 0x2C;
pub const MEMORY_ACCESS: u8 = 0x36;
pub const IDLE_MODE_OFF: u8 = 0x38;
pub const PIXEL_FORMAT: u8 = 0x3A;

/// In the parameter of `MEMORY_ACCESS`: the glass has blue where the chip expects red.
pub const BGR: u8 = 0x08;
/// In the same: columns and rows change places.
pub const EXCHANGE_AXES: u8 = 0x20;
/// What turns the picture clockwise by none to three quarters, when XORed into that parameter.
pub const TURNS: [u8; 4] = [0x00, 0x60, 0xC0, 0xA0];

/// The wait after a reset and after either change of sleep. Some datasheets allow less, but a cold
/// ST7789 is reported to lose commands even after 20 ms.
pub const SETTLE_MS: u64 = 120;

/// Whether `command` is the standard one of one of `codes`. A chip with pages of registers gives the same
/// codes other meanings, and then other parameters.
pub fn is_any_of(command: &Command, codes: &[u8]) -> bool {
    let has_standard_parameters = match command.code {
        COLUMNS | ROWS => command.parameters.len() == 4,
        MEMORY_ACCESS | PIXEL_FORMAT => command.parameters.len() == 1,
        // Some vendors' tables give every command a parameter.
        _ => matches!(command.parameters[..], [] | [0]),
    };
    codes.contains(&command.code) && has_standard_parameters
}
