//! A small picture as character cells with custom glyphs.

use lcdd_base::error::Result;
use lcdd_base::limits;

use crate::canvas::color::Color;
use crate::canvas::{Blend, Patch, Rect, Region, Size};
use crate::font::cell::{self, Dots};
use crate::{Painter, Picture};

impl Painter {
    /// The cells that `dots` touches, which is placed and sized in dots.
    pub(super) fn icon(&self, dots: &Patch) -> Result<Picture> {
        let colors = || dots.canvas.values().map(Color);
        // A black symbol on nothing would vanish on a dark display, so there its outline counts.
        let is_stencil =
            colors().any(|color| color.alpha() == 0) && !colors().any(|color| self.is_inky(color));
        let is_lit = |x: usize, y: usize| {
            let (x, y) = (x.wrapping_sub(dots.x as usize), y.wrapping_sub(dots.y as usize));
            let color = (x < dots.canvas.size.width && y < dots.canvas.size.height)
                .then(|| Color(dots.canvas.get(x, y)));
            color.is_some_and(|color| if is_stencil { color.alpha() > 127 } else { self.is_inky(color) })
        };
        let Region { columns, rows } =
            dots.rect().clip(Size { width: usize::from(u16::MAX), height: usize::from(u16::MAX) });
        let columns = columns.start / cell::WIDTH..columns.end.div_ceil(cell::WIDTH);
        let rows = rows.start / cell::HEIGHT..rows.end.div_ceil(cell::HEIGHT);
        let size = Size { width: columns.len(), height: rows.len() };
        let mut patch = self.patch(Rect::at(columns.start as i64, rows.start as i64, size), 0, Blend::Over);
        let mut icons: Vec<Dots> = Vec::new();
        for (row, column) in rows.flat_map(|row| columns.clone().map(move |column| (row, column))) {
            let glyph: Dots = std::array::from_fn(|y| {
                (0..cell::WIDTH).fold(0, |bits, x| {
                    bits << 1 | u8::from(is_lit(column * cell::WIDTH + x, row * cell::HEIGHT + y))
                })
            });
            let plain = [' ', '█'].into_iter().find(|&plain| cell::block(plain) == Some(glyph));
            if plain.is_none() && !icons.contains(&glyph) {
                icons.push(glyph);
                limits::ICON_GLYPHS.check(icons.len())?;
            }
            let number = icons.iter().position(|&icon| icon == glyph).map_or(0, |index| index as u32 + 1);
            patch.plot(column as i64, row as i64, plain.map_or(number, u32::from));
        }
        Ok(Picture { patch, icons })
    }
}
