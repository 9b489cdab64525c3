//! QR codes, icons and sprites: pictures of a few flat colours, whose edges must stay hard.

use image::DynamicImage;

use crate::canvas::color::Color;
use crate::canvas::{Patch, Rect, Region, Size};
use crate::scale::color_at;

const MOST_COLORS: usize = 8;
const MOST_PIXELS: usize = 4 << 20;
/// Below this, squares that differ by a pixel are too uneven for a scanner.
const LEAST_UNEVEN_SCALE: i64 = 4;

/// A picture as a grid of squares, each of which gets at least a pixel.
pub struct LineArt<'a> {
    image: &'a DynamicImage,
    /// In squares.
    grid: Size,
    /// Whether some line or gap is only one square wide.
    has_fine_detail: bool,
}

fn common_divisor(a: usize, b: usize) -> usize {
    if b == 0 { a } else { common_divisor(b, a % b) }
}

/// Which columns and rows differ from the one before, if there are few colours.
fn edges(image: &DynamicImage, size: Size) -> Option<[Vec<bool>; 2]> {
    let (mut columns, mut rows) = (vec![false; size.width], vec![false; size.height]);
    let mut colors = Vec::new();
    let mut latest = vec![Color::TRANSPARENT; size.width];
    for (y, x) in (0..size.height).flat_map(|y| (0..size.width).map(move |x| (y, x))) {
        let color =
            Some(color_at(image, x, y)).filter(|color| color.alpha() > 0).unwrap_or(Color::TRANSPARENT);
        columns[x] |= x == 0 || latest[x - 1] != color;
        rows[y] |= y == 0 || latest[x] != color;
        latest[x] = color;
        if !colors.contains(&color) {
            (colors.len() < MOST_COLORS).then(|| colors.push(color))?;
        }
    }
    Some([columns, rows])
}

impl<'a> LineArt<'a> {
    /// `image` as line art, if it is that, and if `place` has room for all of its squares.
    pub fn of(image: &'a DynamicImage, place: Rect) -> Option<Self> {
        let size = Size { width: image.width() as usize, height: image.height() as usize };
        let is_unscaled = (place.width, place.height) == (size.width as i64, size.height as i64);
        let edges = (!is_unscaled && size.area() <= MOST_PIXELS).then(|| edges(image, size))??;
        let stripes =
            edges.iter().flat_map(|edges| edges.chunk_by(|_, &is_edge| !is_edge)).map(<[bool]>::len);
        // A generator draws each square of a QR code with several pixels.
        let square = stripes.clone().fold(0, common_divisor);
        let grid = Size { width: size.width / square, height: size.height / square };
        let has_room = grid.width as i64 <= place.width && grid.height as i64 <= place.height;
        // A few large fields are no detail, whatever their measure.
        let has_fine_detail = stripes.filter(|&stripe| stripe == square).count() >= 16;
        has_room.then_some(Self { image, grid, has_fine_detail })
    }

    /// The middle of `place`, at the largest whole scale if an uneven one would spoil the picture.
    pub fn evenly_within(&self, place: Rect) -> Rect {
        let grid = Rect::at(0, 0, self.grid);
        let scale = (place.width / grid.width).min(place.height / grid.height);
        if scale >= LEAST_UNEVEN_SCALE || !self.has_fine_detail {
            return place;
        }
        let (width, height) = (grid.width * scale, grid.height * scale);
        Rect {
            x: place.x + (place.width - width) / 2,
            y: place.y + (place.height - height) / 2,
            width,
            height,
        }
    }

    /// Fills the part of `patch` that the picture covers when it lies at `place`.
    pub fn paint(&self, place: Rect, patch: &mut Patch) {
        let (left, top) = (place.x - patch.x, place.y - patch.y);
        let Region { columns, rows } = Rect { x: left, y: top, ..place }.clip(patch.canvas.size);
        let nearest = |at: i64, drawn: i64, own: u32| ((2 * at + 1) * i64::from(own) / (2 * drawn)) as usize;
        for (y, x) in rows.flat_map(|y| columns.clone().map(move |x| (y, x))) {
            let column = nearest(x as i64 - left, place.width, self.image.width());
            let row = nearest(y as i64 - top, place.height, self.image.height());
            patch.canvas.set(x, y, color_at(self.image, column, row).0);
        }
    }
}
