//! The patch for one slot, in shades that the panel has.

use lcdd_draw::canvas::color::Color;
use lcdd_draw::canvas::{Patch, Rect};
use lcdd_draw::{Depth, Paint};

use crate::screen::{Screen, mix};

/// Every panel with grays has the multiples of this, so they are not dithered.
const GRAY_STEP: u32 = 85;

pub struct Tile {
    pub patch: Patch,
    pub width: i64,
    pub height: i64,
    pub depth: Depth,
    pub paper: Color,
}

impl Tile {
    /// Blank paper.
    pub fn new(rect: Rect, screen: &Screen) -> Self {
        let patch = screen.blank.fill(rect, Paint::Paper);
        let Rect { width, height, .. } = patch.rect();
        Self { patch, width, height, depth: screen.depth, paper: screen.blank.paper }
    }

    /// Sets a cell or a pixel, counted from the tile's corner.
    pub fn set(&mut self, x: i64, y: i64, value: u32) {
        if (0..self.width).contains(&x) && (0..self.height).contains(&y) {
            self.patch.canvas.set(x as usize, y as usize, value);
        }
    }

    /// Sets a pixel to `color` on paper, by `share` / 255.
    pub fn shade(&mut self, x: i64, y: i64, color: Color, share: u8) {
        let share = match self.depth {
            Depth::Color { .. } => share,
            Depth::Gray => ((u32::from(share) + GRAY_STEP / 2) / GRAY_STEP * GRAY_STEP) as u8,
            _ => 255 * u8::from(share > 127),
        };
        match share {
            0 => {}
            255 => self.set(x, y, color.0),
            _ => self.set(x, y, mix(color, self.paper, share).0),
        }
    }
}
