//! Finding the display or the layer that `-d` names.

use std::collections::BTreeMap;

use lcdd_base::text::printable;
use lcdd_client::blocking::{Canvas, Client, Display, Layer};
use lcdd_client::{CanvasProperties, DisplayInfo, LayerInfo, Value};

use super::{Cause, Failure, Result};

/// A display or a layer, as it was when it was listed.
pub(super) struct Chosen {
    /// The display itself, or the one that the layer lies on.
    pub display: DisplayInfo,
    pub layer: Option<LayerInfo>,
}

impl Chosen {
    /// `front`, or `front/clock`.
    pub fn name(&self) -> String {
        match &self.layer {
            Some(layer) => layer_name(&self.display, layer),
            None => self.display.name.clone(),
        }
    }

    pub fn size(&self) -> &CanvasProperties {
        self.layer.as_ref().map_or(&self.display.canvas, |layer| &layer.canvas)
    }

    pub fn properties_by_name(&self) -> &BTreeMap<String, Value> {
        self.layer.as_ref().map_or(&self.display.by_name, |layer| &layer.by_name)
    }
}

/// The name by which `-d` knows a layer.
pub(super) fn layer_name(display: &DisplayInfo, layer: &LayerInfo) -> String {
    format!("{}/{}", display.name, layer.name)
}

/// The display that `wanted` is, or lies on.
pub(super) fn display_in(wanted: Option<&str>) -> Option<&str> {
    wanted.and_then(|name| name.split('/').next())
}

fn all_names(displays: &[DisplayInfo]) -> String {
    let mut names = Vec::new();
    for display in displays {
        names.push(display.name.clone());
        names.extend(display.layers.iter().map(|layer| layer_name(display, layer)));
    }
    names.join(", ")
}

pub(super) fn find_layer<'a>(display: &'a DisplayInfo, name: &str) -> Result<&'a LayerInfo> {
    display.layers.iter().find(|layer| layer.name == name).ok_or_else(|| {
        let layers: Vec<&str> = display.layers.iter().map(|layer| layer.name.as_str()).collect();
        let message = format!(
            "{} has no layer \"{}\"; it has [{}], and `lcdctl layer add` makes one",
            display.name,
            printable(name),
            layers.join(", ")
        );
        Failure(Cause::Usage, message)
    })
}

/// The display or layer that is `wanted`, or else all displays.
pub(super) fn choose(displays: &[DisplayInfo], wanted: Option<&str>) -> Result<Vec<Chosen>> {
    let Some(wanted) = wanted else {
        return Ok(displays.iter().map(|display| Chosen { display: display.clone(), layer: None }).collect());
    };
    let (name, layer) = wanted.split_once('/').map_or((wanted, None), |(name, layer)| (name, Some(layer)));
    let Some(display) = displays.iter().find(|display| display.name == name) else {
        let message =
            format!("there is no display \"{}\"; there are [{}]", printable(name), all_names(displays));
        return Err(Failure(Cause::Usage, message));
    };
    let layer = layer.map(|name| find_layer(display, name)).transpose()?;
    Ok(vec![Chosen { display: display.clone(), layer: layer.cloned() }])
}

/// The display that `wanted` is or lies on, or else all displays.
pub(super) fn choose_displays(displays: &[DisplayInfo], wanted: Option<&str>) -> Result<Vec<DisplayInfo>> {
    Ok(choose(displays, display_in(wanted))?.into_iter().map(|chosen| chosen.display).collect())
}

pub(super) fn no_display() -> String {
    format!("lcdd has no display; add one to {}, and reload it", lcdd_config::DEFAULT_PATH)
}

/// The one display or layer that a command is for.
pub(super) struct Target {
    pub listed: Chosen,
    /// The display itself, or the one that the layer lies on.
    pub display: Display,
    pub layer: Option<Layer>,
}

impl Target {
    /// The display or layer that is `wanted`, or else the only display.
    pub fn find(client: &Client, wanted: Option<&str>) -> Result<Self> {
        let displays = client.displays()?;
        let mut chosen = choose(&displays, wanted)?;
        if chosen.len() > 1 {
            let message = format!("choose a display with -d; there are [{}]", all_names(&displays));
            return Err(Failure(Cause::Usage, message));
        }
        let listed = chosen.pop().ok_or_else(|| Failure(Cause::Refused, no_display()))?;
        let display = client.display(&listed.display.name);
        let layer = listed.layer.as_ref().map(|layer| display.layer(&layer.name));
        Ok(Self { listed, display, layer })
    }

    /// What the command draws on.
    pub fn canvas(&self) -> &Canvas {
        match &self.layer {
            Some(layer) => layer,
            None => &self.display,
        }
    }
}
