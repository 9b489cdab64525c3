//! An installed font at one size: hinted outlines, or bitmaps at a whole multiple.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::Arc;

use skrifa::{DrawMemory, HintOptions, RasterTarget, ScalerFont};

use super::catalogue::Entry;
use super::charset::Charset;
use super::file::Opened;
use super::mask::{Extent, Mask, Reach};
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

/// A stand-in is not made smaller than this em for the sake of its marks.
const LEAST_EM: i32 = 12;
/// So many glyphs keep their pixels, which at the largest size take a quarter of a megabyte each.
const KEPT_MASKS: usize = 32;

/// An open face at one size.
pub struct Scaled {
    pub(super) font: Arc<Opened>,
    charset: Charset,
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
    /// Of the letters for which every line leaves room.
    usual_reach: Reach,
    extents: RefCell<BTreeMap<u32, Extent>>,
    masks: RefCell<BTreeMap<u32, Option<Arc<Mask>>>>,
}

impl Scaled {
    pub(super) fn new(entry: &Entry, room: Room, em: Em) -> Option<Self> {
        let font = entry.location.open()?;
        let sfnt = if let Opened::Sfnt(sfnt) = &*font { Some(sfnt) } else { None };
        // In ems.
        let line = sfnt.and_then(|sfnt| sfnt.metrics().scaled_f32(1.0).h_line());
        let line = line.map(|line| (line.ascender, line.ascender - line.descender));
        let (ascent, height) = line.filter(|(_, height)| (0.5..4.0).contains(height)).unwrap_or((0.8, 1.0));
        let no_size = Self {
            font,
            charset: entry.charset,
            em: 0,
            enlargement: 1,
            scaler: None,
            is_smooth: room.has_shades && entry.pixels.is_none(),
            is_bitmap: entry.pixels.is_some(),
            ascent: ascent / height,
            usual_reach: Reach::default(),
            extents: RefCell::default(),
            masks: RefCell::default(),
        };
        // Hints are written for whole sizes.
        Some(match (entry.pixels, em) {
            (Some(pixels), Em::OfLine) => no_size.at(pixels, 1).enlarged_within(room.height),
            (Some(pixels), Em::Usual) => no_size.at(pixels, (room.height / pixels).max(1)),
            (None, Em::OfLine) => no_size.outline_within(room.height, height),
            (None, Em::Usual) => no_size.outline_within(room.height, 1.2),
        })
    }

    /// The same face with an em of `pixels`, each of which is `enlargement` pixels across.
    fn at(&self, pixels: i32, enlargement: i32) -> Self {
        let em = pixels * enlargement;
        let target = if self.is_smooth { RasterTarget::Normal } else { RasterTarget::Mono };
        let hints = HintOptions::auto_fallback().with_target(target);
        let scaler = match &*self.font {
            Opened::Sfnt(sfnt) if self.is_bitmap => Some(ScalerFont::unhinted(sfnt.clone(), Some(em as f32))),
            Opened::Sfnt(sfnt) => Some(ScalerFont::hinted(sfnt.clone(), em as f32, hints)),
            Opened::Pcf(_) | Opened::Bdf(..) => None,
        };
        let (extents, masks) = Default::default();
        let mut scaled =
            Self { font: Arc::clone(&self.font), em, enlargement, scaler, extents, masks, ..*self };
        scaled.usual_reach = scaled.reach_of("Ög".chars());
        scaled
    }

    /// An outline in a line of `height` pixels, which is `ems` high.
    fn outline_within(&self, height: i32, ems: f32) -> Self {
        let em = ((height as f32 / ems).round() as i32).max(1);
        let scaled = self.at(em, 1);
        // Rounding and hinting can together leave no room for an accent and a tail.
        if em > 1 && scaled.usual_reach.height() > height { self.at(em - 1, 1) } else { scaled }
    }

    /// A bitmap at the largest multiple that fits `height`. It is measured, because the size that a
    /// font states is often less than its glyphs take, and says nothing of where they stand.
    fn enlarged_within(&self, height: i32) -> Self {
        let ascii = self.reach_of('!'..='~');
        let enlargement = (height / self.em.max(ascii.height())).max(1);
        let mut scaled = self.at(self.em, enlargement);
        scaled.usual_reach.above = scaled.usual_reach.above.max(ascii.above * enlargement);
        scaled.usual_reach.below = scaled.usual_reach.below.max(ascii.below * enlargement);
        scaled
    }

    /// The same outline a step smaller, if that can still be read.
    pub fn smaller(&self) -> Option<Self> {
        let em = self.em - (self.em / 12).max(1);
        (!self.is_bitmap && em >= LEAST_EM).then(|| self.at(em, 1))
    }

    fn reach_of(&self, letters: impl Iterator<Item = char>) -> Reach {
        let mut reach = Reach::default();
        for glyph in letters.filter_map(|letter| self.glyph(letter.into())) {
            reach.include(self.extent(glyph), 0);
        }
        reach
    }

    /// The height of its lines, where `wanted` was asked for. A bitmap cannot shrink.
    pub fn line_height(&self, wanted: i32) -> i32 {
        if self.is_bitmap { wanted.max(self.em).max(self.usual_reach.height()) } else { wanted }
    }

    /// The rows above the baseline in a line of `height`. Hinting must not push accents out of the line.
    pub fn baseline(&self, height: i32) -> i32 {
        let usual = (height as f32 * self.ascent).round() as i32;
        usual.min(height - self.usual_reach.below).max(self.usual_reach.above.min(height))
    }

    /// The number of the glyph for a Unicode code point.
    pub(super) fn glyph(&self, code_point: u32) -> Option<u32> {
        self.font.glyph(self.charset.code(code_point)?)
    }

    /// Whether it has a glyph for `character`.
    pub fn has(&self, character: char) -> bool {
        self.glyph(character.into()).is_some()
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

    fn rasterise(&self, glyph: u32) -> Option<Mask> {
        self.bitmap(glyph)
            .or_else(|| if self.is_smooth { self.path(glyph)?.smooth() } else { self.path(glyph)?.crisp() })
    }

    /// The pixels of a glyph.
    pub fn mask(&self, glyph: u32) -> Option<Arc<Mask>> {
        let mut masks = self.masks.borrow_mut();
        if masks.len() > KEPT_MASKS {
            masks.clear();
        }
        masks.entry(glyph).or_insert_with(|| self.rasterise(glyph).map(Arc::new)).clone()
    }
}
