//! OLEDs with sixteen grays: the SSD1322 and the SSD1327.

mod chips;
mod driver;

use std::sync::Arc;

use lcdd_base::table::{self, Table};
use lcdd_draw::Depth;
use lcdd_wire::port::{Host, Result};

use crate::controller::Contrast;
use crate::convert::{Converter, GrayConverter, Packing};
use crate::family::{Entry, Family, FamilyConfig, Offer, Parts};
use crate::glass::Glass;
use crate::hardware::Hardware;
use crate::levels;
use crate::link::Link;
use crate::modules::Lineage;
use crate::wiring::{ChipSelect, WiringGuide};
use chips::{CHIPS, Chip};
use driver::GrayOled;

pub(super) const FAMILY: Entry = Entry {
    chips: &chip_names!(CHIPS),
    keys: &["contrast_range", "levels"],
    offer: |chip| Offer::of(CHIPS[chip].attachments),
    read,
};

#[derive(Debug, PartialEq, Eq)]
struct Settings {
    chip: &'static Chip,
    contrast: Contrast,
    levels: [u8; 16],
}

fn read(chip: usize, table: &mut Table, lineage: &Lineage) -> table::Result<FamilyConfig> {
    let chip = &CHIPS[chip];
    let glass = Glass::read(table, lineage, chip.ram)?.require_columns_of(chip.column_pixels, table)?;
    let settings = Settings { chip, contrast: Contrast::read(table, u8::MAX)?, levels: levels::read(table)? };
    Ok(FamilyConfig { family: Arc::new(settings), glass, link: Link::read(table, chip.attachments)? })
}

impl Family for Settings {
    fn depth(&self) -> Depth {
        Depth::Gray
    }

    fn open(&self, hardware: &Hardware, host: &dyn Host) -> Result<Parts> {
        let Hardware { link, glass, .. } = hardware;
        let reset = link.open_reset(host)?;
        Ok(Parts {
            controller: Box::new(GrayOled::new(
                link.open_serial(host)?,
                reset,
                self.chip,
                *glass,
                self.contrast,
            )),
            converter: self.converter(hardware),
        })
    }

    fn converter(&self, hardware: &Hardware) -> Converter {
        Converter::Gray(GrayConverter::new(
            hardware.glass.size,
            Packing::Nibbles,
            &self.levels,
            hardware.drive(),
        ))
    }

    fn plain_chip(&self) -> Option<&'static str> {
        Some(self.chip.name)
    }

    fn wiring(&self, guide: &mut WiringGuide<'_>) {
        guide.breakout(ChipSelect::Wired);
        guide.trap("Solder links on the board choose the bus, and some boards come set to a parallel one.");
    }

    fn has_contrast(&self) -> bool {
        true
    }
}
