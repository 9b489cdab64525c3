//! What lies across a sheet: a line of cells, or a shelf of stacks.

use lcdd_draw::canvas::Rect;

use super::control;
use super::line::Line;
use super::piece::Piece;
use super::shelf::Shelf;
use super::style::Style;

#[derive(Clone)]
pub enum Band<'a> {
    Line(Line<'a>),
    Shelf(Shelf<'a>),
}

/// Bands of one family are equally wide on a round glass, and stay on one sheet if they can.
#[derive(Clone, Copy, PartialEq)]
pub enum Family {
    Bars,
    Tiles,
    /// By the cell whose `each` has made them.
    List(usize),
}

impl<'a> Band<'a> {
    pub fn line(&self) -> Option<&Line<'a>> {
        if let Self::Line(line) = self { Some(line) } else { None }
    }

    /// Itself, or those of its stacks.
    pub fn all_lines(&self) -> Vec<&Line<'a>> {
        match self {
            Self::Line(line) => vec![line],
            Self::Shelf(shelf) => shelf.stacks.iter().flat_map(|stack| &stack.lines).collect(),
        }
    }

    pub fn least_height(&self) -> i64 {
        match self {
            Self::Line(line) => line.least_height(),
            Self::Shelf(shelf) => shelf.least_height(),
        }
    }

    /// The most of the height of `room` that it can use.
    pub fn useful_height(&self, room: Rect) -> i64 {
        match self {
            Self::Line(line) => line.useful_height(room),
            Self::Shelf(shelf) => shelf.useful_height(room),
        }
    }

    /// Whether it takes spare height.
    pub fn is_tall(&self) -> bool {
        match self {
            Self::Line(line) => line.is_tall(),
            Self::Shelf(shelf) => shelf.is_tall(),
        }
    }

    /// Whether its row began in the band above.
    pub fn is_continuation(&self) -> bool {
        match self {
            Self::Line(line) => line.is_continuation,
            Self::Shelf(shelf) => shelf.is_continuation,
        }
    }

    pub fn has_tiles(&self) -> bool {
        match self {
            Self::Line(line) => line.pieces.iter().any(Piece::has_a_box),
            Self::Shelf(shelf) => shelf.has_tiles(),
        }
    }

    /// The gap that it must have above and below, as tiles and columns have no blank rows of their own.
    pub fn clearance(&self, style: &Style) -> Option<i64> {
        // The rows of a menu without colour have no outlines, and may touch.
        if let Some(Line { pieces, .. }) = self.line()
            && let [piece] = &pieces[..]
            && piece.has_a_box()
            && piece.cell.control().is_some_and(|spec| !control::has_tile(piece, spec))
        {
            return Some(0);
        }
        let is_boxed = self.has_tiles() || matches!(self, Self::Shelf(_));
        (is_boxed && style.leading > 0).then_some(style.gutter)
    }

    pub fn family(&self) -> Option<Family> {
        match self.line() {
            Some(Line { list: Some(list), .. }) => Some(Family::List(*list)),
            _ if self.has_tiles() => Some(Family::Tiles),
            Some(line) if line.has_bar() => Some(Family::Bars),
            _ => None,
        }
    }

    pub fn has_optional_cells(&self) -> bool {
        let has_some =
            |line: &Line<'_>| line.is_optional || line.pieces.iter().any(|piece| piece.cell.is_optional);
        match self {
            Self::Line(line) => has_some(line),
            Self::Shelf(shelf) => {
                shelf.is_optional
                    || shelf.stacks.iter().any(|stack| stack.is_optional || stack.lines.iter().any(has_some))
            }
        }
    }

    /// Whether it may go as a whole.
    pub fn can_go(&self) -> bool {
        match self {
            Self::Line(line) => line.can_go(),
            Self::Shelf(shelf) => shelf.is_optional || shelf.stacks.iter().all(|stack| stack.is_optional),
        }
    }

    /// Drops something optional that makes it higher, and says whether there may be more.
    pub fn lower(&mut self) -> bool {
        match self {
            Self::Line(line) => line.lower(),
            Self::Shelf(shelf) => return shelf.lower(),
        }
        false
    }
}
