//! How a module is attached: its bus, its devices and its pins.

mod attachment;
mod open;
mod read;
mod route;
mod warnings;

pub use attachment::{Attachment, BusKind, Role};
pub use read::KEYS;
pub use route::{Link, Route};
pub use warnings::warn_of_header_position;
