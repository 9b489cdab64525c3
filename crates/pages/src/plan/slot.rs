//! The outcome of layout: rectangles that do not overlap, and what goes in each.

use lcdd_draw::Align;
use lcdd_draw::canvas::Rect;

use crate::evaluated::Evaluated;
use crate::font::Font;
use crate::words::Words;

/// A part of a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    Label,
    Text,
    /// A bar, a graph, a code or a picture.
    Body,
    Figure,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Slot {
    /// The cell's number in the page.
    pub cell: usize,
    pub part: Part,
    pub rect: Rect,
    pub font: Font,
    pub align: Align,
}

impl Slot {
    /// Its text in the `reading` of its cell, if it holds text.
    pub fn words<'a>(&self, evaluated: &'a Evaluated) -> Option<&'a Words> {
        match self.part {
            Part::Label => Some(&evaluated.label),
            Part::Text => Some(&evaluated.text),
            Part::Figure => Some(&evaluated.figure),
            Part::Body => None,
        }
    }

    /// From its left edge to that of something `width` wide within it.
    pub fn indent(&self, width: i64) -> i64 {
        let spare = (self.rect.width - width).max(0);
        match self.align {
            Align::Left => 0,
            Align::Center => spare / 2,
            Align::Right => spare,
        }
    }
}
