//! The keys of a display's table that say how it is refreshed, and what it starts with.

use std::ops::RangeInclusive;
use std::sync::Arc;
use std::time::Duration;

use lcdd_base::keywords;
use lcdd_base::table::{Field, Result, Table};
use lcdd_draw::canvas::color::Color;
use lcdd_draw::canvas::{Format, Size};
use lcdd_draw::font::bitmap::Face;
use lcdd_draw::{Depth, Medium, Painter};
use lcdd_pages::Screen;
use lcdd_panel::Panel;
use lcdd_panel::abilities::Abilities;
use lcdd_panel::convert::Dither;
use lcdd_panel::modules::Catalogue;

use crate::screensaver::{ScreensaverConfig, Style};
use crate::settings::{PERCENT, REFRESH_HZ, Settings, light_color};

/// The keys of [`DisplayConfig::read`], beside the panel's.
pub const KEYS: [&str; 14] = [
    "rotation",
    "format",
    "font",
    "heal_interval",
    "on_exit",
    "screensaver",
    "screensaver_style",
    "calibration",
    "power",
    "brightness",
    "backlight_color",
    "contrast",
    "refresh_hz",
    "dither",
];

const SECONDS: RangeInclusive<u32> = 0..=366 * 24 * 3600;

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

/// One display.
#[derive(Clone, Debug, PartialEq)]
pub struct DisplayConfig {
    /// Letters, digits and underscores.
    pub name: String,
    /// Its panel.
    pub panel: Panel,
    /// Quarter turns by which the picture is turned clockwise on the panel.
    pub quarter_turns: u32,
    /// The format of its surface.
    pub format: Format,
    /// Its default font.
    pub face: Face,
    /// How often it is healed.
    pub heal_interval: Option<Duration>,
    /// What it shows once the daemon has stopped.
    pub on_exit: OnExit,
    /// What spares its glass a still picture.
    pub screensaver: Option<ScreensaverConfig>,
    /// From a touch, as fractions of the device's range, to fractions of the unrotated panel.
    pub calibration: [f64; 6],
    /// What it starts with.
    pub settings: Settings,
}

/// Seconds, where 0 is never.
pub fn read_interval(table: &mut Table, key: &str, usual: u32) -> Result<Option<Duration>> {
    let seconds = table.optional(key, |field| field.number(SECONDS))?.unwrap_or(usual);
    Ok((seconds > 0).then(|| Duration::from_secs(seconds.into())))
}

fn read_settings(table: &mut Table, panel: &Panel) -> Result<Settings> {
    let abilities = panel.abilities();
    let idle_keys = [
        ("contrast", abilities.has_contrast, "no contrast setting in software"),
        ("brightness", abilities.has_backlight, "no `backlight` that lcdd controls"),
        ("backlight_color", abilities.has_colored_light, "no backlight with colours"),
    ];
    for (key, has_effect, lack) in idle_keys {
        if let Some(field) = table.peek(key).filter(|field| field.depth == 0 && !has_effect) {
            let warning = field.place.warning(format!("has no effect, as a {} has {lack}", panel.module()));
            table.warnings.push(warning);
        }
    }
    let color = |field: &Field| light_color(&field.text()?).map_err(|error| field.place.error(error));
    let has_cells = matches!(abilities.depth, Depth::Cells(_));
    Ok(Settings {
        power: table.optional("power", Field::boolean)?.unwrap_or(true),
        backlight: table.optional("brightness", |field| field.number(PERCENT))?.unwrap_or(100),
        backlight_color: table.optional("backlight_color", color)?.unwrap_or(Color::WHITE),
        contrast: table.optional("contrast", |field| field.number(PERCENT))?.unwrap_or(50),
        refresh_hz: table.optional("refresh_hz", |field| field.number(REFRESH_HZ))?.unwrap_or(30),
        dither: if has_cells {
            Dither::None
        } else {
            table.optional("dither", Field::keyword)?.unwrap_or(Dither::BlueNoise)
        },
    })
}

