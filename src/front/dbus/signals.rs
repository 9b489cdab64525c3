//! From the events of displays to signals.

use lcdd_base::keyword::Keyword;
use zbus::{Message, ObjectPath};

use super::interfaces::{CATALOGUE, DISPLAY, OBJECT_MANAGER, PROPERTIES};
use super::member::values;
use super::names::{ROOT, path_of};
use super::object::{Kind, Object};
use super::service::Service;
use crate::display::{Announcement, Event};

/// One signal for each interface that has any of the properties called `names`.
fn changes(object: &Object<'_>, path: &ObjectPath<'_>, names: &[&str]) -> Option<Vec<zbus::Result<Message>>> {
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

/// The signals for an event. There are none if its object has gone meanwhile.
pub fn signals(
    service: &dyn Service,
    Announcement { display, event }: &Announcement,
) -> Option<Vec<Message>> {
    let path = ObjectPath::try_from(path_of(display, event.layer())).ok()?;
    let object = || Object::at(path.as_str(), service).ok();
    let from_manager = |name: &'static str| Message::signal(ROOT, OBJECT_MANAGER.name, name);
    let from_display = |name: &'static str| Message::signal(&path, DISPLAY.name, name);
    let signals = match event {
        Event::Added { .. } => {
            vec![from_manager("InterfacesAdded").build(&(&path, CATALOGUE.describe(&object()?).ok()?))]
        }
        Event::Removed { .. } => {
            let interfaces = CATALOGUE.own(Kind::of_canvas(service, event.layer()));
            let names: Vec<&str> = interfaces.map(|interface| interface.name).collect();
            vec![from_manager("InterfacesRemoved").build(&(&path, names))]
        }
        Event::Changed { properties, .. } => changes(&object()?, &path, properties)?,
        Event::Touch { phase, at, raw } => vec![
            from_display("Touch").build(&(phase.name(), at.x, at.y)),
            from_display("RawTouch").build(&(phase.name(), raw.x, raw.y)),
        ],
        Event::Key { name, is_pressed } => vec![from_display("Key").build(&(name, is_pressed))],
    };
    signals.into_iter().map(Result::ok).collect()
}
