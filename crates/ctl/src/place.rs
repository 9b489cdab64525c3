//! The options that say where something goes.

use clap::Args;

/// A box, in cells on a character display and in pixels elsewhere.
#[derive(Args, Clone, Copy)]
pub(super) struct Place {
    /// The left edge, in cells or pixels
    #[arg(short, long, allow_negative_numbers = true)]
    pub x: Option<i32>,
    /// The top edge
    #[arg(short, long, allow_negative_numbers = true)]
    pub y: Option<i32>,
    /// The width
    #[arg(long)]
    pub width: Option<u32>,
    /// The height
    #[arg(long)]
    pub height: Option<u32>,
}

impl Place {
    pub fn is_given(self) -> bool {
        self.x.or(self.y).is_some() || self.width.or(self.height).is_some()
    }
}
