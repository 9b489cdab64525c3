//! The keys that fit a chip to its glass, and the commands that they become.

use lcdd_base::keywords;
use lcdd_base::table::{Field, Result, Table};

use super::chips::{BASIC_SET, Chip, EXTENDED_SET, Kind};
use crate::controller::{Command, Contrast};
use crate::glass::Glass;
use crate::modules;

const RATIO: u8 = 0x20;
const START_LINE: u8 = 0x40;
const SEGMENT_ORDER: u8 = 0xA0;
const BIAS: u8 = 0xA2;
const SHOW_RAM: u8 = 0xA4;
const NOT_INVERTED: u8 = 0xA6;
const LAST_ROW: u8 = 0xA8;
const CURRENT_REFERENCE: u8 = 0xAD;
const ROW_ORDER: u8 = 0xC0;
const ROW_OFFSET: u8 = 0xD3;
const PRECHARGE: u8 = 0xD9;
const ROW_WIRING: u8 = 0xDA;
const VCOMH: u8 = 0xDB;
/// Of the PCD8544's extended set.
const TEMPERATURE_COEFFICIENT: u8 = 0x04;
const BIAS_SYSTEM: u8 = 0x10;

/// The most volume for each ratio, by the UC1701's limit of 11.5 V.
const HIGHEST_VOLUME: [u8; 8] = [63, 63, 63, 63, 63, 62, 48, 37];
/// 8.5 V.
const HIGHEST_VOP: u8 = 90;
/// Below this contrast, in percent, the precharge falls with it.
const FULL_PRECHARGE_FROM: u32 = 50;

pub const KEYS: [&str; 12] = [
    "contrast_range",
    "segment_order",
    "row_order",
    "row_wiring",
    "row_offset",
    "precharge",
    "vcomh",
    "internal_reference",
    "bias",
    "ratio",
    "start_line",
    "temperature_coefficient",
];

keywords! {
    /// The order in which a chip drives its segments or its rows.
    pub enum Order {
        /// As after a reset.
        Forward = "forward",
        /// The other way.
        Reverse = "reverse",
    }
}

keywords! {
    /// How an OLED's rows are bonded to its chip.
    pub enum RowWiring {
        /// From both sides in turn.
        Alternate = "alternate",
        /// From one side.
        Sequential = "sequential",
    }
}

/// A chip, fitted to its glass.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settings {
    pub chip: &'static Chip,
    /// What depends on the glass. It can be sent again unseen.
    pub registers: Vec<Command>,
    pub contrast: Contrast,
    /// The precharge at full contrast, where a low contrast shortens it. It is then not among `registers`.
    full_precharge: Option<u8>,
}

fn is_ssd1306_or_successor(chip: &Chip) -> bool {
    ["SSD1306", "SSD1315"].contains(&chip.name)
}

/// Contrast alone dims these chips little. A precharge that the user gives stays as it is.
fn read_full_precharge(table: &mut Table, chip: &Chip) -> Result<Option<u8>> {
    let is_built_in = table.peek("precharge").is_some_and(|field| modules::is_built_in(&field.place));
    if is_built_in && is_ssd1306_or_successor(chip) {
        table.optional("precharge", |field| field.byte(0..=0xFF))
    } else {
        Ok(None)
    }
}

fn byte(table: &mut Table, key: &str, most: u8, usual: u8) -> Result<u8> {
    Ok(table.optional(key, |field| field.byte(0..=most))?.unwrap_or(usual))
}

fn read_scan(table: &mut Table) -> Result<Vec<Command>> {
    let mut is_reversed =
        |key: &str| Ok(u8::from(table.optional(key, Field::keyword)? != Some(Order::Forward)));
    let codes = [
        SEGMENT_ORDER | is_reversed("segment_order")?,
        ROW_ORDER | is_reversed("row_order")? << 3,
        SHOW_RAM,
        NOT_INVERTED,
    ];
    Ok(codes.map(|code| Command::new(code, &[])).to_vec())
}

fn read_oled(table: &mut Table, chip: &Chip, glass: Glass) -> Result<Vec<Command>> {
    let is_sideways = chip.kind == Kind::SidewaysOled;
    // The chips scan no fewer than 16 rows.
    let rows = if is_sideways { chip.ram.width } else { (glass.offset[1] + glass.size.height).max(16) };
    let mut registers = vec![
        Command::new(LAST_ROW, &[(rows - 1) as u8]),
        Command::new(ROW_OFFSET, &[byte(table, "row_offset", (chip.ram.height - 1) as u8, 0)?]),
        Command::new(PRECHARGE, &[byte(table, "precharge", 0xFF, 0x22)?]),
        Command::new(VCOMH, &[byte(table, "vcomh", 0xFF, 0x20)?]),
    ];
    if !is_sideways {
        let is_sequential = table.optional("row_wiring", Field::keyword)? == Some(RowWiring::Sequential);
        registers.push(Command::new(ROW_WIRING, &[if is_sequential { 0x02 } else { 0x12 }]));
    }
    if is_ssd1306_or_successor(chip) && table.flag("internal_reference")? {
        registers.push(Command::new(CURRENT_REFERENCE, &[0x30]));
    }
    registers.extend(read_scan(table)?);
    Ok(registers)
}

impl Settings {
    /// Reads the keys that `chip` takes.
    pub fn read(table: &mut Table, chip: &'static Chip, glass: Glass) -> Result<Self> {
        let plain = |code: u8| Command::new(code, &[]);
        let full_precharge = read_full_precharge(table, chip)?;
        let (mut registers, highest_contrast) = match chip.kind {
            Kind::Oled | Kind::SidewaysOled => (read_oled(table, chip, glass)?, u8::MAX),
            Kind::Lcd => {
                let is_seventh = table.optional("bias", |field| field.number_among(&[7, 9]))? == Some(7);
                let ratio = byte(table, "ratio", 7, 3)?;
                let own = [
                    START_LINE | byte(table, "start_line", 63, 0)?,
                    BIAS | u8::from(is_seventh),
                    RATIO | ratio,
                ];
                (
                    own.map(plain).into_iter().chain(read_scan(table)?).collect(),
                    HIGHEST_VOLUME[usize::from(ratio)],
                )
            }
            Kind::Pcd8544 => {
                let bias = BIAS_SYSTEM | byte(table, "bias", 7, 4)?;
                let coefficient = TEMPERATURE_COEFFICIENT | byte(table, "temperature_coefficient", 3, 0)?;
                ([EXTENDED_SET, bias, coefficient, BASIC_SET].map(plain).to_vec(), HIGHEST_VOP)
            }
        };
        if full_precharge.is_some() {
            registers.retain(|command| command.code != PRECHARGE);
        }
        Ok(Self { chip, registers, contrast: Contrast::read(table, highest_contrast)?, full_precharge })
    }

    /// The precharge for the chosen contrast, if it follows that.
    pub(super) fn precharge(&self) -> Option<Command> {
        let full = self.full_precharge?;
        // The high four bits are the clocks for which a pixel charges. None is not allowed.
        let spare_clocks = u32::from(full >> 4).saturating_sub(1);
        let clocks =
            1 + spare_clocks * self.contrast.percent().min(FULL_PRECHARGE_FROM) / FULL_PRECHARGE_FROM;
        Some(Command::new(PRECHARGE, &[(clocks as u8) << 4 | full & 0x0F]))
    }
}
