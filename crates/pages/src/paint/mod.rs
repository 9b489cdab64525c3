//! From a slot and what it holds to a patch.

mod gauge;
mod picture;
mod tile;

use std::sync::Arc;

use image::DynamicImage;
use qrcodegen::QrCode;

pub use gauge::bar_steps;

use crate::plan::Slot;
use crate::screen::Screen;
use lcdd_draw::canvas::Canvas;
use lcdd_draw::canvas::Patch;
use lcdd_draw::canvas::color::Color;
use tile::Tile;

/// What a slot holds. Equal ones look the same.
#[derive(Clone, PartialEq)]
pub enum Mark {
    /// A line that [`super::font::Font::render`] made, and how far it has scrolled.
    Text {
        line: Arc<Canvas>,
        offset: i64,
    },
    Bar {
        filled: i64,
    },
    /// For each column a level from 0 to 1, or a gap.
    Graph(Vec<Option<f32>>),
    Qr(Arc<QrCode>),
    Image(Arc<DynamicImage>),
}

fn text(tile: &mut Tile, line: &Canvas, left: i64, color: Color, screen: &Screen) {
    let columns = (-left).max(0)..(line.size.width as i64).min(tile.width - left);
    for (y, x) in (0..line.size.height as i64).flat_map(|y| columns.clone().map(move |x| (y, x))) {
        if !screen.has_cells() {
            tile.shade(left + x, y, color, line.bytes[y as usize * line.size.width + x as usize]);
        } else if let value @ 1.. = line.get(x as usize, y as usize) {
            tile.set(left + x, y, value);
        }
    }
}

/// All of `slot`, opaque.
pub fn paint(slot: &Slot, mark: &Mark, color: Color, screen: &Screen) -> Patch {
    let mut rect = slot.rect;
    if !screen.has_cells() {
        // The last row stays blank, for the screensaver to move the picture into.
        rect.height = rect.height.min(screen.size().height as i64 - 1 - rect.y);
    }
    let mut tile = Tile::new(rect, screen);
    match mark {
        Mark::Text { line, offset } => {
            text(&mut tile, line, slot.indent(line.size.width as i64) - offset, color, screen)
        }
        Mark::Bar { filled } => gauge::bar(&mut tile, *filled, slot.font.capitals(), color),
        Mark::Graph(levels) => gauge::graph(&mut tile, levels, color),
        Mark::Qr(code) => picture::qr(&mut tile, code, slot),
        Mark::Image(image) => picture::image(&mut tile, image, slot),
    }
    tile.patch
}
