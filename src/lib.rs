//! The daemon. This library is not an API; docs/architecture.md is its map.

mod background;
pub mod daemon;
pub mod dialogs;
pub mod display;
pub mod front;
pub mod pages;
pub mod scene;
pub mod values;
