//! From a picture to commands.

pub mod catalogue;
pub mod controller;
pub mod convert;
pub mod plan;
