//! A picture file on a page.

use image::DynamicImage;

use super::decode::decode;
use super::line_art::LineArt;
use super::scale::{Fit, resample_image};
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

/// A picture's box, in dots, and how it meets that.
struct Framing {
    frame: Rect,
    fit: Fit,
}

impl Page {
    /// Decodes, fits and scales `file`.
    pub fn picture(&self, file: &[u8], options: PictureOptions) -> Result<Picture> {
        self.tinted_picture(file, options, None)
    }

    /// The dots in a cell or a pixel.
    fn unit(&self) -> Size {
        if self.has_cells() {
            Size { width: cell::WIDTH, height: cell::HEIGHT }
        } else {
            Size { width: 1, height: 1 }
        }
    }

    /// How many dots across and down all of a picture of `size` is drawn.
    pub fn drawn_size(&self, size: Size, options: PictureOptions) -> Size {
        let Framing { frame, fit } = self.frame(size, options);
        let place = fit.place(size, frame);
        let side = |length: i64| length.clamp(1, i32::MAX as i64 / 8) as usize;
        Size { width: side(place.width), height: side(place.height) }
    }

    /// The options with which a copy of [`Self::drawn_size`] lands where a picture of `size` would.
    pub fn options_for_copy(&self, size: Size, options: PictureOptions) -> PictureOptions {
        let Framing { frame, fit } = self.frame(size, options);
        let unit = self.unit();
        if fit == Fit::None || options.width.or(options.height).is_some() {
            return PictureOptions { fit: Some(fit), ..options };
        }
        let (width, height) = (frame.width / unit.width as i64, frame.height / unit.height as i64);
        PictureOptions { width: Some(width as u32), height: Some(height as u32), fit: Some(fit), ..options }
    }

    /// The part of `image` that shows, in dots. It stands for a picture of `size`.
    fn dots(&self, image: &DynamicImage, size: Size, frame: Rect, fit: Fit) -> Patch {
        let unit = self.unit();
        let in_dots = Self {
            size: Size { width: self.size.width * unit.width, height: self.size.height * unit.height },
            medium: Medium::Pixels { face: Face::Lcd, has_shades: false },
            ..self.clone()
        };
        let mut place = fit.place(size, frame);
        let art = LineArt::of(image, place).filter(|_| fit != Fit::None);
        if let (Some(art), Fit::Contain) = (&art, fit) {
            place = art.evenly_within(place);
        }
        let mut patch = in_dots.patch(place.within(frame), 0, Blend::Over);
        match art {
            Some(art) => art.paint(place, &mut patch),
            None => resample_image(image, place, &mut patch),
        }
        patch
    }

    /// The same, and if there is a `tint`, in that one colour wherever the picture is not transparent.
    pub fn tinted_picture(
        &self,
        file: &[u8],
        options: PictureOptions,
        tint: Option<Paint>,
    ) -> Result<Picture> {
        limits::PICTURE_SIDE.check(options.width.max(options.height).unwrap_or(0))?;
        limits::PICTURE_BYTES.check(file.len())?;
        let decoded = decode(file, &|size| self.drawn_size(size, options))?;
        let Framing { frame, fit } = self.frame(decoded.size, options);
        let unit = self.unit();
        let mut patch = self.dots(&decoded.image, decoded.size, frame, fit);
        if let Some(tint) = tint.map(|paint| self.color(paint)) {
            for pixel in patch.canvas.bytes.as_chunks_mut().0 {
                let alpha = Color(u32::from_le_bytes(*pixel)).alpha();
                // Dithering would fray its edges. Below half, or thin strokes would break up.
                let has_shades = matches!(self.medium, Medium::Pixels { has_shades: true, .. });
                *pixel =
                    tint.faded(if has_shades { alpha } else { 255 * u8::from(alpha >= 100) }).0.to_le_bytes();
            }
        }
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

    /// The box for a picture of `size`, in dots.
    fn frame(&self, size: Size, options: PictureOptions) -> Framing {
        let unit = self.unit();
        let own = Rect::at(0, 0, size);
        let across = unit.width as i64;
        let down = unit.height as i64;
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
        Framing {
            frame: Rect { x: x * across, y: y * down, width, height },
            fit: options.fit.unwrap_or(if is_left_alone { Fit::None } else { Fit::Contain }),
        }
    }
}
