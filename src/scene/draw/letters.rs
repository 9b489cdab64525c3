//! A text as letters: in the order of reading, shaped, and with the direction of each.

use harfrust::Script;
use unicode_bidi::{BidiClass, BidiInfo, Level, ParagraphBidiInfo, bidi_class};

use super::coverage::Covered;
use super::typeface::{Letter, Shape, Typeface};
use crate::scene::font::installed::Flow;

const MIRRORED: [[char; 2]; 7] =
    [['(', ')'], ['[', ']'], ['{', '}'], ['<', '>'], ['«', '»'], ['‹', '›'], ['≤', '≥']];

/// A character with all that decides which others it is shaped with.
#[derive(Clone, Copy)]
struct Item {
    covered: Covered,
    level: Level,
    script: Script,
}

fn mirrored(character: char) -> char {
    let pair = MIRRORED.iter().find(|pair| pair.contains(&character));
    pair.map_or(character, |&[left, right]| if character == left { right } else { left })
}

struct Paragraph {
    items: Vec<Item>,
    starts_right: bool,
}

fn itemise(covered: &[Covered]) -> Paragraph {
    let text: String = covered.iter().map(|covered| covered.character).collect();
    let runs_leftwards =
        |letter: char| letter.is_alphabetic() && matches!(bidi_class(letter), BidiClass::R | BidiClass::AL);
    let bidi = text.contains(runs_leftwards).then(|| ParagraphBidiInfo::new(&text, None));
    let mut script = Script::COMMON;
    let items = covered.iter().zip(text.char_indices()).map(|(&covered, (at, character))| {
        let own = harfrust::unicode::script(character.into());
        script = if [Script::COMMON, Script::INHERITED].contains(&own) { script } else { own };
        Item { covered, level: bidi.as_ref().map_or(Level::ltr(), |bidi| bidi.levels[at]), script }
    });
    Paragraph {
        items: items.collect(),
        starts_right: bidi.as_ref().is_some_and(|bidi| bidi.paragraph_level.is_rtl()),
    }
}

/// The letters of a line from left to right.
pub(super) fn in_visual_order(line: &[Letter]) -> std::borrow::Cow<'_, [Letter]> {
    if line.iter().all(|letter| letter.level == 0) {
        return line.into();
    }
    let levels: Vec<Level> =
        line.iter().map(|letter| Level::new(letter.level).unwrap_or(Level::ltr())).collect();
    BidiInfo::reorder_visual(&levels).into_iter().map(|at| line[at]).collect()
}

impl Typeface<'_> {
    /// The letters of each paragraph of `text`, which must be clean.
    pub fn spell(&mut self, text: &str) -> Vec<Vec<Letter>> {
        if text.is_ascii() && !self.is_font_chosen {
            return text.split('\n').map(|paragraph| self.own_letters(paragraph.chars())).collect();
        }
        let text = self.simplify(text);
        let fonts = self.find_fonts(&text);
        let spell_paragraph = |paragraph: &str| {
            let covered = self.cover(paragraph, &fonts);
            self.letters(&covered)
        };
        text.split('\n').map(spell_paragraph).collect()
    }

    fn own_letters(&self, characters: impl Iterator<Item = char>) -> Vec<Letter> {
        let mut letters = Vec::new();
        let mut characters = characters.peekable();
        while let Some(character) = characters.next() {
            letters.extend(self.own_letter(character, characters.peek().copied()));
        }
        letters
    }

    fn letters(&mut self, covered: &[Covered]) -> Vec<Letter> {
        // Cells are addressed by column, so there nothing changes places.
        if self.page.has_cells() {
            return self.own_letters(covered.iter().map(|covered| covered.character));
        }
        let Paragraph { items, starts_right } = itemise(covered);
        let mut letters = Vec::new();
        let is_same_run = |a: &Item, b: &Item| {
            (a.covered.font, a.level) == (b.covered.font, b.level)
                && (a.covered.font.is_none() || a.script == b.script)
        };
        for run in items.chunk_by(is_same_run) {
            let level = run[0].level;
            let characters = run.iter().map(|item| item.covered.character);
            let flow = if level.is_rtl() { Flow::Leftwards } else { Flow::Rightwards };
            let shaped = match (run[0].covered.font, flow) {
                (Some(font), _) => self.shaped_letters(font, &characters.collect::<String>(), flow),
                (None, Flow::Leftwards) => self.own_letters(characters.map(mirrored)),
                (None, Flow::Rightwards) => self.own_letters(characters),
            };
            letters.extend(shaped.into_iter().map(|letter| Letter {
                level: level.number(),
                starts_right,
                ..letter
            }));
        }
        (usize::from(self.is_font_chosen)..self.fonts.len())
            .for_each(|font| self.fit_into_line(font, &mut letters));
        letters
    }

    fn shaped_letters(&mut self, font: usize, text: &str, flow: Flow) -> Vec<Letter> {
        let mut letters = Vec::new();
        for cluster in
            self.fonts[font].shape(text, flow).unwrap_or_default().chunk_by(|a, b| a.cluster == b.cluster)
        {
            let character =
                text.get(cluster[0].cluster..).and_then(|rest| rest.chars().next()).unwrap_or('?');
            let first = self.glyphs.len();
            let count = cluster.len();
            let baseline = self.baseline;
            let advance = cluster.iter().map(|placed| i64::from(placed.advance)).sum();
            letters.push(Letter::new(character, advance, Shape::Installed { font, first, count, baseline }));
            self.glyphs.extend(cluster);
        }
        if flow == Flow::Leftwards {
            letters.reverse();
        }
        letters
    }

    /// Moves the letters of a stand-in off the baseline, as far as it takes to keep them within the line.
    fn fit_into_line(&mut self, stand_in: usize, letters: &mut [Letter]) {
        let (mut above, mut below) = (0, 0);
        for letter in letters.iter() {
            let Shape::Installed { font, first, count, .. } = letter.shape else { continue };
            for placed in self.glyphs[first..][..count].iter().filter(|_| font == stand_in) {
                let extent = self.fonts[font].extent(placed.glyph);
                let top = i64::from(extent.top + placed.up);
                (above, below) = (above.max(top), below.max(i64::from(extent.height) - top));
            }
        }
        let excess = (above + below - self.line_height).max(0);
        self.is_cramped |= excess > 0;
        let fitted = self.baseline.min(self.line_height - below).max(above) - excess / 2;
        for letter in letters {
            match &mut letter.shape {
                Shape::Installed { font, baseline, .. } if *font == stand_in => *baseline = fitted,
                _ => {}
            }
        }
    }
}
