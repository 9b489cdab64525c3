//! Unicode cells to ROM codes and the eight custom glyphs.

use std::cmp::Reverse;

use lcdd_draw::canvas::Canvas;
use lcdd_draw::canvas::glyph_table::GlyphTable;
use lcdd_draw::font::cell;
use lcdd_draw::font::rom::Rom;
use lcdd_draw::font::spelling::{is_spelt_by_the_word, substitute};

use crate::controller::{CustomGlyph, Frame};

/// A glyph that the frame needs and the ROM lacks.
struct Need {
    glyph: CustomGlyph,
    cells: usize,
    first_cell: usize,
}

/// Converts `utf32` for a character module.
pub struct TextConverter {
    rom: Rom,
    characters: Vec<char>,
    needs: Vec<Need>,
    /// The frame in which each slot was last needed.
    last_needed: [u64; 8],
    frame_number: u64,
    meanings: Vec<char>,
    spelling: String,
}

/// A cell's value as something to show. A surface can hold any number.
fn showable(value: u32, glyphs: &GlyphTable) -> char {
    match char::from_u32(value) {
        Some(character) if glyphs.get(character).is_some() => character,
        Some(character) if character.is_control() || character.is_whitespace() => ' ',
        other => other.unwrap_or(char::REPLACEMENT_CHARACTER),
    }
}

impl TextConverter {
    /// A converter with every slot free.
    pub fn new(rom: Rom) -> Self {
        let (characters, needs, meanings, spelling) = Default::default();
        Self { rom, characters, needs, last_needed: [0; 8], frame_number: 0, meanings, spelling }
    }

    /// The character that each cell of the last frame stands for.
    pub fn meanings(&self) -> &[char] {
        &self.meanings
    }

    fn find_needs(&mut self, glyphs: &GlyphTable) {
        self.needs.clear();
        for (cell, &character) in self.characters.iter().enumerate() {
            if let Some(need) = self.needs.iter_mut().find(|need| need.glyph.character == character) {
                need.cells += 1;
                continue;
            }
            let from_font = || self.rom.code(character).is_none().then(|| cell::dots(character)).flatten();
            if let Some(rows) = glyphs.get(character).or_else(from_font) {
                self.needs.push(Need { glyph: CustomGlyph { character, rows }, cells: 1, first_cell: cell });
            }
        }
        // Letters can be spelt another way; bars, icons and symbols cannot.
        let can_be_spelt = |character: char| character.is_alphabetic() && glyphs.get(character).is_none();
        self.needs.sort_unstable_by_key(|need| {
            (can_be_spelt(need.glyph.character), Reverse(need.cells), need.first_cell)
        });
    }

    /// A glyph keeps its slot for as long as it is needed. New ones take the slots longest unused.
    fn assign_slots(&mut self, slots: &mut [Option<CustomGlyph>; 8]) {
        self.frame_number += 1;
        for may_claim in [false, true] {
            for need in &self.needs {
                let free = (0..8).filter(|&slot| may_claim && self.last_needed[slot] != self.frame_number);
                let chosen = slot_of(slots, need.glyph.character)
                    .or_else(|| free.min_by_key(|&slot| self.last_needed[slot]));
                if let Some(slot) = chosen {
                    (slots[slot], self.last_needed[slot]) = (Some(need.glyph), self.frame_number);
                }
            }
        }
    }

    fn code(&self, character: char, slots: &[Option<CustomGlyph>; 8]) -> Option<u8> {
        let slot = slot_of(slots, character).filter(|&slot| self.last_needed[slot] == self.frame_number);
        slot.map(|slot| slot as u8).or_else(|| self.rom.code(character))
    }

    /// Respells what has no code.
    fn respell(&mut self, width: usize, slots: &[Option<CustomGlyph>; 8]) {
        self.meanings.clone_from(&self.characters);
        for at in 0..self.meanings.len() {
            if self.code(self.meanings[at], slots).is_none() {
                let rest = &mut self.meanings[at..(at / width + 1) * width];
                respell_first(rest, &|other| self.rom.code(other).is_some(), &mut self.spelling);
            }
        }
    }

