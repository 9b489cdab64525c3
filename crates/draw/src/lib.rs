//! Text, shapes and pictures as patches for a canvas.
//!
//! It knows no panel. Its only locks guard the font caches and the memory budget of decoding.

mod big;
pub mod canvas;
mod coverage;
pub mod decode;
mod depth;
mod flow;
pub mod font;
mod icon;
mod jpeg;
mod letters;
mod line_art;
mod logo;
mod paint;
mod picture;
mod profile;
mod round;
pub mod scale;
mod scrolling;
mod shapes;
mod test_card;
mod text;
mod typeface;
mod wrap;

pub use depth::Depth;
pub use line_art::LineArt;
pub use paint::Paint;
pub use picture::{Picture, PictureOptions};
pub use scrolling::{Line, Ticker};
pub use shapes::Direction;
pub use text::{Align, Measure, TextStyle};
pub use typeface::BIG;

use std::sync::Arc;

use crate::canvas::color::Color;
use crate::canvas::glyph_table::GlyphTable;
use crate::canvas::{Blend, Canvas, Format, Patch, Rect, Region, Size};
use crate::font::bitmap::Face;
use crate::font::rom::Rom;

/// What a canvas is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    /// Character cells, with the glyphs that need no custom slot.
    Cells(Rom),
    /// Pixels, with the font of a text row.
    Pixels {
        /// The default font.
        face: Face,
        /// Whether there are shades with which to smooth an outline.
        has_shades: bool,
    },
}

/// All that drawing needs to know of its target.
#[derive(Clone, Debug)]
pub struct Painter {
    /// In cells or pixels.
    pub size: Size,
    /// Cells or pixels.
    pub medium: Medium,
    /// The colour of text.
    pub ink: Color,
    /// The colour behind text.
    pub paper: Color,
    /// Whether it can be transparent.
    pub is_layer: bool,
    /// The size of its display's glass, if that is round.
    pub round_glass: Option<Size>,
    /// The glyphs that clients have given.
    pub glyphs: Arc<GlyphTable>,
}

impl Painter {
    /// Whether it is made of character cells.
    pub fn has_cells(&self) -> bool {
        matches!(self.medium, Medium::Cells(_))
    }

    /// The size of one character of a text row.
    pub fn character_size(&self) -> Size {
        match self.medium {
            Medium::Cells(_) => Size { width: 1, height: 1 },
            Medium::Pixels { face, .. } => Size { width: face.width(), height: face.height() },
        }
    }

    /// How many columns and rows of text it holds.
    pub fn text_grid(&self) -> Size {
        let character = self.character_size();
        Size { width: self.size.width / character.width, height: self.size.height / character.height }
    }

    /// All of it.
    pub fn rect(&self) -> Rect {
        Rect::at(0, 0, self.size)
    }

    /// A patch of `value` for the part of `rect` that is on the canvas.
    pub fn patch(&self, rect: Rect, value: u32, blend: Blend) -> Patch {
        let Region { columns, rows } = rect.clip(self.size);
        let format = if self.has_cells() { Format::Utf32 } else { Format::Argb8888 };
        let canvas = Canvas::filled(Size { width: columns.len(), height: rows.len() }, format, value);
        Patch { x: columns.start as i64, y: rows.start as i64, canvas, blend }
    }

    /// Paper all over, or on a layer nothing at all.
    pub fn clear(&self) -> Patch {
        self.fill(self.rect(), if self.is_layer { Paint::Color(Color::TRANSPARENT) } else { Paint::Paper })
    }
}
