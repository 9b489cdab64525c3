//! Rectangles, lines and bars.

use lcdd_base::error::{Error, Result};

use crate::canvas::{Blend, Patch, Rect};
use crate::font::cell;
use crate::{Paint, Painter};

/// The way in which a bar grows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// From its left edge.
    Right,
    /// From its bottom edge.
    Up,
}

impl Painter {
    /// A filled rectangle. On a layer, a wholly transparent one erases.
    pub fn fill(&self, rect: Rect, paint: Paint) -> Patch {
        let is_solid = match self.color(paint).alpha() {
            0 => self.is_layer,
            alpha => alpha == 255,
        };
        self.patch(rect, self.value(paint), if is_solid { Blend::Replace } else { Blend::Over })
    }

    /// The outermost pixels or cells of a rectangle.
    pub fn outline(&self, rect: Rect, paint: Paint) -> Patch {
        let mut patch = self.patch(rect, self.value(paint), Blend::Over);
        patch.fill(rect.inset(1), 0);
        patch
    }

    /// A line that includes both of its ends.
    pub fn line(&self, from: (i32, i32), to: (i32, i32), paint: Paint) -> Patch {
        let (x, y) = (from.0.min(to.0), from.1.min(to.1));
        let span = Rect::new(x, y, from.0.abs_diff(to.0), from.1.abs_diff(to.1));
        let mut patch =
            self.patch(Rect { width: span.width + 1, height: span.height + 1, ..span }, 0, Blend::Over);
        let is_steep = span.height > span.width;
        // Sorted, so that a line drawn back over itself covers the same pixels.
        let mut ends = [from, to]
            .map(|(x, y)| if is_steep { (y, x) } else { (x, y) })
            .map(|(a, b)| (i128::from(a), i128::from(b)));
        ends.sort_unstable();
        let [start, end] = ends;
        let visible = patch.rect();
        let value = self.value(paint);
        let run = (end.0 - start.0).max(1);
        for along in if is_steep {
            visible.y..visible.y + visible.height
        } else {
            visible.x..visible.x + visible.width
        } {
            let across =
                start.1 + (2 * (i128::from(along) - start.0) * (end.1 - start.1) + run).div_euclid(2 * run);
            let (x, y) = if is_steep { (across as i64, along) } else { (along, across as i64) };
            patch.plot(x, y, value);
        }
        patch
    }

    /// A bar that is `fraction` full, and upright if it is taller than wide.
    pub fn bar(&self, rect: Rect, fraction: f64) -> Result<Patch> {
        if !fraction.is_finite() {
            return Err(Error::InvalidArgument(format!(
                "the fraction is {fraction}; it must be a number from 0 to 1"
            )));
        }
        let (direction, length, dots_in_cell) = match rect.height > rect.width {
            true => (Direction::Up, rect.height, cell::HEIGHT),
            false => (Direction::Right, rect.width, cell::WIDTH),
        };
        let dots = length * if self.has_cells() { dots_in_cell as i64 } else { 1 };
        Ok(self.bar_of_dots(rect, direction, (fraction.clamp(0.0, 1.0) * dots as f64).round() as i64))
    }

    /// A bar of ink on paper, `dots` long. Dots are pixels, or the dots within character cells.
    pub fn bar_of_dots(&self, rect: Rect, direction: Direction, dots: i64) -> Patch {
        let mut patch = self.fill(rect, Paint::Paper);
        let partial: &[char] = if direction == Direction::Up { &cell::FROM_BOTTOM } else { &cell::FROM_LEFT };
        let per_step = if self.has_cells() { partial.len() as i64 - 1 } else { 1 };
        let (whole, rest) = (dots.max(0) / per_step, dots.max(0) % per_step);
        let part = |start: i64, length: i64| match direction {
            Direction::Right => Rect { x: rect.x + start, width: length, ..rect },
            Direction::Up => Rect { y: rect.y + rect.height - start - length, height: length, ..rect },
        };
        patch.fill(part(0, whole), self.value(Paint::Ink));
        if rest > 0 {
            patch.fill(part(whole, 1), partial[rest as usize].into());
        }
        patch
    }
}
