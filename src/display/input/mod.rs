//! The one owner of a display's keys, knob and touches.
//!
//! Every device reports to [`super::Display::report_input`]. A new press is offered to what can be seen (`offer`), and
//! the rest of it goes to the same taker (`router`). The outcome is an event, which all subscribers may read,
//! and on which only its [`Taker`] acts.

mod kinds;
mod offer;
mod router;

pub use kinds::{Click, Input, Phase, Point, Routed, Stroke, Taker, Touch};
pub use offer::WantedKeys;
pub(super) use offer::{corner_of, find_taker};
pub(super) use router::Router;
