//! The built-in bitmap fonts, set proportionally. Digits keep their width, so that figures do not jitter.

use lcdd_draw::font::bitmap::Face;

use crate::icons::is_icon;
use crate::outline::Weight;

/// These lose their blank columns.
const NARROW: &str = "Iijl.,:;!'|()[]°";
const MOST_ROWS: usize = 20;

/// Letters that were shaped for a grid of cells, drawn again for running text: five columns in each row.
fn redrawn(face: Face, character: char) -> Option<[u8; 8]> {
    use Face::{Lcd, Medium, Small, Tiny};
    Some(match (face, character) {
        (Tiny, '.') => [0, 0, 0, 0, 0, 0, 0b10000, 0],
        (Tiny, ':') => [0, 0, 0, 0b10000, 0, 0b10000, 0, 0],
        (Tiny, '0') => [0, 0b01100, 0b10010, 0b10010, 0b10010, 0b10010, 0b01100, 0],
        (Tiny, '%') => [0, 0, 0b10010, 0b00100, 0b01000, 0b10010, 0, 0],
        (Lcd | Small | Medium, '.') => [0, 0, 0, 0, 0, 0b11000, 0b11000, 0],
        (Lcd | Small | Medium, ':') => [0, 0b11000, 0b11000, 0, 0b11000, 0b11000, 0, 0],
        (Lcd | Small, '%') => [0b11000, 0b11001, 0b00010, 0b00100, 0b01000, 0b10011, 0b00011, 0],
        (Lcd, 'g') => [0, 0, 0b01111, 0b10001, 0b10001, 0b01111, 0b00001, 0b01110],
        (Lcd, 'p') => [0, 0, 0b11110, 0b10001, 0b10001, 0b11110, 0b10000, 0b10000],
        (Lcd, 'q') => [0, 0, 0b01111, 0b10001, 0b10001, 0b01111, 0b00001, 0b00001],
        (Lcd, 'y') => [0, 0, 0b10001, 0b10001, 0b10001, 0b01111, 0b00001, 0b01110],
        _ => return None,
    })
}

pub struct Letter {
    /// From the top of the line. The leftmost pixel is the lowest bit.
    rows: [u32; MOST_ROWS],
    /// With the gap to the next.
    pub advance: i64,
}

impl Letter {
    /// `character` as `source` has it, on the baseline of `face`.
    fn from_face(source: Face, face: Face, character: char) -> Option<Self> {
        let glyph = source.glyph(character)?;
        let mut rows = [0; MOST_ROWS];
        for (row, y) in rows[face.ascent() - source.ascent()..].iter_mut().zip(0..source.height()) {
            *row = (0..glyph.advance).fold(0, |row, x| row | u32::from(glyph.is_set(x, y)) << x);
        }
        Some(Self { rows, advance: glyph.advance as i64 })
    }

    pub fn new(face: Face, character: char) -> Option<Self> {
        let icon = || if is_icon(character) { Self::from_face(Face::Lcd, face, character) } else { None };
        let mut letter = Self::from_face(face, face, character).or_else(icon)?;
        if let Some(dots) = redrawn(face, character) {
            letter.rows = [0; MOST_ROWS];
            let rows = letter.rows[face.ascent() - Face::Lcd.ascent()..].iter_mut();
            for (row, dots) in rows.zip(dots) {
                *row = u32::from(dots.reverse_bits() >> 3);
            }
        }
        if character == ' ' {
            letter.advance = letter.advance * 2 / 3;
        } else if NARROW.contains(character) {
            let blank = letter.columns().trailing_zeros() % u32::BITS;
            letter.rows = letter.rows.map(|row| row >> blank);
            letter.advance = letter.width() + 1 + face.width() as i64 / 9;
        }
        Some(letter)
    }

    /// Its strokes are a pixel wider, where that closes no gap. An icon stays as it is.
    pub fn in_weight(face: Face, weight: Weight, character: char) -> Option<Self> {
        let letter = Self::new(face, character)?;
        if weight == Weight::Regular || is_icon(character) {
            return Some(letter);
        }
        Some(Self { rows: letter.rows.map(|row| row | row << 1 & !(row >> 1)), advance: letter.advance + 1 })
    }

    fn columns(&self) -> u32 {
        self.rows.iter().fold(0, |columns, row| columns | row)
    }

    /// Up to its last inked column.
    pub fn width(&self) -> i64 {
        (u32::BITS - self.columns().leading_zeros()).into()
    }

    /// The columns and rows of its pixels, row by row.
    pub fn pixels(&self) -> impl DoubleEndedIterator<Item = (i64, i64)> {
        let rows = self.rows.iter().enumerate().filter(|&(_, &row)| row != 0);
        rows.flat_map(|(y, row)| {
            (0..self.advance).filter(move |x| row >> x & 1 == 1).map(move |x| (x, y as i64))
        })
    }
}
