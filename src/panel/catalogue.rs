//! The modules that lcdd knows. A new module on a known controller is one more entry in [`MODULES`].

use crate::panel::controller::st7586::Glass;
use crate::scene::canvas::Size;
use crate::scene::font::bitmap::Face;
use crate::scene::font::rom::Rom;

keywords! {
    /// How a module is attached.
    pub enum BusKind {
        /// Data lines and a strobe on GPIO.
        Parallel = "parallel" | "gpio",
        /// A PCF8574 backpack.
        I2c = "i2c",
        /// A 74HC595 backpack.
        Spi = "spi",
        /// SPI with a line for data or command.
        Spi4 = "spi4",
        /// Serial, in 9-bit words.
        Spi3 = "spi3",
        /// Parallel, written with /WR.
        Intel = "8080",
        /// Parallel, written with E.
        Motorola = "6800",
    }
}

/// What a GPIO line, or a pin of the SPI or I2C header, is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is named after its key in `pins`")]
pub enum Role {
    Rs,
    Rw,
    E,
    E2,
    A0,
    Cs1,
    Cs2,
    Reset,
    Dc,
    Wr,
    Rd,
    Cs,
    Scl,
    Sdi,
    /// DB0 to DB7.
    Data(u8),
    Backlight,
}

impl Role {
    /// Its key in `pins`.
    pub fn key(self) -> String {
        match self {
            Self::Data(_) => "data".to_owned(),
            _ => format!("{self:?}").to_lowercase(),
        }
    }
}

/// The pins that one bus of one controller takes.
#[derive(Clone, Copy, Debug)]
pub struct Attachment {
    /// The bus.
    pub bus: BusKind,
    /// Pins that must be given.
    pub required: &'static [Role],
    /// Pins that may be tied off instead.
    pub optional: &'static [Role],
    /// How many data lines there may be, if there are any.
    pub data_widths: &'static [usize],
}

const fn on(
    bus: BusKind,
    required: &'static [Role],
    optional: &'static [Role],
    data_widths: &'static [usize],
) -> Attachment {
    Attachment { bus, required, optional, data_widths }
}

/// A controller, with what a module's sheet says of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Chip {
    /// With the ROM that the module has unless its part number says otherwise.
    Hd44780(Rom),
    /// Two side by side.
    Sbn1661,
    /// With its four-gray settings, and the frame rates for monochrome.
    St7586(Glass, [u8; 4]),
    /// The unnamed controller of Wintek's TFT.
    Wintek,
}

impl Chip {
    /// The buses that it can be on.
    pub fn attachments(self) -> &'static [Attachment] {
        use BusKind::{I2c, Intel, Motorola, Parallel, Spi, Spi3, Spi4};
        use Role::{A0, Cs, Cs1, Cs2, Dc, E, E2, Rd, Reset, Rs, Rw, Scl, Sdi, Wr};
        match self {
            Self::Hd44780(_) => {
                const {
                    &[
                        on(Parallel, &[Rs, E], &[Rw, E2], &[4, 8]),
                        on(I2c, &[], &[], &[]),
                        on(Spi, &[], &[], &[]),
                    ]
                }
            }
            Self::Sbn1661 => const { &[on(Parallel, &[A0, Cs1, Cs2], &[Reset, Rw], &[8])] },
            Self::St7586(..) => {
                const {
                    &[
                        on(Spi4, &[Dc], &[Reset], &[]),
                        on(Spi3, &[], &[Reset], &[]),
                        on(Intel, &[A0, Wr], &[Reset, Cs, Rd], &[8]),
                        on(Motorola, &[A0, E], &[Reset, Cs, Rw], &[8]),
                    ]
                }
            }
            Self::Wintek => const { &[on(Spi3, &[], &[Reset, Cs, Scl, Sdi], &[])] },
        }
    }
}

