//! What is on the screen, so that it need not be drawn again.

use std::sync::Arc;
use std::time::Duration;

use super::font::Tails;
use super::paint::Mark;
use super::plan::Slot;
use super::screen::Screen;
use super::words::shape;
use crate::scene::canvas::Canvas;
use crate::scene::canvas::color::Color;

#[derive(PartialEq)]
pub struct Painted {
    pub mark: Mark,
    pub color: Color,
}

/// What a slot shows.
pub struct SlotState {
    text: String,
    /// `text` as it was set.
    line: Option<Arc<Canvas>>,
    /// When the text began to scroll, counted from when the sheet came on show.
    pub since: Duration,
    pub painted: Option<Painted>,
}

/// The sheet on show.
pub struct Showing {
    pub sheet: usize,
    pub slots: Vec<SlotState>,
}

impl Showing {
    /// Of a sheet with `count` slots, whose texts start to scroll at `since`.
    pub fn new(sheet: usize, count: usize, since: Duration) -> Self {
        let blank = |_| SlotState { text: String::new(), line: None, since, painted: None };
        Self { sheet, slots: (0..count).map(blank).collect() }
    }
}

impl SlotState {
    /// `text` in the font of `slot`.
    pub fn line(&mut self, text: &str, slot: &Slot, elapsed: Duration, screen: &Screen) -> Arc<Canvas> {
        // A sheet that is alone starts its time again without leaving the screen.
        self.since = self.since.min(elapsed);
        if self.text != text {
            // A figure that ticks within scrolling text does not send it back to its start.
            if self.line.take().is_some() && shape(&self.text) != shape(text) {
                self.since = elapsed;
            }
            text.clone_into(&mut self.text);
        }
        let is_lowest = slot.rect.y + slot.rect.height >= screen.size().height as i64;
        let tails = if is_lowest { Tails::Tucked } else { Tails::Hanging };
        Arc::clone(self.line.get_or_insert_with(|| Arc::new(slot.font.render(text, tails, screen))))
    }
}
