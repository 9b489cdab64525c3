//! The internals of `lcdd` and `lcdctl`. This library is not an API; docs/architecture.md is its map.

#[macro_use]
pub mod keyword;

pub mod bus;
pub mod canvas;
pub mod catalogue;
pub mod config;
pub mod controller;
pub mod convert;
pub mod ctl;
pub mod daemon;
pub mod dbus;
pub mod display;
pub mod draw;
pub mod error;
pub mod font;
pub mod input;
pub mod lcdproc;
pub mod limits;
pub mod manual;
pub mod mirror;
pub mod plan;
pub mod port;
pub mod registry;
pub mod sim;
pub mod text;
pub mod wiring;