/// A kind of module.
#[derive(Debug, PartialEq, Eq)]
pub struct Module {
    /// Its part number, without the suffix.
    pub name: &'static str,
    /// Its controller.
    pub chip: Chip,
    /// In cells or pixels. None if the configuration must say.
    pub size: Option<Size>,
    /// Light on dark, unless its part number says otherwise.
    pub is_negative: bool,
    /// The default font, on pixels.
    pub face: Face,
    /// The default refresh rate.
    pub refresh_hz: u32,
    /// How long its sheet allows a still picture, or 0 for no limit.
    pub screensaver_seconds: u32,
}

const CHARACTER: Module = Module {
    name: "HD44780",
    chip: Chip::Hd44780(Rom::A00),
    size: None,
    is_negative: false,
    face: Face::Lcd,
    refresh_hz: 30,
    screensaver_seconds: 0,
};

const fn size(width: usize, height: usize) -> Option<Size> {
    Some(Size { width, height })
}

/// The initialisation of the WO24064B's sheet.
const WO24064B_GLASS: Glass = Glass {
    columns: 80,
    rows: 64,
    origin: (48, 96),
    scan_direction: 0xC8,
    vop: [135, 0xA1, 185], // 9.0 V, the sheet's 10.04 V, and 11.0 V
    bias: 5,
    booster: [5, 7],
    divider: 1,
    is_gray: true,
    // The sheet has no gray mode. These are its monochrome rates, with the warmest band a little faster.
    frame_rates: [0x06, 0x0B, 0x0D, 0x12],
};

/// Every module.
pub const MODULES: [Module; 6] = [
    Module { name: "WH0802A", chip: Chip::Hd44780(Rom::Cyrillic), size: size(8, 2), ..CHARACTER },
    Module { name: "WH2004A", size: size(20, 4), is_negative: true, ..CHARACTER },
    CHARACTER,
    Module { name: "WG12232A", chip: Chip::Sbn1661, size: size(122, 32), ..CHARACTER },
    Module {
        name: "WO24064B",
        chip: Chip::St7586(WO24064B_GLASS, [0x06, 0x0B, 0x0D, 0x10]),
        size: size(240, 64),
        screensaver_seconds: 30 * 60,
        ..CHARACTER
    },
    Module {
        name: "WM-F3224V4",
        chip: Chip::Wintek,
        size: size(320, 240),
        is_negative: true,
        face: Face::Huge,
        refresh_hz: 60,
        screensaver_seconds: 60 * 60,
    },
];

/// A module, with what the suffix of its part number says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Part {
    /// The module.
    pub module: &'static Module,
    /// The polarity.
    pub is_negative: bool,
    /// The ROM, if the suffix names one.
    pub rom: Option<Rom>,
}

impl Part {
    /// Reads a part number as printed, in any letter case.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.to_uppercase().replace(['‐', '‑', '–', '—', '_'], "-").replace([' ', '#'], "");
        MODULES.iter().find_map(|module| {
            // For the TFT, the part before the first dash is only the maker's prefix, but it is enough.
            let whole = if module.name.split('-').next() == Some(&text) { module.name } else { &text };
            let suffix =
                whole.strip_prefix(module.name).filter(|rest| rest.is_empty() || rest.starts_with('-'))?;
            let mut groups = suffix.split('-').skip(1).filter(|_| module.chip != Chip::Wintek);
            let (mut is_negative, mut rom) = (module.is_negative, None);
            for group in &mut groups {
                // Winstar's three letters are the backlight, the LCD mode and the polariser. Two are the ROM.
                match group.as_bytes() {
                    [b'J', b'T' | b'S' | b'P', ..] if group.len() == 2 => rom = Some(Rom::A00),
                    [b'C', b'T' | b'S' | b'P', ..] if group.len() == 2 => rom = Some(Rom::Cyrillic),
                    [_, mode, _] if b"NLIUMVTDKECA".contains(mode) => is_negative = true,
                    [_, mode, _] if b"BHGYFS".contains(mode) => is_negative = false,
                    _ => {}
                }
            }
            Some(Self { module, is_negative, rom })
        })
    }
}
