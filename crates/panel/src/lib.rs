//! From a picture to commands: module files, conversion, planning, and the families of controllers.

pub mod abilities;
pub mod backlight;
pub mod controller;
pub mod convert;
pub mod driver;
pub mod families;
pub mod family;
pub mod glass;
pub mod hardware;
pub mod keypad;
mod levels;
pub mod link;
pub mod modules;
pub mod orientation;
pub mod plan;
pub mod resource;
mod settings;
pub mod shown;
pub mod state;
pub mod wiring;

pub use settings::Panel;
