//! Draws on the displays of lcdd, and reads their keys and touches.
//!
//! ```no_run
//! use lcdd_client::blocking::Client;
//! use lcdd_client::{Align, TextOptions};
//!
//! # fn main() -> lcdd_client::Result<()> {
//! let display = Client::connect()?.default_display()?;
//! display.print("Hello")?;
//! display.draw_text(0, 1, "21.5 °C", &TextOptions::new().align(Align::Right))?;
//! display.flush()?;
//! # Ok(())
//! # }
//! ```
//!
//! The types at the top of this crate are async, and need a Tokio runtime. [`blocking`] has the same types
//! with the same methods, for a program without one.
//!
//! | Type | Stands for |
//! |---|---|
//! | [`Client`] | the daemon: its displays, fonts and values |
//! | [`Display`] | a panel, with its settings, pages, keys and touches |
//! | [`Layer`] | a canvas that floats above a display's own |
//! | [`Canvas`] | what can be drawn on. A display and a layer both dereference to one |
//! | [`Simulator`] | faults and input for a display of `lcdd --simulate` |
//!
//! Each is cheap to clone, and the clones share one connection. The calls of a connection take effect in the
//! order in which they were sent. A call that gets no answer fails after two minutes, unless its purpose is to
//! wait.

#[macro_use]
mod declare;

pub mod blocking;
mod buffer;
mod bus;
mod client;
mod error;
mod events;
mod interfaces;
mod keywords;
mod listing;
pub mod names;
mod object;
mod options;
mod proxies;
mod rectangle;
pub mod schema;
mod update;
mod value;
mod wire;

pub use buffer::Buffer;
pub use bus::Bus;
pub use error::{Error, Result};
pub use events::Events;
pub use interfaces::canvas::CanvasProperties;
pub use interfaces::display::{DisplayEvent, DisplayProperties};
pub use interfaces::layer::{LayerEvent, LayerProperties};
pub use interfaces::manager::{Font, ManagerProperties};
pub use interfaces::simulator::SimulatorProperties;
pub use keywords::{Align, Dither, Fault, Fit, Format, Kind, Phase, State};
pub use listing::{DisplayInfo, LayerInfo};
pub use options::{ImageOptions, LayerOptions, TextOptions};
pub use proxies::{Canvas, Client, Display, Layer, Simulator};
pub use rectangle::Rectangle;
pub use update::Update;
pub use value::Value;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/rust.md")]
struct Manual;
