//! The chips, and the keys that fit one to its glass.

use lcdd_base::table::{Field, Result, Table};
use lcdd_draw::canvas::Size;

use super::commands::*;
use super::follow::{InitModes, is_followed};
use super::init::Init;
use super::sequence::Sequence;
use crate::controller::{Command, Framing};
use crate::glass::Glass;
use crate::link::{Attachment, Link, Role};
use crate::modules::{self, Lineage};
use crate::wiring::ChipSelect;

/// One chip.
#[derive(Debug, PartialEq, Eq)]
pub struct Chip {
    pub name: &'static str,
    ram: Size,
    /// The parameter of `MEMORY_ACCESS` that shows an upright picture, and no mirror image.
    first_orientation: u8,
    /// Whether its own serial port takes pixels of 16 bits.
    has_16_bits: bool,
}

const fn chip(name: &'static str, width: usize, height: usize, first_orientation: u8) -> Chip {
    Chip { name, ram: Size { width, height }, first_orientation, has_16_bits: true }
}

/// Stands for any other chip of this command set.
pub const ANY_CHIP: &str = "MIPI-DBI";

pub const CHIPS: [Chip; 8] = [
    chip("ST7789", 240, 320, 0x00),
    chip("ST7735", 132, 162, 0x00),
    chip("ILI9341", 240, 320, 0x40),
    Chip { has_16_bits: false, ..chip("ILI9486", 320, 480, 0x40) },
    Chip { has_16_bits: false, ..chip("ILI9488", 320, 480, 0x40) },
    chip("ST7796", 320, 480, 0x40),
    chip("GC9A01", 240, 240, 0x00),
    chip(ANY_CHIP, 1024, 1024, 0x00),
];

pub const KEYS: [&str; 7] =
    ["init", "init_file", "follow_init", "ram", "color_bits", "register_bits", "chip_select"];

/// A Pi 4 can go this fast, and some boards ask for nearly that.
pub const WITH_CHIP_SELECT: Attachment = Attachment::four_line(16_000_000, 125_000_000);
/// Only a reset realigns the bytes of a chip that is always selected.
const ALWAYS_SELECTED: Attachment =
    Attachment { required: &[Role::Dc, Role::Reset], optional: &[], ..WITH_CHIP_SELECT };

/// A chip, fitted to its glass.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settings {
    pub(super) chip: &'static Chip,
    pub(super) sequence: Sequence,
    /// The address of the upright picture's top left pixel.
    pub(super) origin: [usize; 2],
    pub(super) is_18_bit: bool,
    pub(super) framing: Framing,
    /// Whether the board has a pin for it.
    pub chip_select: ChipSelect,
    /// Whether the start sequence is the user's, and so may be for another chip.
    pub has_users_init: bool,
    /// What the start sequence says of the glass, if the picture lies as that leaves it.
    pub followed: Option<InitModes>,
}

/// How the picture lies in the chip's RAM.
struct Placement {
    glass: Glass,
    /// The address of its top left pixel.
    origin: [usize; 2],
    /// The parameter of `MEMORY_ACCESS`, without the colour order.
    orientation: u8,
}

impl Placement {
    /// `offset` is in the chip's first orientation, and `mounted` turns the picture from there.
    fn by_keys(table: &mut Table, lineage: &Lineage, chip: &Chip, given_ram: Option<Size>) -> Result<Self> {
        let glass = Glass::read(table, lineage, given_ram.unwrap_or(chip.ram))?;
        let [left, top] = glass.offset;
        let centred = Size { width: glass.size.width + 2 * left, height: glass.size.height + 2 * top };
        let ram = given_ram.unwrap_or(if chip.name == ANY_CHIP { centred } else { chip.ram });
        let right = ram.width - left - glass.size.width;
        let bottom = ram.height - top - glass.size.height;
        let turns = glass.mounted as usize;
        let origin = [[left, top], [top, right], [right, bottom], [bottom, left]][turns];
        Ok(Self { glass, origin, orientation: chip.first_orientation ^ TURNS[turns] })
    }

    /// `size` and `offset` are addresses in the orientation that the start sequence leaves.
    fn by_init(table: &mut Table, lineage: &Lineage, ram: Size, modes: InitModes) -> Result<Self> {
        let addresses = if modes.access & EXCHANGE_AXES == 0 { ram } else { ram.transposed() };
        // The size is as the sequence holds the glass, so a known size on its side means no turn.
        let glass = Glass::read(table, &Lineage { sizes: Vec::new(), ..lineage.clone() }, addresses)?;
        Ok(Self { glass, origin: glass.offset, orientation: modes.access & !BGR })
    }
}

