//! Monochrome OLEDs and LCDs with page addressing: the SSD1306, SH1106 and ST7565, their kin, and the PCD8544.

mod chips;
mod driver;
mod settings;

use std::sync::Arc;

use lcdd_base::table::{self, Table};
use lcdd_draw::Depth;
use lcdd_wire::port::{Host, Result};

use crate::convert::{Converter, GrayConverter, Packing};
use crate::family::{Entry, Family, FamilyConfig, Offer, Parts};
use crate::glass::Glass;
use crate::hardware::Hardware;
use crate::link::{Attachment, Link, Role};
use crate::modules::Lineage;
use crate::wiring::{ChipSelect, WiringGuide};
use chips::{CHIPS, Chip, Kind};
use driver::PageChip;
use settings::Settings;

pub(super) const FAMILY: Entry = Entry {
    chips: &chip_names!(CHIPS),
    keys: &settings::KEYS,
    offer: |chip| Offer::of(&attachments(&CHIPS[chip])),
    read,
};

fn attachments(chip: &Chip) -> Vec<Attachment> {
    let spi = Attachment::four_line(chip.usual_hz, chip.fastest_hz);
    match chip.kind {
        Kind::Oled | Kind::SidewaysOled => vec![Attachment::OLED_I2C, spi],
        Kind::Lcd if chip.name == "ST7567" => {
            vec![spi, Attachment { addresses: &[0x3F, 0x3C, 0x3D, 0x3E], ..Attachment::OLED_I2C }]
        }
        Kind::Lcd => vec![spi],
        // Without a reset pulse it may be damaged.
        Kind::Pcd8544 => vec![Attachment { required: &[Role::Dc, Role::Reset], optional: &[], ..spi }],
    }
}

fn read(chip: usize, table: &mut Table, lineage: &Lineage) -> table::Result<FamilyConfig> {
    let chip = &CHIPS[chip];
    let glass = Glass::read(table, lineage, chip.ram)?;
    if glass.offset[1] % 8 != 0 {
        return Err(table
            .place_of("offset")
            .error("its second number must be a multiple of 8, the rows in a page"));
    }
    let settings = Settings::read(table, chip, glass)?;
    Ok(FamilyConfig { family: Arc::new(settings), glass, link: Link::read(table, &attachments(chip))? })
}

impl Family for Settings {
    fn depth(&self) -> Depth {
        Depth::Monochrome
    }

    fn open(&self, hardware: &Hardware, host: &dyn Host) -> Result<Parts> {
        let Hardware { link, glass, .. } = hardware;
        let reset = link.open_reset(host)?;
        Ok(Parts {
            controller: Box::new(PageChip::new(link.open_serial(host)?, reset, self.clone(), *glass)),
            converter: self.converter(hardware),
        })
    }

    fn converter(&self, hardware: &Hardware) -> Converter {
        Converter::Gray(GrayConverter::new(hardware.glass.size, Packing::Pages, &[0, 255], hardware.drive()))
    }

    fn plain_chip(&self) -> Option<&'static str> {
        Some(self.chip.name)
    }

    fn wiring(&self, guide: &mut WiringGuide<'_>) {
        guide.breakout(ChipSelect::Wired);
        guide.trap("Go by the names on the board: on some, VCC and GND are the other way round.");
    }

    fn has_contrast(&self) -> bool {
        true
    }
}
