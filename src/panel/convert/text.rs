//! Unicode cells to ROM codes and the eight custom glyphs.

use std::cmp::Reverse;

use crate::panel::controller::{CustomGlyph, Frame};
use crate::scene::canvas::Canvas;
use crate::scene::canvas::glyph_table::GlyphTable;
use crate::scene::font::cell;
use crate::scene::font::rom::Rom;
use crate::scene::font::spelling::substitute;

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

    /// Respells what has no code. A longer spelling pushes its row into blanks further right, if
    /// there are any to spare.
    fn respell(&mut self, width: usize, slots: &[Option<CustomGlyph>; 8]) {
        self.meanings.clone_from(&self.characters);
        for at in 0..self.meanings.len() {
            let character = self.meanings[at];
            if self.code(character, slots).is_some() {
                continue;
            }
            self.spelling.clear();
            substitute(character, &|other| self.rom.code(other).is_some(), &mut self.spelling);
            let rest = &mut self.meanings[at..(at / width + 1) * width];
            let is_spare = |rest: &[char], place: usize| {
                rest[place] == ' ' && rest.get(place + 1).is_none_or(|&next| next == ' ')
            };
            let extra = self.spelling.chars().count().saturating_sub(1);
            if (1..rest.len()).filter(|&place| is_spare(rest, place)).count() < extra {
                // The start of a letter's spelling still reads as that letter; of a symbol's, as another.
                rest[0] = self.spelling.chars().next().filter(|_| character.is_alphabetic()).unwrap_or('?');
                continue;
            }
            for _ in 0..extra {
                let spare = (1..rest.len()).find(|&place| is_spare(rest, place)).unwrap_or(0);
                rest[..=spare].rotate_right(1);
                rest[0] = character;
            }
            rest[0] = ' ';
            rest.iter_mut().zip(self.spelling.chars()).for_each(|(cell, spelt)| *cell = spelt);
        }
    }

    /// Brings `frame`, which must be the last result, up to date with `canvas`.
    pub fn convert(&mut self, canvas: &Canvas, glyphs: &GlyphTable, frame: &mut Frame) {
        self.characters.clear();
        self.characters.extend(canvas.values().map(|value| showable(value, glyphs)));
        self.find_needs(glyphs);
        self.assign_slots(&mut frame.glyphs);
        self.respell(canvas.size.width, &frame.glyphs);
        frame.bytes.clear();
        frame.bytes.extend(
            self.meanings.iter().map(|&character| self.code(character, &frame.glyphs).unwrap_or(b'?')),
        );
    }
}

fn slot_of(slots: &[Option<CustomGlyph>; 8], character: char) -> Option<usize> {
    slots.iter().position(|slot| slot.is_some_and(|glyph| glyph.character == character))
}
