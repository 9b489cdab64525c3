//! Finds a font for each grapheme of a text, or else another way to write it.

use std::collections::{BTreeMap, BTreeSet};

use lcdd_base::text::is_joiner_or_direction;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthChar;

use crate::font::installed::Catalogue;
use crate::font::spelling::{simplified, substitute};
use crate::typeface::Typeface;

/// Beside a chosen font in a line this high, another installed one looks better than a built-in one.
const LOWEST_FOR_STAND_INS_FIRST: i64 = 14;
/// Tibetan piles eight marks on one letter. Many more are a blot, and each takes as long to draw as a letter.
const MOST_MARKS: usize = 10;

/// A character that can be shown, or one that only steers its neighbours.
#[derive(Clone, Copy, Debug)]
pub(super) struct Covered {
    pub character: char,
    /// Among the typeface's installed fonts. None is the built-in one.
    pub font: Option<usize>,
}

/// The installed font of each grapheme that takes one.
pub(super) type Fonts = BTreeMap<String, usize>;

fn visible(grapheme: &str) -> impl Iterator<Item = char> + Clone {
    grapheme.chars().filter(|&character| !is_joiner_or_direction(character))
}

/// The voicing marks of kana have a form that stands alone.
fn is_mark(character: char) -> bool {
    is_combining_mark(character) && !matches!(character, '\u{3099}' | '\u{309a}')
}

impl Typeface<'_> {
    fn is_defined(&self, grapheme: &str) -> bool {
        grapheme.chars().any(|character| self.painter.glyphs.get(character).is_some())
    }

    /// `text` with no more than [`MOST_MARKS`] in one place. A joiner between marks does not move the pen either.
    fn with_fewer_marks(&self, text: &str) -> String {
        let mut kept = String::with_capacity(text.len());
        let mut marks = 0;
        for character in text.chars() {
            let takes_no_room = character.width() == Some(0) || is_mark(character);
            let is_piled = takes_no_room && self.painter.glyphs.get(character).is_none();
            marks = if is_piled { marks + 1 } else { 0 };
            if marks <= MOST_MARKS {
                kept.push(character);
            }
        }
        kept
    }

    /// `text` without heaps of marks, and with each sequence of emoji as one character, unless a client has
    /// given glyphs for its parts.
    pub fn simplify(&self, text: &str) -> String {
        let text = self.with_fewer_marks(text);
        text.graphemes(true).map(|each| if self.is_defined(each) { each } else { simplified(each) }).collect()
    }

    fn open_stand_in(&mut self, catalogue: &Catalogue, text: &str) -> Option<usize> {
        let number = catalogue.covering(text, self.room())?;
        if !self.stand_ins.contains_key(&number) {
            self.fonts.push(catalogue.stand_in(number, self.room())?);
            self.stand_ins.insert(number, self.fonts.len() - 1);
        }
        self.stand_ins.get(&number).copied()
    }

    pub fn find_fonts(&mut self, text: &str) -> Fonts {
        let mut fonts = Fonts::new();
        let mut missing = BTreeMap::<_, Vec<&str>>::new();
        if self.painter.has_cells() {
            return fonts;
        }
        let is_own_second = self.is_font_chosen && self.line_height >= LOWEST_FOR_STAND_INS_FIRST;
        for grapheme in text.graphemes(true).collect::<BTreeSet<_>>() {
            if grapheme == "\n" || self.is_defined(grapheme) {
                continue;
            }
            let Some(first) = visible(grapheme).next() else {
                continue;
            };
            if self.is_font_chosen && visible(grapheme).all(|character| self.fonts[0].has(character)) {
                fonts.insert(grapheme.to_owned(), 0);
            } else if is_own_second || !visible(grapheme).all(|character| self.has_own(character)) {
                missing.entry(harfrust::unicode::script(first.into()).tag()).or_default().push(grapheme);
            }
        }
        let Some(catalogue) = (!missing.is_empty()).then(Catalogue::current) else { return fonts };
        for graphemes in missing.into_values() {
            // One font for a whole script keeps its letters alike, and lets them join.
            let for_all = self.open_stand_in(&catalogue, &visible(&graphemes.concat()).collect::<String>());
            for grapheme in graphemes {
                let font = for_all
                    .or_else(|| self.open_stand_in(&catalogue, &visible(grapheme).collect::<String>()));
                fonts.extend(font.map(|font| (grapheme.to_owned(), font)));
            }
        }
        fonts
    }

    /// Appends what can be shown of a grapheme for which there is no installed font.
    fn respell(&mut self, grapheme: &str, spelling: &mut String) {
        let keeps_base = grapheme.starts_with(|base| self.has_own(base));
        for (at, character) in grapheme.char_indices() {
            if self.has_own(character) || is_joiner_or_direction(character) {
                spelling.push(character);
                continue;
            }
            // An accent cannot be added to a bitmap. A vowel sign is spelt if its consonant was.
            if is_mark(character) && (keeps_base || !character.is_alphabetic()) {
                continue;
            }
            let start = spelling.len();
            substitute(character, &|other| self.has_own(other), spelling);
            // A ligature loses nothing by being taken apart.
            self.respelt += usize::from(character.is_alphabetic() && character.nfkc().eq([character]));
            if spelling[start..].starts_with([char::REPLACEMENT_CHARACTER, '?']) {
                return spelling.truncate(if at == 0 { spelling.len() } else { start });
            }
        }
    }

    /// The characters with which to show one paragraph.
    pub fn cover(&mut self, paragraph: &str, fonts: &Fonts) -> Vec<Covered> {
        let mut covered = Vec::new();
        let mut spelling = String::new();
        for grapheme in paragraph.graphemes(true) {
            let font = fonts.get(grapheme).copied();
            spelling.clear();
            match font {
                Some(_) => spelling.push_str(grapheme),
                None => self.respell(grapheme, &mut spelling),
            }
            covered.extend(spelling.chars().map(|character| Covered { character, font }));
        }
        covered
    }
}
