//! All displays and layers, with their properties, from one call.

use std::collections::{BTreeMap, HashMap};

use zbus::OwnedObjectPath;

use crate::names::interface::{CANVAS, DISPLAY, LAYER, OBJECT_MANAGER, SIMULATOR};
use crate::names::names_in;
use crate::object::Object;
use crate::wire::Variants;
use crate::{
    CanvasProperties, DisplayProperties, Error, LayerProperties, Result, SimulatorProperties, Value,
};

/// The properties of one object, by interface.
pub type Interfaces = HashMap<String, Variants>;

/// A display, as it was when it was listed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DisplayInfo {
    /// Its name in the configuration.
    pub name: String,
    /// Its size.
    pub canvas: CanvasProperties,
    /// Its module, state and settings.
    pub properties: DisplayProperties,
    /// None unless it is simulated.
    pub simulator: Option<SimulatorProperties>,
    /// The layers that clients have made on it, in the order of their names.
    pub layers: Vec<LayerInfo>,
    /// Every property under its name on the bus, also those that are newer than this crate.
    pub by_name: BTreeMap<String, Value>,
}

/// A layer, as it was when it was listed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LayerInfo {
    /// The name that it was made with.
    pub name: String,
    /// Its size.
    pub canvas: CanvasProperties,
    /// Its place.
    pub properties: LayerProperties,
    /// Every property under its name on the bus, also those that are newer than this crate.
    pub by_name: BTreeMap<String, Value>,
}

fn part<'a>(interfaces: &'a Interfaces, name: &str) -> Result<&'a Variants> {
    interfaces.get(name).ok_or_else(|| Error::Incompatible(format!("the interface {name} is missing")))
}

fn by_name(interfaces: &Interfaces) -> BTreeMap<String, Value> {
    let all = interfaces.values().flatten();
    all.filter_map(|(name, variant)| Some((name.clone(), Value::of(variant)?))).collect()
}

fn display(name: &str, interfaces: &Interfaces) -> Result<DisplayInfo> {
    Ok(DisplayInfo {
        name: name.to_owned(),
        canvas: CanvasProperties::read(part(interfaces, CANVAS)?)?,
        properties: DisplayProperties::read(part(interfaces, DISPLAY)?)?,
        simulator: interfaces.get(SIMULATOR).map(SimulatorProperties::read).transpose()?,
        layers: Vec::new(),
        by_name: by_name(interfaces),
    })
}

fn layer(name: &str, interfaces: &Interfaces) -> Result<LayerInfo> {
    Ok(LayerInfo {
        name: name.to_owned(),
        canvas: CanvasProperties::read(part(interfaces, CANVAS)?)?,
        properties: LayerProperties::read(part(interfaces, LAYER)?)?,
        by_name: by_name(interfaces),
    })
}

/// Objects that are neither displays nor layers are left out.
fn arrange(objects: &HashMap<OwnedObjectPath, Interfaces>) -> Result<Vec<DisplayInfo>> {
    let sorted: BTreeMap<_, _> =
        objects.iter().filter_map(|(path, interfaces)| Some((names_in(path)?, interfaces))).collect();
    let mut displays: Vec<DisplayInfo> = Vec::new();
    for ((display_name, layer_name), interfaces) in sorted {
        match (layer_name, displays.last_mut()) {
            (None, _) if interfaces.contains_key(DISPLAY) => {
                displays.push(display(display_name, interfaces)?)
            }
            (Some(name), Some(last)) if interfaces.contains_key(LAYER) && last.name == display_name => {
                last.layers.push(layer(name, interfaces)?);
            }
            _ => {}
        }
    }
    Ok(displays)
}

pub async fn list(manager: &Object) -> Result<Vec<DisplayInfo>> {
    arrange(&manager.send(OBJECT_MANAGER, "GetManagedObjects", &()).await?.body().deserialize()?)
}

#[cfg(test)]
mod tests {
    use zbus::OwnedVariant;

    use super::*;

    fn interfaces_of_a_layer() -> Interfaces {
        let canvas = ["Width", "Height", "Columns", "Rows"].map(|name| (name.to_owned(), 8_u32.into()));
        let mut place = Variants::from(["X", "Y", "Z"].map(|name| (name.to_owned(), (-2_i32).into())));
        place.insert("Visible".to_owned(), true.into());
        Interfaces::from([(CANVAS.to_owned(), canvas.into()), (LAYER.to_owned(), place)])
    }

    fn with_width(width: Option<OwnedVariant>) -> Result<u32> {
        let mut canvas = interfaces_of_a_layer()[CANVAS].clone();
        canvas.remove("Width");
        canvas.extend(width.map(|width| ("Width".to_owned(), width)));
        CanvasProperties::read(&canvas).map(|canvas| canvas.width)
    }

    #[test]
    fn a_property_that_is_missing_or_of_another_type_is_an_error() {
        let incompatible =
            |what: &str| Err(Error::Incompatible(format!("{what}; lcdd may be of another version")));
        assert_eq!(with_width(Some(20_u32.into())), Ok(20));
        assert_eq!(with_width(None), incompatible("the property Width is missing"));
        assert_eq!(
            with_width(Some(20_i32.into())),
            incompatible("the property Width is of type \"i\", not \"u\"")
        );
    }

    #[test]
    fn a_newer_property_is_kept_by_name() {
        let mut interfaces = interfaces_of_a_layer();
        interfaces.entry(LAYER.to_owned()).or_default().insert("Newer".to_owned(), 7_u64.into());
        assert_eq!(by_name(&interfaces)["Newer"], Value::Number(7));
        assert_eq!(by_name(&interfaces)["X"], Value::Number(-2));
    }
}
