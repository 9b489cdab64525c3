//! Opening font files. The last few stay open, as a clock draws with the same one every second.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use parking_lot::Mutex;
use skrifa::Font;
use skrifa::font::Blob;

use super::mask::Mask;
use super::{bdf, pcf};

const KEPT_OPEN: usize = 8;
/// Unifont as a BDF has 10 MB.
const LARGEST_UNPACKED: u64 = 32 << 20;

/// One face of a file.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Location {
    pub path: PathBuf,
    /// Within a collection.
    pub index: u32,
    /// The named instance of a variable font.
    pub instance: Option<u32>,
}

pub(super) enum Opened {
    /// TrueType, OpenType or OTB.
    Sfnt(Font),
    Pcf(Blob),
    Bdf(Blob, BTreeMap<u32, usize>),
}

struct Kept {
    location: Location,
    modified: Option<SystemTime>,
    font: Arc<Opened>,
}

static KEPT: Mutex<Vec<Kept>> = Mutex::new(Vec::new());

/// The bytes of a file; of a compressed one, up to `most`.
#[allow(unsafe_code)]
pub(super) fn contents(path: &Path, most: u64) -> Option<Blob> {
    let file = File::open(path).ok()?;
    if path.extension().is_some_and(|extension| extension == "gz") {
        let mut bytes = Vec::new();
        flate2::read::GzDecoder::new(file).take(most).read_to_end(&mut bytes).ok()?;
        return Some(bytes.into());
    }
    // SAFETY: packages replace a font by renaming, which leaves a map as it is, and a map is not used
    // again once its file has changed. Reading would cost 20 MB for one Chinese character.
    let map = unsafe { memmap2::Mmap::map(&file) }.ok()?;
    Some(Blob::Shared(Arc::new(map)))
}

impl Location {
    /// Opens it without keeping it open.
    pub fn read(&self) -> Option<Opened> {
        let bytes = contents(&self.path, LARGEST_UNPACKED)?;
        if bytes.starts_with(pcf::MAGIC) {
            return Some(Opened::Pcf(bytes));
        }
        if bytes.starts_with(bdf::MAGIC) {
            let index = bdf::index(&bytes);
            return Some(Opened::Bdf(bytes, index));
        }
        let font = Font::new(bytes, self.index)?;
        let varied = self.instance.map(|instance| font.instance_builder().named_instance(instance).build());
        Some(Opened::Sfnt(varied.unwrap_or(font)))
    }

    pub fn open(&self) -> Option<Arc<Opened>> {
        let modified = self.path.metadata().ok()?.modified().ok();
        let known = KEPT.lock().extract_if(.., |kept| kept.location == *self).next();
        let font = match known.filter(|kept| kept.modified == modified) {
            Some(kept) => kept.font,
            None => Arc::new(self.read()?),
        };
        let mut kept = KEPT.lock();
        kept.insert(0, Kept { location: self.clone(), modified, font: Arc::clone(&font) });
        kept.truncate(KEPT_OPEN);
        Some(font)
    }
}

impl Opened {
    /// The code points that have a glyph.
    pub fn codes(&self) -> Vec<u32> {
        match self {
            Self::Sfnt(font) => {
                let mapped = font.charmap().unicodes().take(char::MAX as usize);
                mapped.filter(|(_, glyph)| glyph.to_u32() != 0).map(|(code, _)| code).collect()
            }
            Self::Pcf(file) => pcf::codes(file).collect(),
            Self::Bdf(_, index) => index.keys().copied().collect(),
        }
    }

    /// The number of a code point's glyph. In a PCF or a BDF that is the code point itself.
    pub fn glyph(&self, code: u32) -> Option<u32> {
        match self {
            Self::Sfnt(font) => font.charmap().map_unicode(code).map(|id| id.to_u32()).filter(|&id| id != 0),
            _ => self.bitmap(code, 0).map(|_| code),
        }
    }

    /// A glyph that the font has as pixels; in an OpenType font, for an em of `pixels`.
    pub fn bitmap(&self, glyph: u32, pixels: i32) -> Option<Mask> {
        match self {
            Self::Pcf(file) => pcf::glyph(file, glyph),
            Self::Bdf(file, index) => bdf::glyph(file.get(*index.get(&glyph)?..)?),
            Self::Sfnt(font) => {
                let strike =
                    font.bitmap_strikes().iter().find(|strike| i32::from(strike.ppem()) == pixels)?;
                let bitmap = strike.get(glyph.into())?;
                let skrifa::font::glyph::bitmap::Pixels::Mask(mask) = bitmap.pixels() else { return None };
                let extent = super::mask::Extent {
                    advance: bitmap.h_advance().unwrap_or(bitmap.width()) as i32,
                    left: bitmap.inner_x_bearing(),
                    top: bitmap.inner_y_bearing(),
                    width: bitmap.width() as i32,
                    height: bitmap.height() as i32,
                };
                Mask::new(extent, |x, y| mask.pixel(x as u32, y as u32))
            }
        }
    }
}
