//! Which fonts are installed. Nothing is read until a text needs one.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::time::SystemTime;

use lcdd_base::text::printable;
use parking_lot::Mutex;
use skrifa::Font;
use skrifa::font::attribute::{Attributes, Style};
use skrifa::font::glyph::bitmap::BitmapSource;
use skrifa::raw::types::NameId;

use super::charset::Charset;
use super::file::{Location, contents};
use super::mask::Properties;
use super::{bdf, pcf};

/// Tried first for a character that the chosen font lacks. The first outline is meant by "sans".
const PREFERRED: [&str; 6] =
    ["DejaVu Sans", "Noto Sans", "Liberation Sans", "FreeSans", "WenQuanYi Bitmap Song", "Unifont"];
const EXTENSIONS: [&str; 9] = [".ttf", ".otf", ".ttc", ".otc", ".otb", ".pcf", ".bdf", ".pcf.gz", ".bdf.gz"];
/// The properties of a PCF lie within this many bytes. In a BDF a whole licence may come before them.
const PCF_HEAD: u64 = 4 << 10;
const BDF_HEAD: u64 = 64 << 10;
const DEEPEST_FOLDER: usize = 8;

/// One face; of a bitmap font, at one size.
#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub location: Location,
    pub family: String,
    pub style: String,
    /// The PostScript name, or that of a bitmap font's file.
    pub alias: String,
    pub weight: u16,
    pub is_slanted: bool,
    /// In percent of the usual.
    pub width: u16,
    pub is_monospaced: bool,
    /// The em at which it was drawn pixel by pixel, if it was.
    pub pixels: Option<i32>,
    pub charset: Charset,
    coverage: OnceLock<Vec<Range<u32>>>,
}

impl Entry {
    /// Whether it can stand in for a font that lacks `character`.
    pub fn has(&self, character: char) -> bool {
        // X11 has hundreds of these, each cut from a font in Unicode, and a search would unpack them all.
        if matches!(self.charset, Charset::Part(_)) {
            return false;
        }
        let coverage = self.coverage.get_or_init(|| {
            let mut codes = self.location.read().map(|font| font.codes()).unwrap_or_default();
            codes.retain(|&code| code <= char::MAX.into());
            codes.sort_unstable();
            codes.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..run[0] + run.len() as u32).collect()
        });
        let at = coverage.partition_point(|range| range.end <= character.into());
        coverage.get(at).is_some_and(|range| range.contains(&character.into()))
    }

    pub fn is_plain(&self) -> bool {
        !self.is_slanted && (300..600).contains(&self.weight)
    }

    fn of_bitmaps(location: Location, properties: &Properties) -> Option<Self> {
        let text = |name: &str| properties.get(name).map_or("", String::as_str);
        let charset = Charset::named(text("CHARSET_REGISTRY"), text("CHARSET_ENCODING"))?;
        let alias = location.path.file_name()?.to_string_lossy().split('.').next()?.to_owned();
        let is_bold = text("WEIGHT_NAME").to_lowercase().contains("bold");
        let is_slanted = text("SLANT").starts_with(['I', 'O', 'i', 'o']);
        Some(Self {
            family: Some(text("FAMILY_NAME")).filter(|name| !name.is_empty()).unwrap_or(&alias).to_owned(),
            style: ["Regular", "Italic", "Bold", "Bold Italic"]
                [2 * usize::from(is_bold) + usize::from(is_slanted)]
            .to_owned(),
            weight: if is_bold { 700 } else { 400 },
            is_slanted,
            // That puts it behind the same font in Unicode.
            width: match charset {
                Charset::Unicode => 100,
                Charset::Latin1 => 99,
                Charset::Part(_) => 98,
            },
            charset,
            is_monospaced: text("SPACING") != "P",
            pixels: Some(text("PIXEL_SIZE").parse().ok().filter(|pixels| (1..=512).contains(pixels))?),
            coverage: OnceLock::new(),
            location,
            alias,
        })
    }

    /// The face itself, its named instances, or its sizes if it has only bitmaps.
    fn of_sfnt(location: &Location, font: &Font) -> Vec<Self> {
        let name = |id: NameId| Some(font.names().get(id)?.english_or_first()?.name().to_string());
        let either = |first: NameId, second: NameId| name(first).or_else(|| name(second)).unwrap_or_default();
        let family = either(NameId::TYPOGRAPHIC_FAMILY_NAME, NameId::FAMILY_NAME);
        let entry = |instance: Option<u32>, style: String, alias: Option<String>, look: Attributes| Self {
            location: Location { instance, ..location.clone() },
            family: family.clone(),
            style,
            alias: alias.unwrap_or_default(),
            weight: look.weight.value() as u16,
            is_slanted: look.style != Style::Normal,
            width: look.width.percentage() as u16,
            is_monospaced: font.style_metrics().is_fixed_pitch == Some(true),
            // Unifont's outlines are the squares of its pixels.
            pixels: family.starts_with("Unifont").then_some(16),
            charset: Charset::Unicode,
            coverage: OnceLock::new(),
        };
        let style = either(NameId::TYPOGRAPHIC_SUBFAMILY_NAME, NameId::SUBFAMILY_NAME);
        let own = entry(None, style, name(NameId::POSTSCRIPT_NAME), font.default_attributes());
        let strikes = font.bitmap_strikes();
        // Colour glyphs would come out blank.
        if family.contains("Color") || strikes.source().is_some_and(|source| source != BitmapSource::Ebdt) {
            return Vec::new();
        }
        let is_otb = location.path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("otb"));
        if !strikes.is_empty() && (is_otb || font.outline_glyphs().source().is_none()) {
            let sizes = strikes.iter().map(|strike| i32::from(strike.ppem())).filter(|&pixels| pixels > 0);
            return sizes.map(|pixels| Self { pixels: Some(pixels), ..own.clone() }).collect();
        }
        let instances = font.named_instances().iter().map(|instance| {
            let style = name(instance.subfamily_name());
            let alias = instance.postscript_name().and_then(name);
            let look = Attributes::from_named_instance(font, instance.index());
            entry(Some(instance.index()), style.unwrap_or_default(), alias, look)
        });
        [own].into_iter().chain(instances).collect()
    }

    fn all_in(path: &Path) -> Vec<Self> {
        let head = if path.to_string_lossy().ends_with(".bdf.gz") { BDF_HEAD } else { PCF_HEAD };
        let Some(bytes) = contents(path, head) else { return Vec::new() };
        let location = |index: u32| Location { path: path.to_owned(), index, instance: None };
        if bytes.starts_with(pcf::MAGIC) || bytes.starts_with(bdf::MAGIC) {
            let properties = if bytes.starts_with(pcf::MAGIC) {
                pcf::properties(&bytes)
            } else {
                Some(bdf::properties(&bytes))
            };
            return properties
                .and_then(|properties| Self::of_bitmaps(location(0), &properties))
                .into_iter()
                .collect();
        }
        let faces = (0..if bytes.starts_with(b"ttcf") { 256 } else { 1 })
            .map_while(|index| Some(Self::of_sfnt(&location(index), &Font::new(bytes.clone(), index)?)));
        faces.flatten().collect()
    }
}

