//! The WM-F3224V4: a TFT set up over a 9-bit serial link and fed from a video output.
//!
//! Its controller is unnamed, so this model knows only the sheet's table and the MIPI
//! conventions. With any register off the sheet's value it shows its unpowered white.

use std::collections::BTreeMap;

use lcdd_wire::port::FramebufferLayout;

use crate::observer::{Breach, Observer, Word};
use crate::pins::{Pin, Pins};
use crate::receiver::{Minimums, ResetPin, Serial};
use crate::{Appearance, MICROSECOND, MILLISECOND};

const SERIAL: Minimums =
    Minimums { cycle: 66, high: 15, low: 15, address_setup: 10, data_setup: 10, hold: 10 };
const OTP_LOAD_TIME: u64 = 5 * MILLISECOND;
const WAKE_TIME: u64 = 120 * MILLISECOND;
const PIXEL_FORMAT: u8 = 0x3A;

/// The value that the sheet gives a register, or None if it is no register.
fn sheet_value(command: u8) -> Option<&'static [u8]> {
    Some(match command {
        0x36 | 0xB4 | 0xC4 | 0xC5 | 0xD4 | 0xD5 | 0xD8 => &[0x00],
        PIXEL_FORMAT => &[0x50],
        0xB0 => &[0x32],
        0xB1 => &[0xAC],
        0xB2 => &[0x41],
        0xB3 => &[0x23],
        0xC2 => &[0x09],
        0xC3 => &[0xDC],
        0xC9 => &[0x81],
        0xD2 => &[0x23, 0x29, 0x21, 0x21, 0x00, 0x02, 0x01, 0x2B, 0x36],
        0xD3 => &[0x25],
        0xD6 => &[0x1B],
        0xD7 => &[0x06],
        0xD9 => &[0x04],
        _ => return None,
    })
}

#[derive(Debug, Default)]
struct Modes {
    awake: bool,
    booster_on: bool,
    display_on: bool,
    inverted: bool,
    eight_colors: bool,
    registers: BTreeMap<u8, Vec<u8>>,
}

impl Modes {
    fn is_lit(&self) -> bool {
        self.awake && self.booster_on && self.display_on
    }

    /// The bits of red and of blue that the panel uses, if it is set up to show a picture.
    fn outer_bits(&self) -> Option<u32> {
        let holds =
            |command: u8, value: &[u8]| self.registers.get(&command).is_some_and(|held| held == value);
        let mut others = (0..=u8::MAX).filter(|&command| command != PIXEL_FORMAT);
        let as_in_sheet =
            others.all(|command| sheet_value(command).is_none_or(|value| holds(command, value)));
        let bits = [5, 6].into_iter().find(|&bits| holds(PIXEL_FORMAT, &[bits << 4]))?;
        (self.is_lit() && as_in_sheet).then_some(bits.into())
    }
}

pub(super) struct Module {
    modes: Modes,
    layout: FramebufferLayout,
    receiver: Serial,
    reset: ResetPin,
    command: u8,
    parameters: Vec<u8>,
    ready_at: u64,
}

impl Module {
    pub fn new(layout: FramebufferLayout, now: u64) -> Self {
        Self {
            modes: Modes::default(),
            layout,
            receiver: Serial::new(true, SERIAL, 30),
            reset: ResetPin::default(),
            command: 0,
            parameters: Vec::new(),
            ready_at: now + OTP_LOAD_TIME,
        }
    }

    fn restart(&mut self, now: u64, observer: &mut Observer) {
        observer.blanks += u64::from(self.modes.is_lit());
        self.ready_at = now + if self.modes.awake { WAKE_TIME } else { OTP_LOAD_TIME };
        (self.modes, self.command) = (Modes::default(), 0);
    }

