//! Character modules: the HD44780 and its relatives, on GPIO lines, on a backpack or on their own I2C.

mod backpack;
mod dialect;
mod driver;
mod geometry;
mod settings;
mod wiring;

pub use backpack::{Backpack as BackpackBoard, Chip as BackpackChip};
pub use dialect::Dialect;
pub use geometry::Geometry;
pub use settings::Settings;

use std::sync::Arc;

use lcdd_base::table::{self, Table};
use lcdd_draw::Depth;
use lcdd_draw::canvas::Size;
use lcdd_wire::bus::Bus;
use lcdd_wire::bus::backpack::{Backpack, BitMap};
use lcdd_wire::bus::i2c::ControlByte;
use lcdd_wire::port::{Host, Result};

use crate::convert::{CellConverter, Converter};
use crate::family::{Entry, Family, FamilyConfig, Offer, Parts};
use crate::glass::Glass;
use crate::hardware::Hardware;
use crate::link::Route;
use crate::modules::Lineage;
use crate::wiring::WiringGuide;
use driver::Hd44780;

pub(super) const FAMILY: Entry = Entry {
    chips: &settings::CHIPS,
    keys: &[
        "columns",
        "rows",
        "layout",
        "rom",
        "backpack",
        "instruction_wait_us",
        "clear_wait_us",
        "contrast_range",
        "booster",
        "follower",
    ],
    offer: |chip| Offer { examples: &[("size", "\"16x2\"")], ..Offer::of(settings::attachments(chip)) },
    read,
};

/// An AIP31068 is reported to fail on 40 bytes in a message.
const LONGEST_I2C_PAYLOAD: usize = 20;

fn read(chip: usize, table: &mut Table, _: &Lineage) -> table::Result<FamilyConfig> {
    let (settings, link) = Settings::read(chip, table)?;
    let glass = Glass::plain(Size { width: settings.geometry.columns, height: settings.geometry.rows });
    Ok(FamilyConfig { family: Arc::new(settings), glass, link })
}

impl Family for Settings {
    fn depth(&self) -> Depth {
        Depth::Cells(self.rom)
    }

    fn open(&self, hardware: &Hardware, host: &dyn Host) -> Result<Parts> {
        let link = &hardware.link;
        let hz = link.clock.hz;
        let bus: Box<dyn Bus> = match (&self.backpack, &link.route) {
            (Some(backpack), _) => {
                Box::new(Backpack::new(backpack.open(link, host)?, host.clock(), backpack.map, hz))
            }
            (None, Route::I2c { device, address }) => {
                Box::new(ControlByte::new(host.i2c(device, *address)?, host.clock(), hz, LONGEST_I2C_PAYLOAD))
            }
            (None, _) => link.open(host, driver::TIMING)?,
        };
        Ok(Parts {
            controller: Box::new(Hd44780::new(bus, self.dialect, self.geometry, self.waits)),
            converter: self.converter(hardware),
        })
    }

    fn converter(&self, hardware: &Hardware) -> Converter {
        Converter::Text(CellConverter::new(self.rom, hardware.glass.size, self.geometry.chips()))
    }

    fn wiring(&self, guide: &mut WiringGuide<'_>) {
        wiring::add(self, guide);
    }

    fn has_contrast(&self) -> bool {
        matches!(self.dialect, Dialect::St7032(_))
    }

    fn backpack(&self) -> Option<&BitMap> {
        self.backpack.as_ref().map(|backpack| &backpack.map)
    }
}
