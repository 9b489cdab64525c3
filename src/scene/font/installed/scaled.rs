//! An installed font at one size: hinted outlines, or bitmaps at a whole multiple.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::Arc;

use skrifa::{DrawMemory, HintOptions, RasterTarget, ScalerFont};

use super::catalogue::Entry;
use super::file::Opened;
use super::mask::{Extent, Mask};
use super::raster::Path;

/// The line that a font is to fill.
#[derive(Clone, Copy, Debug)]
pub struct Room {
    /// In pixels.
    pub height: i32,
    /// Whether there are shades with which to smooth an outline.
    pub has_shades: bool,
}

/// How large the letters of an outline are in their line.
#[derive(Clone, Copy)]
pub(super) enum Em {
    /// So that the font's own ascent and descent fill it.
    OfLine,
    /// As in most fonts. Those of other scripts leave room for marks that few texts have.
    Usual,
}

/// An open face at one size.
pub struct Scaled {
    pub(super) font: Arc<Opened>,
    /// The pixels in an em, once enlarged.
    pub(super) em: i32,
    /// How many pixels across each dot of a bitmap is.
    enlargement: i32,
    scaler: Option<ScalerFont>,
    is_smooth: bool,
    /// Whether it was drawn pixel by pixel.
    pub is_bitmap: bool,
    /// The share of a line that lies above the baseline.
    ascent: f32,
    extents: RefCell<BTreeMap<u32, Extent>>,
}

impl Scaled {
    pub(super) fn new(entry: &Entry, room: Room, em: Em) -> Option<Self> {
        let font = entry.location.open()?;
        let sfnt = if let Opened::Sfnt(sfnt) = &*font { Some(sfnt) } else { None };
        // In ems.
        let line = sfnt.and_then(|sfnt| sfnt.metrics().scaled_f32(1.0).h_line());
        let line = line.map(|line| (line.ascender, line.ascender - line.descender));
        let (ascent, height) = line.filter(|(_, height)| (0.5..4.0).contains(height)).unwrap_or((0.8, 1.0));
        let enlargement = entry.pixels.map_or(1, |pixels| (room.height / pixels).max(1));
        // Hints are written for whole sizes.
        let em = match (entry.pixels, em) {
            (Some(pixels), _) => pixels * enlargement,
            (None, Em::OfLine) => ((room.height as f32 / height).round() as i32).max(1),
            (None, Em::Usual) => (room.height as f32 / 1.2).round() as i32,
        };
        let is_smooth = room.has_shades && entry.pixels.is_none();
        let hints = HintOptions::auto_fallback().with_target(if is_smooth {
            RasterTarget::Normal
        } else {
            RasterTarget::Mono
        });
        let at = |em: i32| Self {
            font: Arc::clone(&font),
            em,
            enlargement,
            scaler: sfnt.map(|sfnt| match entry.pixels {
                Some(_) => ScalerFont::unhinted(sfnt.clone(), Some(em as f32)),
                None => ScalerFont::hinted(sfnt.clone(), em as f32, hints),
            }),
            is_smooth,
            is_bitmap: entry.pixels.is_some(),
            ascent: ascent / height,
            extents: RefCell::default(),
        };
        // Rounding and hinting can together leave no room for an accent and a tail.
        let scaled = at(em);
        let is_too_large = !scaled.is_bitmap && em > 1 && scaled.above() + scaled.below() > room.height;
        Some(if is_too_large { at(em - 1) } else { scaled })
    }

    fn extent_of(&self, letter: char) -> Extent {
        self.font.glyph(letter.into()).map(|glyph| self.extent(glyph)).unwrap_or_default()
    }

    /// The rows that Latin letters take above the baseline.
    fn above(&self) -> i32 {
        self.extent_of('Ö').top
    }

    fn below(&self) -> i32 {
        let tailed = self.extent_of('g');
        tailed.height - tailed.top
    }

    /// The height of its lines, where `wanted` was asked for. A bitmap cannot shrink.
    pub fn line_height(&self, wanted: i32) -> i32 {
        if self.is_bitmap { wanted.max(self.em) } else { wanted }
    }

    /// The rows above the baseline in a line of `height`. Hinting must not push accents out of the line.
    pub fn baseline(&self, height: i32) -> i32 {
        let usual = (height as f32 * self.ascent).round() as i32;
        usual.min(height - self.below()).max(self.above().min(height))
    }

    /// Whether it has a glyph for `character`.
    pub fn has(&self, character: char) -> bool {
        self.font.glyph(character.into()).is_some()
    }

    /// Smooth text takes an outline, even where the font has a bitmap of this size too.
    fn bitmap(&self, glyph: u32) -> Option<Mask> {
        if self.is_smooth {
            return None;
        }
        self.font.bitmap(glyph, self.em / self.enlargement)?.trimmed(self.enlargement)
    }

    fn path(&self, glyph: u32) -> Option<Path> {
        let scaler = self.scaler.as_ref()?;
        let mut path = Path::default();
        let drawn = scaler.outline(glyph.into())?.draw(DrawMemory::Scratch, &mut path).ok()?;
        let advance =
            drawn.h_advance.unwrap_or_else(|| scaler.linear_glyph_metrics().h_advance(glyph.into()));
        path.advance = (advance.round() as i32).clamp(0, 16 * self.em);
        Some(path)
    }

    /// The room that a glyph takes.
    pub fn extent(&self, glyph: u32) -> Extent {
        *self.extents.borrow_mut().entry(glyph).or_insert_with(|| {
            let of_bitmap = self.bitmap(glyph).map(|mask| mask.extent);
            of_bitmap.or_else(|| self.path(glyph).map(|path| path.extent())).unwrap_or_default()
        })
    }

    /// The pixels of a glyph.
    pub fn mask(&self, glyph: u32) -> Option<Mask> {
        self.bitmap(glyph)
            .or_else(|| if self.is_smooth { self.path(glyph)?.smooth() } else { self.path(glyph)?.crisp() })
    }
}
