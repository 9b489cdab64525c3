//! Finds a shape for every character of a text, and paints it.

use std::collections::{BTreeMap, BTreeSet};

use unicode_normalization::char::is_combining_mark;

use super::big::Big;
use super::{Medium, Page};
use crate::base::error::{Error, Result};
use crate::base::keyword::{self, Keyword};
use crate::base::limits;
use crate::base::text::printable;
use crate::scene::canvas::Patch;
use crate::scene::canvas::color::Color;
use crate::scene::font::bitmap::{Face, Glyph};
use crate::scene::font::cell::{self, Dots};
use crate::scene::font::outline::Outline;
use crate::scene::font::spelling::substitute;

const BIG: &str = "big";
/// Below this height an outline is a smudge, and a transliteration reads better.
const SMALLEST_FALLBACK: i64 = 8;

#[derive(Clone, Copy, Debug)]
enum Shape {
    Cell,
    Defined(Dots),
    Bitmap(Glyph),
    /// An index into the typeface's outlines.
    Outline(usize),
    Big(Big),
}

/// A character with its shape.
#[derive(Clone, Copy, Debug)]
pub(super) struct Letter {
    pub character: char,
    pub advance: i64,
    shape: Shape,
}

/// A font at a size, with whatever stands in for the characters that it lacks.
pub(super) struct Typeface<'a> {
    page: &'a Page,
    pub line_height: i64,
    /// The bitmap font, and how many pixels across each of its dots is.
    bitmap: (Face, i64),
    big: Option<Big>,
    is_outline_chosen: bool,
    outlines: Vec<Outline>,
    outlined: BTreeMap<char, Letter>,
}

/// The built-in font and scale that come nearest to `height` from below; the finer of equals.
fn bitmap_for(height: i64) -> (Face, i64) {
    let scaled = Face::ALL.iter().map(|&face| (face, height / face.height() as i64));
    let fitting = scaled
        .filter(|&(_, scale)| scale > 0)
        .max_by_key(|&(face, scale)| (face.height() as i64 * scale, face.height(), face.width()));
    fitting.unwrap_or((Face::Tiny, 1))
}

/// Accents that found no letter to compose with. Without an outline font there is no way to add them.
fn is_loose_accent(character: char) -> bool {
    is_combining_mark(character)
        && !character.is_alphabetic()
        && !matches!(character, '\u{3099}' | '\u{309a}')
}

impl<'a> Typeface<'a> {
    /// The font of a text row.
    pub fn plain(page: &'a Page) -> Self {
        let face = if let Medium::Pixels { face, .. } = page.medium { face } else { Face::Lcd };
        let (line_height, outlines, outlined) =
            (page.character_size().height as i64, Vec::new(), BTreeMap::new());
        Self { page, line_height, bitmap: (face, 1), big: None, is_outline_chosen: false, outlines, outlined }
    }

    /// A font by name and height. Cells have only their own font and big digits, so other choices
    /// pass without effect there, and one script serves every display.
    pub fn new(page: &'a Page, name: Option<&str>, size: Option<u32>) -> Result<Self> {
        size.map_or(Ok(()), |size| limits::FONT_SIZE.check(size))?;
        if size == Some(0) {
            return Err(Error::InvalidArgument("the font size is 0; it must be at least 1".to_owned()));
        }
        let (mut typeface, size, room) = (Self::plain(page), size.map(i64::from), page.size.height as i64);
        let name =
            name.map(str::trim).filter(|name| !name.is_empty() && !name.eq_ignore_ascii_case("default"));
        match (name, name.map(Face::parse)) {
            (Some(name), _) if name.eq_ignore_ascii_case(BIG) && page.has_cells() => {
                typeface.line_height = size.unwrap_or(room).min(room).clamp(1, 4);
                typeface.big = (typeface.line_height > 1).then(|| Big::on_cells(typeface.line_height));
            }
            _ if page.has_cells() => {}
            (Some(name), _) if name.eq_ignore_ascii_case(BIG) => {
                typeface.line_height = size.unwrap_or(room.min(4 * typeface.line_height)).max(8);
                (typeface.big, typeface.bitmap) =
                    (Some(Big::on_pixels(typeface.line_height)), bitmap_for(typeface.line_height / 2));
            }
            (_, Some(Ok(face))) => {
                typeface.use_bitmap((face, size.map_or(1, |size| (size / face.height() as i64).max(1))))
            }
            (Some(name), _) => {
                typeface.outlines.push(Outline::named(name).map_err(|installed| {
                    let (name, built_in) = (printable(name), keyword::list(Face::ALL));
                    Error::InvalidArgument(format!(
                        "there is no font \"{name}\"; built in: {built_in}, {BIG}; installed: [{installed}]"
                    ))
                })?);
                typeface.line_height = size.unwrap_or(typeface.line_height.max(12));
                (typeface.is_outline_chosen, typeface.bitmap) = (true, bitmap_for(typeface.line_height));
            }
            (None, _) => typeface.use_bitmap(size.map_or(typeface.bitmap, bitmap_for)),
        }
        Ok(typeface)
    }

