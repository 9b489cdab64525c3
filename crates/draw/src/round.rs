//! Where there is glass on a round display.

use crate::Painter;
use crate::canvas::Rect;
use crate::flow::{Flow, height_of};

impl Painter {
    /// Whether only a circle in its middle can be seen. That is so for a layer only if it is as large as the glass.
    pub fn is_round(&self) -> bool {
        self.round_glass == Some(self.size)
    }

    fn diameter(&self) -> i64 {
        self.size.width.min(self.size.height) as i64
    }

    /// The width of the glass at `reach` above or below its middle.
    pub(super) fn chord(&self, reach: i64) -> i64 {
        if !self.is_round() {
            return self.size.width as i64;
        }
        let radius = self.diameter() / 2;
        2 * (radius * radius - reach * reach).max(0).isqrt()
    }

    /// A rectangle of this size in the middle of the canvas.
    pub(super) fn centred(&self, width: i64, height: i64) -> Rect {
        let painter = self.rect();
        Rect { x: (painter.width - width) / 2, y: (painter.height - height) / 2, width, height }
    }

    /// The largest rectangle that is all glass.
    pub fn inner_rect(&self) -> Rect {
        if !self.is_round() {
            return self.rect();
        }
        let side = (self.diameter().pow(2) / 2).isqrt();
        self.centred(side, side)
    }

    /// The widest rectangle of glass that holds `flow` within a `margin`, or else the largest.
    pub(super) fn room_for(&self, flow: &Flow<'_>, margin: i64) -> Rect {
        if self.is_round() {
            let row = self.character_size().height;
            for height in (row as i64 + 2 * margin..self.diameter()).step_by(row) {
                let room = self.centred(self.chord((height + 1) / 2), height);
                let inside = room.inset(margin);
                if height_of(&flow.rows_of_words(inside.width)) <= inside.height {
                    return room;
                }
            }
        }
        self.inner_rect()
    }

    /// The part of `row` for a text of `width`. It starts where the glass does, or else is centred.
    pub fn on_the_glass(&self, row: Rect, width: i64) -> Rect {
        let middle = self.size.height as i64 / 2;
        let chord = self.chord((middle - row.y).max(row.y + row.height - middle));
        let indent = (row.width - chord.max(width)).max(0) / 2;
        Rect { x: row.x + indent, width: row.width - 2 * indent, ..row }
    }
}
