//! Draws one slot on a patch, in shades that the panel has.

use std::ops::Range;

use lcdd_draw::Depth;
use lcdd_draw::canvas::color::Color;
use lcdd_draw::canvas::{Patch, Rect};

use crate::screen::{Screen, mix};

/// Every panel with grays has the multiples of this, so they are not dithered.
const GRAY_STEP: u32 = 85;

/// Positions count from the slot's corner. The patch may hold only a part of the slot.
pub struct Brush<'a> {
    pub patch: &'a mut Patch,
    /// The slot, on the screen.
    pub rect: Rect,
    pub width: i64,
    pub height: i64,
    pub depth: Depth,
    /// The part of the slot that is on the patch.
    visible: Rect,
    paper: Color,
}

pub fn share(fraction: f32) -> u8 {
    (fraction * 255.0 + 0.5) as u8
}

/// How much of a pixel lies in a box of `size` whose corners are rounded.
pub fn within_rounded([x, y]: [i64; 2], size: [i64; 2], radius: f32) -> f32 {
    if !(0..size[0]).contains(&x) || !(0..size[1]).contains(&y) {
        return 0.0;
    }
    let beyond = |at: i64, length: i64| {
        ((at as f32 + 0.5 - length as f32 / 2.0).abs() - length as f32 / 2.0 + radius).max(0.0)
    };
    match (beyond(x, size[0]), beyond(y, size[1])) {
        (0.0, _) | (_, 0.0) => 1.0,
        (across, down) => (radius + 0.5 - across.hypot(down)).clamp(0.0, 1.0),
    }
}

/// `color` on `beneath` by `share` / 255. Without colour, that is a gray of the panel's or all or nothing.
#[inline]
fn shaded(beneath: Color, color: Color, share: u8, depth: Depth, paper: Color) -> Color {
    let share = match depth {
        Depth::Color { .. } => share,
        Depth::Gray => ((u32::from(share) + GRAY_STEP / 2) / GRAY_STEP * GRAY_STEP) as u8,
        _ => 255 * u8::from(share > 127),
    };
    match (share, depth) {
        (0, _) => beneath,
        (255, _) => color,
        (_, Depth::Color { .. }) => mix(color, beneath, share),
        _ => mix(color, paper, share),
    }
}

impl<'a> Brush<'a> {
    /// None if nothing of `rect` is on `patch`.
    pub fn new(patch: &'a mut Patch, rect: Rect, screen: &Screen) -> Option<Self> {
        let both = rect.within(patch.rect());
        let visible = Rect { x: both.x - rect.x, y: both.y - rect.y, ..both };
        let Rect { width, height, .. } = rect;
        let brush =
            Self { patch, rect, width, height, depth: screen.depth, visible, paper: screen.blank.paper };
        (visible.width > 0 && visible.height > 0).then_some(brush)
    }

    /// Those that are worth drawing.
    pub fn columns(&self) -> Range<i64> {
        self.visible.x..self.visible.x + self.visible.width
    }

    pub fn rows(&self) -> Range<i64> {
        self.visible.y..self.visible.y + self.visible.height
    }

    fn on_patch(&self, x: i64, y: i64) -> Option<[usize; 2]> {
        (self.columns().contains(&x) && self.rows().contains(&y))
            .then(|| [(self.rect.x + x - self.patch.x) as usize, (self.rect.y + y - self.patch.y) as usize])
    }

    /// Sets a cell or a pixel.
    pub fn set(&mut self, x: i64, y: i64, value: u32) {
        if let Some([x, y]) = self.on_patch(x, y) {
            self.patch.canvas.set(x, y, value);
        }
    }

    /// Puts `color` on a pixel by `share` / 255.
    pub fn shade(&mut self, x: i64, y: i64, color: Color, share: u8) {
        if let (1.., Some([x, y])) = (share, self.on_patch(x, y)) {
            let beneath = Color(self.patch.canvas.get(x, y));
            self.patch.canvas.set(x, y, shaded(beneath, color, share, self.depth, self.paper).0);
        }
    }

    /// Shades the pixels of row `y` from `left` on, each by one of `shares`.
    pub fn shade_row(&mut self, left: i64, y: i64, color: Color, shares: &[u8]) {
        let columns = self.columns().start.max(left)..self.columns().end.min(left + shares.len() as i64);
        let Some([start, row]) = self.on_patch(columns.start, y).filter(|_| !columns.is_empty()) else {
            return;
        };
        let shares = &shares[(columns.start - left) as usize..(columns.end - left) as usize];
        let pixels = self.patch.canvas.row_mut(row, &(start..start + shares.len())).as_chunks_mut::<4>().0;
        for (pixel, &share) in pixels.iter_mut().zip(shares) {
            if share > 0 {
                *pixel = shaded(Color(u32::from_le_bytes(*pixel)), color, share, self.depth, self.paper)
                    .0
                    .to_le_bytes();
            }
        }
    }

    /// Shades each pixel of `area` by what `strength` gives for it, from 0 to 1, counted from the area's corner.
    pub fn shade_area(&mut self, area: Rect, color: Color, strength: impl Fn(i64, i64) -> f32) {
        let visible = area.within(self.visible);
        for y in visible.y..visible.y + visible.height {
            for x in visible.x..visible.x + visible.width {
                self.shade(x, y, color, share(strength(x - area.x, y - area.y)));
            }
        }
    }

    /// The whole slot, as an area.
    pub fn all(&self) -> Rect {
        Rect { x: 0, y: 0, ..self.rect }
    }
}
