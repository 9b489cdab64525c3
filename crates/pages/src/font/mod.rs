//! Lines of text in the built-in fonts. Other scripts are left to the scene, which knows the installed ones.

mod unit;

pub use unit::UnitPlace;

use std::ops::Range;

use lcdd_base::keyword::Keyword;
use lcdd_draw::canvas::color::Color;
use lcdd_draw::canvas::{Blend, Canvas, Format, Rect, Size};
use lcdd_draw::font::bitmap::Face;
use lcdd_draw::{BIG, Measure, Painter, TextStyle};
use unicode_bidi::{BidiClass, bidi_class};

use crate::icons::is_icon;
use crate::letter::Letter;
use crate::outline::{self, Outline, Weight};
use crate::screen::Screen;
use unit::Unit;

/// No line is drawn wider, in pixels.
const WIDEST: i64 = 16_384;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Font {
    /// A character in each cell.
    Cells,
    /// Big digits, on two or more rows of cells.
    Digits {
        rows: i64,
        unit: UnitPlace,
    },
    Bitmap(Face, Weight),
    /// With so many rows of pixels above and below its capitals.
    Outline {
        outline: Outline,
        above: i64,
        below: i64,
    },
}

/// What becomes of the parts of bitmap letters that lie in their lowest row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tails {
    Hanging,
    /// Such letters are raised, as on a character module, so that the row stays blank.
    Tucked,
}

impl Tails {
    /// For a line at `place`.
    pub fn at(place: Rect, screen: &Screen) -> Self {
        if place.y + place.height >= screen.size().height as i64 { Self::Tucked } else { Self::Hanging }
    }
}

fn letters(face: Face, weight: Weight, text: &str) -> impl DoubleEndedIterator<Item = Letter> {
    text.chars().filter_map(move |character| Letter::in_weight(face, weight, character))
}

impl Font {
    pub fn bitmap(face: Face) -> Self {
        Self::Bitmap(face, Weight::Regular)
    }

    /// The outline font, with room for accents and tails.
    pub fn outline(cap: i64) -> Self {
        Self::Outline {
            outline: Outline { cap, weight: Weight::Regular },
            above: (cap * 3 + 5) / 10,
            below: (cap * 3 + 9) / 10,
        }
    }

    /// The same, with only the room that `text` needs.
    pub fn snug(cap: i64, text: &str) -> Self {
        let is_low = |character: char| {
            (character.is_ascii_alphanumeric() || " .:%°-+!?".contains(character))
                && !"gjpqyQ".contains(character)
        };
        let rim = match text.chars().next() {
            Some(_) if text.chars().all(is_low) => cap / 14 + i64::from(text.contains(char::is_lowercase)),
            Some(_) if text.chars().all(is_icon) => cap / 6 + 1,
            _ => return Self::outline(cap),
        };
        Self::Outline { outline: Outline { cap, weight: Weight::Regular }, above: rim, below: rim }
    }

    /// Cells have only one weight.
    pub fn with_weight(mut self, weight: Weight) -> Self {
        if let Self::Bitmap(_, own) | Self::Outline { outline: Outline { weight: own, .. }, .. } = &mut self {
            *own = weight;
        }
        self
    }

    pub fn weight(self) -> Weight {
        match self {
            Self::Bitmap(_, weight) | Self::Outline { outline: Outline { weight, .. }, .. } => weight,
            Self::Cells | Self::Digits { .. } => Weight::Regular,
        }
    }

    pub fn cap_height(self) -> i64 {
        let rows = self.capitals();
        rows.end - rows.start
    }

    pub fn height(self) -> i64 {
        match self {
            Self::Cells => 1,
            Self::Digits { rows, .. } => rows,
            Self::Bitmap(face, _) => face.height() as i64,
            Self::Outline { outline, above, below } => above + outline.cap + below,
        }
    }

    /// The rows that a capital takes.
    pub fn capitals(self) -> Range<i64> {
        match self {
            Self::Cells | Self::Digits { .. } => 0..self.height(),
            Self::Bitmap(face, _) => {
                let top = Letter::new(face, 'H').and_then(|letter| letter.pixels().next());
                top.map_or(0, |(_, y)| y)..face.ascent() as i64
            }
            Self::Outline { outline, above, .. } => above..above + outline.cap,
        }
    }

    /// How the scene is to set `text`, unless this font does that itself.
    fn foreign_style(self, text: &str) -> Option<TextStyle> {
        let (font, size) = match self {
            Self::Cells | Self::Bitmap(..) | Self::Outline { .. } if text.is_ascii() => {
                return None;
            }
            Self::Cells => (None, 1),
            Self::Digits { rows, .. } => (Some(BIG), rows),
            Self::Bitmap(face, _) => {
                let is_own = |character: char| {
                    !('\u{590}'..='\u{5ff}').contains(&character) && Letter::new(face, character).is_some()
                };
                (Some(face.name()), Some(self.height()).filter(|_| !text.chars().all(is_own))?)
            }
            Self::Outline { .. } if text.chars().all(outline::has) => return None,
            Self::Outline { .. } => (None, self.height().min(512)),
        };
        Some(TextStyle { font: font.map(str::to_owned), size: Some(size as u32), ..TextStyle::default() })
    }

    /// A page on which any line of this font has room.
    fn page(self, width: i64, screen: &Screen) -> Painter {
        Painter {
            size: Size { width: width as usize, height: self.height() as usize },
            ..screen.blank.clone()
        }
    }

