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

use lcdd_base::table::{self, Table};
use lcdd_draw::Depth;
use lcdd_draw::canvas::color::Color;
use lcdd_wire::bus::background::Background;
use lcdd_wire::port::{Host, Result};

use crate::controller::{Addressing, WindowedRam, Wire};
use crate::convert::{ColorConverter, Converter};
use crate::family::{Entry, Family, FamilyConfig, Offer, Parts};
use crate::hardware::Hardware;
use crate::link::Link;
use crate::modules::Lineage;
use crate::plan::Raster;
use crate::resource::{Claim, Resource};
use crate::wiring::{ChipSelect, LOW_SUPPLY, WiringGuide};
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

fn read(chip: usize, table: &mut Table, lineage: &Lineage) -> table::Result<FamilyConfig> {
    let (settings, glass, link) = Settings::read(table, &CHIPS[chip], lineage)?;
    Ok(FamilyConfig { family: Arc::new(settings), glass, link })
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

    fn wiring(&self, guide: &mut WiringGuide<'_>) {
        guide.breakout(self.chip_select);
        if guide.hardware.backlight.is_none() && !guide.hardware.is_hat {
            guide.row("-", "BL, BLK, LED", format!("{LOW_SUPPLY}, or a GPIO named as `backlight`"));
        }
        guide.trap(
            "Pins marked SCL and SDA are SPI here, not I2C. With no CS pin, give `chip_select = false`.",
        );
    }

    fn claims(&self, link: &Link) -> Vec<Claim> {
        let device = if self.chip_select == ChipSelect::Absent { link.device() } else { None };
        Vec::from_iter(
            device.map(|device| Resource::RestOfSpiBus(device.to_owned()).claimed_by("chip_select")),
        )
    }

    fn turns_itself(&self) -> bool {
        true
    }
}
