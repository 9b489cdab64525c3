//! Colour panels on SPI with the MIPI display command set: the ST7789, the ILI9341 and their kin.

mod commands;
mod driver;
mod follow;
mod init;
mod sequence;
mod settings;

pub use follow::InitModes;
pub use settings::Settings;

use std::sync::Arc;

use crate::base::table::{self, Table};
use crate::panel::controller::{Addressing, WindowedRam, Wire};
use crate::panel::convert::{ColorConverter, Converter};
use crate::panel::family::{Depth, Entry, Family, Offer, Parts, Reading};
use crate::panel::hardware::Hardware;
use crate::panel::link::Link;
use crate::panel::modules::Lineage;
use crate::panel::plan::Raster;
use crate::panel::resource::{Claim, Resource};
use crate::panel::wiring::{ChipSelect, LOW_SUPPLY, Sheet};
use crate::scene::canvas::color::Color;
use crate::wire::bus::background::Background;
use crate::wire::port::{Host, Result};
use driver::ColorChip;
use settings::{ANY_CHIP, CHIPS, WITH_CHIP_SELECT};

pub(super) const FAMILY: Entry = Entry { chips: &chip_names!(CHIPS), keys: &settings::KEYS, offer, read };

fn offer(chip: usize) -> Offer {
    let for_any_chip = &[("size", "\"240x320\""), ("init", "[\"command 0x11\", \"delay 120\"]")];
    Offer {
        examples: if CHIPS[chip].name == ANY_CHIP { for_any_chip } else { &[] },
        ..Offer::of(&[WITH_CHIP_SELECT])
    }
}

fn read(chip: usize, table: &mut Table, lineage: &Lineage) -> table::Result<Reading> {
    let (settings, glass, link) = Settings::read(table, &CHIPS[chip], lineage)?;
    Ok(Reading { family: Arc::new(settings), glass, link })
}

impl Settings {
    /// The name of its chip. None if only a start sequence describes it.
    pub fn chip_name(&self) -> Option<&'static str> {
        (self.chip.name != ANY_CHIP).then_some(self.chip.name)
    }
}

impl Family for Settings {
    fn depth(&self) -> Depth {
        Depth::Color { unlit: Color::BLACK }
    }

    fn open(&self, hardware: &Hardware, host: &dyn Host) -> Result<Parts> {
        let size = hardware.glass.upright();
        let reset = hardware.link.open_reset(host)?;
        let wire = Wire::new(Box::new(Background::new(hardware.link.open_serial(host)?)?), self.framing);
        let raster =
            Raster { columns: size.width, rows: size.height, unit: if self.is_18_bit { 3 } else { 2 } };
        let ram = WindowedRam::new(raster, self.origin, Addressing::MIPI);
        Ok(Parts {
            controller: Box::new(ColorChip::new(wire, reset, self.sequence.clone(), ram)),
            converter: self.converter(hardware),
        })
    }

    fn converter(&self, hardware: &Hardware) -> Converter {
        let size = hardware.glass.upright();
        let for_chip =
            if self.is_18_bit { ColorConverter::for_18_bit_chip } else { ColorConverter::for_16_bit_chip };
        Converter::Color(for_chip(size))
    }

    fn wiring(&self, sheet: &mut Sheet<'_>) {
        sheet.breakout(self.chip_select);
        if sheet.hardware.backlight.is_none() && !sheet.hardware.is_hat {
            sheet.row("-", "BL, BLK, LED", format!("{LOW_SUPPLY}, or a GPIO named as `backlight`"));
        }
        sheet.trap(
            "Pins marked SCL and SDA are SPI here, not I2C. With no CS pin, give `chip_select = false`.",
        );
    }

    fn claims(&self, link: &Link) -> Vec<Claim> {
        let device = link.device().filter(|_| self.chip_select == ChipSelect::Absent);
        Vec::from_iter(
            device.map(|device| Resource::RestOfSpiBus(device.to_owned()).claimed_by("chip_select")),
        )
    }

    fn turns_itself(&self) -> bool {
        true
    }
}
