//! A font at a size, and the painting of its letters.

use std::collections::BTreeMap;

use lcdd_base::error::{Error, Result};
use lcdd_base::keyword::{self, Keyword};
use lcdd_base::limits;
use lcdd_base::text::printable;

use crate::big::Big;
use crate::canvas::color::Color;
use crate::canvas::{Patch, Rect};
use crate::font::bitmap::{Face, Glyph};
use crate::font::cell::{self, Dots};
use crate::font::installed::{Catalogue, Placed, Room, Scaled};
use crate::{Medium, Painter};

/// The name of the big digits.
pub const BIG: &str = "big";
/// In a lower line, edges take only the shades of a four-gray panel, which would dither others into blots.
const LOWEST_SMOOTH_LINE: i64 = 20;
/// The opacities at which white on black, and black on white, give those shades.
const LIGHT_ON_DARK: [u8; 4] = [0, 23, 103, 255];
const DARK_ON_LIGHT: [u8; 4] = [0, 152, 232, 255];

#[derive(Clone, Copy, Debug)]
pub(super) enum Shape {
    Cell,
    Defined(Dots),
    Bitmap(Glyph),
    /// `count` of the typeface's shaped glyphs, in one of its installed fonts.
    Installed {
        font: usize,
        first: usize,
        count: usize,
        baseline: i64,
    },
    Big(Big),
}

/// What a reader takes for one character, with its shape. A line never breaks within it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Letter {
    /// Its first code point.
    pub character: char,
    pub advance: i64,
    pub shape: Shape,
    /// Of the bidirectional algorithm: odd ones run leftwards.
    pub level: u8,
    /// Whether its paragraph starts at the right.
    pub starts_right: bool,
}

impl Letter {
    pub fn new(character: char, advance: i64, shape: Shape) -> Self {
        Self { character, advance, shape, level: 0, starts_right: false }
    }
}

/// A font at a size, with whatever stands in for the characters that it lacks.
pub(super) struct Typeface<'a> {
    pub painter: &'a Painter,
    pub line_height: i64,
    /// The rows of a line above its baseline.
    pub baseline: i64,
    /// The built-in font.
    face: Face,
    /// How many pixels across each of its dots is.
    scale: i64,
    pub big: Option<Big>,
    /// Whether the first of `fonts` was asked for by name.
    pub is_font_chosen: bool,
    pub fonts: Vec<Scaled>,
    /// Where in `fonts` each stand-in is, by its number in the catalogue.
    pub stand_ins: BTreeMap<usize, usize>,
    /// For some of `fonts`, where the same font is a step smaller.
    pub smaller: BTreeMap<usize, usize>,
    pub glyphs: Vec<Placed>,
    /// The letters that had to be spelt another way.
    pub respelt: usize,
    /// Whether some glyphs are higher than the line.
    pub is_cramped: bool,
}

/// The built-in font and scale that come nearest to `height` from below; the finer of equals.
fn bitmap_for(height: i64) -> (Face, i64) {
    let scaled = Face::ALL.iter().map(|&face| (face, height / face.height() as i64));
    let fitting = scaled
        .filter(|&(_, scale)| scale > 0)
        .max_by_key(|&(face, scale)| (face.height() as i64 * scale, face.height(), face.width()));
    fitting.unwrap_or((Face::Tiny, 1))
}

impl<'a> Typeface<'a> {
    /// The font of a text row.
    pub fn plain(painter: &'a Painter) -> Self {
        let face = if let Medium::Pixels { face, .. } = painter.medium { face } else { Face::Lcd };
        Self {
            painter,
            line_height: painter.character_size().height as i64,
            baseline: face.ascent() as i64,
            face,
            scale: 1,
            big: None,
            is_font_chosen: false,
            fonts: Vec::new(),
            stand_ins: BTreeMap::new(),
            smaller: BTreeMap::new(),
            glyphs: Vec::new(),
            respelt: 0,
            is_cramped: false,
        }
    }

