//! The configuration, from files as people type them to values that are known to be valid.

mod backpack;
mod display;
mod files;
mod link;

pub use link::{Link, Pins, Resource};

use std::path::{Path, PathBuf};
use std::time::Duration;

pub use crate::base::table::ConfigError;
use crate::base::table::{Field, Result, Table};
use crate::front::lcdproc::LcdprocConfig;
use crate::panel::catalogue::{BusKind, Module};
use crate::panel::controller::hd44780::{Geometry, Waits};
use crate::panel::controller::st7586::Glass;
use crate::panel::convert::Dither;
use crate::scene::canvas::{Format, Size};
use crate::scene::draw::scale::Fit;
use crate::scene::font::bitmap::Face;
use crate::scene::font::rom::Rom;
use crate::wire::port::Pwm;

/// Where the configuration is unless `--config` says otherwise.
pub const DEFAULT_PATH: &str = "/etc/lcdd/lcdd.toml";
/// The refresh rates that a display can have.
pub const REFRESH_HZ: std::ops::RangeInclusive<u32> = 1..=240;

keywords! {
    /// What a panel shows once the daemon has stopped.
    pub enum OnExit {
        /// Nothing: it is switched off, with its backlight.
        Off = "off",
        /// Blank paper.
        Clear = "clear",
        /// The last picture.
        Keep = "keep",
    }
}

/// The controller of a display, and its settings.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Panel {
    /// A character module.
    Hd44780 {
        /// Its cells.
        geometry: Geometry,
        /// Its ROM.
        rom: Rom,
        /// How long it takes.
        waits: Waits,
    },
    /// Two SBN1661G.
    Sbn1661 {
        /// Which halves are wired from the far end.
        mirrored: [bool; 2],
    },
    /// An ST7586S.
    St7586 {
        /// Its settings.
        glass: Glass,
        /// How its two or four levels look, darkest first.
        levels: Vec<u8>,
    },
    /// The TFT.
    Wintek {
        /// The framebuffer of the DPI output.
        framebuffer: PathBuf,
        /// Whether the panel takes 18 bits a pixel, or 16.
        is_18_bit: bool,
        /// SPI mode 3, or 0.
        clock_idles_high: bool,
        /// Whether to keep the text console off the framebuffer.
        hide_console: bool,
    },
}

/// What switches or dims the backlight.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Backlight {
    /// A GPIO line.
    Pin {
        /// Its offset.
        line: u32,
        /// Whether a low level lights it.
        active_low: bool,
    },
    /// A PWM output.
    Pwm(Pwm),
    /// A light under /sys/class/backlight.
    Kernel(String),
    /// An output of the backpack.
    Backpack,
}

/// One display.
#[derive(Clone, Debug, PartialEq)]
pub struct DisplayConfig {
    /// Letters, digits and underscores.
    pub name: String,
    /// Its entry in the catalogue.
    pub module: &'static Module,
    /// Its controller.
    pub panel: Panel,
    /// In cells or pixels, before rotation.
    pub native_size: Size,
    /// Light on dark.
    pub is_negative: bool,
    /// Its bus, as the configuration names it.
    pub bus: BusKind,
    /// Its bus, as it is opened.
    pub link: Link,
    /// Every GPIO line that it takes.
    pub pins: Pins,
    /// A path or a label. None is the Pi's header.
    pub gpiochip: Option<String>,
    /// The most that the bus is to run at.
    pub speed_hz: Option<u32>,
    /// Its backlight, if lcdd controls one.
    pub backlight: Option<Backlight>,
    /// Frames a second.
    pub refresh_hz: u32,
    /// Quarter turns by which the picture is turned clockwise on the panel.
    pub quarter_turns: u32,
    /// How often it is healed.
    pub heal_interval: Option<Duration>,
    /// What it shows once the daemon has stopped.
    pub on_exit: OnExit,
    /// The format of its surface.
    pub format: Format,
    /// How it dithers at first.
    pub dither: Dither,
    /// Whether it is on at first.
    pub power: bool,
    /// Its backlight at first, in percent.
    pub brightness: u32,
    /// Its contrast at first, in percent.
    pub contrast: u32,
    /// Its default font.
    pub face: Face,
    /// How long a picture may stay still.
    pub screensaver: Option<Duration>,
    /// A framebuffer to follow.
    pub mirror: Option<(PathBuf, Fit)>,
    /// Where to serve LCDproc clients.
    pub lcdproc: Option<LcdprocConfig>,
    /// The paths or names of its input devices.
    pub input: Vec<String>,
    /// From a touch, as fractions of the device's range, to fractions of the unrotated panel.
    pub calibration: [f64; 6],
}

impl DisplayConfig {
    /// The size of its canvas.
    pub fn size(&self) -> Size {
        let Size { width, height } = self.native_size;
        if self.quarter_turns % 2 == 1 { Size { width: height, height: width } } else { self.native_size }
    }

    /// Whether it shows colour.
    pub fn has_color(&self) -> bool {
        matches!(self.panel, Panel::Wintek { .. })
    }

    /// Whether software sets its contrast.
    pub fn has_contrast(&self) -> bool {
        matches!(self.panel, Panel::St7586 { .. })
    }

    /// Whether it is a character module.
    pub fn has_cells(&self) -> bool {
        self.format == Format::Utf32
    }
}

/// All of the configuration.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Config {
    /// In the order of their names.
    pub displays: Vec<DisplayConfig>,
    /// Settings that are valid but have no effect.
    pub warnings: Vec<String>,
}

impl Config {
    /// Reads `path`, then `conf.d/*.toml` beside it. Only the default file may be missing.
    pub fn load(path: &Path) -> Result<Self> {
        Self::from_texts(&files::read_all(path)?)
    }

    /// Reads files that are given as their names and contents. A later one overrides an earlier.
    pub fn from_texts(texts: &[(String, String)]) -> Result<Self> {
        let mut root = files::merge(texts)?;
        let displays = root.take("display").map(Field::table).transpose()?;
        root.finish()?;
        let mut config = Self::default();
        let mut taken: Vec<(Resource, String)> = Vec::new();
        for (name, field) in displays.into_iter().flat_map(Table::into_entries) {
            let place = field.place.clone();
            let display = display::read(name, field, &mut config.warnings)?;
            for (resource, key) in display.resources() {
                let user = place.child(&key);
                if let Some((_, first)) = taken.iter().find(|(other, _)| other.collides_with(&resource)) {
                    return Err(user.error(format!("{resource} is used twice: here, and by {first}")));
                }
                taken.push((resource, user.to_string()));
            }
            config.displays.push(display);
        }
        Ok(config)
    }
}
