//! The keys of a display's table that describe its panel.

use std::any::Any;
use std::sync::Arc;

use lcdd_base::keywords;
use lcdd_base::table::{Field, Result, Table};
use lcdd_draw::Depth;
use lcdd_draw::canvas::Size;
use lcdd_wire::bus::backpack::Lights;

use crate::abilities::Abilities;
use crate::backlight::{Backlight, LightChip};
use crate::family::{Family, FamilyConfig, Offer};
use crate::hardware::Hardware;
use crate::keypad::Keypad;
use crate::link::{self, Route};
use crate::modules::{Catalogue, Module};
use crate::resource::{Claim, Resource};
use crate::wiring::WiringGuide;
use crate::{families, glass};

const KEYS: [&str; 11] =
    ["chip", "size", "backlight", "keypad", "polarity", "hat", "invert", "flip_x", "flip_y", "round", "bgr"];

keywords! {
    /// Which way round a panel shows text.
    pub enum Polarity {
        /// Dark on light.
        Positive = "positive",
        /// Light on dark.
        Negative = "negative",
    }
}

/// A panel, as the configuration describes it.
#[derive(Clone, Debug)]
pub struct Panel {
    /// What any panel has.
    pub hardware: Hardware,
    /// What only its family knows.
    pub family: Arc<dyn Family>,
}

impl PartialEq for Panel {
    fn eq(&self, other: &Self) -> bool {
        self.hardware == other.hardware && *self.family == *other.family
    }
}

fn read_keypad(table: &mut Table, family: &dyn Family) -> Result<Option<Keypad>> {
    let on_backpack = family.backpack().is_some_and(|map| map.keys != 0);
    let valid = if on_backpack { &[Keypad::Backpack, Keypad::Cap1166][..] } else { &[Keypad::Cap1166] };
    match table.take("keypad") {
        None => Ok(on_backpack.then_some(Keypad::Backpack)),
        Some(field) if field.is_false() => Ok(None),
        Some(field) => field.keyword_among(valid).map(Some),
    }
}

impl Panel {
    /// Lays the display's module beneath `table`, and reads the panel's keys from it.
    pub fn read(table: &mut Table, catalogue: &Catalogue) -> Result<Self> {
        let lineage = catalogue.apply(table)?;
        let (entry, chip) = families::read(table)?;
        let FamilyConfig { family, glass, link } = (entry.read)(chip, table, &lineage)?;
        let backlight = match table.take("backlight") {
            None => family.backpack().filter(|map| map.lights != Lights::None).map(|_| Backlight::Backpack),
            Some(field) if field.is_false() => None,
            Some(field) => Some(Backlight::read(field, table, &link)?),
        };
        let has_pixels = !matches!(family.depth(), Depth::Cells(_));
        if has_pixels && table.take("bgr").is_some() {
            table.warn(
                "bgr",
                format!("has no effect, as a {} has no order of colours to set", lineage.module()),
            );
        }
        let hardware = Hardware {
            keypad: read_keypad(table, family.as_ref())?,
            is_negative: table.optional("polarity", Field::keyword)? == Some(Polarity::Negative),
            is_inverted: has_pixels && table.flag("invert")?,
            flips_x: has_pixels && table.flag("flip_x")?,
            flips_y: has_pixels && table.flag("flip_y")?,
            is_round: has_pixels && table.flag("round")?,
            is_hat: table.flag("hat")?,
            lineage,
            glass,
            link,
            backlight,
        };
        Ok(Self { hardware, family })
    }

    /// The panel's keys that a file of `module` may hold.
    pub fn keys_of(module: &Module, catalogue: &Catalogue) -> Result<Vec<&'static str>> {
        let (entry, _) = families::read(&mut catalogue.defaults(module)?.0)?;
        Ok([&KEYS[..], &glass::KEYS, &link::KEYS, entry.keys].concat())
    }

    /// What there is to choose for the chip that `defaults` names.
    pub fn offer(defaults: &mut Table) -> Result<Offer> {
        families::read(defaults).map(|(entry, chip)| (entry.offer)(chip))
    }

    /// The name of its module.
    pub fn module(&self) -> &str {
        self.hardware.lineage.module()
    }

    /// In cells or pixels, upright.
    pub fn size(&self) -> Size {
        self.hardware.glass.upright()
    }

    /// The quarter turns by which an upright picture must be turned before it is converted.
    pub fn frame_turns(&self) -> u32 {
        if self.family.turns_itself() { 0 } else { self.hardware.glass.mounted }
    }

    /// What it can do.
    pub fn abilities(&self) -> Abilities {
        Abilities {
            depth: self.family.depth(),
            refresh: self.family.refresh(),
            keeps_picture: self.family.keeps_picture(),
            has_contrast: self.family.has_contrast(),
            has_backlight: self.hardware.backlight.is_some(),
            has_colored_light: self.has_colored_light(),
            is_negative: self.hardware.is_negative,
            is_round: self.hardware.is_round,
        }
    }

    /// Whether its backlight has colours.
    pub fn has_colored_light(&self) -> bool {
        match self.hardware.backlight {
            Some(Backlight::Backpack) => {
                self.family.backpack().is_some_and(|map| matches!(map.lights, Lights::Three(_)))
            }
            Some(Backlight::Chip { chip, .. }) => chip != LightChip::Sn3193,
            _ => false,
        }
    }

    /// Its family's settings, if they are an `F`.
    pub fn family_as<F: Family>(&self) -> Option<&F> {
        (self.family.as_ref() as &dyn Any).downcast_ref()
    }

    /// Which wire goes where.
    pub fn wiring(&self) -> WiringGuide<'_> {
        let mut guide = WiringGuide::new(&self.hardware);
        self.family.wiring(&mut guide);
        guide.extras();
        guide
    }

    /// All that it takes.
    pub fn claims(&self) -> Vec<Claim> {
        let Hardware { link, backlight, keypad, .. } = &self.hardware;
        let pins = link.pins.iter().map(|&(role, line)| {
            Resource::Line(link.gpiochip.clone(), line).claimed_by(format!("pins.{}", role.key()))
        });
        let bus = match &link.route {
            Route::I2c { device, address } => {
                Some(Resource::I2c(device.clone(), *address).claimed_by("address"))
            }
            Route::Spi(device) => Some(Resource::Spi(device.clone()).claimed_by("device")),
            Route::Parallel | Route::BitBang(_) | Route::Kernel => None,
        };
        let light = backlight.as_ref().and_then(|backlight| backlight.resource(link));
        let keys = keypad.and_then(|keypad| keypad.resource(link));
        pins.chain(bus)
            .chain(self.family.claims(link))
            .chain(light.map(|resource| resource.claimed_by("backlight")))
            .chain(keys.map(|resource| resource.claimed_by("keypad")))
            .collect()
    }
}