    /// The font of a row that is made `height` high for the sake of another script.
    pub fn taller(painter: &'a Painter, height: i64) -> Self {
        let mut typeface = Self::plain(painter);
        if typeface.face.height() < Face::Medium.height() {
            typeface.face = Face::Medium;
        }
        let spare = height - typeface.face.height() as i64;
        (typeface.line_height, typeface.baseline) = (height, typeface.face.ascent() as i64 + (spare + 1) / 2);
        typeface
    }

    /// A font by name and height. Cells have only their own font and big digits, so other choices
    /// pass without effect there, and one script serves every display.
    pub fn new(painter: &'a Painter, name: Option<&str>, size: Option<u32>) -> Result<Self> {
        size.map_or(Ok(()), |size| limits::FONT_SIZE.check(size))?;
        if size == Some(0) {
            return Err(Error::InvalidArgument("the font size is 0; it must be at least 1".to_owned()));
        }
        let mut typeface = Self::plain(painter);
        let size = size.map(i64::from);
        let room = painter.size.height as i64;
        let name =
            name.map(str::trim).filter(|name| !name.is_empty() && !name.eq_ignore_ascii_case("default"));
        match (name, name.map(Face::parse)) {
            (Some(name), _) if name.eq_ignore_ascii_case(BIG) && painter.has_cells() => {
                typeface.line_height = size.unwrap_or(room).min(room).clamp(1, 4);
                typeface.big = (typeface.line_height > 1).then(|| Big::on_cells(typeface.line_height));
            }
            _ if painter.has_cells() => {}
            (Some(name), _) if name.eq_ignore_ascii_case(BIG) => {
                let height = size.unwrap_or(room.min(4 * typeface.line_height)).max(8);
                typeface.use_bitmap(bitmap_for(height / 2));
                typeface.baseline += height - typeface.line_height;
                (typeface.line_height, typeface.big) = (height, Some(Big::on_pixels(height)));
            }
            (_, Some(Ok(face))) => {
                typeface.use_bitmap((face, size.map_or(1, |size| (size / face.height() as i64).max(1))))
            }
            (Some(name), _) => typeface.use_installed(name, size.unwrap_or(typeface.line_height.max(12)))?,
            (None, _) => typeface.use_bitmap(size.map_or((typeface.face, 1), bitmap_for)),
        }
        Ok(typeface)
    }

    fn use_bitmap(&mut self, (face, scale): (Face, i64)) {
        (self.face, self.scale) = (face, scale);
        (self.line_height, self.baseline) = (face.height() as i64 * scale, face.ascent() as i64 * scale);
    }

    fn use_installed(&mut self, name: &str, height: i64) -> Result<()> {
        let catalogue = Catalogue::current();
        let font = catalogue.named(name, Room { height: height as i32, ..self.room() }).ok_or_else(|| {
            let name = printable(name);
            let built_in = keyword::list(Face::ALL);
            let installed = catalogue.summary();
            Error::InvalidArgument(format!(
                "there is no font \"{name}\"; built in: {built_in}, {BIG}; installed: {installed}"
            ))
        })?;
        let height = font.line_height(height as i32);
        self.use_bitmap(bitmap_for(height.into()));
        (self.line_height, self.baseline) = (height.into(), font.baseline(height).into());
        (self.is_font_chosen, self.fonts) = (true, vec![font]);
        Ok(())
    }

    /// The line, for an installed font to fill.
    pub fn room(&self) -> Room {
        let has_shades = matches!(self.painter.medium, Medium::Pixels { has_shades: true, .. });
        Room { height: self.line_height as i32, has_shades }
    }

