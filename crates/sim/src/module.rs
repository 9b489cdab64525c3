//! What every simulated module is to its board, and what it shows.

use crate::observer::Observer;
use crate::pins::{Pin, Pins};

pub(super) const MICROSECOND: u64 = 1_000;
pub(super) const MILLISECOND: u64 = 1_000_000;

/// The ST7586S's bus, as its IF pins select it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interface {
    /// Parallel, written with /WR.
    Intel,
    /// Parallel, written with E.
    Motorola,
    /// Serial, with a pin for data or command.
    FourLine,
    /// Serial, in 9-bit words.
    ThreeLine,
}

/// One cell of a character module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cell {
    /// A glyph of the ROM.
    Rom(char),
    /// A glyph of CGRAM: eight rows of five dots.
    Custom([u8; 8]),
}

/// What a module shows, row by row from the top left.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Appearance {
    /// Character cells.
    Cells(Vec<Cell>),
    /// How hard each pixel is driven, 0 to 255. A lit pixel of an OLED is driven.
    Drive(Vec<u8>),
    /// 0xRRGGBB.
    Colors(Vec<u32>),
}

pub(super) trait Module: Send {
    /// The pins that are high while nothing drives them, by a pull-up or a strap.
    fn pulled_high(&self) -> u32;
    /// The pins in `pins.moved` have just changed.
    fn sense(&mut self, pins: &Pins, observer: &mut Observer);
    /// Acts as on a write strobe, or a clock edge, that the host never made.
    fn stray_strobe(&mut self, pins: &Pins, observer: &mut Observer);
    /// Takes a byte as if it had arrived whole.
    fn take(&mut self, is_data: bool, byte: u8, now: u64, observer: &mut Observer);
    /// What it shows. Only a module on a framebuffer looks at `video`.
    fn glass(&self, video: &[u8]) -> Appearance;
    /// Every setting that outlasts a frame, for comparing two states.
    fn settings(&self) -> String;

    /// The level to which it drives `pin` at present, if it does.
    fn output(&self, _pin: Pin, _pins: &Pins) -> Option<bool> {
        None
    }

    /// Whether a command's parameters arrive as data, or else as further commands.
    fn parameters_are_data(&self) -> bool {
        true
    }

    /// Whether it answers on an I2C bus by itself, without an expander.
    fn has_i2c(&self) -> bool {
        false
    }

    /// Answers a read on its own I2C.
    fn read_i2c(&mut self, _observer: &mut Observer) -> Option<u8> {
        None
    }

    /// Takes the rest of an SPI transfer at once, in `duration` from `pins.now`, if the byte before
    /// was clocked in without a breach. False asks for the edges.
    fn take_burst(&mut self, _bytes: &[u8], _duration: u64, _pins: &Pins, _observer: &mut Observer) -> bool {
        false
    }
}
