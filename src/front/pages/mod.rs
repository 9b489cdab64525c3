//! Pages: what a display shows with no program at all.

pub mod look;
