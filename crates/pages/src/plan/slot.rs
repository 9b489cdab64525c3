//! The outcome of layout: rectangles, and what goes in each. One that lies on another comes after it.

use lcdd_draw::Align;
use lcdd_draw::canvas::Rect;

use crate::evaluated::Evaluated;
use crate::font::Font;
use crate::words::Words;

/// A part of a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    Tile,
    Label,
    Text,
    /// A bar, a graph, a code or a picture.
    Body,
    /// Of a gauge.
    Arc,
    Figure,
    /// The ends of a graph's range.
    Low,
    High,
    LowToHigh,
    /// All of a control, where it shows that it is marked or hit.
    Mark,
    /// On cells, the column for the mark.
    Lead,
    /// For the sign of what Enter does, or the arrow of a button that opens a page.
    Trail,
    /// The keys beside the figure of a number or a choice.
    Less,
    More,
    /// Of a switch.
    Toggle,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Slot {
    /// The number of its cell among those that the page has at present.
    pub instance: usize,
    pub part: Part,
    pub rect: Rect,
    pub font: Font,
    pub align: Align,
}

impl Slot {
    /// Its text, if it holds text.
    pub fn words<'a>(&self, evaluated: &'a Evaluated) -> Option<&'a Words> {
        match self.part {
            Part::Label => Some(&evaluated.label),
            Part::Text => Some(&evaluated.text),
            Part::Figure => Some(&evaluated.figure),
            Part::Low => Some(&evaluated.scale.low),
            Part::High => Some(&evaluated.scale.high),
            Part::LowToHigh => Some(&evaluated.scale.both),
            _ => None,
        }
    }
}

/// From the left edge of `room` to that of something `width` wide within it.
pub fn indent(room: i64, width: i64, align: Align) -> i64 {
    let spare = (room - width).max(0);
    match align {
        Align::Left => 0,
        Align::Center => spare / 2,
        Align::Right => spare,
    }
}

/// A strip of `height` across the middle of `room`.
pub fn middle(room: Rect, height: i64) -> Rect {
    Rect { y: room.y + (room.height - height) / 2, height, ..room }
}

/// `room` without its first `width` columns.
pub fn right_of(room: Rect, width: i64) -> Rect {
    Rect { x: room.x + width, width: room.width - width, ..room }
}

/// `room` without its first `height` rows.
pub fn below(room: Rect, height: i64) -> Rect {
    Rect { y: room.y + height, height: room.height - height, ..room }
}

/// The last `width` columns of `room`.
pub fn right_end(room: Rect, width: i64) -> Rect {
    right_of(room, room.width - width)
}

/// Adds the slots of one cell, and keeps them within its room.
pub struct Placer<'a> {
    pub instance: usize,
    pub room: Rect,
    pub slots: &'a mut Vec<Slot>,
}

impl Placer<'_> {
    pub fn add(&mut self, part: Part, rect: Rect, font: Font, align: Align) {
        let rect = rect.within(self.room);
        if rect.width > 0 && rect.height > 0 {
            self.slots.push(Slot { instance: self.instance, part, rect, font, align });
        }
    }
}
