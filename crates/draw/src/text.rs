//! Text on a canvas: whole, by the row, placed, or as a message.

use lcdd_base::error::{Error, Result};
use lcdd_base::keyword::Keyword;
use lcdd_base::text::clean_for_layout;
use lcdd_base::{keywords, limits};

use crate::canvas::color::Color;
use crate::canvas::{Blend, Patch, Rect};
use crate::flow::{Flow, Row, height_of};
use crate::font::bitmap::Face;
use crate::letters::in_visual_order;
use crate::typeface::{Letter, Typeface};
use crate::wrap::{Breaks, width_of, wrap};
use crate::{Paint, Painter};

keywords! {
    /// Where a line stands in its width.
    pub enum Align {
        /// At the left.
        Left = "left",
        /// In the middle.
        Center = "center" | "centre",
        /// At the right.
        Right = "right",
    }
}

/// How placed text looks. None is the display's default.
#[derive(Clone, Debug, Default)]
pub struct TextStyle {
    /// A built-in font, `big`, or an installed font.
    pub font: Option<String>,
    /// The height of a line.
    pub size: Option<u32>,
    /// Ink by default.
    pub color: Option<Paint>,
    /// Transparent by default.
    pub background: Option<Paint>,
    /// Wraps and aligns the text within this width, and not up to the canvas's edge.
    pub width: Option<u32>,
    /// Leaves out the first lines, if not all fit in this height.
    pub height: Option<u32>,
    /// Left by default.
    pub align: Option<Align>,
}

/// How a text lies along its line.
#[derive(Clone, Copy, Debug, Default)]
pub struct Measure {
    /// Of its widest paragraph.
    pub width: i64,
    /// Whether it is read from the right. A transliteration is not.
    pub starts_right: bool,
}

pub(super) fn starts_right(letters: &[Letter]) -> bool {
    letters.first().is_some_and(|letter| letter.starts_right)
}

/// The letters of one text row, and where that lies.
pub(super) struct PlacedRow<'a> {
    pub typeface: Typeface<'a>,
    pub letters: Vec<Letter>,
    pub rect: Rect,
}

/// Draws the lines that reach `patch`, from the top of `column` down.
pub(super) fn paint(
    typeface: &Typeface<'_>,
    lines: &[&[Letter]],
    column: Rect,
    align: Align,
    color: Color,
    patch: &mut Patch,
) {
    let reach = patch.rect();
    let height = typeface.line_height;
    // A letter may overhang its place by up to a line's height.
    let reaches = |start: i64, length: i64, from: i64, extent: i64| {
        start + length + height > from && start - height < from + extent
    };
    for (line, y) in lines
        .iter()
        .zip((0..).map(|row| column.y + row * height))
        .filter(|&(_, y)| reaches(y, height, reach.y, reach.height))
    {
        let mut x = left_edge(line, column, align);
        for &letter in in_visual_order(line).iter() {
            if reaches(x, letter.advance, reach.x, reach.width) {
                typeface.paint(letter, (x, y), color, patch);
            }
            x += letter.advance;
        }
    }
}

fn left_edge(line: &[Letter], column: Rect, align: Align) -> i64 {
    let spare = (column.width - width_of(line)).max(0);
    column.x
        + match align {
            Align::Left => 0,
            Align::Center => spare / 2,
            Align::Right => spare,
        }
}

/// Draws one row from the side at which its reading starts. What is too long is lost at the other.
fn paint_row(typeface: &Typeface<'_>, letters: &[Letter], mut rect: Rect, patch: &mut Patch) {
    if starts_right(letters) {
        rect.x += rect.width - width_of(letters);
    }
    paint(typeface, &[letters], rect, Align::Left, typeface.painter.ink, patch);
}

/// Gives each of `rows` its place, from the top of `column` down.
fn stacked<'a>(rows: &'a [Row<'a>], column: Rect) -> impl Iterator<Item = (&'a Row<'a>, Rect)> {
    rows.iter().scan(column.y, move |y, row| {
        let rect = Rect { y: *y, height: row.typeface.line_height, ..column };
        *y += rect.height;
        Some((row, rect))
    })
}

impl Painter {
    fn cleaned(&self, text: &str) -> Result<String> {
        limits::TEXT_BYTES.check(text.len())?;
        let mut text = clean_for_layout(text, &|character| self.glyphs.get(character).is_some());
        text.truncate(text.strip_suffix('\n').map_or(text.len(), str::len));
        Ok(text)
    }

    /// Whether drawing `text` is sure to be quick: small letters, and no font file to read.
    pub fn is_quick(&self, text: &str, style: &TextStyle) -> bool {
        let is_small = style.size.is_none_or(|size| size <= 32)
            && style.font.as_deref().is_none_or(|name| Face::parse(name).is_ok());
        let typeface = || Typeface::new(self, style.font.as_deref(), style.size);
        text.len() <= 1024
            && (self.has_cells() || is_small && typeface().is_ok_and(|typeface| typeface.is_built_in(text)))
    }

    /// How `text` would lie if it were not wrapped.
    pub fn measure(&self, text: &str, style: &TextStyle) -> Result<Measure> {
        let paragraphs = Typeface::new(self, style.font.as_deref(), style.size)?.spell(&self.cleaned(text)?);
        Ok(Measure {
            width: paragraphs.iter().map(|letters| width_of(letters)).max().unwrap_or(0),
            starts_right: paragraphs.first().is_some_and(|letters| starts_right(letters)),
        })
    }

