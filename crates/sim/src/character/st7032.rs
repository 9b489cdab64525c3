//! The ST7032's second table of instructions, which runs the supply of its glass.

use crate::module::MILLISECOND;

const FOLLOWER_ON: u8 = 8;
const FOLLOWER_TIME: u64 = 200 * MILLISECOND;

#[derive(Debug, Default)]
struct Modes {
    second_table: bool,
    bias_and_clock: u8,
    icons_and_booster: u8,
    follower: u8,
    contrast: u8,
}

#[derive(Default)]
pub(super) struct St7032 {
    modes: Modes,
    addresses_icons: bool,
    settles_at: u64,
}

impl St7032 {
    pub fn instruction(&mut self, byte: u8, now: u64) -> bool {
        let modes = &mut self.modes;
        let low = byte & 15;
        match (modes.second_table, byte) {
            (true, 0x10..=0x1F) => modes.bias_and_clock = low,
            (true, 0x40..=0x4F) => self.addresses_icons = true,
            (true, 0x50..=0x5F) => {
                (modes.icons_and_booster, modes.contrast) = (low >> 2, (low & 3) << 4 | modes.contrast & 15);
            }
            (true, 0x60..=0x6F) => {
                if low & !modes.follower & FOLLOWER_ON != 0 {
                    self.settles_at = now + FOLLOWER_TIME;
                }
                modes.follower = low;
            }
            (true, 0x70..=0x7F) => modes.contrast = modes.contrast & 0x30 | low,
            (_, 0x20..=0x3F) => {
                modes.second_table = byte & 1 == 1;
                return false;
            }
            (_, 0x01..=0x03 | 0x40..=0xFF) => {
                self.addresses_icons = false;
                return false;
            }
            _ => return false,
        }
        true
    }

    pub fn addresses_icons(&self) -> bool {
        self.addresses_icons
    }

    pub fn is_powered(&self) -> bool {
        self.modes.follower & FOLLOWER_ON != 0
    }

    pub fn has_settled(&self, now: u64) -> bool {
        now >= self.settles_at
    }

    pub fn settings(&self) -> String {
        format!("{:?}", self.modes)
    }
}
