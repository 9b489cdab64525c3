//! A running display: its scene, its settings, and the thread that sends them to the panel.
//!
//! The ways in hold a [`Display`]. None of its calls waits for the panel, except those that say so.

mod alarm;
pub mod compose;
mod events;
mod fault;
mod grid;
mod handle;
mod input;
mod keypad;
mod refresh;
mod routing;
pub mod saved_settings;
pub mod screensaver;
mod settings;
mod start;
mod started;
mod status;
mod supervisor;

pub use events::{Announcement, Event, Events, LayerProperty, Property, Subscription};
pub use handle::Display;
pub use input::{Click, Input, Phase, Point, Routed, Stroke, Taker, Touch, WantedKeys};
pub use start::Devices;
pub use status::{State, Status};