    /// Gives the slots to whole words, in the order of reading, and writes the other words in Latin letters.
    fn transliterate_words(&mut self, width: usize, glyphs: &GlyphTable) {
        let is_letter = |character: char| is_spelt_by_the_word(character) && glyphs.get(character).is_none();
        // The other needs are served first.
        self.needs.retain(|need| !is_letter(need.glyph.character));
        for row in self.characters.chunks_mut(width) {
            for at in 0..row.len() {
                if !is_letter(row[at]) || at > 0 && is_letter(row[at - 1]) {
                    continue;
                }
                let served = self.needs.len();
                for &character in row[at..].iter().take_while(|&&character| is_letter(character)) {
                    let is_new = self.needs.iter().all(|need| need.glyph.character != character);
                    let rows = if is_new && self.rom.code(character).is_none() {
                        cell::dots(character)
                    } else {
                        None
                    };
                    self.needs.extend(rows.map(|rows| Need {
                        glyph: CustomGlyph { character, rows },
                        cells: 1,
                        first_cell: at,
                    }));
                }
                if self.needs.len() > served.max(8) {
                    self.needs.truncate(served);
                    transliterate_word(&mut row[at..], &is_letter, &mut self.spelling);
                }
            }
        }
        self.find_needs(glyphs);
    }

    /// Brings `frame`, which must be the last result, up to date with `canvas`.
    pub fn convert(&mut self, canvas: &Canvas, glyphs: &GlyphTable, frame: &mut Frame) {
        self.characters.clear();
        self.characters.extend(canvas.values().map(|value| showable(value, glyphs)));
        self.find_needs(glyphs);
        if self.needs.len() > 8 {
            self.transliterate_words(canvas.size.width, glyphs);
        }
        self.assign_slots(&mut frame.glyphs);
        self.respell(canvas.size.width, &frame.glyphs);
        frame.bytes.clear();
        frame.bytes.extend(
            self.meanings.iter().map(|&character| self.code(character, &frame.glyphs).unwrap_or(b'?')),
        );
    }
}

/// Respells the first cell of the `rest` of a row, and says how many cells that now takes. A longer
/// spelling pushes the row into blanks further right, if there are any to spare.
fn respell_first(rest: &mut [char], can_show: &dyn Fn(char) -> bool, spelling: &mut String) -> usize {
    let character = rest[0];
    spelling.clear();
    substitute(character, can_show, spelling);
    let is_spare = |rest: &[char], place: usize| {
        rest[place] == ' ' && rest.get(place + 1).is_none_or(|&next| next == ' ')
    };
    let extra = spelling.chars().count().saturating_sub(1);
    if (1..rest.len()).filter(|&place| is_spare(rest, place)).count() < extra {
        // The start of a letter's spelling still reads as that letter; of a symbol's, as another.
        rest[0] = if character.is_alphabetic() { spelling.chars().next().unwrap_or('?') } else { '?' };
        return 1;
    }
    for _ in 0..extra {
        let spare = (1..rest.len()).find(|&place| is_spare(rest, place)).unwrap_or(0);
        rest[..=spare].rotate_right(1);
        rest[0] = character;
    }
    rest[0] = ' ';
    for (cell, spelt) in rest.iter_mut().zip(spelling.chars()) {
        *cell = spelt;
    }
    1 + extra
}

/// Writes the word with which the `rest` of a row starts in ASCII.
fn transliterate_word(rest: &mut [char], is_letter: &dyn Fn(char) -> bool, spelling: &mut String) {
    let mut at = 0;
    while rest.get(at).is_some_and(|&character| is_letter(character)) {
        at += respell_first(&mut rest[at..], &|other| other.is_ascii(), spelling);
    }
}

fn slot_of(slots: &[Option<CustomGlyph>; 8], character: char) -> Option<usize> {
    slots.iter().position(|slot| slot.is_some_and(|glyph| glyph.character == character))
}