    /// `text`, wrapped, in place of everything.
    pub fn print(&self, text: &str) -> Result<Patch> {
        let flow = Flow::new(self, &self.cleaned(text)?);
        let mut patch = self.fill(self.rect(), Paint::Paper);
        let rows = flow.fitting_rows(self.room_for(&flow, 0));
        let widest = rows.iter().map(|row| width_of(row.letters)).max().unwrap_or(0);
        let column = if self.is_round() { self.centred(widest, height_of(&rows)) } else { self.rect() };
        for (row, rect) in stacked(&rows, column) {
            paint_row(row.typeface, row.letters, rect, &mut patch);
        }
        Ok(patch)
    }

    pub(super) fn row_letters(&self, row: u32, text: &str) -> Result<PlacedRow<'_>> {
        let rows = self.text_grid().height.max(1);
        if row as usize >= rows {
            return Err(Error::InvalidArgument(format!(
                "there is no row {row}; the rows are 0 to {}",
                rows - 1
            )));
        }
        let typeface = Typeface::plain(self);
        self.placed_row(i64::from(row) * typeface.line_height, text, typeface)
    }

    /// `text` as one line across the canvas, with its top at `y`.
    pub(super) fn placed_row<'a>(
        &self,
        y: i64,
        text: &str,
        mut typeface: Typeface<'a>,
    ) -> Result<PlacedRow<'a>> {
        let letters = typeface.spell(&self.cleaned(text)?.replace('\n', " ")).concat();
        let rect = Rect { y, height: typeface.line_height, ..self.rect() };
        Ok(PlacedRow { typeface, letters, rect })
    }

    pub(super) fn row_patch(&self, typeface: &Typeface<'_>, letters: &[Letter], rect: Rect) -> Patch {
        let mut patch = self.fill(rect, Paint::Paper);
        paint_row(typeface, letters, self.on_the_glass(rect, width_of(letters)), &mut patch);
        patch
    }

    /// `text` in place of one row, cut off at the edge.
    pub fn set_line(&self, row: u32, text: &str) -> Result<Patch> {
        let PlacedRow { typeface, letters, rect } = self.row_letters(row, text)?;
        Ok(self.row_patch(&typeface, &letters, rect))
    }

    /// `text` with its top left at (`x`, `y`).
    pub fn text(&self, x: i32, y: i32, text: &str, style: &TextStyle) -> Result<Patch> {
        let text = self.cleaned(text)?;
        let mut typeface = Typeface::new(self, style.font.as_deref(), style.size)?;
        let paragraphs = typeface.spell(&text);
        let most = style.width.map_or(i64::MAX, i64::from);
        let mut lines: Vec<&[Letter]> =
            paragraphs.iter().flat_map(|letters| wrap(letters, most, Breaks::BetweenWords)).collect();
        if let Some(height) = style.height {
            let fitting = (i64::from(height) / typeface.line_height).max(1) as usize;
            lines.drain(..lines.len().saturating_sub(fitting));
        }
        let x = i64::from(x);
        let y = i64::from(y);
        let align = style.align.unwrap_or(Align::Left);
        let width = style.width.map_or(self.size.width as i64 - x, i64::from);
        let column = Rect { x, y, width, height: lines.len() as i64 * typeface.line_height };
        let left = lines.iter().map(|line| left_edge(line, column, align)).min().unwrap_or(x);
        let inked =
            Rect { x: left, width: lines.iter().map(|line| width_of(line)).max().unwrap_or(0), ..column };
        let overhang = if self.has_cells() { 0 } else { typeface.line_height / 4 };
        let bounds = match style.width {
            Some(_) => column,
            None => Rect { x: inked.x - overhang, width: inked.width + 2 * overhang, ..inked },
        };
        let mut patch = self.patch(bounds, 0, Blend::Over);
        // A cell has no transparency of its own, so a field of cells is always blanked.
        let background = if self.has_cells() { Some(Paint::Paper) } else { style.background };
        if let Some(background) = background {
            let fields = lines.iter().zip(0..).map(|(line, row)| match style.width {
                Some(_) => Rect { y: y + row * typeface.line_height, height: typeface.line_height, ..column },
                None => Rect {
                    x: left_edge(line, column, align),
                    y: y + row * typeface.line_height,
                    width: width_of(line),
                    height: typeface.line_height,
                },
            });
            for field in fields {
                patch.fill(field, self.value(background));
            }
        }
        paint(&typeface, &lines, column, align, self.color(style.color.unwrap_or(Paint::Ink)), &mut patch);
        Ok(patch)
    }

    /// `text` in the middle of the canvas: in a framed box if there is room, or else filling it.
    pub fn message(&self, text: &str) -> Result<Patch> {
        const MARGIN: i64 = 3;
        let flow = Flow::new(self, &self.cleaned(text)?);
        let inside = self.room_for(&flow, MARGIN).inset(MARGIN);
        let all = self.room_for(&flow, 0);
        let framed = flow.rows(inside);
        let bare = flow.rows(all);
        let tallest = |rows: &[Row<'_>]| rows.iter().map(|row| row.typeface.line_height).max();
        // A frame is not worth a transliteration.
        let has_frame = !self.has_cells()
            && (framed.len() == 1 || height_of(&framed) <= inside.height)
            && tallest(&framed) >= tallest(&bare);
        let room = if has_frame { inside } else { all };
        let rows = flow.fitting_rows(room);
        let height = height_of(&rows);
        let column = Rect { y: room.y + (room.height - height) / 2, height, ..room };
        let mut patch = if has_frame {
            self.fill(column.inset(-MARGIN), Paint::Ink)
        } else {
            self.fill(self.rect(), Paint::Paper)
        };
        patch.fill(column.inset(1 - MARGIN), self.value(Paint::Paper));
        for (row, rect) in stacked(&rows, column) {
            paint(row.typeface, &[row.letters], rect, Align::Center, self.ink, &mut patch);
        }
        Ok(patch)
    }
}
