//! Pages: what a display shows with no program at all.

pub mod builtin;
pub mod clock;
pub mod look;
mod machine;
pub mod pushed;
pub mod sensor;
