//! A running display: its scene, its settings, and the thread that sends them to the panel.
//!
//! Front ends hold a [`Display`]. None of its calls waits for the panel, except those that say so.

mod alarm;
pub mod compose;
mod event;
mod grid;
mod handle;
mod input;
mod keypad;
mod refresh;
mod rest;
pub mod saved_settings;
pub mod screensaver;
mod start;
mod started;
mod status;
mod supervisor;

pub use event::{Announcement, Event, Events, Phase, Point};
pub use handle::Display;
pub use rest::{Attendant, Cue};
pub use start::Devices;
pub use status::{State, Status};
