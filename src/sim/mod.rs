//! Simulated modules behind the port traits, written from the datasheets.
//!
//! A module here sees levels, edges and time, and nothing else. It takes no constant or helper
//! from the drivers, so that a mistake in one is not repeated in the other.

mod board;
mod hd44780;
mod masks;
mod observer;
mod pins;
mod ports;
mod receiver;
mod sbn1661;
mod st7586;
mod wintek;

pub use board::{Board, Fault, Tally};
pub use masks::Mask;
pub use observer::Breach;
pub use pins::Pin;
pub use ports::{Pace, Simulator};

use crate::wire::port::FramebufferLayout;
use observer::Observer;
use pins::Pins;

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

/// Which module to simulate.
#[derive(Clone, Copy, Debug)]
pub enum Model {
    /// One or two HD44780s.
    Character(CharacterModule),
    /// Two SBN1661Gs. A mirrored one has its segments wired from the far end.
    Wg12232a([bool; 2]),
    /// An ST7586S.
    Wo24064b(Interface),
    /// The TFT, and the framebuffer that feeds it.
    WmF3224v4(FramebufferLayout),
}

/// What is soldered where.
#[derive(Clone, Debug)]
pub struct Harness {
    /// The module.
    pub model: Model,
    /// The module pin that each GPIO line reaches.
    pub lines: Vec<(u32, Pin)>,
    /// The module pin that each output of a backpack reaches, if there is a backpack.
    pub backpack: Option<[Option<Pin>; 8]>,
    /// The address at which a PCF8574 answers, and its bus's clock rate.
    pub i2c: Option<(u16, u32)>,
    /// Whether a low level on [`Pin::Backlight`] lights it.
    pub backlight_active_low: bool,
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
pub enum Glass {
    /// Character cells.
    Cells(Vec<Cell>),
    /// How hard each pixel is driven, 0 to 255. A lit pixel of an OLED is driven.
    Drive(Vec<u8>),
    /// 0xRRGGBB.
    Colors(Vec<u32>),
}

trait Module: Send {
    /// The pins that are high while nothing drives them, by a pull-up or a strap.
    fn pulled_high(&self) -> u32;
    /// The pins in `pins.moved` have just changed.
    fn sense(&mut self, pins: &Pins, observer: &mut Observer);
    /// Acts as on a write strobe, or a clock edge, that the host never made.
    fn stray_strobe(&mut self, pins: &Pins, observer: &mut Observer);
    /// Takes a byte as if it had arrived whole.
    fn take(&mut self, is_data: bool, byte: u8, now: u64, observer: &mut Observer);
    /// What it shows. Only the TFT looks at `video`.
    fn glass(&self, video: &[u8]) -> Glass;
    /// Every setting that outlasts a frame, for comparing two states.
    fn settings(&self) -> String;
}

impl Model {
    /// The module as it is when power arrives at `now`.
    fn power_up(self, now: u64, random: &mut fastrand::Rng) -> Box<dyn Module> {
        match self {
            Self::Character(module) => Box::new(hd44780::Module::new(module, now, random)),
            Self::Wg12232a(mirrored) => Box::new(sbn1661::Module::new(mirrored, random)),
            Self::Wo24064b(interface) => Box::new(st7586::Module::new(interface, now, random)),
            Self::WmF3224v4(layout) => Box::new(wintek::Module::new(layout, now)),
        }
    }
}

const MICROSECOND: u64 = 1_000;
const MILLISECOND: u64 = 1_000_000;
