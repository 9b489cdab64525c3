//! The interfaces of the D-Bus specification.

use std::collections::HashMap;

use lcdd_base::text::printable;
use zbus::{OwnedObjectPath, Variant};

use crate::front::dbus::call::{Answer, Refusal};
use crate::front::dbus::given::Given;
use crate::front::dbus::introspection;
use crate::front::dbus::member::{
    Access, Description, Interface, Property, Request, Values, method, signal, values,
};
use crate::front::dbus::names::path_of;
use crate::front::dbus::object::{Kind, Object, layer_names};

pub const PEER: Interface = Interface {
    name: "org.freedesktop.DBus.Peer",
    found_on: Kind::ALL,
    methods: &[method!(Ping() = ping), method!(GetMachineId() -> (machine_uuid: String) = machine_id)],
    properties: &[],
    signals: &[],
};

pub const INTROSPECTABLE: Interface = Interface {
    name: "org.freedesktop.DBus.Introspectable",
    found_on: Kind::ALL,
    methods: &[method!(Introspect() -> (xml_data: String) = introspect)],
    properties: &[],
    signals: &[],
};

pub const PROPERTIES: Interface = Interface {
    name: lcdd_client::names::interface::PROPERTIES,
    found_on: Kind::ALL,
    methods: &[
        method!(Get(interface_name: &str, property_name: &str) -> (value: Variant<'_>) = get),
        method!(GetAll(interface_name: &str) -> (properties: Values) = get_all),
        method!(Set(interface_name: &str, property_name: &str, value: Variant<'_>) = set),
    ],
    properties: &[],
    signals: &[signal!(PropertiesChanged(
        interface_name: &str,
        changed_properties: Values,
        invalidated_properties: Vec<&str>
    ))],
};

pub const OBJECT_MANAGER: Interface = Interface {
    name: lcdd_client::names::interface::OBJECT_MANAGER,
    found_on: &[Kind::Manager],
    methods: &[method!(GetManagedObjects() -> (objects: Objects) = managed_objects)],
    properties: &[],
    signals: &[
        signal!(InterfacesAdded(object_path: OwnedObjectPath, interfaces: Description)),
        signal!(InterfacesRemoved(object_path: OwnedObjectPath, interfaces: Vec<&str>)),
    ],
};

type Objects = HashMap<OwnedObjectPath, Description>;

async fn ping(_: &Request<'_>) -> Answer {
    Ok(())
}

async fn machine_id(_: &Request<'_>) -> Answer<String> {
    Ok(std::fs::read_to_string("/etc/machine-id").unwrap_or_default().trim().to_owned())
}

async fn introspect(Request { object, catalogue, .. }: &Request<'_>) -> Answer<String> {
    if object.kind() == Kind::Manager {
        object.service.await_restart(None).await;
    }
    Ok(introspection::document(catalogue.on(object.kind()), &object.children()))
}

/// The properties of one interface, or of all if `interface` is empty.
fn properties(request: &Request<'_>, interface: &str) -> Answer<Vec<&'static Property>> {
    let name = Some(interface).filter(|name| !name.is_empty());
    let chosen = request.catalogue.called(request.object.kind(), name)?;
    Ok(chosen.iter().flat_map(|interface| interface.properties).collect())
}

fn find_property(request: &Request<'_>, interface: &str, name: &str) -> Answer<&'static Property> {
    let all = properties(request, interface)?;
    all.iter().copied().find(|property| property.name == name).ok_or_else(|| {
        let names: Vec<&str> = all.iter().map(|property| property.name).collect();
        Refusal::standard(
            "UnknownProperty",
            format!("there is no property \"{}\" here; there are {}", printable(name), names.join(", ")),
        )
    })
}

async fn get(request: &Request<'_>, interface: &str, name: &str) -> Answer<Variant<'static>> {
    Ok((find_property(request, interface, name)?.read)(&request.object)?)
}

async fn get_all(request: &Request<'_>, interface: &str) -> Answer<Values> {
    Ok(values(&request.object, properties(request, interface)?)?)
}

async fn set(request: &Request<'_>, interface: &str, name: &str, value: Variant<'_>) -> Answer {
    match find_property(request, interface, name)?.access {
        Access::Writable(write) => Ok(write(&request.object, &Given { name, variant: &value })?),
        _ => Err(Refusal::standard("PropertyReadOnly", format!("{name} is read-only"))),
    }
}

async fn managed_objects(Request { object, catalogue, .. }: &Request<'_>) -> Answer<Objects> {
    object.service.await_restart(None).await;
    let mut objects = Objects::new();
    for display in object.service.displays() {
        let layers = layer_names(&display);
        for target in std::iter::once(None).chain(layers.iter().map(|layer| Some(layer.as_str()))) {
            let path = path_of(display.name(), target);
            // A layer may time out while the list is being made.
            if let Ok(canvas) = Object::at(&path, object.service)
                && let Ok(description) = catalogue.describe(&canvas)
            {
                objects.insert(OwnedObjectPath::try_from(path)?, description);
            }
        }
    }
    Ok(objects)
}
