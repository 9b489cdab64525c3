//! A running display: its scene, its settings, and the thread that sends them to the panel.
//!
//! Front ends hold a [`Display`]. None of its calls waits for the panel, except those that say so.

mod alarm;
pub mod compose;
pub mod config;
pub mod driver;
mod event;
mod grid;
mod handle;
pub mod lasting;
mod panel;
mod refresh;
mod screensaver;
mod settings;
mod shown;
pub mod simulate;
mod start;
mod status;

pub use event::{Announcement, Event, Events, Phase};
pub use handle::Display;
pub use settings::{PERCENT, Setting, Settings};
pub use shown::Shown;
pub use start::Hardware;
pub use status::{State, Status};