/// The first of `styles` is the usual one.
fn read_screensaver(table: &mut Table, styles: &[Style]) -> Result<Option<ScreensaverConfig>> {
    let style =
        table.optional("screensaver_style", |field| field.keyword_among(styles))?.unwrap_or(styles[0]);
    Ok(read_interval(table, "screensaver", 0)?.map(|allowed| ScreensaverConfig { allowed, style }))
}

impl DisplayConfig {
    /// Reads a display's table, over the defaults of its module. The front ends' keys stay in it.
    pub fn read(name: String, table: &mut Table, catalogue: &Catalogue) -> Result<Self> {
        let panel = Panel::read(table, catalogue)?;
        let Abilities { depth, keeps_picture, .. } = panel.abilities();
        let (heal_seconds, on_exit) = if keeps_picture { (0, OnExit::Keep) } else { (30, OnExit::Off) };
        let mut display = Self {
            name,
            quarter_turns: 0,
            format: depth.format(),
            face: Face::Lcd,
            heal_interval: read_interval(table, "heal_interval", heal_seconds)?,
            on_exit: table.optional("on_exit", Field::keyword)?.unwrap_or(on_exit),
            screensaver: None,
            calibration: [1.0, 0.0, 0.0, 0.0, 1.0, 0.0],
            settings: read_settings(table, &panel)?,
            panel,
        };
        if display.has_cells() { display.read_cell_keys(table) } else { display.read_pixel_keys(table) }?;
        Ok(display)
    }

    fn read_cell_keys(&mut self, table: &mut Table) -> Result<()> {
        table.optional("rotation", |field| {
            field.number_among(&[0]).map_err(|_| field.wrong("0; a character module cannot turn its letters"))
        })?;
        table.optional("format", |field| field.keyword_among(&[Format::Utf32]))?;
        self.screensaver = read_screensaver(table, &[Style::Blank])?;
        Ok(())
    }

    fn read_pixel_keys(&mut self, table: &mut Table) -> Result<()> {
        let formats = [Format::Gray8, Format::Rgb565, Format::Xrgb8888];
        self.quarter_turns =
            table.optional("rotation", |field| field.number_among(&[0, 90, 180, 270]))?.unwrap_or(0) / 90;
        self.format = table.optional("format", |field| field.keyword_among(&formats))?.unwrap_or(self.format);
        self.face = table.optional("font", Field::keyword)?.unwrap_or(self.face);
        self.screensaver = read_screensaver(table, &[Style::Invert, Style::Shift, Style::Blank])?;
        if let Some(field) = table.take("calibration") {
            self.calibration = field.array(Field::real)?;
        }
        Ok(())
    }

    /// The size of its canvas.
    pub fn size(&self) -> Size {
        self.panel.size().turned(self.quarter_turns)
    }

    /// Whether it is a character module.
    pub fn has_cells(&self) -> bool {
        self.format == Format::Utf32
    }

    /// Whether it shows colour.
    pub fn has_color(&self) -> bool {
        self.panel.abilities().has_color()
    }

    /// What the layout of pages has to know of it.
    pub fn screen(&self) -> Screen {
        let Abilities { depth, is_round, .. } = self.panel.abilities();
        Screen::new(self.base_painter(), depth, is_round)
    }

    /// Its canvas as a painter, without any client's glyphs.
    pub fn base_painter(&self) -> Painter {
        let medium = match self.panel.abilities().depth {
            Depth::Cells(rom) => Medium::Cells(rom),
            depth => Medium::Pixels { face: self.face, has_shades: depth != Depth::Monochrome },
        };
        let (ink, paper) = if self.panel.hardware.is_negative {
            (Color::WHITE, Color::BLACK)
        } else {
            (Color::BLACK, Color::WHITE)
        };
        let round_glass = self.panel.hardware.is_round.then(|| self.size());
        Painter {
            size: self.size(),
            medium,
            ink,
            paper,
            is_layer: false,
            round_glass,
            glyphs: Arc::default(),
        }
    }
}
