//! What switches, dims or colours a backlight.

mod chips;
mod lamp;
mod settings;

pub use chips::LightChip;
pub use lamp::{Lamp, Light};
pub use settings::Backlight;
