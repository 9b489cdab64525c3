//! A picture file on a page.

use image::GenericImageView;

use super::decode::decode;
use super::scale::{Fit, resample};
use super::{Medium, Page, Paint};
use crate::base::error::Result;
use crate::base::limits;
use crate::scene::canvas::color::Color;
use crate::scene::canvas::{Blend, Patch, Rect, Size};
use crate::scene::font::bitmap::Face;
use crate::scene::font::cell::{self, Dots};

/// Where a picture goes, in pixels or cells.
#[derive(Clone, Copy, Debug, Default)]
pub struct PictureOptions {
    /// The left edge of its box.
    pub x: i32,
    /// The top edge of its box.
    pub y: i32,
    /// Of its box: by default from the picture's shape if there is a height, or else to the page's edge.
    pub width: Option<u32>,
    /// Likewise.
    pub height: Option<u32>,
    /// By default `contain`, but a picture that fits and has no box of its own is left as it is.
    pub fit: Option<Fit>,
    /// Fills its box first.
    pub background: Option<Paint>,
}

/// A picture, ready for a canvas.
pub struct Picture {
    /// Its pixels or cells.
    pub patch: Patch,
    /// The glyphs for which the cell values from 1 up stand.
    pub icons: Vec<Dots>,
}

impl Page {
    /// Decodes, fits and scales `file`.
    pub fn picture(&self, file: &[u8], options: PictureOptions) -> Result<Picture> {
        limits::PICTURE_SIDE.check(options.width.max(options.height).unwrap_or(0))?;
        let decoded = decode(file)?;
        let size = Size { width: decoded.image.width() as usize, height: decoded.image.height() as usize };
        let unit = if self.has_cells() {
            Size { width: cell::WIDTH, height: cell::HEIGHT }
        } else {
            Size { width: 1, height: 1 }
        };
        let (frame, fit) = self.frame(size, unit, options);
        let in_dots = Self {
            size: Size { width: self.size.width * unit.width, height: self.size.height * unit.height },
            medium: Medium::Pixels { face: Face::Lcd, has_shades: false },
            ..self.clone()
        };
        let place = fit.place(size, frame);
        let mut patch = in_dots.patch(place.within(frame), 0, Blend::Over);
        let read = |y: usize, columns: std::ops::Range<usize>, row: &mut Vec<Color>| {
            let pixels = columns.map(|x| decoded.image.get_pixel(x as u32, y as u32).0);
            row.extend(pixels.map(|[red, green, blue, alpha]| Color::new([red, green, blue], alpha)));
        };
        resample(size, read, place, &mut patch);
        let mut picture =
            if self.has_cells() { self.icon(&patch)? } else { Picture { patch, icons: Vec::new() } };
        if let Some(background) = options.background {
            let (across, down) = (unit.width as i64, unit.height as i64);
            let (width, height) = ((frame.width + across - 1) / across, (frame.height + down - 1) / down);
            let mut ground =
                self.fill(Rect { x: options.x.into(), y: options.y.into(), width, height }, background);
            let corner = (picture.patch.x - ground.x, picture.patch.y - ground.y);
            ground.canvas.blit(&picture.patch.canvas, corner, Blend::Over, &(0..self.size.height));
            picture.patch = ground;
        }
        Ok(picture)
    }

    /// The box for a picture of `size`, in dots of which a cell or a pixel has `unit`.
    fn frame(&self, size: Size, unit: Size, options: PictureOptions) -> (Rect, Fit) {
        let (own, across, down) = (Rect::at(0, 0, size), unit.width as i64, unit.height as i64);
        let (x, y) = (i64::from(options.x), i64::from(options.y));
        let longest = limits::PICTURE_SIDE.most as i64;
        let (mut columns, mut rows) =
            ((self.size.width as i64 - x).clamp(0, longest), (self.size.height as i64 - y).clamp(0, longest));
        let cells = size.width.div_ceil(unit.width) * size.height.div_ceil(unit.height);
        if self.has_cells() && cells > limits::ICON_GLYPHS.most {
            rows = rows.min(2);
            columns = columns.min(limits::ICON_GLYPHS.most as i64 / rows.max(1));
        }
        let in_shape = |given: i64, own_given: i64, own_other: i64| {
            ((given * own_other + own_given - 1) / own_given).min(longest)
        };
        let (width, height) = match (
            options.width.map(|width| i64::from(width) * across),
            options.height.map(|height| i64::from(height) * down),
        ) {
            (Some(width), Some(height)) => (width, height),
            (Some(width), None) => (width, in_shape(width, own.width, own.height)),
            (None, Some(height)) => (in_shape(height, own.height, own.width), height),
            (None, None) => (columns * across, rows * down),
        };
        let has_box = options.width.or(options.height).is_some();
        // A sprite that slides off the edge is clipped there, not shrunk.
        let fits =
            size.width <= self.size.width * unit.width && size.height <= self.size.height * unit.height;
        let is_left_alone = !has_box && fits && (!self.has_cells() || cells <= limits::ICON_GLYPHS.most);
        (
            Rect { x: x * across, y: y * down, width, height },
            options.fit.unwrap_or(if is_left_alone { Fit::None } else { Fit::Contain }),
        )
    }
}
