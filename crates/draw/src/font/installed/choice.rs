//! Choosing an installed font: by its name, or as one in which some characters can be read.

use std::cmp::Reverse;

use harfrust::Script;

use super::catalogue::{Catalogue, Entry};
use super::scaled::{Em, Room, Scaled};

/// What a script needs in order to be read.
struct Needs {
    /// The least size of a bitmap font.
    bitmap: i32,
    /// The least height of a line for an outline.
    outline: i32,
    /// Its letters merge in ways that only an outline font's tables describe.
    has_conjuncts: bool,
}

impl Needs {
    fn of(character: char) -> Self {
        let (bitmap, outline, has_conjuncts) = match harfrust::unicode::script(character.into()) {
            Script::COMMON | Script::INHERITED | Script::UNKNOWN => (7, 12, false),
            Script::LATIN | Script::GREEK | Script::CYRILLIC | Script::HEBREW => (8, 12, false),
            Script::ARMENIAN | Script::GEORGIAN | Script::HIRAGANA | Script::KATAKANA => (10, 13, false),
            Script::HAN | Script::HANGUL | Script::BOPOMOFO => (11, 16, false),
            _ => (
                15,
                16,
                matches!(character, '\u{900}'..='\u{dff}' | '\u{f00}'..='\u{109f}' | '\u{1780}'..='\u{17ff}'),
            ),
        };
        Self { bitmap, outline, has_conjuncts }
    }
}

fn bare(name: &str) -> String {
    name.to_lowercase().replace([' ', '-', '_'], "").replace("oblique", "italic")
}

impl Entry {
    /// How well it answers to `wanted`, which is [`bare`]. Less is better.
    fn likeness(&self, wanted: &str) -> Option<u8> {
        let is_generic = match wanted {
            "sans" | "sansserif" => true,
            "mono" | "monospace" => self.is_monospaced,
            "serif" => self.alias.contains("Serif"),
            _ => false,
        };
        let style = wanted.strip_prefix(&bare(&self.family));
        let weight = if self.weight >= 600 { "bold" } else { "" };
        let slant = if self.is_slanted { "italic" } else { "" };
        match style.map(|style| (style, style.replace("regular", ""))) {
            Some((style, _)) if style == bare(&self.style) => Some(0),
            _ if wanted == bare(&self.alias) => Some(1),
            Some((_, style)) if style == [weight, slant].concat() => Some(1),
            _ => is_generic.then_some(2 + u8::from(self.pixels.is_some())),
        }
    }

    /// The height that it fills of a line, at a whole multiple of its own size.
    fn filling(&self, room: Room) -> i32 {
        self.pixels.map_or(room.height, |pixels| room.height / pixels * pixels)
    }
}

impl Catalogue {
    /// A face by a name such as "DejaVu Sans Bold". Of a bitmap font, the size that fits best.
    pub fn named(&self, name: &str, room: Room) -> Option<Scaled> {
        let wanted = bare(name);
        let rank = |entry: &Entry| {
            // Unenlarged is best of those that fit, and the smallest of those that do not.
            let filling = entry.filling(room);
            let pixels = entry.pixels.unwrap_or(0);
            let is_enlarged = filling > pixels && pixels > 0;
            let size = (
                Reverse(if is_enlarged { filling * 3 / 4 } else { filling }),
                pixels * (1 - 2 * filling.signum()),
            );
            Some((entry.likeness(&wanted)?, size))
        };
        let ranked = self.entries.iter().filter_map(|entry| Some((rank(entry)?, entry)));
        let (_, entry) = ranked.min_by_key(|&(rank, _)| rank)?;
        Scaled::new(entry, room, Em::OfLine)
    }

    /// The number of the font in which all of `text`, of one script, reads best; none if it would be a smudge.
    pub fn covering(&self, text: &str, room: Room) -> Option<usize> {
        let needs = Needs::of(text.chars().next()?);
        let is_large = room.height >= if room.has_shades { 18 } else { 24 };
        let is_legible = |entry: &Entry| match entry.pixels {
            Some(pixels) => (needs.bitmap..=room.height).contains(&pixels) && entry.is_plain(),
            None => room.height >= needs.outline,
        };
        let mut candidates: Vec<usize> =
            (0..self.entries.len()).filter(|&at| is_legible(&self.entries[at])).collect();
        candidates.sort_by_key(|&at| {
            let entry = &self.entries[at];
            let is_second_best = entry.pixels.is_some() == (is_large || needs.has_conjuncts);
            // Unifont has nearly everything, so it spares the search through smaller fonts.
            (is_second_best, Reverse(entry.pixels.map(|pixels| pixels.min(16))))
        });
        candidates.into_iter().find(|&at| text.chars().all(|character| self.entries[at].has(character)))
    }

    /// Opens what [`Self::covering`] has found.
    pub fn stand_in(&self, number: usize, room: Room) -> Option<Scaled> {
        Scaled::new(self.entries.get(number)?, room, Em::Usual)
    }
}
