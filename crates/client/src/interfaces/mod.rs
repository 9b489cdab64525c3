//! The members of each interface, in the order of `dbus/org.lcdd1.xml`. `declare` says how one is written.

pub mod canvas;
pub mod display;
pub mod layer;
pub mod manager;
pub mod simulator;
