//! What a chip's driver does, and the parts that the families build theirs from.

mod contrast;
mod pixel_memory;
mod windowed;
mod wire;

pub use contrast::Contrast;
pub use pixel_memory::{PixelMemory, read_console};
pub use windowed::{Addressing, WindowedRam};
pub use wire::{Command, Framing, ResetLine, Step, Wire};

use std::time::Duration;

use lcdd_draw::canvas::Damage;
use lcdd_wire::bus::Bus;
use lcdd_wire::port::Result;

/// How much of the wire's time a stage of healing aims at. A change waits at most one stage.
pub const HEALING_STAGE: Duration = Duration::from_millis(12);

/// A custom glyph of a character module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CustomGlyph {
    /// What it stands for.
    pub character: char,
    /// Eight rows of five dots, the leftmost in bit 4.
    pub rows: [u8; 8],
}

/// What codes 0 to 7 show on one controller of a character module.
pub type Slots = [Option<CustomGlyph>; 8];

/// A picture in a panel's own form.
#[derive(Clone, Debug, Default)]
pub struct Frame {
    /// ROM codes or packed pixels, row by row.
    pub bytes: Vec<u8>,
    /// Where `bytes` may differ from the last frame that was shown. Its columns are the bytes of a row.
    pub unsent: Damage,
    /// The custom glyphs of a character module.
    pub glyphs: Slots,
    /// Those of a 40x4's second controller.
    pub second_glyphs: Slots,
}

impl Frame {
    /// The custom glyphs of one controller.
    pub fn slots(&self, chip: usize) -> &Slots {
        if chip == 0 { &self.glyphs } else { &self.second_glyphs }
    }
}

/// How a healing goes on after one of its stages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Healing {
    /// With the next stage, no sooner than this. Frames may be shown meanwhile.
    After(Duration),
    /// It is complete.
    Done,
}

impl Healing {
    /// The next stage may follow at once.
    pub const GOES_ON: Self = Self::After(Duration::ZERO);
}

/// A chip's driver. After an error its state is unknown: drop it, and open a new one.
pub trait Controller: Send {
    /// Resets the panel and powers it up as its datasheet says, and shows `frame`.
    fn start(&mut self, frame: &Frame) -> Result<()>;

    /// Sends what differs from the last frame. It need not look outside [`Frame::unsent`].
    fn show(&mut self, frame: &Frame) -> Result<()>;

    /// Does one stage, counted from 0, of bringing the panel from any state, sleep included, to
    /// showing `frame`. A healthy panel never blanks or flickers.
    fn heal(&mut self, stage: usize, frame: &Frame) -> Result<Healing>;

    /// Whether a slow chip is still bringing the last frame to the glass. It does not wait, and until it
    /// says no, nothing else is called. The call that finds the chip ready may finish the refresh.
    fn is_busy(&mut self) -> Result<bool> {
        Ok(false)
    }

    /// Switches the panel off until the next healing.
    fn sleep(&mut self) -> Result<()>;

    /// Chooses the contrast, 0 to 100, on a chip that has one. It sends nothing.
    fn choose_contrast(&mut self, _percent: u32) {}

    /// Sends the chosen contrast to a panel that is awake.
    fn send_contrast(&mut self) -> Result<()> {
        Ok(())
    }

    /// Its bus, if it has one.
    fn bus(&mut self) -> Option<&mut dyn Bus>;

    /// The command and data bytes sent since the last call.
    fn take_bytes_sent(&mut self) -> u64;
}