    /// `text` in two, if the outline font has only some of it. Text that runs leftwards has to stay whole.
    fn runs(self, text: &str) -> Option<[&str; 2]> {
        let is_leftward = |letter: char| matches!(bidi_class(letter), BidiClass::R | BidiClass::AL);
        if !matches!(self, Self::Outline { .. }) || text.is_ascii() || text.contains(is_leftward) {
            return None;
        }
        // From the first foreign character to the last is one run, so there are at most three.
        let is_foreign = |character: char| !outline::has(character);
        let end = text.trim_end_matches(outline::has).len();
        let at = Some(text.find(is_foreign)?).filter(|&start| start > 0).unwrap_or(end);
        (at < text.len()).then(|| text.split_at(at).into())
    }

    fn figure_and_unit(self, text: &str) -> Option<(&str, Unit<'_>)> {
        let Self::Digits { unit, .. } = self else { return None };
        Unit::split(text, unit)
    }

    fn measure(self, text: &str, style: &TextStyle, screen: &Screen) -> Measure {
        self.page(WIDEST, screen).measure(text, style).unwrap_or_default()
    }

    /// Whether `text` is set from the right.
    pub fn starts_right(self, text: &str, screen: &Screen) -> bool {
        self.foreign_style(text).is_some_and(|style| self.measure(text, &style, screen).starts_right)
    }

    pub fn width(self, text: &str, screen: &Screen) -> i64 {
        if let Some((figure, unit)) = self.figure_and_unit(text) {
            return (self.width(figure, screen) + unit.width() as i64).min(WIDEST);
        }
        if let Some(runs) = self.runs(text) {
            return runs.iter().map(|run| self.width(run, screen)).sum::<i64>().min(WIDEST);
        }
        let width = match (self.foreign_style(text), self) {
            (Some(style), _) => self.measure(text, &style, screen).width,
            (_, Self::Cells | Self::Digits { .. }) => text.len() as i64,
            (_, Self::Bitmap(face, weight)) => {
                let ends_blank =
                    letters(face, weight, text).next_back().is_some_and(|last| last.width() < last.advance);
                letters(face, weight, text).map(|letter| letter.advance).sum::<i64>() - i64::from(ends_blank)
            }
            (_, Self::Outline { outline, .. }) => outline.advances(text).sum(),
        };
        width.min(WIDEST)
    }

    /// `text` as cells, or on pixels as how much of each it covers.
    pub fn render(self, text: &str, tails: Tails, screen: &Screen) -> Canvas {
        let (width, height) = (self.width(text, screen), self.height());
        let format = if screen.has_cells() { Format::Utf32 } else { Format::Gray8 };
        let mut line = Canvas::filled(Size { width: width as usize, height: height as usize }, format, 0);
        if let Some((figure, unit)) = self.figure_and_unit(text) {
            let figure = self.render(figure, tails, screen);
            line.blit(&figure, (0, 0), Blend::Replace);
            unit.write(&mut line, figure.size.width);
            return line;
        }
        if let Some([first, rest]) = self.runs(text) {
            for (run, x) in [(first, 0), (rest, self.width(first, screen))] {
                line.blit(&self.render(run, tails, screen), (x, 0), Blend::Replace);
            }
            return line;
        }
        let mut cover = |x: i64, y: i64, value: u32| match (0..width).contains(&x) && (0..height).contains(&y)
        {
            true if format == Format::Utf32 => line.set(x as usize, y as usize, value),
            true => line.bytes[(y * width + x) as usize] |= value as u8,
            false => {}
        };
        match (self.foreign_style(text), self) {
            (Some(style), _) => {
                // A line that is too long loses its end, whichever side that is.
                let whole = self.measure(text, &style, screen);
                let left = if whole.starts_right { width - whole.width } else { 0 };
                let Ok(patch) = self.page(width, screen).text(left as i32, 0, text, &style) else {
                    return line;
                };
                let columns = patch.canvas.size.width as i64;
                let top = (height - patch.canvas.size.height as i64) / 2;
                for (value, at) in patch.canvas.values().zip(0..) {
                    let value = if format == Format::Utf32 { value } else { Color(value).alpha().into() };
                    cover(patch.x + at % columns, top + at / columns, value);
                }
            }
            (_, Self::Cells | Self::Digits { .. }) => {
                text.chars().zip(0..).for_each(|(character, x)| cover(x, 0, character.into()))
            }
            (_, Self::Bitmap(face, weight)) => {
                let mut pen = 0;
                for letter in letters(face, weight, text) {
                    let has_tail = || letter.pixels().next_back().is_some_and(|(_, y)| y == height - 1);
                    let lift = i64::from(tails == Tails::Tucked && has_tail());
                    letter.pixels().for_each(|(x, y)| cover(pen + x, y - lift, 255));
                    pen += letter.advance;
                }
            }
            (_, Self::Outline { outline, above, .. }) => {
                let mut pen = 0;
                for (character, advance) in text.chars().zip(outline.advances(text)) {
                    let mask = outline.mask(character);
                    let (left, top) =
                        (pen + i64::from(mask.extent.left), above + outline.cap - i64::from(mask.extent.top));
                    for (row, y) in mask.coverage.chunks(mask.extent.width.max(1) as usize).zip(top..) {
                        row.iter().zip(left..).for_each(|(&coverage, x)| cover(x, y, coverage.into()));
                    }
                    pen += advance;
                }
            }
        }
        line
    }
}
