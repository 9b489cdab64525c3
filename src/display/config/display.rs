//! One `[display.NAME]` table.

use std::time::Duration;

use super::link::{self, line_for};
use super::{Backlight, DisplayConfig, OnExit, Panel, REFRESH_HZ, Result};
use crate::base::name::{LONGEST_NAME, is_valid_name};
use crate::base::table::{Field, Table, nearest};
use crate::front::lcdproc::LcdprocConfig;
use crate::panel::catalogue::{BusKind, Chip, MODULES, Part, Role};
use crate::panel::controller::hd44780::{Geometry, Waits};
use crate::panel::controller::st7586::{FASTEST_SERIAL_HZ, Glass};
use crate::panel::convert::Dither;
use crate::scene::canvas::{Format, Size};
use crate::scene::draw::scale::Fit;
use crate::scene::font::rom::Rom;

const A_YEAR: u32 = 366 * 24 * 3600;

keywords! {
    /// Which way round a panel shows text.
    pub enum Polarity {
        /// Dark on light.
        Positive = "positive",
        /// Light on dark.
        Negative = "negative",
    }
}

keywords! {
    /// How the single row of a 16x1 is addressed.
    pub enum Layout {
        /// Its right half is the controller's second line.
        Split = "split",
        /// It is one line.
        Linear = "linear",
    }
}

fn read_part(table: &mut Table) -> Result<Part> {
    let names = MODULES.iter().map(|module| module.name);
    let valid = format!("one of {}", names.clone().collect::<Vec<_>>().join(", "));
    let field = table.require("module", &valid)?;
    let text = field.text()?.to_uppercase();
    Part::parse(&text).ok_or_else(|| match nearest(text.split('-').next().unwrap_or(&text), names) {
        Some(name) => field.wrong(format!("{valid}; did you mean {name}?")),
        None => field.wrong(format!("{valid}; any character module is an HD44780 with `columns` and `rows`")),
    })
}

fn read_hd44780(table: &mut Table, part: Part, rom: Rom) -> Result<(Panel, Size)> {
    let size = match part.module.size {
        Some(size) => size,
        None => Size {
            width: table.require("columns", "the number of cells across")?.number(1..=40)? as usize,
            height: table.require("rows", "the number of rows: 1, 2 or 4")?.number_among(&[1, 2, 4])?
                as usize,
        },
    };
    let layout = if size.height == 1 && size.width % 2 == 0 {
        table.optional("layout", Field::keyword)?
    } else {
        None
    };
    let split =
        layout.map_or(size == Size { width: 16, height: 1 }, |layout: Layout| layout == Layout::Split);
    let mut wait = |key: &str, least: u32, default: Duration| {
        table
            .optional(key, |field| field.number(least..=100_000))
            .map(|given| given.map_or(default, |us| Duration::from_micros(us.into())))
    };
    let defaults = Waits::default();
    let waits = Waits {
        instruction: wait("instruction_wait_us", 37, defaults.instruction)?,
        clear: wait("clear_wait_us", 1520, defaults.clear)?,
    };
    let rom = table.optional("rom", Field::keyword)?.or(part.rom).unwrap_or(rom);
    Ok((
        Panel::Hd44780 { geometry: Geometry { columns: size.width, rows: size.height, split }, rom, waits },
        size,
    ))
}

fn read_st7586(table: &mut Table, gray: Glass, monochrome_rates: [u8; 4]) -> Result<Panel> {
    let is_gray = table.optional("depth", |field| field.number_among(&[1, 2]))? != Some(1);
    let mut levels = [0, 85, 170, 255];
    if let Some(field) = table.take("levels") {
        let out_of_order = field.place.error("the four levels must rise, as in [0, 85, 170, 255]");
        levels = field.array(|level| level.number(0..=255).map(|level| level as u8))?;
        if !levels.is_sorted_by(|darker, lighter| darker < lighter) {
            return Err(out_of_order);
        }
    }
    let rates = table
        .take("frame_rates")
        .map(|field| field.array(|code| code.number(0..=31).map(|code| code as u8)))
        .transpose()?;
    let frame_rates = rates.unwrap_or(if is_gray { gray.frame_rates } else { monochrome_rates });
    Ok(Panel::St7586 {
        glass: Glass { is_gray, frame_rates, ..gray },
        levels: if is_gray { levels.to_vec() } else { vec![0, 255] },
    })
}

