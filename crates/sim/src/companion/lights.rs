//! The LED drivers behind coloured backlights.

use super::device::{Device, store};

pub(super) struct Pca9633([u8; 13]);

impl Default for Pca9633 {
    fn default() -> Self {
        // Asleep, with every output off.
        Self([0x11, 0x05, 0, 0, 0, 0, 0xFF, 0, 0, 0xE2, 0xE4, 0xE8, 0xE0])
    }
}

impl Device for Pca9633 {
    fn set(&mut self, register: u8, value: u8) -> bool {
        store(&mut self.0, register & 0x1F, value)
    }

    /// The top three bits say through which registers it counts, if any.
    fn next(&self, register: u8) -> u8 {
        let (first, last) = match register >> 5 {
            4 => (0, 12),
            5 => (2, 5),
            6 => (6, 7),
            7 => (2, 7),
            _ => return register,
        };
        if register & 0x1F >= last { register & 0xE0 | first } else { register + 1 }
    }

    fn get(&self, register: u8) -> Option<u8> {
        self.0.get(usize::from(register & 0x1F)).copied()
    }

    fn light(&self) -> Option<[u8; 3]> {
        let [mode_1, mode_2, .., group_duty, _, outputs, _, _, _, _] = self.0;
        let is_asleep = mode_1 & 0x10 != 0;
        let blinks = mode_2 & 0x20 != 0;
        Some([2, 1, 0].map(|led: usize| match outputs >> (2 * led) & 3 {
            1 => 255,
            2 | 3 if is_asleep => 0,
            3 if !blinks => (u16::from(self.0[2 + led]) * u16::from(group_duty) / 255) as u8,
            2 | 3 => self.0[2 + led],
            _ => 0,
        }))
    }
}

#[derive(Default)]
pub(super) struct GroveV5([u8; 10]);

impl Device for GroveV5 {
    fn set(&mut self, register: u8, value: u8) -> bool {
        if register == 0 && value & 7 == 7 {
            *self = Self::default();
            return true;
        }
        store(&mut self.0, register, value)
    }

    fn light(&self) -> Option<[u8; 3]> {
        Some([0, 1, 2].map(|led: usize| if self.0[4] >> (2 * led) & 3 == 0 { 0 } else { self.0[6 + led] }))
    }
}

#[derive(Default)]
pub(super) struct Sn3193 {
    is_running: bool,
    /// Bits 4 to 2 of register 3.
    current_setting: u8,
    written: [u8; 3],
    /// Blue, green and red.
    latched: [u8; 3],
}

impl Device for Sn3193 {
    fn set(&mut self, register: u8, value: u8) -> bool {
        match register {
            0x00 => self.is_running = value & 0x21 == 0x20,
            0x03 => self.current_setting = value >> 2 & 7,
            0x04..=0x06 => self.written[usize::from(register - 4)] = value,
            0x07 => self.latched = self.written,
            0x2F => *self = Self::default(),
            // Breathing.
            0x01 | 0x02 | 0x0A..=0x0C | 0x10..=0x12 | 0x16..=0x18 | 0x1C | 0x1D => {}
            _ => return false,
        }
        true
    }

    fn light(&self) -> Option<[u8; 3]> {
        let [blue, green, red] = self.latched;
        Some(if self.is_running { [red, green, blue] } else { [0; 3] })
    }

    fn microamperes(&self) -> Option<u32> {
        Some([42_000, 10_000, 5_000, 30_000, 17_500][usize::from(self.current_setting.min(4))])
    }
}

#[derive(Default)]
pub(super) struct DfRobot([u8; 4]);

impl Device for DfRobot {
    fn set(&mut self, register: u8, value: u8) -> bool {
        store(&mut self.0, register, value)
    }

    fn light(&self) -> Option<[u8; 3]> {
        let [_, color @ ..] = self.0;
        Some(color)
    }
}

/// Register 0 runs it, 18 levels follow, and then three registers that each enable six outputs.
#[derive(Default)]
pub(super) struct Sn3218 {
    written: [u8; 0x16],
    latched: [u8; 0x16],
}

impl Device for Sn3218 {
    fn set(&mut self, register: u8, value: u8) -> bool {
        match register {
            0x16 => self.latched = self.written,
            0x17 => *self = Self::default(),
            _ => return store(&mut self.written, register, value),
        }
        true
    }

    fn light(&self) -> Option<[u8; 3]> {
        let level = |output: usize| {
            let is_on = self.written[0] & (self.latched[0x13 + output / 6] >> (output % 6)) & 1 == 1;
            if is_on { self.latched[1 + output] } else { 0 }
        };
        // Each zone is wired blue, green, red.
        Some([2, 1, 0].map(|color| (0..6).map(|zone| level(3 * zone + color)).min().unwrap_or(0)))
    }
}
