//! From a stack of canvases to the one picture that a converter takes, turned as the panel is mounted.

use std::ops::Range;

use crate::display::config::{DisplayConfig, Panel};
use crate::scene::Placed;
use crate::scene::canvas::{Blend, Canvas, Format, Size, union};

/// Where the pixel at `(x, y)` of a picture of `size` lies once the picture is turned clockwise.
pub fn turned((x, y): (usize, usize), size: Size, quarter_turns: u32) -> (usize, usize) {
    match quarter_turns % 4 {
        0 => (x, y),
        1 => (size.height - 1 - y, x),
        2 => (size.width - 1 - x, size.height - 1 - y),
        _ => (y, size.width - 1 - x),
    }
}

/// Composes frames.
pub struct Composer {
    upright: Canvas,
    quarter_turns: u32,
    /// The picture as the panel is to get it.
    pub native: Canvas,
}

impl Composer {
    /// Starts with black, or with empty cells.
    pub fn new(config: &DisplayConfig) -> Self {
        let format = match config.panel {
            Panel::Hd44780 { .. } => Format::Utf32,
            Panel::Sbn1661 { .. } | Panel::St7586 { .. } => Format::Gray8,
            Panel::Wintek { .. } => Format::Xrgb8888,
        };
        let (upright, native) =
            (Canvas::filled(config.size(), format, 0), Canvas::filled(config.native_size, format, 0));
        Self { upright, quarter_turns: config.quarter_turns, native }
    }

    /// Composes `rows` of `stack`, whose first canvas is the base.
    pub fn compose(&mut self, stack: impl Iterator<Item = Placed>, rows: &Range<usize>) {
        for (index, Placed { canvas, corner, .. }) in stack.enumerate() {
            self.upright.blit(&canvas, corner, if index == 0 { Blend::Replace } else { Blend::Over }, rows);
        }
    }

    /// Every row of the composed picture.
    pub fn all_rows(&self) -> Range<usize> {
        0..self.upright.size.height
    }

    /// Carries composed `rows` over to `native`, and returns the rows of that which then differ.
    pub fn turn(&mut self, rows: Range<usize>, is_inverted: bool) -> Range<usize> {
        match self.upright.format.bytes() {
            _ if self.quarter_turns == 0 && !is_inverted => self.copy_rows(rows),
            1 => self.move_pixels::<1>(rows, is_inverted),
            _ => self.move_pixels::<4>(rows, is_inverted),
        }
    }

    fn copy_rows(&mut self, rows: Range<usize>) -> Range<usize> {
        let mut changed = 0..0;
        for row in rows.map(|y| y..y + 1) {
            let span = self.upright.span(&row);
            if self.native.bytes[span.clone()] != self.upright.bytes[span.clone()] {
                self.native.bytes[span.clone()].copy_from_slice(&self.upright.bytes[span]);
                changed = union(changed, row);
            }
        }
        changed
    }

    fn move_pixels<const BYTES: usize>(&mut self, rows: Range<usize>, is_inverted: bool) -> Range<usize> {
        let (size, native_width) = (self.upright.size, self.native.size.width);
        let (from, to) =
            (self.upright.bytes.as_chunks::<BYTES>().0, self.native.bytes.as_chunks_mut::<BYTES>().0);
        let (mut first, mut end) = (usize::MAX, 0);
        for y in rows {
            for (x, pixel) in from[y * size.width..][..size.width].iter().enumerate() {
                let (column, row) = turned((x, y), size, self.quarter_turns);
                let pixel = pixel.map(|byte| if is_inverted { !byte } else { byte });
                if std::mem::replace(&mut to[row * native_width + column], pixel) != pixel {
                    (first, end) = (first.min(row), end.max(row + 1));
                }
            }
        }
        first.min(end)..end
    }
}
