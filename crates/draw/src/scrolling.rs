//! A line of text that scrolls if it is too long.

use std::time::Duration;

use lcdd_base::error::{Error, Result};
use lcdd_base::limits;

use crate::canvas::{Patch, Rect, Size};
use crate::text::{Align, PlacedRow, TextStyle, paint, starts_right};
use crate::typeface::Typeface;
use crate::wrap::width_of;
use crate::{Paint, Painter};

/// A line too long for its row, which passes through it in a loop.
#[derive(Clone, Debug)]
pub struct Ticker {
    /// The whole line and the gap after it, placed as it rests at its start.
    pub strip: Patch,
    /// How long it takes to move by one pixel or cell.
    pub step: Duration,
    /// Whether it moves rightwards, as text must that is read from the right.
    pub moves_right: bool,
}

/// Liquid crystal is slow, so faster text smears.
const SCROLL_TIME_PER_CHARACTER: Duration = Duration::from_millis(300);
const SCROLL_GAP: usize = 4;

/// A row of text.
pub enum Line {
    /// It fits.
    Still(Patch),
    /// It has to scroll.
    Moving(Ticker),
}

impl Painter {
    /// `text` in place of one row, scrolling if it is too long.
    pub fn scroll_line(&self, row: u32, text: &str) -> Result<Line> {
        limits::SCROLLING_BYTES.check(text.len())?;
        self.still_or_moving(self.row_letters(row, text)?, self.character_size().width, None)
    }

    /// The same in any font, in place of all that lies beside it. Its top is at `y`.
    pub fn scroll_text(&self, y: u32, text: &str, style: &TextStyle) -> Result<Line> {
        limits::SCROLLING_BYTES.check(text.len())?;
        if y as usize >= self.size.height {
            let height = self.size.height;
            return Err(Error::InvalidArgument(format!("y is {y}, and the canvas is only {height} high")));
        }
        let mut painter = self.clone();
        if !self.has_cells() {
            painter.ink = self.color(style.color.unwrap_or(Paint::Ink));
            painter.paper = self.color(style.background.unwrap_or(Paint::Paper)).over(self.paper);
        }
        let typeface = Typeface::new(&painter, style.font.as_deref(), style.size)?;
        let character_width =
            if self.has_cells() { 1 } else { (typeface.line_height as usize * 2 / 3).max(1) };
        painter.still_or_moving(painter.placed_row(y.into(), text, typeface)?, character_width, style.align)
    }

    /// `align` is for a row that fits.
    fn still_or_moving(
        &self,
        row: PlacedRow<'_>,
        character_width: usize,
        align: Option<Align>,
    ) -> Result<Line> {
        let PlacedRow { typeface, letters, rect } = row;
        if width_of(&letters) <= self.chord(rect.y + rect.height / 2 - self.size.height as i64 / 2) {
            let Some(align) = align else {
                return Ok(Line::Still(self.row_patch(&typeface, &letters, rect)));
            };
            let mut patch = self.fill(rect, Paint::Paper);
            paint(
                &typeface,
                &[&letters],
                self.on_the_glass(rect, width_of(&letters)),
                align,
                self.ink,
                &mut patch,
            );
            return Ok(Line::Still(patch));
        }
        let width = (width_of(&letters) as usize + SCROLL_GAP * character_width).max(self.size.width);
        limits::SCROLLING_PIXELS.check(width as u64 * rect.height as u64)?;
        let wide = Self { size: Size { width, ..self.size }, round_glass: None, ..self.clone() };
        let mut strip = wide.row_patch(&typeface, &letters, Rect { width: width as i64, ..rect });
        let moves_right = starts_right(&letters);
        if moves_right {
            strip.x = rect.width - width as i64;
        }
        let step = SCROLL_TIME_PER_CHARACTER / character_width as u32;
        Ok(Line::Moving(Ticker { strip, step, moves_right }))
    }
}
