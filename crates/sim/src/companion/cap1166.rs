//! Microchip's CAP1166: six touch keys, each latched until the host clears the interrupt bit.

use super::device::Device;

const MAIN_CONTROL: usize = 0x00;
const INPUT_STATUS: usize = 0x03;
const INPUT_ENABLE: usize = 0x21;
const MULTIPLE_TOUCH: usize = 0x2A;
const IDENTITY: usize = 0xFD;

const INTERRUPT: u8 = 0x01;
const STANDBY_OR_SLEEP: u8 = 0x30;

pub(super) struct Cap1166 {
    registers: [u8; 256],
    held: u8,
    touched: u8,
}

impl Default for Cap1166 {
    fn default() -> Self {
        let mut registers = [0; 256];
        (registers[INPUT_ENABLE], registers[MULTIPLE_TOUCH]) = (0x3F, 0x80);
        registers[IDENTITY..].copy_from_slice(&[0x51, 0x5D, 0x83]);
        Self { registers, held: 0, touched: 0 }
    }
}

impl Cap1166 {
    fn sample(&mut self) {
        let is_sensing = self.registers[MAIN_CONTROL] & STANDBY_OR_SLEEP == 0;
        let sensed = if is_sensing { self.held & self.registers[INPUT_ENABLE] & 0x3F } else { 0 };
        // Past the limit on touches at once, the later inputs are blocked.
        let blocking = self.registers[MULTIPLE_TOUCH];
        let most = if blocking & 0x80 == 0 { 6 } else { usize::from(blocking >> 2 & 3) + 1 };
        let touched = (0..6).map(|key| 1 << key).filter(|key| sensed & key != 0).take(most).sum();
        if std::mem::replace(&mut self.touched, touched) != touched {
            self.registers[MAIN_CONTROL] |= INTERRUPT;
        }
        self.registers[INPUT_STATUS] |= touched;
    }
}

impl Device for Cap1166 {
    fn set(&mut self, register: u8, value: u8) -> bool {
        let register = usize::from(register);
        if matches!(register, 0x01..=0x1E | IDENTITY..) {
            return false;
        }
        self.registers[register] = value;
        if register == MAIN_CONTROL && value & INTERRUPT == 0 {
            self.registers[INPUT_STATUS] = 0;
        }
        self.sample();
        true
    }

    fn get(&self, register: u8) -> Option<u8> {
        Some(self.registers[usize::from(register)])
    }

    fn hold_keys(&mut self, keys: u8) {
        self.held = keys;
        self.sample();
    }
}