/// The value of `key`, unless a start sequence that is nearer to the display says otherwise.
fn read_correction(
    table: &mut Table,
    key: &str,
    init: Option<&Init>,
    from_init: impl Fn(&Init) -> Option<bool>,
) -> Result<bool> {
    let field = table.take(key);
    let is_nearer = |init: &&Init| field.as_ref().is_none_or(|field| init.field.depth < field.depth);
    let given = field.as_ref().map(Field::boolean).transpose()?;
    Ok(init.filter(is_nearer).and_then(from_init).or(given).unwrap_or(false))
}

fn read_link(table: &mut Table) -> Result<(Link, ChipSelect)> {
    if table.optional("chip_select", Field::boolean)? != Some(false) {
        return Ok((Link::read(table, &[WITH_CHIP_SELECT])?, ChipSelect::Wired));
    }
    let has_mode = table.peek("spi_mode").is_some();
    let mut link = Link::read(table, &[ALWAYS_SELECTED])?;
    link.clock.idles_high |= !has_mode;
    Ok((link, ChipSelect::Absent))
}

impl Settings {
    /// Reads the keys that `chip` takes.
    pub fn read(table: &mut Table, chip: &'static Chip, lineage: &Lineage) -> Result<(Self, Glass, Link)> {
        let given_ram =
            table.optional("ram", Field::dimensions)?.map(|[width, height]| Size { width, height });
        let init = Init::read(table)?;
        if init.is_none() && chip.name == ANY_CHIP {
            return Err(table.missing("init_file", "the panel's start sequence, here or as `init`"));
        }
        // All that is known of any other chip is in its start sequence.
        let describing = if chip.name == ANY_CHIP { init.as_ref() } else { None };

        let has_words = table.optional("register_bits", |field| field.number_among(&[8, 16]))? == Some(16);
        let depths = match (has_words, chip.has_16_bits) {
            (true, _) => &[16][..],
            (false, true) => &[16, 18],
            (false, false) => &[18],
        };
        let given_bits = table.optional("color_bits", |field| field.number_among(depths))?;
        let init_sets_18_bits =
            given_bits.is_none() && !has_words && describing.is_some_and(Init::sets_18_bits);
        let is_18_bit = init_sets_18_bits || given_bits.unwrap_or(depths[0]) == 18;

        let followed = match describing {
            Some(init) if is_followed(table, init, given_ram)? => {
                Some(InitModes::of(init, init_sets_18_bits))
            }
            _ => None,
        };
        let Placement { glass, origin, orientation } = match followed {
            Some(modes) => Placement::by_init(table, lineage, given_ram.unwrap_or(chip.ram), modes)?,
            None => Placement::by_keys(table, lineage, chip, given_ram)?,
        };
        let is_inverted = read_correction(table, "invert", init.as_ref(), Init::inverts)?;
        // At 18 bits the kernel sends blue first, and its files set the colour order to suit that.
        let is_blue_first = init_sets_18_bits && followed.is_some();
        let is_bgr = read_correction(table, "bgr", init.as_ref(), |init| {
            let is_bgr = init.memory_access().map(|access| access & BGR != 0);
            if is_blue_first { Some(is_bgr != Some(true)) } else { is_bgr }
        })?;
        let modes = [
            Command::new(PIXEL_FORMAT, &[if is_18_bit { 0x66 } else { 0x55 }]),
            Command::new(MEMORY_ACCESS, &[orientation | if is_bgr { BGR } else { 0 }]),
            Command::new(if is_inverted { INVERSION_ON } else { INVERSION_OFF }, &[]),
            Command::new(NORMAL_MODE, &[]),
            Command::new(IDLE_MODE_OFF, &[]),
        ];

        let (link, chip_select) = read_link(table)?;
        let settings = Self {
            chip,
            has_users_init: init.as_ref().is_some_and(|init| !modules::is_built_in(&init.field.place)),
            sequence: Sequence::new(init.map_or_else(Vec::new, |init| init.lines), &modes),
            followed,
            origin,
            is_18_bit,
            framing: if has_words { Framing::Words } else { Framing::ParametersAsData },
            chip_select,
        };
        Ok((settings, glass, link))
    }
}
