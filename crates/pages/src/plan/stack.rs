//! Lines one above the other in a box: a column, or a cell of a grid.

use lcdd_draw::Align;
use lcdd_draw::canvas::Rect;

use super::line::{Line, total};
use super::piece::Piece;
use super::slot::{Part, Placer, Slot};
use super::style::{Padding, Style};
use crate::evaluated::Body;

/// In digits. A longer text would rather scroll than have a row to itself.
const LONGEST_WHOLE_TEXT: i64 = 12;

#[derive(Clone)]
pub struct Stack<'a> {
    /// Its column, or its one cell.
    pub instance: usize,
    /// There is at least one.
    pub lines: Vec<Line<'a>>,
    /// If it is on a tile.
    pub padding: Option<Padding>,
    pub align: Option<Align>,
    pub is_optional: bool,
    pub is_column: bool,
    /// Whether `each` has made it.
    pub is_listed: bool,
    pub style: &'a Style,
}

impl<'a> Stack<'a> {
    /// For one cell, or for an icon and its text. It takes over their tile.
    pub fn of_cells(mut pieces: Vec<Piece<'a>>) -> Self {
        let main = pieces[pieces.len() - 1];
        for piece in &mut pieces {
            (piece.padding, piece.is_boxed) = (None, true);
        }
        Self {
            instance: main.instance,
            lines: vec![Line::new(pieces)],
            padding: main.padding,
            align: None,
            is_optional: main.cell.is_optional,
            is_column: false,
            is_listed: false,
            style: main.style,
        }
    }

    /// Its cell, unless it is a column or has two.
    pub fn only_piece(&self) -> Option<&Piece<'a>> {
        match &self.lines[0].pieces[..] {
            [piece] if !self.is_column => Some(piece),
            _ => None,
        }
    }

    /// Whether it is on a tile, or is a control that brings its own.
    pub fn has_a_box(&self) -> bool {
        self.padding.is_some() || self.only_piece().is_some_and(Piece::has_a_box)
    }

    /// The same, with the label of its cell above that.
    pub fn captioned(&self) -> Self {
        let mut stack = self.clone();
        if self.only_piece().is_some_and(|piece| !matches!(piece.evaluated.body, Body::Graph(_))) {
            stack.lines[0].pieces[0].has_caption = true;
        }
        stack
    }

    /// The least width at which it reads well.
    pub fn wanted_width(&self) -> i64 {
        let wanted = |piece: &Piece<'a>| match piece.is_stretchy() {
            // Its figure says enough.
            true if piece.widths.figure > 0 && piece.has_caption => {
                piece.widths.label.max(piece.widths.figure)
            }
            true => piece.tight_width(),
            false if piece.is_text() || piece.fittings.is_some() => {
                piece.width_around(piece.widths.body.min(LONGEST_WHOLE_TEXT * self.style.em))
            }
            false => piece.width(),
        };
        let widest = self.lines.iter().map(|line| total(&line.pieces, wanted)).max();
        widest.unwrap_or(0) + 2 * self.padding.unwrap_or_default().across
    }

    /// The same, with its lines broken to fit a box of `width`.
    pub fn fit(&self, width: i64) -> Self {
        let width = width - 2 * self.padding.unwrap_or_default().across;
        Self { lines: self.lines.iter().flat_map(|line| line.fit(width)).collect(), ..*self }
    }

    /// Drops its last optional line, and says whether it had one.
    pub fn lower(&mut self) -> bool {
        match self.lines.iter().rposition(Line::can_go) {
            Some(last) if self.lines.len() > 1 => self.lines.remove(last),
            _ => return false,
        };
        true
    }

    fn height_around(&self, lines: i64) -> i64 {
        let gaps = (self.lines.len() as i64 - 1) * (self.style.leading / 2);
        lines + gaps + 2 * self.padding.unwrap_or_default().down
    }

    pub fn least_height(&self) -> i64 {
        self.height_around(self.lines.iter().map(Line::least_height).sum())
    }

    pub fn is_tall(&self) -> bool {
        self.lines.iter().any(Line::is_tall)
    }

    /// Of each line, in a box like `room`.
    fn heights(&self, room: Rect) -> Vec<i64> {
        let inner = self.padding.unwrap_or_default().inside(room);
        let mut spare = (room.height - self.least_height()).max(0);
        let mut tall = self.lines.iter().filter(|line| line.is_tall()).count() as i64;
        let mut heights = Vec::new();
        for line in &self.lines {
            let least = line.least_height();
            let mut height = least;
            if line.is_tall() {
                let offer = least + spare / tall;
                height = line.useful_height(Rect { height: offer, ..inner }).min(offer);
                (spare, tall) = (spare - (height - least), tall - 1);
            }
            heights.push(height);
        }
        heights
    }

    /// The most of the height of `room` that it can use.
    pub fn useful_height(&self, room: Rect) -> i64 {
        self.height_around(self.heights(room).iter().sum())
    }

    /// Puts it in `room`. A cell that is alone in its line keeps to `lone`, unless the page says otherwise.
    pub fn place(&self, room: Rect, lone: Align, slots: &mut Vec<Slot>) {
        if self.padding.is_some() {
            Placer { instance: self.instance, room, slots }.add(Part::Tile, room, self.style.font, lone);
        }
        let inner = self.padding.unwrap_or_default().inside(room);
        // A cell gets its whole box, so that its label is level with those beside it.
        let heights = if self.lines.len() == 1 { vec![inner.height] } else { self.heights(room) };
        let spare = (room.height - self.height_around(heights.iter().sum())).max(0);
        let gaps = self.lines.len() as i64 - 1;
        let wider = (spare / (gaps + 1)).min(self.style.leading);
        let mut y = inner.y + (spare - gaps * wider) / 2;
        let lines: Vec<&Line<'_>> = self.lines.iter().collect();
        for (line, height) in self.lines.iter().zip(heights) {
            line.place(Rect { y, height, ..inner }.within(inner), &lines, self.align.unwrap_or(lone), slots);
            y += height + self.style.leading / 2 + wider;
        }
    }
}
