//! The values that pages show: their form, their names, and sampling them from this machine and from files.

pub mod builtin;
pub mod clock;
mod json;
mod machine;
mod meter;
mod name;
pub mod sensor;
mod splitter;
mod switch;

pub use json::{Json, without_noise};
pub use name::check_name;
pub use splitter::Splitter;
pub use switch::switch_position;
