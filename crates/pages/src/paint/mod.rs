//! From what a slot holds to pixels or cells.

mod brush;
mod gauge;
mod graph;
mod picture;
mod sign;
mod tile;

pub use gauge::{arc_steps, bar_steps};
pub use graph::bar_steps as rising_bar_steps;
pub use sign::Sign;
pub use tile::{Rounded, card};

use std::ops::Range;
use std::sync::Arc;

use image::DynamicImage;
use lcdd_draw::Align;
use lcdd_draw::canvas::color::Color;
use lcdd_draw::canvas::{Canvas, Patch, Rect};
use qrcodegen::QrCode;

use crate::screen::Screen;
use brush::Brush;

/// A picture that equals only itself, as comparing its pixels would be slow.
#[derive(Clone)]
pub struct SamePicture(pub Arc<DynamicImage>);

impl PartialEq for SamePicture {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

/// What a slot holds. Equal ones look the same.
#[derive(Clone, PartialEq)]
pub enum Graphic {
    Nothing,
    /// A line that [`super::font::Font::render`] made, and where it starts.
    Text {
        line: Arc<Canvas>,
        left: i64,
    },
    /// It takes the rows of the capitals beside it.
    Bar {
        filled: i64,
        capitals: Range<i64>,
    },
    Arc {
        filled: i64,
    },
    /// For each column a level from 0 to 1, or a gap.
    Curve(Vec<Option<f32>>),
    /// For each bar its height in steps, or a gap.
    Bars(Vec<Option<i64>>),
    Qr {
        code: Arc<QrCode>,
        align: Align,
    },
    Image {
        picture: SamePicture,
        align: Align,
        radius: i64,
    },
    Rounded(Rounded),
    /// It reaches so many pixels from its middle.
    Sign {
        sign: Sign,
        reach: i64,
    },
}

/// A graphic in its place.
#[derive(PartialEq)]
pub struct Painted {
    pub rect: Rect,
    pub graphic: Graphic,
    pub color: Color,
}

fn text(brush: &mut Brush<'_>, line: &Canvas, left: i64, color: Color, screen: &Screen) {
    let columns = brush.columns().start.max(left)..brush.columns().end.min(left + line.size.width as i64);
    for y in brush.rows().start..brush.rows().end.min(line.size.height as i64) {
        let row = y as usize;
        if !screen.has_cells() {
            brush.shade_row(left, y, color, line.row(row, &(0..line.size.width)));
            continue;
        }
        for x in columns.clone() {
            if let value @ 1.. = line.get((x - left) as usize, row) {
                brush.set(x, y, value);
            }
        }
    }
}

impl Painted {
    /// What of the screen differs from when its slot held `old`.
    pub fn changes(&self, old: &Self, screen: &Screen) -> Vec<Rect> {
        match (&old.graphic, &self.graphic) {
            _ if self == old => Vec::new(),
            (Graphic::Bars(before), Graphic::Bars(now))
                if before.len() == now.len() && old.color == self.color && !screen.has_cells() =>
            {
                graph::changed_bars(before, now, self.rect)
            }
            _ => vec![old.rect, self.rect],
        }
    }

    /// Draws as much of it as lies on `patch`.
    pub fn paint(&self, patch: &mut Patch, screen: &Screen) {
        let Some(brush) = &mut Brush::new(patch, self.rect, screen) else { return };
        let color = self.color;
        match &self.graphic {
            Graphic::Nothing => {}
            Graphic::Text { line, left } => text(brush, line, *left, color, screen),
            Graphic::Bar { filled, capitals } => gauge::bar(brush, *filled, capitals.clone(), color),
            Graphic::Arc { filled } => gauge::arc(brush, *filled, color),
            Graphic::Curve(levels) => graph::line(brush, levels, color),
            Graphic::Bars(heights) => graph::bars(brush, heights, color),
            Graphic::Qr { code, align } => picture::qr(brush, code, *align),
            Graphic::Image { picture, align, radius } => {
                picture::image(brush, &picture.0, *align, *radius, screen)
            }
            Graphic::Sign { sign, reach } => sign::sign(brush, *sign, *reach, color),
            Graphic::Rounded(shape) => tile::rounded(brush, *shape, color),
        }
    }
}
