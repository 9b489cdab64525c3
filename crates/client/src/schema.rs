//! The members that the proxies have, as data. A test holds them to the daemon's introspection data.

use zbus::Signature;

use crate::interfaces::{canvas, display, layer, manager, simulator};

/// An interface of the daemon.
#[derive(Debug)]
#[non_exhaustive]
pub struct Interface {
    /// Such as `org.lcdd1.Display`.
    pub name: &'static str,
    /// Its methods.
    pub methods: &'static [Method],
    /// Its properties.
    pub properties: &'static [Property],
    /// Its signals.
    pub signals: &'static [Signal],
}

/// A method.
#[derive(Debug)]
#[non_exhaustive]
pub struct Method {
    /// Its name on the bus.
    pub name: &'static str,
    /// The type of each argument.
    pub inputs: &'static [&'static Signature],
    /// The type of its result. Several results count as one structure.
    pub output: &'static Signature,
}

/// A property.
#[derive(Debug)]
#[non_exhaustive]
pub struct Property {
    /// Its name on the bus.
    pub name: &'static str,
    /// Its type.
    pub signature: &'static Signature,
    /// Whether a client may set it.
    pub is_writable: bool,
}

/// A signal.
#[derive(Debug)]
#[non_exhaustive]
pub struct Signal {
    /// Its name on the bus.
    pub name: &'static str,
    /// The type of each argument.
    pub arguments: &'static [&'static Signature],
}

/// Of [`Display`](crate::Display).
pub const DISPLAY: &Interface = &display::INTERFACE;
/// Of [`Layer`](crate::Layer).
pub const LAYER: &Interface = &layer::INTERFACE;
/// All of the daemon's own interfaces.
pub const ALL: &[&Interface] =
    &[&manager::INTERFACE, &canvas::INTERFACE, DISPLAY, LAYER, &simulator::INTERFACE];