    fn execute(&mut self, now: u64, observer: &mut Observer) {
        let odd = self.command & 1 == 1;
        let was_lit = self.modes.is_lit();
        match self.command {
            0x00 => {}
            0x01 => return self.restart(now, observer),
            0x02 | 0x03 => self.modes.booster_on = odd,
            0x10 => {
                observer.require(!self.modes.display_on, Breach::PowerOrder);
                self.modes.awake = false;
            }
            0x11 if self.modes.awake => {}
            0x11 => (self.modes.awake, self.ready_at) = (true, now + WAKE_TIME),
            0x20 | 0x21 => self.modes.inverted = odd,
            0x28 | 0x29 => self.modes.display_on = odd,
            0x38 | 0x39 => self.modes.eight_colors = odd,
            command => drop(observer.require(sheet_value(command).is_some(), Breach::InvalidCommand)),
        }
        observer.blanks += u64::from(was_lit && !self.modes.is_lit());
    }
}

/// Stretches a value of `bits` bits to eight, by repeating it.
fn widen(value: u32, bits: u32) -> u32 {
    (0..8).fold(0, |wide, bit| wide << 1 | value >> (bits - 1 - bit % bits) & 1)
}

impl super::Module for Module {
    fn pulled_high(&self) -> u32 {
        Pin::Reset.bit() | Pin::ChipSelect.bit() | Pin::Clock.bit()
    }

    fn sense(&mut self, pins: &Pins, observer: &mut Observer) {
        if self.reset.released(pins, 10 * MICROSECOND, observer) {
            self.restart(pins.now, observer);
        }
        if let Some(Word { is_data, byte }) = self.receiver.sense(pins, observer)
            && pins.is_high(Pin::Reset)
        {
            self.take(is_data, byte, pins.now, observer);
        }
    }

    fn stray_strobe(&mut self, pins: &Pins, observer: &mut Observer) {
        if !pins.is_high(Pin::ChipSelect)
            && let Some(Word { is_data, byte }) =
                self.receiver.shift(pins.is_high(Pin::SerialData).into(), pins)
        {
            self.take(is_data, byte, pins.now, observer);
        }
    }

    fn take(&mut self, is_data: bool, byte: u8, now: u64, observer: &mut Observer) {
        if (is_data || byte != 0) && !observer.require(now >= self.ready_at, Breach::WriteTooEarly) {
            return;
        }
        observer.record(is_data, byte);
        if !is_data {
            self.command = byte;
            self.parameters.clear();
            return self.execute(now, observer);
        }
        let length = sheet_value(self.command).map_or(0, <[u8]>::len);
        if observer.require(self.parameters.len() < length, Breach::InvalidCommand) {
            self.parameters.push(byte);
            if self.parameters.len() == length {
                self.modes.registers.insert(self.command, self.parameters.clone());
            }
        }
    }

    fn glass(&self, video: &[u8]) -> Appearance {
        let Some(outer_bits) = self.modes.outer_bits() else {
            return Appearance::Colors(vec![0xFF_FFFF; 320 * 240]);
        };
        let FramebufferLayout { bytes_per_pixel, stride, origin, channels, .. } = self.layout;
        // Per channel, what each stored value looks like after the video output and the panel.
        let looks = [0, 1, 2].map(|index| {
            let used = if self.modes.eight_colors { 1 } else { [outer_bits, 6, outer_bits][index] };
            let length = channels[index].length;
            let look = |value: u32| {
                widen(widen(value, length) >> (8 - used), used) ^ if self.modes.inverted { 255 } else { 0 }
            };
            (0..1 << length).map(look).collect::<Vec<u32>>()
        });
        let color = |pixel: usize| {
            let at = origin + pixel / 320 * stride + pixel % 320 * bytes_per_pixel;
            let stored = video[at..at + bytes_per_pixel]
                .iter()
                .rev()
                .fold(0, |all, &byte| all << 8 | usize::from(byte));
            channels
                .iter()
                .zip(&looks)
                .fold(0, |rgb, (channel, look)| rgb << 8 | look[stored >> channel.offset & (look.len() - 1)])
        };
        Appearance::Colors((0..320 * 240).map(color).collect())
    }

    fn settings(&self) -> String {
        format!("{:?}", self.modes)
    }
}
