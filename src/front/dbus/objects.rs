//! The tree of objects, and the way from a call to the code that answers it.

use std::collections::HashMap;
use std::fmt::Write;
use std::sync::Arc;

use zbus::{OwnedObjectPath, Variant};

use super::call::{Call, Outcome, Refusal};
use super::interfaces::{
    CANVAS, DISPLAY, INTROSPECTABLE, Interface, LAYER, MANAGER, OBJECT_MANAGER, PEER, PROPERTIES, SIMULATOR,
};
use super::{ROOT, canvas, display, layer, path_of, simulator};
use crate::base::error::Error;
use crate::base::text::printable;
use crate::daemon::registry::Registry;
use crate::display::Display;

pub(super) enum Object {
    /// A path on the way to the manager, with the next step.
    Ancestor(&'static str),
    Manager,
    /// A display, or a layer on it.
    Canvas(Arc<Display>, Option<String>),
}

fn layers_of(display: &Display) -> Vec<String> {
    display
        .scene()
        .layers()
        .iter()
        .filter(|layer| layer.spec.maker.client().is_some())
        .map(|layer| layer.spec.name.clone())
        .collect()
}

/// The interfaces of lcdd's own that a display or a layer has.
pub(super) fn canvas_interfaces(is_layer: bool, is_simulated: bool) -> &'static [Interface] {
    match (is_layer, is_simulated) {
        (true, _) => &[CANVAS, LAYER],
        (false, true) => &[CANVAS, DISPLAY, SIMULATOR],
        (false, false) => &[CANVAS, DISPLAY],
    }
}

impl Object {
    pub fn at(path: &str, registry: &Registry) -> Result<Self, Refusal> {
        let unknown = |what: &str, known: Vec<String>| {
            Refusal::standard(
                "UnknownObject",
                format!("there is nothing at {}; the {what} are [{}]", printable(path), known.join(", ")),
            )
        };
        let no_display = || {
            unknown(
                &format!("displays under {ROOT}"),
                registry.displays().iter().map(|display| display.config.name.clone()).collect(),
            )
        };
        let below = match path {
            "/" => return Ok(Self::Ancestor("org")),
            "/org" => return Ok(Self::Ancestor("lcdd1")),
            ROOT => return Ok(Self::Manager),
            _ => path.strip_prefix(ROOT).and_then(|rest| rest.strip_prefix('/')).ok_or_else(no_display)?,
        };
        let (name, layer) = below.split_once('/').map_or((below, None), |(name, layer)| (name, Some(layer)));
        let display = registry.display(name).ok_or_else(no_display)?;
        if layer.is_some_and(|layer| display.page(Some(layer)).is_err()) {
            return Err(unknown("layers of that display", layers_of(&display)));
        }
        Ok(Self::Canvas(display, layer.map(str::to_owned)))
    }

