//! A running display: its scene, its settings, and the thread that sends them to the panel.
//!
//! Front ends hold a [`Display`]. None of its calls waits for the panel, except those that say so.

mod alarm;
pub mod compose;
pub mod config;
mod event;
mod grid;
mod handle;
mod input;
mod keeper;
mod keypad;
pub mod lasting;
mod refresh;
mod rest;
pub mod screensaver;
mod settings;
mod start;
mod status;

pub use event::{Announcement, Event, Events, Phase, Point};
pub use handle::Display;
pub use rest::{Attendant, Cue, Rest};
pub use settings::{PERCENT, REFRESH_HZ, Setting, Settings, light_color};
pub use start::Devices;
pub use status::{State, Status};
