//! A text as letters: in the order of reading, shaped, and with the direction of each.

use harfrust::Script;
use unicode_bidi::{BidiClass, BidiInfo, Level, ParagraphBidiInfo, bidi_class};

use crate::coverage::Covered;
use crate::font::installed::{Flow, Reach};
use crate::typeface::{Letter, Shape, Typeface};

/// How often a stand-in is made a step smaller, for marks that do not fit into the line.
const MOST_SHRINKS: usize = 5;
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
            self.fitted_letters(covered)
        };
        let mut paragraphs: Vec<Vec<Letter>> = text.split('\n').map(spell_paragraph).collect();
        if self.is_font_chosen && self.fonts[0].is_bitmap {
            self.make_room_for_bitmaps(&mut paragraphs);
        }
        paragraphs
    }

    fn own_letters(&self, characters: impl Iterator<Item = char>) -> Vec<Letter> {
        let mut letters = Vec::new();
        let mut characters = characters.peekable();
        while let Some(character) = characters.next() {
            letters.extend(self.own_letter(character, characters.peek().copied()));
        }
        letters
    }

    /// The letters of a paragraph, with those of stand-ins moved and shrunk to lie within the line.
    fn fitted_letters(&mut self, mut covered: Vec<Covered>) -> Vec<Letter> {
        let mut letters = self.letters(&covered);
        for _ in 0..MOST_SHRINKS {
            if !self.shrink_stand_ins(&letters, &mut covered) {
                break;
            }
            letters = self.letters(&covered);
        }
        for stand_in in usize::from(self.is_font_chosen)..self.fonts.len() {
            self.fit_into_line(stand_in, &mut letters);
        }
        letters
    }

    /// Gives a smaller font to the characters whose stand-in is higher than the line. True if there were any.
    fn shrink_stand_ins(&mut self, letters: &[Letter], covered: &mut [Covered]) -> bool {
        let mut has_shrunk = false;
        for font in usize::from(self.is_font_chosen)..self.fonts.len() {
            if i64::from(self.reach(font, letters).height()) <= self.line_height {
                continue;
            }
            self.is_cramped = true;
            if !self.smaller.contains_key(&font) {
                let Some(smaller) = self.fonts[font].smaller() else { continue };
                self.smaller.insert(font, self.fonts.len());
                self.fonts.push(smaller);
            }
            for character in covered.iter_mut().filter(|character| character.font == Some(font)) {
                character.font = self.smaller.get(&font).copied();
            }
            has_shrunk = true;
        }
        has_shrunk
    }

    fn letters(&mut self, covered: &[Covered]) -> Vec<Letter> {
        // Cells are addressed by column, so there nothing changes places.
        if self.painter.has_cells() {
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

    /// Of those `letters` that are in one of its fonts.
    fn reach<'l>(&self, wanted: usize, letters: impl IntoIterator<Item = &'l Letter>) -> Reach {
        let mut reach = Reach::default();
        for letter in letters {
            let Shape::Installed { font, first, count, .. } = letter.shape else { continue };
            if font != wanted {
                continue;
            }
            for placed in &self.glyphs[first..][..count] {
                reach.include(self.fonts[font].extent(placed.glyph), placed.up);
            }
        }
        reach
    }

    /// Moves the baseline, and makes the lines higher, if the chosen bitmap font would lose a row otherwise.
    fn make_room_for_bitmaps(&mut self, paragraphs: &mut [Vec<Letter>]) {
        let reach = self.reach(0, paragraphs.iter().flatten());
        self.line_height = self.line_height.max(reach.height().into());
        self.baseline = self.baseline.clamp(reach.above.into(), self.line_height - i64::from(reach.below));
        for letter in paragraphs.iter_mut().flatten() {
            if let Shape::Installed { font: 0, baseline, .. } = &mut letter.shape {
                *baseline = self.baseline;
            }
        }
    }

    /// Moves the letters of a stand-in off the baseline, as far as it takes to keep them within the line.
    fn fit_into_line(&mut self, stand_in: usize, letters: &mut [Letter]) {
        let reach = self.reach(stand_in, &*letters);
        let (above, below) = (i64::from(reach.above), i64::from(reach.below));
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
