//! What a panel can show.

use crate::canvas::Format;
use crate::canvas::color::Color;
use crate::font::rom::Rom;

/// Cells, or pixels and their shades.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    /// Characters, with this ROM.
    Cells(Rom),
    /// Pixels that are on or off.
    Monochrome,
    /// Pixels with grays.
    Gray,
    /// Pixels in colour.
    Color {
        /// How it looks while it is off.
        unlit: Color,
    },
}

impl Depth {
    /// The format that its converter takes.
    pub fn format(self) -> Format {
        match self {
            Self::Cells(_) => Format::Utf32,
            Self::Monochrome | Self::Gray => Format::Gray8,
            Self::Color { .. } => Format::Xrgb8888,
        }
    }
}
