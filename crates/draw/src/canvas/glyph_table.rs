//! The glyphs that clients gave a display: by DefineGlyph, or as the cells of a small picture.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use lcdd_base::error::Result;
use lcdd_base::limits;

use crate::font::cell::Dots;

/// The private-use code points that stand for the cells of pictures.
const ICONS: RangeInclusive<char> = '\u{10F000}'..='\u{10FFFD}';
/// Unused icon cells are forgotten once there are this many.
const ICONS_KEPT: usize = 256;

/// A bitmap for each of some characters.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct GlyphTable(pub BTreeMap<char, Dots>);

impl GlyphTable {
    /// The bitmap given for `character`.
    pub fn get(&self, character: char) -> Option<Dots> {
        self.0.get(&character).copied()
    }

    /// Gives `character` a bitmap, or takes it away.
    pub fn define(&mut self, character: char, dots: Option<Dots>) -> Result<()> {
        let Some(dots) = dots else {
            self.0.remove(&character);
            return Ok(());
        };
        limits::DEFINED_GLYPHS.check(
            self.0.keys().filter(|&&other| other != character && !ICONS.contains(&other)).count() + 1,
        )?;
        self.0.insert(character, dots);
        Ok(())
    }

    /// Drops the icon cells that are not `in_use`, if there are many.
    pub fn forget_icons(&mut self, in_use: impl Iterator<Item = u32>) {
        if self.0.range(ICONS).count() >= ICONS_KEPT {
            let icons = in_use.filter_map(char::from_u32).filter(|character| ICONS.contains(character));
            let used: std::collections::BTreeSet<char> = icons.collect();
            self.0.retain(|character, _| !ICONS.contains(character) || used.contains(character));
        }
    }

    /// A character that shows `dots`, or a replacement mark if thousands are in use.
    pub fn icon(&mut self, dots: Dots) -> char {
        let known = self.0.range(ICONS).find(|(_, other)| **other == dots).map(|(&character, _)| character);
        let character = known.or_else(|| ICONS.into_iter().find(|character| !self.0.contains_key(character)));
        self.0.extend(character.map(|character| (character, dots)));
        character.unwrap_or(char::REPLACEMENT_CHARACTER)
    }
}