fn read_panel(table: &mut Table, part: Part) -> Result<(Panel, Size)> {
    let panel = match part.module.chip {
        Chip::Hd44780(rom) => return read_hd44780(table, part, rom),
        Chip::Sbn1661 => Panel::Sbn1661 {
            mirrored: table.take("mirrored").map_or(Ok([false; 2]), |field| field.array(Field::boolean))?,
        },
        Chip::St7586(gray, monochrome_rates) => read_st7586(table, gray, monochrome_rates)?,
        Chip::Wintek => Panel::Wintek {
            framebuffer: table
                .require("framebuffer", "the framebuffer of the DPI output, such as \"/dev/fb0\"")?
                .path()?,
            is_18_bit: table.optional("color_bits", |field| field.number_among(&[16, 18]))? == Some(18),
            clock_idles_high: table.optional("spi_mode", |field| field.number_among(&[0, 3]))? != Some(0),
            hide_console: table.optional("hide_console", Field::boolean)?.unwrap_or(true),
        },
    };
    Ok((panel, part.module.size.unwrap_or(Size { width: 1, height: 1 })))
}

fn fastest_hz(chip: Chip, bus: BusKind) -> u32 {
    match (chip, bus) {
        (_, BusKind::I2c) => 1_000_000,
        // One byte, which is how long E is high, must last 500 ns and leave the cycle its 1200.
        (_, BusKind::Spi) => 10_000_000,
        (Chip::St7586(..), BusKind::Spi3 | BusKind::Spi4) => FASTEST_SERIAL_HZ,
        _ => 15_000_000,
    }
}

/// Seconds, where 0 is never.
fn interval(table: &mut Table, key: &str, default: u32) -> Result<Option<Duration>> {
    let seconds = table.optional(key, |field| field.number(0..=A_YEAR))?;
    Ok(Some(Duration::from_secs(seconds.unwrap_or(default).into())).filter(|interval| !interval.is_zero()))
}

/// A 40x4 has two controllers and needs a second strobe; no other module has a use for one.
fn check_second_strobe(table: &Table, display: &DisplayConfig) -> Result<()> {
    let Panel::Hd44780 { geometry, .. } = display.panel else { return Ok(()) };
    let (key, has_e2) =
        display.link.backpack().map_or(("pins.e2", line_for(&display.pins, Role::E2).is_some()), |map| {
            ("backpack.e2", map.e2.is_some())
        });
    match (geometry.chips() > 1, has_e2) {
        (true, false) => Err(table
            .place
            .child(key)
            .error("missing; a module of more than 80 cells has a second controller with its own E")),
        (false, true) => {
            Err(table.place.child(key).error("only a module of more than 80 cells has a second E"))
        }
        _ => Ok(()),
    }
}

fn read_pixel_keys(table: &mut Table, display: &mut DisplayConfig) -> Result<()> {
    let default = if display.module.chip == Chip::Wintek { Format::Xrgb8888 } else { Format::Gray8 };
    display.format = table
        .optional("format", |field| field.keyword_among(&[Format::Gray8, Format::Rgb565, Format::Xrgb8888]))?
        .unwrap_or(default);
    display.dither = table.optional("dither", Field::keyword)?.unwrap_or(display.dither);
    display.face = table.optional("font", Field::keyword)?.unwrap_or(display.face);
    display.screensaver = interval(table, "screensaver", display.module.screensaver_seconds)?;
    if let Some(device) = table.optional("mirror", Field::path)? {
        if matches!(&display.panel, Panel::Wintek { framebuffer, .. } if *framebuffer == device) {
            return Err(table
                .place
                .child("mirror")
                .error("a display cannot follow the framebuffer that it draws on"));
        }
        display.mirror =
            Some((device, table.optional("mirror_fit", Field::keyword)?.unwrap_or(Fit::Contain)));
    }
    display.calibration =
        table.take("calibration").map_or(Ok(display.calibration), |field| field.array(Field::real))?;
    Ok(())
}

