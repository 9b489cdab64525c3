//! A part of a layer.

use crate::Result;
use crate::wire::Argument;

/// A rectangle of cells or pixels, counted from its layer's top left corner.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rectangle {
    /// Its left edge.
    pub x: i32,
    /// Its top edge.
    pub y: i32,
    /// Across.
    pub width: u32,
    /// Down.
    pub height: u32,
}

impl Argument for &[Rectangle] {
    type Wire = Vec<(i32, i32, u32, u32)>;

    fn into_wire(self) -> Result<Self::Wire> {
        Ok(self.iter().map(|&Rectangle { x, y, width, height }| (x, y, width, height)).collect())
    }
}
