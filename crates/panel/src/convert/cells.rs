//! Unicode cells for a module of one or two controllers, each with eight custom glyphs of its own.

use lcdd_draw::canvas::glyph_table::GlyphTable;
use lcdd_draw::canvas::{Canvas, Format, Size};
use lcdd_draw::font::rom::Rom;

use super::text::TextConverter;
use crate::controller::Frame;

/// The rows of one controller.
struct Bank {
    converter: TextConverter,
    canvas: Canvas,
    frame: Frame,
}

/// Converts `utf32` for a character module.
pub struct CellConverter {
    banks: Vec<Bank>,
}

impl CellConverter {
    /// For a module of `size` whose rows are shared out evenly among `chips`.
    pub fn new(rom: Rom, size: Size, chips: usize) -> Self {
        let bank = |_| Bank {
            converter: TextConverter::new(rom),
            canvas: Canvas::filled(Size { height: size.height / chips, ..size }, Format::Utf32, 0),
            frame: Frame::default(),
        };
        Self { banks: (0..chips).map(bank).collect() }
    }

    /// For each cell of the last frame, its controller and the character that it stands for.
    pub fn meanings(&self) -> impl Iterator<Item = (usize, char)> {
        let banks = self.banks.iter().enumerate();
        banks.flat_map(|(chip, bank)| bank.converter.meanings().iter().map(move |&meant| (chip, meant)))
    }

    /// Brings `frame` up to date with `canvas`.
    pub fn convert(&mut self, canvas: &Canvas, glyphs: &GlyphTable, frame: &mut Frame) {
        let shares = canvas.bytes.chunks(canvas.bytes.len() / self.banks.len());
        frame.bytes.clear();
        for ((bank, share), slots) in
            self.banks.iter_mut().zip(shares).zip([&mut frame.glyphs, &mut frame.second_glyphs])
        {
            bank.canvas.bytes.copy_from_slice(share);
            bank.converter.convert(&bank.canvas, glyphs, &mut bank.frame);
            frame.bytes.extend_from_slice(&bank.frame.bytes);
            *slots = bank.frame.glyphs;
        }
    }
}