    pub fn own_interfaces(&self) -> &'static [Interface] {
        match self {
            Self::Ancestor(_) => &[],
            Self::Manager => &[OBJECT_MANAGER, MANAGER],
            Self::Canvas(display, layer) => canvas_interfaces(layer.is_some(), display.simulator.is_some()),
        }
    }

    fn interfaces(&self) -> impl Iterator<Item = &'static Interface> {
        [&PEER, &INTROSPECTABLE, &PROPERTIES].into_iter().chain(self.own_interfaces())
    }

    /// The interface called `name`, or all of them.
    pub fn interfaces_called(&self, name: Option<&str>) -> Result<Vec<&'static Interface>, Refusal> {
        let chosen: Vec<_> =
            self.interfaces().filter(|interface| name.is_none_or(|name| name == interface.name)).collect();
        if chosen.is_empty() {
            let own: Vec<&str> = self.own_interfaces().iter().map(|interface| interface.name).collect();
            let message = format!(
                "there is no interface {} here; there are [{}]",
                printable(name.unwrap_or_default()),
                own.join(", ")
            );
            return Err(Refusal::standard("UnknownInterface", message));
        }
        Ok(chosen)
    }

    fn introspection(&self, registry: &Registry) -> Result<String, std::fmt::Error> {
        let children = match self {
            Self::Ancestor(child) => vec![(*child).to_owned()],
            Self::Manager => registry.displays().iter().map(|display| display.config.name.clone()).collect(),
            Self::Canvas(display, None) => layers_of(display),
            Self::Canvas(_, Some(_)) => Vec::new(),
        };
        let mut xml = "<node>\n".to_owned();
        self.interfaces().try_for_each(|interface| interface.write_xml(&mut xml))?;
        children.iter().try_for_each(|child| writeln!(xml, "  <node name=\"{child}\"/>"))?;
        Ok(xml + "</node>\n")
    }

    /// Answers a method that is not of a display's own interfaces.
    async fn handle_general(&self, call: &Call<'_>, method: &str, registry: &Registry) -> Outcome {
        match method {
            "GetMachineId" => {
                call.reply(&std::fs::read_to_string("/etc/machine-id").unwrap_or_default().trim())
            }
            "Introspect" => call.reply(&self.introspection(registry).unwrap_or_default()),
            "Get" => {
                let (interface, name) = call.arguments()?;
                call.reply(&self.value(self.property(interface, name)?.0)?)
            }
            "GetAll" => call
                .reply(&self.values(self.properties(call.arguments()?)?.into_iter().map(|(name, _)| name))?),
            "Set" => {
                let (interface, name, value): (&str, &str, Variant<'_>) = call.arguments()?;
                self.set(interface, name, &value)?;
                call.reply(&())
            }
            "GetManagedObjects" => {
                let mut objects = HashMap::new();
                for display in registry.displays() {
                    for layer in std::iter::once(None).chain(layers_of(&display).into_iter().map(Some)) {
                        let path =
                            OwnedObjectPath::try_from(path_of(&display.config.name, layer.as_deref()))?;
                        // A layer may time out while the list is being made.
                        objects.extend(
                            Self::Canvas(Arc::clone(&display), layer)
                                .description()
                                .ok()
                                .map(|description| (path, description)),
                        );
                    }
                }
                call.reply(&objects)
            }
            "Reload" => {
                registry.reload().await.map_err(Error::InvalidArgument)?;
                call.reply(&())
            }
            _ => call.reply(&()),
        }
    }
}

pub(super) async fn dispatch(call: &Call<'_>, registry: &Registry) -> Outcome {
    let header = call.body.message().header();
    let (wanted, name) =
        (header.interface().map(|name| name.as_str()), header.member().map_or("", |name| name.as_str()));
    // A peer answers on every path.
    let path = header.path().filter(|_| wanted != Some(PEER.name)).map_or("/", |path| path.as_str());
    let object = Object::at(path, registry)?;
    let interfaces = object.interfaces_called(wanted)?;
    let methods = || {
        interfaces
            .iter()
            .flat_map(|&interface| interface.methods.iter().map(move |method| (interface, method)))
    };
    let Some((interface, method)) = methods().find(|(_, method)| method.name == name) else {
        let known: Vec<&str> = methods().map(|(_, method)| method.name).collect();
        return Err(Refusal::standard(
            "UnknownMethod",
            format!("there is no method {} here; there are {}", printable(name), known.join(", ")),
        ));
    };
    let given = call.body.signature().to_string_no_parens();
    if given != method.signature() {
        let message = format!(
            "{name} takes ({}), which is the signature \"{}\", not \"{given}\"",
            method.inputs,
            method.signature()
        );
        return Err(Refusal::standard("InvalidArgs", message));
    }
    let Object::Canvas(display, layer) = &object else {
        return object.handle_general(call, name, registry).await;
    };
    match (interface.name, layer, &display.simulator) {
        (own, ..) if own == CANVAS.name => canvas::handle(call, name, display, layer.as_deref()).await,
        (own, ..) if own == DISPLAY.name => display::handle(call, name, display).await,
        (own, Some(layer), _) if own == LAYER.name => layer::handle(call, name, display, layer).await,
        (own, _, Some(simulator)) if own == SIMULATOR.name => {
            simulator::handle(call, name, display, simulator)
        }
        _ => object.handle_general(call, name, registry).await,
    }
}
