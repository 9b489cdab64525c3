//! Paragraphs that run down a canvas, each in rows as high as its script needs.

use crate::Painter;
use crate::canvas::Rect;
use crate::typeface::{Letter, Typeface};
use crate::wrap::{Breaks, wrap};

/// Chinese reads from the first, and most scripts from the second. The third has room for stacked marks.
const TALLER_ROWS: [i64; 3] = [13, 16, 20];

struct Paragraph {
    /// Among those of its [`Flow`].
    typeface: usize,
    letters: Vec<Letter>,
}

/// A wrapped line.
pub(super) struct Row<'a> {
    pub typeface: &'a Typeface<'a>,
    pub letters: &'a [Letter],
}

pub(super) fn height_of(rows: &[Row<'_>]) -> i64 {
    rows.iter().map(|row| row.typeface.line_height).sum()
}

/// The height down to the last row with something in it.
fn needed(rows: &[Row<'_>]) -> i64 {
    height_of(&rows[..rows.iter().rposition(|row| !row.letters.is_empty()).map_or(0, |last| last + 1)])
}

/// A text in the default font.
pub(super) struct Flow<'a> {
    /// The plain one, then the taller ones.
    typefaces: Vec<Typeface<'a>>,
    plain: Vec<Paragraph>,
    /// The same with taller rows, if any paragraph gains by them.
    taller: Option<Vec<Paragraph>>,
}

impl<'a> Flow<'a> {
    /// `text` must be clean.
    pub fn new(painter: &'a Painter, text: &str) -> Self {
        let mut typeface = Typeface::plain(painter);
        let plain =
            typeface.spell(text).into_iter().map(|letters| Paragraph { typeface: 0, letters }).collect();
        let is_flawed = !painter.has_cells() && (typeface.respelt > 0 || typeface.is_cramped);
        let heights = typeface.line_height + 1..=painter.size.height as i64;
        let mut flow = Self { typefaces: vec![typeface], plain, taller: None };
        if is_flawed {
            let taller = TALLER_ROWS.into_iter().filter(|height| heights.contains(height));
            flow.typefaces.extend(taller.map(|height| Typeface::taller(painter, height)));
            // Later paragraphs are off the canvas.
            let paragraphs = text.split('\n').take(painter.text_grid().height + 1);
            flow.taller = Some(paragraphs.map(|paragraph| flow.most_legible(paragraph)).collect());
        }
        flow
    }

    /// In the lowest rows of those in which the most of it can be read.
    fn most_legible(&mut self, text: &str) -> Paragraph {
        let mut best = Paragraph { typeface: 0, letters: Vec::new() };
        let mut least_flaws = (usize::MAX, true);
        for (number, typeface) in self.typefaces.iter_mut().enumerate() {
            (typeface.respelt, typeface.is_cramped) = (0, false);
            let letters = typeface.spell(text).concat();
            let flaws = (typeface.respelt, typeface.is_cramped);
            if flaws < least_flaws {
                (best, least_flaws) = (Paragraph { typeface: number, letters }, flaws);
            }
            if flaws == (0, false) {
                break;
            }
        }
        best
    }

    fn broken<'s>(&'s self, paragraphs: &'s [Paragraph], width: i64, breaks: Breaks) -> Vec<Row<'s>> {
        let mut rows = Vec::new();
        for Paragraph { typeface, letters } in paragraphs {
            let typeface = &self.typefaces[*typeface];
            rows.extend(wrap(letters, width, breaks).map(|letters| Row { typeface, letters }));
        }
        rows
    }

    /// The rows that it takes within `width` where height is no object.
    pub fn rows_of_words(&self, width: i64) -> Vec<Row<'_>> {
        self.broken(self.taller.as_ref().unwrap_or(&self.plain), width, Breaks::BetweenWords)
    }

    /// Wraps between words, unless breaking anywhere loses less off the end of `room`.
    fn wrapped<'s>(&'s self, paragraphs: &'s [Paragraph], room: Rect) -> Vec<Row<'s>> {
        let rows = |breaks: Breaks| self.broken(paragraphs, room.width, breaks);
        let is_whole = |rows: &[Row<'_>]| needed(rows) <= room.height.max(self.typefaces[0].line_height);
        let loose = rows(Breaks::BetweenWords);
        (!is_whole(&loose)).then(|| rows(Breaks::Anywhere)).filter(|tight| is_whole(tight)).unwrap_or(loose)
    }

    /// All rows. Taller ones are taken unless they push off the canvas what a transliteration would show.
    pub fn rows(&self, room: Rect) -> Vec<Row<'_>> {
        let plain = self.wrapped(&self.plain, room);
        let taller = self.taller.as_ref().map(|paragraphs| self.wrapped(paragraphs, room));
        taller.filter(|taller| needed(taller) <= room.height || needed(&plain) > room.height).unwrap_or(plain)
    }

    /// The rows that fit into `room`, and at least one.
    pub fn fitting_rows(&self, room: Rect) -> Vec<Row<'_>> {
        let mut rows = self.rows(room);
        let mut bottom = 0;
        let fits = |row: &&Row<'_>| {
            bottom += row.typeface.line_height;
            bottom <= room.height
        };
        rows.truncate(rows.iter().take_while(fits).count().max(1));
        rows
    }
}
