//! From a stack of canvases to the one picture that a converter takes, turned as the panel is mounted.

use std::ops::Range;

use lcdd_config::display::DisplayConfig;
use lcdd_draw::Paint;
use lcdd_draw::canvas::{Blend, Canvas, Size, union};
use lcdd_panel::orientation::Orientation;

use super::screensaver::Relief;
use crate::scene::Placed;

/// Composes frames.
pub struct Composer {
    upright: Canvas,
    orientation: Orientation,
    /// One pixel of paper, for the edge that a shifted picture leaves.
    paper: Vec<u8>,
    /// The picture as the panel is to get it.
    pub native: Canvas,
}

/// Copies `rows` between canvases of one size and format, and returns those that differed.
fn copy_rows(from: &Canvas, to: &mut Canvas, rows: Range<usize>) -> Range<usize> {
    let mut changed = 0..0;
    for row in rows.map(|y| y..y + 1) {
        let span = from.span(&row);
        if to.bytes[span.clone()] != from.bytes[span.clone()] {
            to.bytes[span.clone()].copy_from_slice(&from.bytes[span]);
            changed = union(changed, row);
        }
    }
    changed
}

impl Composer {
    /// Starts with black, or with empty cells.
    pub fn new(config: &DisplayConfig) -> Self {
        let format = config.panel.family.depth().format();
        let orientation = Orientation::new(&config.panel, config.quarter_turns);
        let paper = config.base_painter().value(Paint::Paper);
        Self {
            upright: Canvas::filled(config.size(), format, 0),
            orientation,
            paper: Canvas::filled(Size { width: 1, height: 1 }, format, paper).bytes,
            native: Canvas::filled(orientation.frame, format, 0),
        }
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
    pub fn turn(&mut self, rows: Range<usize>, relief: Relief) -> Range<usize> {
        let is_as_drawn = !relief.is_inverted && relief.shift == [0, 0];
        match self.upright.format.bytes() {
            _ if is_as_drawn && self.orientation.keeps_rows(self.upright.size) => {
                copy_rows(&self.upright, &mut self.native, rows)
            }
            _ if rows.is_empty() => rows,
            1 => self.move_pixels::<1>(rows, relief),
            _ => self.move_pixels::<4>(rows, relief),
        }
    }

    fn move_pixels<const BYTES: usize>(&mut self, rows: Range<usize>, relief: Relief) -> Range<usize> {
        let Size { width, height } = self.upright.size;
        let [right, down] = relief.shift;
        let from = self.upright.bytes.as_chunks::<BYTES>().0;
        let to = self.native.bytes.as_chunks_mut::<BYTES>().0;
        let paper = self.paper.as_chunks::<BYTES>().0[0];
        let mask = if relief.is_inverted { u8::MAX } else { 0 };
        let mut first = usize::MAX;
        let mut last = 0;
        for y in rows.start..height.min(rows.end + down) {
            let row = y.checked_sub(down).map_or(&[][..], |y| &from[y * width..][..width]);
            for x in 0..width {
                let pixel = row.get(x.wrapping_sub(right)).unwrap_or(&paper).map(|byte| byte ^ mask);
                let index = self.orientation.index(x, y);
                if std::mem::replace(&mut to[index], pixel) != pixel {
                    first = first.min(index);
                    last = last.max(index);
                }
            }
        }
        let frame_width = self.orientation.frame.width;
        if first > last { 0..0 } else { first / frame_width..last / frame_width + 1 }
    }
}
