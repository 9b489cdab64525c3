//! Solders a simulated module to the pins that a configuration names, as its owner would.
//!
//! Only this knows both the drivers and the simulators. Neither of those knows the other.

mod character;
mod models;
mod shown;
mod wires;

pub use models::harness;
pub use shown::shown;