/// The installed fonts, plain ones of the preferred families first.
pub struct Catalogue {
    pub(super) entries: Vec<Entry>,
    /// Each folder that was searched, and when it had last changed.
    folders: BTreeMap<PathBuf, Option<SystemTime>>,
}

static CURRENT: Mutex<Option<Arc<Catalogue>>> = Mutex::new(None);

fn modified(folder: &Path) -> Option<SystemTime> {
    folder.metadata().ok()?.modified().ok()
}

impl Catalogue {
    /// What is installed now. It is read again when a folder of fonts has changed.
    pub fn current() -> Arc<Self> {
        let mut current = CURRENT.lock();
        current.take_if(|known| known.folders.iter().any(|(folder, time)| modified(folder) != *time));
        Arc::clone(current.get_or_insert_with(|| Arc::new(Self::read())))
    }

    fn read() -> Self {
        let mut catalogue = Self { entries: Vec::new(), folders: BTreeMap::new() };
        let home = std::env::var_os("HOME").map(PathBuf::from);
        let own = home.iter().flat_map(|home| [home.join(".fonts"), home.join(".local/share/fonts")]);
        for folder in ["/usr/share/fonts", "/usr/local/share/fonts"].map(PathBuf::from).into_iter().chain(own)
        {
            catalogue.search(folder, DEEPEST_FOLDER);
        }
        catalogue.entries.sort_by_cached_key(|entry| {
            // Noto Sans has a family for each script.
            let preference = PREFERRED.iter().position(|&family| family == entry.family);
            let preference =
                preference.unwrap_or(PREFERRED.len() + usize::from(!entry.family.starts_with("Noto Sans")));
            let oddness = (entry.is_slanted, entry.weight.abs_diff(450).max(50), entry.width.abs_diff(100));
            // A compressed file has to be unpacked into memory.
            let is_packed = entry.location.path.extension().is_some_and(|extension| extension == "gz");
            let rest = (entry.family.clone(), entry.weight.abs_diff(400), is_packed, entry.location.clone());
            (oddness, preference, rest)
        });
        catalogue
    }

    fn search(&mut self, folder: PathBuf, depth: usize) {
        let time = modified(&folder);
        for path in folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()) {
            let name = path.to_string_lossy().to_lowercase();
            if EXTENSIONS.iter().any(|extension| name.ends_with(extension)) && path.is_file() {
                self.entries.extend(Entry::all_in(&path));
            } else if depth > 0 && path.is_dir() {
                self.search(path, depth - 1);
            }
        }
        self.folders.insert(folder, time);
    }

    /// The name of every face, each with the heights at which it has bitmaps.
    pub fn faces(&self) -> BTreeMap<String, BTreeSet<u32>> {
        let mut faces = BTreeMap::<String, BTreeSet<u32>>::new();
        for entry in &self.entries {
            let is_usual = ["", "Regular", "Book", "Roman"].contains(&entry.style.as_str());
            let name =
                if is_usual { entry.family.clone() } else { format!("{} {}", entry.family, entry.style) };
            faces.entry(printable(&name)).or_default().extend(entry.pixels.map(i32::unsigned_abs));
        }
        faces
    }

    /// The first few families, for a message.
    pub fn summary(&self) -> String {
        const SHOWN: usize = 20;
        let mut seen = BTreeSet::new();
        let families = self.entries.iter().map(|entry| &entry.family).filter(|&family| seen.insert(family));
        let families: Vec<String> = families.map(|family| printable(family)).collect();
        match families.split_at_checked(SHOWN).filter(|(_, rest)| !rest.is_empty()) {
            Some((first, rest)) => {
                format!("[{}] and {} more, which `lcdctl fonts` lists", first.join(", "), rest.len())
            }
            None => format!("[{}]", families.join(", ")),
        }
    }
}