pub(super) fn read(name: String, field: Field, warnings: &mut Vec<String>) -> Result<DisplayConfig> {
    if !field.is_table() {
        return Err(field.place.error("a display needs a name in its heading, as in [display.front]"));
    }
    if !is_valid_name(&name) {
        return Err(field
            .place
            .error(format!("a name is 1 to {LONGEST_NAME} ASCII letters, digits and underscores")));
    }
    let mut table = field.table()?;
    let part = read_part(&mut table)?;
    let (module, has_cells) = (part.module, matches!(part.module.chip, Chip::Hd44780(_)));
    let (panel, native_size) = read_panel(&mut table, part)?;
    let (bus, link, mut pins) = link::read(&mut table, module.chip)?;
    let on_backpack = link.backpack().and_then(|map| map.backlight).map(|_| Backlight::Backpack);
    let backlight = table.take("backlight").map(link::read_backlight).transpose()?.or(on_backpack);
    if let Some(Backlight::Pin { line, .. }) = backlight {
        pins.push((Role::Backlight, line));
    }
    let rotation = table.optional("rotation", |field| match has_cells {
        true => {
            field.number_among(&[0]).map_err(|_| field.wrong("0; a character module cannot turn its letters"))
        }
        false => field.number_among(&[0, 90, 180, 270]),
    })?;
    let contrast = table.optional("contrast", |field| {
        if !matches!(module.chip, Chip::St7586(..)) {
            warnings.push(format!(
                "{}: has no effect, as a {} has no contrast setting in software",
                field.place, module.name
            ));
        }
        field.number(0..=100)
    })?;
    let mut display = DisplayConfig {
        name,
        module,
        panel,
        native_size,
        is_negative: table
            .optional("polarity", Field::keyword)?
            .map_or(part.is_negative, |polarity: Polarity| polarity == Polarity::Negative),
        bus,
        link,
        pins,
        gpiochip: table.optional("gpiochip", Field::text)?,
        speed_hz: table.optional("speed_hz", |field| field.number(10_000..=fastest_hz(module.chip, bus)))?,
        backlight,
        refresh_hz: table
            .optional("refresh_hz", |field| field.number(REFRESH_HZ))?
            .unwrap_or(module.refresh_hz),
        quarter_turns: rotation.unwrap_or(0) / 90,
        heal_interval: interval(&mut table, "heal_interval", 30)?,
        on_exit: table.optional("on_exit", Field::keyword)?.unwrap_or(OnExit::Off),
        format: Format::Utf32,
        dither: if has_cells { Dither::None } else { Dither::BlueNoise },
        power: table.optional("power", Field::boolean)?.unwrap_or(true),
        brightness: table.optional("brightness", |field| field.number(0..=100))?.unwrap_or(100),
        contrast: contrast.unwrap_or(50),
        face: module.face,
        screensaver: None,
        mirror: None,
        lcdproc: LcdprocConfig::read(&mut table)?,
        input: table
            .take("input")
            .map_or_else(Vec::new, Field::items)
            .iter()
            .map(Field::text)
            .collect::<Result<_>>()?,
        calibration: [1.0, 0.0, 0.0, 0.0, 1.0, 0.0],
    };
    if has_cells {
        table.optional("format", |field| field.keyword_among(&[Format::Utf32]))?;
    } else {
        read_pixel_keys(&mut table, &mut display)?;
    }
    check_second_strobe(&table, &display)?;
    table.finish().map(|()| display)
}
