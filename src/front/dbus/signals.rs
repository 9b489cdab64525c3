//! From the events of displays to signals.

use lcdd_base::keyword::Keyword;
use zbus::{Message, ObjectPath};

use super::interfaces::{CATALOGUE, DISPLAY, LAYER, OBJECT_MANAGER, PROPERTIES};
use super::member::values;
use super::names::{ROOT, path_of};
use super::object::{Kind, Object};
use super::service::Service;
use crate::display::{Announcement, Event, Input, LayerProperty, Property, Routed, Stroke, Taker, Touch};

type Signals = Vec<zbus::Result<Message>>;

fn name_of(property: Property) -> &'static str {
    match property {
        Property::State => "State",
        Property::LastError => "LastError",
        Property::Pages => "Pages",
        Property::Page => "Page",
        Property::PageHeld => "PageHeld",
        Property::PagesCovered => "PagesCovered",
        Property::Asleep => "Asleep",
        Property::Power => "Power",
        Property::Backlight => "Backlight",
        Property::BacklightColor => "BacklightColor",
        Property::Contrast => "Contrast",
        Property::RefreshRate => "RefreshRate",
        Property::Dither => "Dither",
    }
}

fn name_of_layers(property: LayerProperty) -> &'static str {
    match property {
        LayerProperty::X => "X",
        LayerProperty::Y => "Y",
        LayerProperty::Z => "Z",
        LayerProperty::Visible => "Visible",
    }
}

/// One signal for each interface that has any of the properties called `names`.
fn changes(object: &Object<'_>, path: &ObjectPath<'_>, names: &[&str]) -> Option<Signals> {
    let mut signals = Vec::new();
    for interface in CATALOGUE.own(object.kind()) {
        let properties = interface.properties.iter().filter(|property| names.contains(&property.name));
        let changed = values(object, properties).ok()?;
        if !changed.is_empty() {
            let body = (interface.name, changed, Vec::<&str>::new());
            signals.push(Message::signal(path, PROPERTIES.name, "PropertiesChanged").build(&body));
        }
    }
    Some(signals)
}

/// A layer has the input that it takes to itself, even once it has gone, and that of a dialog has no signal.
/// The display tells of all the rest.
fn input_signals(display: &str, Routed { input, taker, .. }: &Routed) -> Signals {
    let (path, interface) = match taker {
        Taker::Waking | Taker::Dialog => return Vec::new(),
        Taker::Layer { name, .. } => (path_of(display, Some(name)), LAYER.name),
        Taker::UrgentPages | Taker::Lcdproc | Taker::Pages | Taker::Nobody => {
            (path_of(display, None), DISPLAY.name)
        }
    };
    let signal = |member: &'static str| Message::signal(path.as_str(), interface, member);
    let key = |name: &str, is_pressed: bool| signal("Key").build(&(name, is_pressed));
    match input {
        Input::Key { name, stroke } => vec![key(name, *stroke != Stroke::Release)],
        Input::Knob(click) => vec![key(click.key(), true), key(click.key(), false)],
        Input::Touch(Touch { phase, at, raw }) => {
            if let Taker::Layer { corner, .. } = taker {
                let (x, y) = (at.x.saturating_sub(corner.x), at.y.saturating_sub(corner.y));
                return vec![signal("Touch").build(&(phase.name(), x, y))];
            }
            vec![
                signal("Touch").build(&(phase.name(), at.x, at.y)),
                signal("RawTouch").build(&(phase.name(), raw.x, raw.y)),
            ]
        }
    }
}

/// The signals for an event. There are none for the change of an object that has gone meanwhile.
pub fn signals(
    service: &dyn Service,
    Announcement { display, event }: &Announcement,
) -> Option<Vec<Message>> {
    let path = ObjectPath::try_from(path_of(display, event.layer())).ok()?;
    let object = || Object::at(path.as_str(), service).ok();
    let from_manager = |name: &'static str| Message::signal(ROOT, OBJECT_MANAGER.name, name);
    let signals = match event {
        Event::Started | Event::LayerAdded(_) => {
            vec![from_manager("InterfacesAdded").build(&(&path, CATALOGUE.describe(&object()?).ok()?))]
        }
        Event::Stopped | Event::LayerRemoved(_) => {
            let interfaces = CATALOGUE.own(Kind::of_canvas(service, event.layer()));
            let names: Vec<&str> = interfaces.map(|interface| interface.name).collect();
            vec![from_manager("InterfacesRemoved").build(&(&path, names))]
        }
        Event::Changed(properties) => {
            let names: Vec<&str> = properties.iter().copied().map(name_of).collect();
            changes(&object()?, &path, &names)?
        }
        Event::LayerChanged(_, property) => changes(&object()?, &path, &[name_of_layers(*property)])?,
        Event::Input(routed) => input_signals(display, routed),
        Event::Action(action) => {
            vec![Message::signal(&path, DISPLAY.name, "Action").build(&(&action.name, &action.argument))]
        }
        Event::MessageChanged | Event::SwitchedOn => Vec::new(),
    };
    signals.into_iter().map(Result::ok).collect()
}
