//! The built-in outline font, for colour panels and for big text. scripts/make-page-fonts.py makes it.

use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock};

use lcdd_draw::font::installed::{Mask, Path};
use parking_lot::Mutex;
use skrifa::{DrawMemory, Font, GlyphId, HintOptions, RasterTarget, ScalerFont};

/// The height of a capital, in ems.
const CAP_HEIGHT: f32 = 1456.0 / 2048.0;
/// Glyphs are kept until they take this many bytes.
const KEPT_BYTES: usize = 512 << 10;

static FONT: LazyLock<Option<Font>> =
    LazyLock::new(|| Font::new(include_bytes!("../../../assets/pages/face.ttf").as_slice(), 0));
/// It has no icons.
static BOLD: LazyLock<Option<Font>> =
    LazyLock::new(|| Font::new(include_bytes!("../../../assets/pages/bold.ttf").as_slice(), 0));
static KEPT: Mutex<BTreeMap<Key, Arc<Mask>>> = Mutex::new(BTreeMap::new());

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Weight {
    Regular,
    Bold,
}

/// The font at one size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Outline {
    /// The height of a capital or a digit, in pixels.
    pub cap: i64,
    pub weight: Weight,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    cap: i64,
    weight: Weight,
    character: char,
}

fn glyph(character: char) -> Option<GlyphId> {
    FONT.as_ref()?.charmap().map_unicode(character)
}

pub fn has(character: char) -> bool {
    glyph(character).is_some()
}

impl Outline {
    fn em(self) -> f32 {
        self.cap as f32 / CAP_HEIGHT
    }

    /// The bold font and its glyph, if that is to be used for `character`.
    fn bold_glyph(self, character: char) -> Option<(&'static Font, GlyphId)> {
        if self.weight != Weight::Bold {
            return None;
        }
        let font = BOLD.as_ref()?;
        Some((font, font.charmap().map_unicode(character)?))
    }

    /// How far each character of `text` moves the pen. All digits move it equally.
    pub fn advances(self, text: &str) -> impl Iterator<Item = i64> {
        let metrics = FONT.as_ref().map(|font| font.glyph_metrics().scaled_f32(self.em()));
        let advance = move |character| {
            let advance = match self.bold_glyph(character) {
                Some((font, glyph)) => font.glyph_metrics().scaled_f32(self.em()).h_advance(glyph),
                None => metrics.as_ref()?.h_advance(glyph(character)?),
            };
            Some(advance.round() as i64)
        };
        text.chars().map(move |character| advance(character).unwrap_or(0))
    }

    fn rasterise(self, character: char) -> Option<Mask> {
        // Fitting small letters to the columns would make their spacing uneven.
        let target = if self.cap < 18 { RasterTarget::Light } else { RasterTarget::Normal };
        let hints = HintOptions::auto().with_target(target);
        let (font, glyph) = self.bold_glyph(character).or_else(|| FONT.as_ref().zip(glyph(character)))?;
        let scaler = ScalerFont::hinted(font.clone(), self.em(), hints);
        let mut path = Path::default();
        scaler.outline(glyph)?.draw(DrawMemory::Scratch, &mut path).ok()?;
        path.smooth()
    }

    pub fn mask(self, character: char) -> Arc<Mask> {
        let key = Key { cap: self.cap, weight: self.weight, character };
        if let Some(mask) = KEPT.lock().get(&key) {
            return Arc::clone(mask);
        }
        let mask = Arc::new(self.rasterise(character).unwrap_or_default());
        let mut kept = KEPT.lock();
        if kept.values().map(|mask| size_of::<Mask>() + mask.coverage.len()).sum::<usize>() > KEPT_BYTES {
            kept.clear();
        }
        kept.insert(key, Arc::clone(&mask));
        mask
    }
}
