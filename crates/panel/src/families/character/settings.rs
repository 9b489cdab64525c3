//! The keys of a character module.

use std::time::Duration;

use lcdd_base::keywords;
use lcdd_base::table::{Field, Result, Table};
use lcdd_draw::font::rom::Rom;
use lcdd_wire::header;

use super::backpack::{Backpack, Chip};
use super::dialect::{Dialect, Supply};
use super::driver::Waits;
use super::geometry::Geometry;
use crate::controller::Contrast;
use crate::link::{Attachment, BusKind, Link, Role, Route};

/// The chips, in the order in which [`Settings::read`] counts them.
pub const CHIPS: [&str; 4] = ["HD44780", "AIP31068", "ST7032", "WS0010"];

/// A PCF8574 or an MCP expander, then a PCF8574A.
const BACKPACK_ADDRESSES: [u16; 16] =
    [0x27, 0x3F, 0x20, 0x21, 0x22, 0x23, 0x24, 0x25, 0x26, 0x38, 0x39, 0x3A, 0x3B, 0x3C, 0x3D, 0x3E];
const WITH_PARALLEL_PINS: [Attachment; 3] = [
    Attachment {
        required: &[Role::Rs, Role::E],
        optional: &[Role::Rw, Role::E2],
        data_widths: &[4, 8],
        ..Attachment::on(BusKind::Parallel)
    },
    Attachment { addresses: &BACKPACK_ADDRESSES, ..Attachment::on(BusKind::I2c) },
    // One byte, which is how long E is high, must last 500 ns and leave the cycle its 1200.
    Attachment { fastest_hz: 10_000_000, ..Attachment::on(BusKind::Spi) },
];
const WITH_OWN_I2C: [Attachment; 1] = [Attachment { addresses: &[0x3E], ..Attachment::on(BusKind::I2c) }];
/// An MCP expander's address with none of its pins strapped.
const MCP_ADDRESS: u16 = 0x20;
/// A WS0010's fonts, by their numbers.
const OLED_FONTS: [Rom; 4] = [Rom::A00, Rom::EuropeanOne, Rom::Cyrillic, Rom::EuropeanTwo];

keywords! {
    /// How the single row of a 16x1 is addressed.
    pub enum Layout {
        /// Its right half is the controller's second line.
        Split = "split",
        /// It is one line.
        Linear = "linear",
    }
}

/// A character module.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settings {
    /// Its controller.
    pub dialect: Dialect,
    /// Its cells.
    pub geometry: Geometry,
    /// Its ROM.
    pub rom: Rom,
    /// How long it takes.
    pub waits: Waits,
    /// Its backpack, if it has one.
    pub backpack: Option<Backpack>,
}

/// The ways to attach the chip at `chip` in [`CHIPS`].
pub fn attachments(chip: usize) -> &'static [Attachment] {
    if ["AIP31068", "ST7032"].contains(&CHIPS[chip]) { &WITH_OWN_I2C } else { &WITH_PARALLEL_PINS }
}

/// One side, from its own key or from `size`, whichever is nearer to the display.
fn read_side(
    table: &mut Table,
    key: &str,
    from_size: Option<(&Field, usize)>,
    valid: &[u32],
) -> Result<usize> {
    let expected = if key == "rows" { "1, 2 or 4 rows" } else { "1 to 40 columns" };
    match (table.take(key), from_size) {
        (Some(own), size) if size.is_none_or(|(size, _)| own.depth <= size.depth) => {
            own.number_among(valid).map(|side| side as usize).map_err(|_| own.wrong(expected))
        }
        (_, Some((_, side))) if valid.contains(&(side as u32)) => Ok(side),
        (_, Some((size, _))) => Err(size.wrong(format!("a size of {expected}"))),
        (_, None) => Err(table.missing(key, format!("{expected}, or a `size` such as \"16x2\""))),
    }
}

fn read_geometry(table: &mut Table) -> Result<Geometry> {
    let size = table.take("size");
    let sides = size.as_ref().map(Field::dimensions).transpose()?;
    let from_size = |side: usize| size.as_ref().zip(sides.map(|sides| sides[side]));
    let columns = read_side(table, "columns", from_size(0), &(1..=40).collect::<Vec<u32>>())?;
    let rows = read_side(table, "rows", from_size(1), &[1, 2, 4])?;
    let usual = if (columns, rows) == (16, 1) { Layout::Split } else { Layout::Linear };
    let can_split = rows == 1 && columns % 2 == 0;
    let layout = if can_split { table.optional("layout", Field::keyword)? } else { None };
    Ok(Geometry { columns, rows, split: layout.unwrap_or(usual) == Layout::Split })
}

