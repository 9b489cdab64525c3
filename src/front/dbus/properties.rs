//! Reading and writing properties.

use std::collections::BTreeMap;

use zbus::Variant;

use super::call::{Given, Refusal};
use super::interfaces::{Access, Interface};
use super::objects::Object;
use super::simulator;
use crate::base::error::{Error, Result};
use crate::base::keyword::Keyword;
use crate::base::text::printable;
use crate::display::config::REFRESH_HZ;
use crate::display::{Display, Event};

pub(super) type Values = BTreeMap<&'static str, Variant<'static>>;

fn of_display(display: &Display, name: &str) -> Variant<'static> {
    let (config, settings) = (&display.config, display.settings());
    match name {
        "Module" => config.module.name.into(),
        "Kind" => if config.has_cells() { "character" } else { "pixel" }.into(),
        "State" => display.status().state.name().into(),
        "LastError" => display.status().last_error.into(),
        "SurfacePath" => display.scene().surface.path().to_string_lossy().into_owned().into(),
        "SurfaceFormat" => config.format.name().into(),
        "SurfaceStride" => ((config.size().width * config.format.bytes()) as u32).into(),
        "Rotation" => (config.quarter_turns * 90).into(),
        "Statistics" => display.status().statistics.named().into(),
        "Power" => settings.power.into(),
        "Backlight" => settings.backlight.into(),
        "Contrast" => settings.contrast.into(),
        "RefreshRate" => settings.refresh_hz.into(),
        "Dither" => settings.dither.name().into(),
        _ => {
            display.simulator.as_ref().map_or(false.into(), |simulator| simulator::property(simulator, name))
        }
    }
}

fn set_on_display(display: &Display, given: &Given<'_>) -> Result<()> {
    let config = &display.config;
    let lacks = |what: &str| {
        Err(Error::NotSupported(format!("{} ({}) has no {what}", config.name, config.module.name)))
    };
    let mut settings = display.settings();
    match given.0 {
        "Power" => settings.power = given.boolean()?,
        "Backlight" if config.backlight.is_none() => {
            lacks("backlight that lcdd controls; give `backlight` in its configuration")?
        }
        "Backlight" => settings.backlight = given.number(0..=100)?,
        "Contrast" if !config.has_contrast() => lacks("contrast setting in software")?,
        "Contrast" => settings.contrast = given.number(0..=100)?,
        "RefreshRate" => settings.refresh_hz = given.number(REFRESH_HZ)?,
        _ if config.has_cells() => lacks("pixels to dither")?,
        _ => settings.dither = given.keyword()?,
    }
    display.configure(|current| *current = settings);
    Ok(())
}

fn set_on_layer(display: &Display, layer: &str, name: &'static str, given: &Given<'_>) -> Result<()> {
    let old = display.scene().layer(layer)?.spec.placement;
    let mut placement = old;
    match name {
        "X" => placement.x = given.signed()?,
        "Y" => placement.y = given.signed()?,
        "Z" => placement.z = given.signed()?,
        _ => placement.is_visible = given.boolean()?,
    }
    if placement != old {
        display.edit(|scene| scene.place_layer(layer, placement))?;
        display.announce(Event::Changed(Some(layer.to_owned()), vec![name]));
    }
    Ok(())
}

impl Object {
    /// The value of one of its properties. The names are unique across its interfaces.
    pub fn value(&self, name: &str) -> Result<Variant<'static>> {
        let Self::Canvas(display, layer) = self else { return Ok(env!("CARGO_PKG_VERSION").into()) };
        let page = || display.page(layer.as_deref());
        let placement = |layer: &str| display.scene().layer(layer).map(|layer| layer.spec.placement);
        Ok(match (name, layer) {
            ("Width", _) => (page()?.size.width as u32).into(),
            ("Height", _) => (page()?.size.height as u32).into(),
            ("Columns", _) => (page()?.text_grid().width as u32).into(),
            ("Rows", _) => (page()?.text_grid().height as u32).into(),
            ("X", Some(layer)) => placement(layer)?.x.into(),
            ("Y", Some(layer)) => placement(layer)?.y.into(),
            ("Z", Some(layer)) => placement(layer)?.z.into(),
            (_, Some(layer)) => placement(layer)?.is_visible.into(),
            (_, None) => of_display(display, name),
        })
    }

    pub fn values(&self, names: impl Iterator<Item = &'static str>) -> Result<Values> {
        names.map(|name| Ok((name, self.value(name)?))).collect()
    }

    /// Its own interfaces, each with all of its properties.
    pub fn description(&self) -> Result<BTreeMap<&'static str, Values>> {
        let describe = |interface: &Interface| {
            Ok((interface.name, self.values(interface.properties.iter().map(|property| property.1))?))
        };
        self.own_interfaces().iter().map(describe).collect()
    }

    /// The properties of one interface, or of all if `interface` is empty.
    pub fn properties(&self, interface: &str) -> std::result::Result<Vec<(&'static str, Access)>, Refusal> {
        let chosen = self.interfaces_called(Some(interface).filter(|name| !name.is_empty()))?;
        Ok(chosen
            .iter()
            .flat_map(|interface| interface.properties)
            .map(|&(_, name, access)| (name, access))
            .collect())
    }

    pub fn property(
        &self,
        interface: &str,
        name: &str,
    ) -> std::result::Result<(&'static str, Access), Refusal> {
        let all = self.properties(interface)?;
        all.iter().copied().find(|&(known, _)| known == name).ok_or_else(|| {
            let names: Vec<&str> = all.iter().map(|&(known, _)| known).collect();
            Refusal::standard(
                "UnknownProperty",
                format!("there is no property \"{}\" here; there are {}", printable(name), names.join(", ")),
            )
        })
    }

    pub fn set(&self, interface: &str, name: &str, value: &Variant<'_>) -> std::result::Result<(), Refusal> {
        match (self, self.property(interface, name)?) {
            (Self::Canvas(display, None), (name, Access::Writable)) => {
                Ok(set_on_display(display, &Given(name, value))?)
            }
            (Self::Canvas(display, Some(layer)), (name, Access::Writable)) => {
                Ok(set_on_layer(display, layer, name, &Given(name, value))?)
            }
            (_, (name, _)) => Err(Refusal::standard("PropertyReadOnly", format!("{name} is read-only"))),
        }
    }
}
