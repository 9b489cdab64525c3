//! The internals of `lcdd` and `lcdctl`. This library is not an API; docs/architecture.md is its map.

#[macro_use]
pub mod base;

pub mod ctl;
pub mod daemon;
pub mod display;
pub mod front;
pub mod harness;
pub mod panel;
pub mod scene;
pub mod sim;
pub mod wire;
