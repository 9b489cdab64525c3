//! Character modules: the HD44780 and its relatives, on GPIO lines, on a backpack or on their own I2C.

mod backpack;
mod dialect;
mod driver;
mod geometry;
mod settings;
mod wiring;

use std::sync::Arc;

use crate::base::table::{self, Table};
use crate::panel::backlight::Backlight;
use crate::panel::convert::{CellConverter, Converter};
use crate::panel::family::{Depth, Entry, Family, Offer, Parts, Reading};
use crate::panel::glass::Glass;
use crate::panel::hardware::Hardware;
use crate::panel::link::{Role, Route};
use crate::panel::modules::Lineage;
use crate::panel::simulate;
use crate::panel::wiring::Sheet;
use crate::scene::canvas::Size;
use crate::sim::{CharacterModule, Expander, Harness, Model};
use crate::wire::bus::Bus;
use crate::wire::bus::backpack::{Backpack, BitMap};
use crate::wire::bus::i2c::ControlByte;
use crate::wire::port::{Host, Result};
use backpack::Chip;
use dialect::Dialect;
use driver::Hd44780;
use geometry::Geometry;
use settings::Settings;

pub const FAMILY: Entry = Entry {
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
            converter: Converter::Text(CellConverter::new(
                self.rom,
                hardware.glass.size,
                self.geometry.chips(),
            )),
        })
    }

    fn simulate(&self, hardware: &Hardware) -> Harness {
        let Geometry { columns, rows, split } = self.geometry;
        let module =
            CharacterModule { columns, rows, split, mask: simulate::mask(self.rom), oscillator_khz: 270 };
        let model = match self.dialect {
            Dialect::Hd44780 => Model::Character(module),
            Dialect::Aip31068 => Model::Aip31068(module),
            Dialect::St7032(_) => Model::St7032(module),
            Dialect::Ws0010(_) => Model::Ws0010(module),
        };
        let mut harness = simulate::harness(hardware, model);
        let Some(backpack) = &self.backpack else { return harness };
        let is_lit_by_it = hardware.backlight == Some(Backlight::Backpack);
        harness.backlight_active_low |= is_lit_by_it && backpack.map.backlight_active_low;
        harness.expander = match backpack.chip {
            Chip::Latch => Expander::Latch,
            Chip::Mcp23008 => Expander::Mcp23008,
            Chip::Mcp23017 if backpack.map.keys != 0 => Expander::AdafruitPlate,
            Chip::Mcp23017 if backpack.map.e >= 8 => Expander::Mcp23017B,
            Chip::Mcp23017 => Expander::Mcp23017A,
        };
        let mut pins = [None; 8];
        for (role, output) in
            backpack.outputs().into_iter().filter(|&(role, _)| role != Role::Backlight || is_lit_by_it)
        {
            pins[usize::from(output % 8)] = Some(simulate::pin(role));
        }
        harness.backpack = Some(pins).filter(|_| harness.expander != Expander::AdafruitPlate);
        harness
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
