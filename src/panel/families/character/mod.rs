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

use crate::base::table::{self, Table};
use crate::panel::convert::{CellConverter, Converter};
use crate::panel::family::{Depth, Entry, Family, Offer, Parts, Reading};
use crate::panel::glass::Glass;
use crate::panel::hardware::Hardware;
use crate::panel::link::Route;
use crate::panel::modules::Lineage;
use crate::panel::wiring::Sheet;
use crate::scene::canvas::Size;
use crate::wire::bus::Bus;
use crate::wire::bus::backpack::{Backpack, BitMap};
use crate::wire::bus::i2c::ControlByte;
use crate::wire::port::{Host, Result};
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

fn read(chip: usize, table: &mut Table, _: &Lineage) -> table::Result<Reading> {
    let (settings, link) = Settings::read(chip, table)?;
    let glass = Glass::plain(Size { width: settings.geometry.columns, height: settings.geometry.rows });
    Ok(Reading { family: Arc::new(settings), glass, link })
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

    fn wiring(&self, sheet: &mut Sheet<'_>) {
        wiring::add(self, sheet);
    }

    fn has_contrast(&self) -> bool {
        matches!(self.dialect, Dialect::St7032(_))
    }

    fn backpack(&self) -> Option<&BitMap> {
        self.backpack.as_ref().map(|backpack| &backpack.map)
    }
}
