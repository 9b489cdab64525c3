//! The internals of `lcdd` and `lcdctl`. This library is not an API; docs/architecture.md is its map.

#[macro_use]
pub mod keyword;

pub mod bus;
pub mod canvas;
pub mod controller;
pub mod convert;
pub mod error;
pub mod font;
pub mod limits;
pub mod plan;
pub mod port;
pub mod sim;
pub mod text;
