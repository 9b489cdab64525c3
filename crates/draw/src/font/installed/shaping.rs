//! Characters to placed glyphs: joined, reordered and with their marks, as their script demands.

use harfrust::{
    Buffer, BufferFlags, Direction, Feature, FontFuncs, GlyphExtents, GlyphId, Script, ShapeOptions,
    ShaperFont, Tag,
};
use skrifa::Font;

use super::file::Opened;
use super::scaled::Scaled;

/// The shaper's units in a pixel.
const UNIT: i32 = 64;
/// In a smaller em, kerning by whole pixels makes letters touch, and a ligature is a blot.
const SMALLEST_KERNED: i32 = 18;
/// A font without tables. With it the shaper joins Arabic through a bitmap font's presentation forms.
const NO_TABLES: &[u8] = &[0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];

/// Which way a run of text is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    /// From the left.
    Rightwards,
    /// From the right.
    Leftwards,
}

/// A glyph of a shaped run, in pixels.
#[derive(Clone, Copy, Debug)]
pub struct Placed {
    /// Its number in its font.
    pub glyph: u32,
    /// The byte of the run at which the characters that it belongs to start.
    pub cluster: usize,
    /// How far it moves the pen.
    pub advance: i32,
    /// How far right of the pen it stands.
    pub right: i32,
    /// How far above the baseline it stands.
    pub up: i32,
}

/// Gives the shaper the hinted metrics, so that letters keep the gaps that their hints leave.
impl FontFuncs for Scaled {
    fn nominal_glyph(&self, _: &ShaperFont<'_, '_>, code: u32) -> Option<GlyphId> {
        self.glyph(code).map(GlyphId::new)
    }

    fn glyph_h_advance(&self, _: &ShaperFont<'_, '_>, glyph: GlyphId) -> i32 {
        self.extent(glyph.to_u32()).advance * UNIT
    }

    fn glyph_extents(&self, _: &ShaperFont<'_, '_>, glyph: GlyphId) -> Option<GlyphExtents> {
        let extent = self.extent(glyph.to_u32());
        Some(GlyphExtents {
            x_bearing: extent.left * UNIT,
            y_bearing: extent.top * UNIT,
            width: extent.width * UNIT,
            height: -extent.height * UNIT,
        })
    }
}

impl Scaled {
    /// The glyphs of `text`, which is in one script, from left to right.
    pub fn shape(&self, text: &str, flow: Flow) -> Option<Vec<Placed>> {
        let font = if let Opened::Sfnt(font) = &*self.font { font.clone() } else { Font::new(NO_TABLES, 0)? };
        let mut buffer = Buffer::new();
        buffer.push_str(text);
        buffer.set_direction(if flow == Flow::Leftwards {
            Direction::RightToLeft
        } else {
            Direction::LeftToRight
        });
        buffer.set_flags(BufferFlags::REMOVE_DEFAULT_IGNORABLES);
        buffer.guess_segment_properties();
        // Other scripts place their marks with these features too.
        let is_simple = buffer
            .script()
            .is_none_or(|script| [Script::LATIN, Script::GREEK, Script::CYRILLIC].contains(&script));
        let unwanted = [b"kern", b"liga"].map(|name| Feature::new(Tag::new(name), 0, ..));
        let features: &[Feature] = if self.em < SMALLEST_KERNED && is_simple { &unwanted } else { &[] };
        let shaper = ShaperFont::new(&font).with_scale(self.em * UNIT).with_font_funcs(Some(self));
        harfrust::shape(&shaper, &mut buffer, ShapeOptions::new().features(features)).ok()?;
        let pixels =
            |units: i32| units.saturating_add(UNIT / 2).div_euclid(UNIT).clamp(-16 * self.em, 16 * self.em);
        let placed =
            buffer.glyph_infos().iter().zip(buffer.glyph_positions()).map(|(glyph, position)| Placed {
                glyph: glyph.glyph_id,
                cluster: glyph.cluster as usize,
                advance: pixels(position.x_advance).max(0),
                right: pixels(position.x_offset),
                up: pixels(position.y_offset),
            });
        Some(placed.collect())
    }
}
