//! The TrueType and OpenType fonts installed on this machine. Every call here may read files.

use std::collections::BTreeSet;
use std::sync::Arc;

use ab_glyph::{Font as _, FontRef, PxScale, ScaleFont, point};
use fontdb::{Database, FaceInfo, ID, Style};
use parking_lot::Mutex;

use crate::base::text::printable;

/// Tried first for a character that the chosen font lacks, and meant by "sans".
const PREFERRED: [&str; 4] = ["DejaVu Sans", "Noto Sans", "Liberation Sans", "FreeSans"];

static INSTALLED: Mutex<Option<Arc<Database>>> = Mutex::new(None);

fn installed(rescan: bool) -> Arc<Database> {
    let mut installed = INSTALLED.lock();
    installed.take_if(|_| rescan);
    Arc::clone(installed.get_or_insert_with(|| {
        let mut database = Database::new();
        database.load_system_fonts();
        Arc::new(database)
    }))
}

/// The installed faces, plain ones of the preferred families first.
fn ranked(database: &Database) -> Vec<&FaceInfo> {
    let mut faces: Vec<&FaceInfo> = database.faces().collect();
    faces.sort_by_key(|&face| {
        let preference =
            PREFERRED.iter().position(|name| face.families.iter().any(|(family, _)| family == name));
        let oddness =
            (face.style != Style::Normal, face.weight.0.abs_diff(400), face.stretch.to_number().abs_diff(5));
        (oddness, preference.unwrap_or(PREFERRED.len()), &face.post_script_name)
    });
    faces
}

fn is_named(face: &FaceInfo, wanted: &str) -> bool {
    let bare = |name: &str| name.to_lowercase().replace([' ', '-', '_'], "").replace("oblique", "italic");
    let weight = if face.weight.0 >= 600 { "bold" } else { "" };
    let slant = if face.style == Style::Normal { "" } else { "italic" };
    let families = face.families.iter().map(|(family, _)| bare(family) + weight + slant);
    let is_generic = || match bare(wanted).as_str() {
        "sans" | "sansserif" => true,
        "mono" | "monospace" => face.monospaced,
        "serif" => face.post_script_name.contains("Serif"),
        _ => false,
    };
    families.chain([bare(&face.post_script_name)]).any(|name| name == bare(wanted)) || is_generic()
}

/// One installed face.
#[derive(Clone)]
pub struct Outline {
    database: Arc<Database>,
    id: ID,
}

impl Outline {
    /// Finds a face by a name such as "DejaVu Sans Bold". The error lists the installed families.
    pub fn named(name: &str) -> Result<Self, String> {
        // The second look finds a font that was installed since the first scan.
        for database in [false, true].into_iter().map(installed) {
            if let Some(id) = ranked(&database).iter().find(|face| is_named(face, name)).map(|face| face.id) {
                return Ok(Self { database, id });
            }
        }
        let database = installed(false);
        let families: BTreeSet<&str> =
            database.faces().filter_map(|face| Some(face.families.first()?.0.as_str())).collect();
        Err(families.into_iter().take(40).map(printable).collect::<Vec<_>>().join(", "))
    }

    /// Every installed face, in the order in which to try them for a missing character.
    pub fn fallbacks() -> Vec<Self> {
        let database = installed(false);
        ranked(&database).iter().map(|face| Self { database: Arc::clone(&database), id: face.id }).collect()
    }

    /// Runs `action` with the face at a line height of `size` pixels, if its file can still be read.
    pub fn at_size(&self, size: usize, action: impl FnOnce(&Scaled<'_>)) {
        self.database.with_face_data(self.id, |data, index| {
            if let Ok(font) = FontRef::try_from_slice_and_index(data, index) {
                action(&Scaled { font, scale: PxScale::from(size as f32) });
            }
        });
    }
}

/// An open face at one size.
pub struct Scaled<'a> {
    font: FontRef<'a>,
    scale: PxScale,
}

impl Scaled<'_> {
    /// How far `character` moves the pen, if the face can draw it. A colour emoji has no outline.
    pub fn advance(&self, character: char) -> Option<i64> {
        let id = self.font.glyph_id(character);
        let is_drawable = id.0 != 0 && (character == ' ' || self.font.outline(id).is_some());
        is_drawable.then(|| {
            self.font.as_scaled(self.scale).h_advance(id).round().clamp(0.0, 8.0 * self.scale.x) as i64
        })
    }

    /// Calls `plot` with each pixel's place, from the top left of the letter's cell, and its coverage.
    pub fn paint(&self, character: char, mut plot: impl FnMut(i64, i64, u8)) {
        let baseline = self.font.as_scaled(self.scale).ascent().round();
        let glyph = self.font.glyph_id(character).with_scale_and_position(self.scale, point(0.0, baseline));
        let Some(outline) = self.font.outline_glyph(glyph) else { return };
        let bounds = outline.px_bounds();
        // A damaged font can claim any size.
        if bounds.width().max(bounds.height()) <= 8.0 * self.scale.x {
            let (left, top) = (bounds.min.x as i64, bounds.min.y as i64);
            outline.draw(|x, y, coverage| {
                plot(left + i64::from(x), top + i64::from(y), (coverage * 255.0).round() as u8)
            });
        }
    }
}