    fn use_bitmap(&mut self, (face, scale): (Face, i64)) {
        (self.bitmap, self.line_height) = ((face, scale), face.height() as i64 * scale);
    }

    /// The letter for `character` among those known so far.
    fn letter(&self, character: char) -> Option<Letter> {
        let ((face, scale), defined) = (self.bitmap, self.page.glyphs.get(character));
        let letter =
            |shape: Shape, advance: usize| Letter { character, advance: advance as i64 * scale, shape };
        match self.page.medium {
            Medium::Cells(rom) => {
                (defined.is_some() || rom.code(character).is_some() || cell::dots(character).is_some())
                    .then(|| letter(Shape::Cell, 1))
            }
            Medium::Pixels { .. } => defined
                .map(|dots| letter(Shape::Defined(dots), face.width()))
                .or_else(|| self.outlined.get(&character).copied())
                .or_else(|| face.glyph(character).map(|glyph| letter(Shape::Bitmap(glyph), glyph.advance))),
        }
    }

    /// Whether `text` can be set without reading font files.
    pub fn is_built_in(&self, text: &str) -> bool {
        self.page.has_cells()
            || text.chars().all(|character| character.is_ascii() || self.letter(character).is_some())
    }

    /// Takes from one outline font those of `wanted` that it has.
    fn take_from(&mut self, index: usize, wanted: &mut BTreeSet<char>) {
        self.outlines[index].at_size(self.line_height as usize, |font| {
            wanted.retain(|&character| {
                let letter = font.advance(character).map(|advance| Letter {
                    character,
                    advance,
                    shape: Shape::Outline(index),
                });
                self.outlined.extend(letter.map(|letter| (character, letter)));
                letter.is_none()
            });
        });
    }

    fn find_outlines(&mut self, text: &str) {
        let characters = || text.chars().filter(|&character| character != '\n');
        if self.is_outline_chosen {
            self.take_from(0, &mut characters().collect());
        }
        if self.page.has_cells() || self.line_height < SMALLEST_FALLBACK {
            return;
        }
        let mut missing: BTreeSet<char> =
            characters().filter(|&character| self.letter(character).is_none()).collect();
        for outline in if missing.is_empty() { Vec::new() } else { Outline::fallbacks() } {
            self.outlines.push(outline);
            self.take_from(self.outlines.len() - 1, &mut missing);
            if missing.is_empty() {
                break;
            }
        }
    }

    /// The letters of each line of `text`, which must be clean.
    pub fn spell(&mut self, text: &str) -> Vec<Vec<Letter>> {
        self.find_outlines(text);
        let spell_line = |line: &str| {
            let (mut letters, mut characters) = (Vec::new(), line.chars().peekable());
            while let Some(character) = characters.next() {
                let big = self.big.and_then(|big| {
                    big.advance(character, characters.peek().copied()).map(|advance| Letter {
                        character,
                        advance,
                        shape: Shape::Big(big),
                    })
                });
                match big.or_else(|| self.letter(character)) {
                    Some(letter) => letters.push(letter),
                    None if is_loose_accent(character) => {}
                    None => {
                        let mut spelling = String::new();
                        substitute(character, &|other| self.letter(other).is_some(), &mut spelling);
                        letters.extend(spelling.chars().filter_map(|other| self.letter(other)));
                    }
                }
            }
            letters
        };
        text.split('\n').map(spell_line).collect()
    }

    /// Draws `letter` with the top left of its place in the line at (`x`, `y`).
    pub fn paint(&self, letter: Letter, (x, y): (i64, i64), color: Color, patch: &mut Patch) {
        let (face, scale) = self.bitmap;
        let mut dots = |width: usize, height: usize, top: i64, is_set: &dyn Fn(usize, usize) -> bool| {
            for (row, column) in (0..height as i64 * scale)
                .flat_map(|row| (0..width as i64 * scale).map(move |column| (row, column)))
            {
                if is_set((column / scale) as usize, (row / scale) as usize) {
                    patch.plot(x + column, top + row, color.0);
                }
            }
        };
        let top = y + self.line_height - face.height() as i64 * scale;
        match letter.shape {
            Shape::Cell => patch.plot(x, y + self.line_height - 1, letter.character.into()),
            Shape::Defined(rows) => {
                let centred = top + (face.height() - cell::HEIGHT) as i64 / 2 * scale;
                dots(cell::WIDTH, cell::HEIGHT, centred, &|column, row| rows[row] & 16 >> column != 0);
            }
            Shape::Bitmap(glyph) => {
                dots(glyph.advance, face.height(), top, &|column, row| glyph.is_set(column, row))
            }
            Shape::Big(big) => big.paint(letter.character, (x, y), color.0, patch),
            Shape::Outline(index) => self.outlines[index].at_size(self.line_height as usize, |font| {
                let has_shades = matches!(self.page.medium, Medium::Pixels { has_shades: true, .. });
                font.paint(letter.character, |column, row, coverage| {
                    // Below half, or the thin strokes of small letters would break up.
                    let coverage = if has_shades { coverage } else { 255 * u8::from(coverage >= 100) };
                    patch.plot(x + column, y + row, color.faded(coverage).0);
                });
            }),
        }
    }
}
