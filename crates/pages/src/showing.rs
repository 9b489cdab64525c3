//! What is on the screen, so that it need not be drawn again.

use std::collections::BTreeMap;
use std::sync::Arc;

use lcdd_draw::canvas::Canvas;
use lcdd_draw::canvas::color::Color;

use crate::font::Tails;
use crate::paint::Mark;
use crate::plan::{Part, Slot};
use crate::screen::Screen;
use crate::scroll::{Progress, Scroll};

#[derive(PartialEq)]
pub struct Painted {
    pub mark: Mark,
    pub color: Color,
}

/// A text as it was set.
pub struct SetText {
    text: String,
    pub line: Arc<Canvas>,
    /// None if it fits its slot.
    pub scroll: Option<Scroll>,
}

/// What a slot shows.
#[derive(Default)]
pub struct SlotState {
    set: Option<SetText>,
    pub painted: Option<Painted>,
}

/// The sheet on show.
pub struct Showing {
    pub sheet: usize,
    /// None until it has been drawn in its present layout.
    pub slots: Option<Vec<SlotState>>,
    /// Of the texts that have scrolled, by their cell and their part of it.
    pub progress: BTreeMap<(usize, Part), Progress>,
}

impl Showing {
    pub fn new(sheet: usize) -> Self {
        Self { sheet, slots: None, progress: BTreeMap::new() }
    }
}

impl SlotState {
    /// `text` in the font of `slot`.
    pub fn set(&mut self, text: &str, slot: &Slot, screen: &Screen) -> &SetText {
        self.set.take_if(|set| set.text != text);
        self.set.get_or_insert_with(|| {
            let is_lowest = slot.rect.y + slot.rect.height >= screen.size().height as i64;
            let tails = if is_lowest { Tails::Tucked } else { Tails::Hanging };
            let line = Arc::new(slot.font.render(text, tails, screen));
            let excess = line.size.width as i64 - slot.rect.width;
            let scroll = Scroll::of(excess, slot.font, excess > 0 && slot.font.starts_right(text, screen));
            SetText { text: text.to_owned(), line, scroll }
        })
    }
}
