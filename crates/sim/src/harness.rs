//! Which module is simulated, and what is soldered where.

use lcdd_wire::port::FramebufferLayout;

use crate::character::{self, CharacterModule, Kind};
use crate::companion::Companion;
use crate::expander::Expander;
use crate::module::{Interface, Module};
use crate::pins::Pin;
use crate::product::Product;
use crate::{framebuffer, sbn1661, st7586, wintek};

/// Which module to simulate.
#[derive(Clone, Copy, Debug)]
pub enum Model {
    /// One or two HD44780s.
    Character(CharacterModule),
    /// An AIP31068, on its own I2C.
    Aip31068(CharacterModule),
    /// An ST7032, on its own I2C.
    St7032(CharacterModule),
    /// A WS0010. Its function set picks the font, so the module's mask is not used.
    Ws0010(CharacterModule),
    /// Two SBN1661Gs. A mirrored one has its segments wired from the far end.
    Wg12232a([bool; 2]),
    /// An ST7586S.
    Wo24064b(Interface),
    /// The TFT, and the framebuffer that feeds it.
    WmF3224v4(FramebufferLayout),
    /// A page, gray or colour chip with its glass: on I2C if the harness has one, else on 4-line SPI.
    Panel(Product),
    /// A panel that shows its framebuffer.
    Framebuffer(FramebufferLayout),
}

impl Model {
    /// The module as it is when power arrives at `now`.
    pub(super) fn power_up(self, now: u64, random: &mut fastrand::Rng) -> Box<dyn Module> {
        let mut text = |kind, module| Box::new(character::Module::new(kind, module, now, random));
        match self {
            Self::Character(module) => text(Kind::Hd44780, module),
            Self::Aip31068(module) => text(Kind::Aip31068, module),
            Self::St7032(module) => text(Kind::St7032, module),
            Self::Ws0010(module) => text(Kind::Ws0010, module),
            Self::Wg12232a(mirrored) => Box::new(sbn1661::Module::new(mirrored, random)),
            Self::Wo24064b(interface) => Box::new(st7586::Module::new(interface, now, random)),
            Self::WmF3224v4(layout) => Box::new(wintek::Module::new(layout, now)),
            Self::Panel(product) => product.power_up(now, random),
            Self::Framebuffer(layout) => Box::new(framebuffer::Screen(layout)),
        }
    }

    /// The layout of the framebuffer that feeds it, if one does.
    pub fn framebuffer(self) -> Option<FramebufferLayout> {
        match self {
            Self::WmF3224v4(layout) | Self::Framebuffer(layout) => Some(layout),
            _ => None,
        }
    }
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
    /// The chip on the backpack.
    pub expander: Expander,
    /// The address at which the expander or the module itself answers, and the bus's clock rate.
    pub i2c: Option<(u16, u32)>,
    /// Further chips on the I2C bus.
    pub companions: Vec<Companion>,
    /// Whether a low level on [`Pin::Backlight`] lights it.
    pub backlight_active_low: bool,
    /// spidev's `bufsiz`.
    pub spi_buffer: usize,
}

impl Harness {
    /// `model` on the SPI bus, with nothing else wired.
    pub fn new(model: Model) -> Self {
        Self {
            model,
            lines: Vec::new(),
            backpack: None,
            expander: Expander::Latch,
            i2c: None,
            companions: Vec::new(),
            backlight_active_low: false,
            spi_buffer: 4096,
        }
    }

    pub(super) fn has_expander(&self) -> bool {
        self.backpack.is_some() || self.expander != Expander::Latch
    }
}
