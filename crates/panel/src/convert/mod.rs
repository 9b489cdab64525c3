//! From a composed canvas to a panel's own form. No I/O, and no allocation per frame.

mod cells;
mod color;
mod diffusion;
mod gray;
mod masks;
mod packing;
mod text;

pub use cells::CellConverter;
pub use color::ColorConverter;
pub use gray::{Drive, GrayConverter};
pub use packing::Packing;

use lcdd_base::keywords;
use lcdd_draw::canvas::glyph_table::GlyphTable;
use lcdd_draw::canvas::{Canvas, Damage};

use crate::controller::Frame;

keywords! {
    /// How values between a panel's levels are shown.
    pub enum Dither {
        /// An even grain that is fixed to the screen, so only what changes is sent.
        BlueNoise = "blue-noise",
        /// Serpentine Floyd-Steinberg: the most detail.
        Diffusion = "diffusion",
        /// An 8x8 Bayer pattern.
        Ordered = "ordered",
        /// The nearest level.
        None = "none",
    }
}

/// A converter of any kind.
pub enum Converter {
    /// For `utf32` canvases.
    Text(CellConverter),
    /// For `gray8` canvases.
    Gray(GrayConverter),
    /// For `xrgb8888` canvases.
    Color(ColorConverter),
}

impl Converter {
    /// Brings `frame` up to date with `canvas`, of which only `damage` changed since the last call.
    /// The first call, and one with another `dither`, must name all of it.
    pub fn convert(
        &mut self,
        canvas: &Canvas,
        damage: &Damage,
        glyphs: &GlyphTable,
        dither: Dither,
        frame: &mut Frame,
    ) {
        let changed = match self {
            // One new character can take the custom glyph of any other cell, so all of them are converted.
            Self::Text(converter) => {
                converter.convert(canvas, glyphs, frame);
                Damage::whole(canvas.size)
            }
            Self::Gray(converter) => converter.convert(&canvas.bytes, damage, dither, &mut frame.bytes),
            Self::Color(converter) => converter.convert(&canvas.bytes, damage, dither, &mut frame.bytes),
        };
        frame.unsent.add_all(&changed);
    }
}