    /// The letter for `character` that needs no font file, if there is one. A big one depends on the `next`.
    pub fn own_letter(&self, character: char, next: Option<char>) -> Option<Letter> {
        if let Some((big, advance)) = self.big.and_then(|big| Some((big, big.advance(character, next)?))) {
            return Some(Letter::new(character, advance, Shape::Big(big)));
        }
        let defined = self.painter.glyphs.get(character);
        let letter =
            |shape: Shape, advance: usize| Letter::new(character, advance as i64 * self.scale, shape);
        match self.painter.medium {
            Medium::Cells(rom) => {
                (defined.is_some() || rom.code(character).is_some() || cell::dots(character).is_some())
                    .then(|| letter(Shape::Cell, 1))
            }
            Medium::Pixels { .. } => {
                defined.map(|dots| letter(Shape::Defined(dots), self.face.width())).or_else(|| {
                    self.face.glyph(character).map(|glyph| letter(Shape::Bitmap(glyph), glyph.advance))
                })
            }
        }
    }

    /// Whether `character` can be shown without a font file.
    pub fn has_own(&self, character: char) -> bool {
        self.own_letter(character, None).is_some()
    }

    /// Whether `text` can be set without reading font files.
    pub fn is_built_in(&self, text: &str) -> bool {
        self.painter.has_cells()
            || text.chars().all(|character| character.is_ascii() || self.has_own(character))
    }

    /// Draws `letter` with the top left of its place in the line at (`x`, `y`).
    pub fn paint(&self, letter: Letter, (x, y): (i64, i64), color: Color, patch: &mut Patch) {
        let Self { face, scale, .. } = *self;
        let mut dots = |width: usize, height: usize, top: i64, is_set: &dyn Fn(usize, usize) -> bool| {
            for (row, column) in (0..height as i64 * scale)
                .flat_map(|row| (0..width as i64 * scale).map(move |column| (row, column)))
            {
                if is_set((column / scale) as usize, (row / scale) as usize) {
                    patch.plot(x + column, top + row, color.0);
                }
            }
        };
        let lowest = self.line_height - face.height() as i64 * scale;
        let top = y + (self.baseline - face.ascent() as i64 * scale).max(0).min(lowest);
        match letter.shape {
            Shape::Cell => patch.plot(x, y + self.line_height - 1, letter.character.into()),
            Shape::Defined(rows) => {
                let centred = top + (face.height() - cell::HEIGHT) as i64 / 2 * scale;
                dots(cell::WIDTH, cell::HEIGHT, centred, &|column, row| rows[row] & 16 >> column != 0);
            }
            Shape::Bitmap(glyph) => {
                dots(glyph.advance, face.height(), top, &|column, row| glyph.is_set(column, row))
            }
            Shape::Big(big) => big.paint(letter.character, (x, y), color.0, patch),
            Shape::Installed { font, first, count, baseline } => {
                let mut pen = x;
                for placed in &self.glyphs[first..][..count] {
                    self.paint_glyph(&self.fonts[font], placed, (pen, y + baseline), color, patch);
                    pen += i64::from(placed.advance);
                }
            }
        }
    }

    fn paint_glyph(
        &self,
        font: &Scaled,
        placed: &Placed,
        (x, y): (i64, i64),
        color: Color,
        patch: &mut Patch,
    ) {
        let extent = font.extent(placed.glyph);
        let left = x + i64::from(placed.right + extent.left);
        let top = y - i64::from(placed.up + extent.top);
        let place = Rect { x: left, y: top, width: extent.width.into(), height: extent.height.into() };
        // One letter can be thousands of glyphs long.
        let visible = place.within(patch.rect());
        if visible.width <= 0 || visible.height <= 0 {
            return;
        }
        let Some(mask) = font.mask(placed.glyph) else { return };
        let shades =
            if color.brightness() > self.painter.paper.brightness() { LIGHT_ON_DARK } else { DARK_ON_LIGHT };
        for (row, y) in mask.coverage.chunks(mask.extent.width.max(1) as usize).zip(top..) {
            for (&coverage, x) in row.iter().zip(left..).filter(|&(&coverage, _)| coverage > 0) {
                let stepped = shades[usize::from(coverage / 64)];
                let opacity = if self.line_height < LOWEST_SMOOTH_LINE { stepped } else { coverage };
                patch.plot(x, y, color.faded(opacity).0);
            }
        }
    }
}