fn read_waits(table: &mut Table) -> Result<Waits> {
    let mut wait = |key: &str, least: u32, usual: Duration| {
        let given = table.optional(key, |field| field.number(least..=100_000))?;
        Ok(given.map_or(usual, |us| Duration::from_micros(us.into())))
    };
    let usual = Waits::default();
    Ok(Waits {
        instruction: wait("instruction_wait_us", 37, usual.instruction)?,
        clear: wait("clear_wait_us", 1520, usual.clear)?,
    })
}

fn read_supply(table: &mut Table) -> Result<Supply> {
    Ok(Supply {
        contrast: Contrast::read(table, 63)?,
        has_booster: table.flag("booster")?,
        follower: table.optional("follower", |field| field.byte(0..=7))?.unwrap_or(4),
    })
}

/// The module's own pull-up takes R/W high until lcdd holds it, and then a high E is a read.
fn reads_at_boot(link: &Link) -> Option<(Role, u32)> {
    if link.line(Role::Rw).is_none() || !header::is_header_chip(link.gpiochip.as_deref()) {
        return None;
    }
    let is_high = |&(role, line): &(Role, u32)| {
        matches!(role, Role::E | Role::E2) && header::is_pulled_up_at_boot(line)
    };
    link.pins.iter().copied().find(is_high)
}

impl Settings {
    /// Reads the keys of the chip at `chip` in [`CHIPS`].
    pub fn read(chip: usize, table: &mut Table) -> Result<(Self, Link)> {
        let geometry = read_geometry(table)?;
        let waits = read_waits(table)?;
        let roms = if CHIPS[chip] == "WS0010" {
            OLED_FONTS
        } else {
            [Rom::A00, Rom::A02, Rom::Cyrillic, Rom::Ascii]
        };
        let rom = table.optional("rom", |field| field.keyword_among(&roms))?.unwrap_or(Rom::A00);
        let dialect = match CHIPS[chip] {
            "AIP31068" => Dialect::Aip31068,
            "ST7032" => Dialect::St7032(read_supply(table)?),
            "WS0010" => Dialect::Ws0010(OLED_FONTS.iter().position(|&font| font == rom).unwrap_or(0) as u8),
            _ => Dialect::Hd44780,
        };
        let has_address = table.peek("address").is_some();
        let mut link = Link::read(table, attachments(chip))?;
        let backpack = if dialect.has_own_i2c() { None } else { Backpack::read(table, link.bus)? };
        if let Route::I2c { address, .. } = &mut link.route
            && !has_address
            && backpack.is_some_and(|backpack| backpack.chip != Chip::Latch)
        {
            *address = MCP_ADDRESS;
        }
        if let Some((role, line)) = reads_at_boot(&link) {
            let message = format!(
                "GPIO{line} is pulled high at boot, so until lcdd starts the module can drive 5 V into the Pi; tie \
                 R/W to ground, or pull it down with 4.7 kΩ, or move this to GPIO 9 to 27"
            );
            table.warn(&format!("pins.{}", role.key()), message);
        }
        let settings = Self { dialect, geometry, rom, waits, backpack };
        settings.check_second_strobe(table, &link).map(|()| (settings, link))
    }

    /// A 40x4 has two controllers and needs a second strobe; no other module has a use for one.
    fn check_second_strobe(&self, table: &Table, link: &Link) -> Result<()> {
        let (key, has_e2) = match self.backpack {
            Some(backpack) => ("backpack.e2", backpack.map.e2.is_some()),
            None => ("pins.e2", link.line(Role::E2).is_some()),
        };
        let place = table.place.child(key);
        match (self.geometry.chips() > 1, has_e2) {
            (true, _) if self.dialect.has_own_i2c() => {
                Err(table.place_of("size").error("this chip has only 80 cells"))
            }
            (true, false) => {
                Err(place
                    .error("missing; a module of more than 80 cells has a second controller with its own E"))
            }
            (false, true) => Err(place.error("only a module of more than 80 cells has a second E")),
            _ => Ok(()),
        }
    }
}
