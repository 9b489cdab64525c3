//! The ST7586S, with four grays, as on the WO24064B.

mod driver;
mod wiring;

use std::sync::Arc;

use lcdd_base::table::{self, Table};
use lcdd_draw::Depth;
use lcdd_draw::canvas::Size;
use lcdd_wire::port::{Host, Result};

use crate::controller::Contrast;
use crate::convert::{Converter, GrayConverter, Packing};
use crate::family::{Entry, Family, FamilyConfig, Offer, Parts};
use crate::glass::Glass;
use crate::hardware::Hardware;
use crate::levels;
use crate::link::{Attachment, BusKind, Link, Role};
use crate::modules::Lineage;
use crate::wiring::WiringGuide;
use driver::{Registers, St7586};

pub(super) const FAMILY: Entry = Entry {
    chips: &["ST7586"],
    keys: &[
        "depth",
        "levels",
        "frame_rates",
        "gray_frame_rates",
        "monochrome_frame_rates",
        "contrast_range",
        "scan_direction",
        "bias",
        "booster",
        "divider",
    ],
    offer: |_| Offer::of(&ATTACHMENTS),
    read,
};

const RAM: Size = Size { width: 384, height: 160 };
/// The clock must stay high for 140 ns, so an even one is too fast above 3.57 MHz.
const FOUR_LINE: Attachment = Attachment::four_line(3_000_000, 3_570_000);
const ATTACHMENTS: [Attachment; 4] = [
    FOUR_LINE,
    Attachment { bus: BusKind::Spi3, required: &[], ..FOUR_LINE },
    Attachment {
        required: &[Role::A0, Role::Wr],
        optional: &[Role::Reset, Role::Cs, Role::Rd],
        data_widths: &[8],
        ..Attachment::on(BusKind::Intel)
    },
    Attachment {
        required: &[Role::A0, Role::E],
        optional: &[Role::Reset, Role::Cs, Role::Rw],
        data_widths: &[8],
        ..Attachment::on(BusKind::Motorola)
    },
];
/// 12.3 V, the most that the chip's datasheet allows with four grays at a bias of 1/9.
const HIGHEST_VOP: u8 = 217;

/// The chip, set up for its glass.
#[derive(Debug, PartialEq, Eq)]
pub struct Settings {
    registers: Registers,
    /// How its two or four levels look, darkest first.
    levels: Vec<u8>,
}

fn read_registers(table: &mut Table) -> table::Result<Registers> {
    const FROM_SHEET: &str = "the value in the module's datasheet";
    let is_gray = table.optional("depth", |field| field.number_among(&[1, 2]))? != Some(1);
    let usual_rates = if is_gray { "gray_frame_rates" } else { "monochrome_frame_rates" };
    let rates = table.take("frame_rates").map_or_else(|| table.require(usual_rates, FROM_SHEET), Ok)?;
    Ok(Registers {
        scan_direction: table
            .require("scan_direction", FROM_SHEET)?
            .number_among(&[0x00, 0x48, 0x80, 0xC8])? as u8,
        contrast: Contrast::read(table, HIGHEST_VOP)?,
        bias: table.require("bias", FROM_SHEET)?.byte(0..=5)?,
        booster: table.require("booster", FROM_SHEET)?.array(|level| level.byte(0..=7))?,
        divider: table.require("divider", FROM_SHEET)?.byte(0..=3)?,
        is_gray,
        frame_rates: rates.array(|code| code.byte(0..=31))?,
    })
}

fn read(_: usize, table: &mut Table, lineage: &Lineage) -> table::Result<FamilyConfig> {
    let glass = Glass::read(table, lineage, RAM)?.require_columns_of(3, table)?;
    let registers = read_registers(table)?;
    let grays = levels::read::<4>(table)?;
    let levels = if registers.is_gray { grays.to_vec() } else { vec![0, 255] };
    let link = Link::read(table, &ATTACHMENTS)?;
    link.warn_without_reset(table, "RSTB");
    Ok(FamilyConfig { family: Arc::new(Settings { registers, levels }), glass, link })
}

impl Family for Settings {
    fn depth(&self) -> Depth {
        if self.registers.is_gray { Depth::Gray } else { Depth::Monochrome }
    }

    fn open(&self, hardware: &Hardware, host: &dyn Host) -> Result<Parts> {
        let Hardware { link, glass, .. } = hardware;
        let reset = link.open_reset(host)?;
        Ok(Parts {
            controller: Box::new(St7586::new(
                link.open(host, driver::TIMING)?,
                reset,
                *glass,
                self.registers,
            )),
            converter: self.converter(hardware),
        })
    }

    fn converter(&self, hardware: &Hardware) -> Converter {
        Converter::Gray(GrayConverter::new(
            hardware.glass.size,
            Packing::Triples,
            &self.levels,
            hardware.drive(),
        ))
    }

    fn wiring(&self, guide: &mut WiringGuide<'_>) {
        wiring::add(guide);
    }

    fn has_contrast(&self) -> bool {
        true
    }
}
