//! A picture file on a canvas.

use image::DynamicImage;
use lcdd_base::error::Result;
use lcdd_base::limits;

use crate::canvas::color::Color;
use crate::canvas::{Blend, Patch, Rect, Size};
use crate::decode::decode;
use crate::font::bitmap::Face;
use crate::font::cell::{self, Dots};
use crate::line_art::LineArt;
use crate::scale::{Fit, resample_image};
use crate::{Medium, Paint, Painter};

/// Where a picture goes, in pixels or cells.
#[derive(Clone, Copy, Debug, Default)]
pub struct PictureOptions {
    /// The left edge of its box: by default 0, but on a round glass a picture with no corner is centred.
    pub x: Option<i32>,
    /// The top edge of its box.
    pub y: Option<i32>,
    /// Of its box: by default from the picture's shape if there is a height, or else to the canvas's edge.
    pub width: Option<u32>,
    /// Likewise.
    pub height: Option<u32>,
    /// By default `contain`, but a picture that fits and has no box of its own is left as it is.
    pub fit: Option<Fit>,
    /// Fills its box first.
    pub background: Option<Paint>,
    /// Draws all that is not transparent in this one colour.
    pub tint: Option<Paint>,
    /// Whether the parts of a logo that would not show are drawn in ink, if there is no tint.
    pub is_made_legible: bool,
}

/// A picture, ready for a canvas.
pub struct Picture {
    /// Its pixels or cells.
    pub patch: Patch,
    /// The glyphs for which the cell values from 1 up stand.
    pub icons: Vec<Dots>,
}

/// A picture's box, in dots, and how it meets that.
#[derive(Clone, Copy)]
struct Framing {
    frame: Rect,
    fit: Fit,
    /// Where all of the picture lies.
    place: Rect,
}

impl Painter {
    /// Whether a picture goes in the middle, since there is no glass in the corner.
    pub fn centres(&self, options: PictureOptions) -> bool {
        self.is_round() && options.x.or(options.y).is_none()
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
        let place = self.frame(size, options).place;
        let side = |length: i64| length.clamp(1, i32::MAX as i64 / 8) as usize;
        Size { width: side(place.width), height: side(place.height) }
    }

    /// The options with which a copy of [`Self::drawn_size`] lands where a picture of `size` would.
    pub fn options_for_copy(&self, size: Size, options: PictureOptions) -> PictureOptions {
        let Framing { frame, fit, .. } = self.frame(size, options);
        let unit = self.unit();
        if fit == Fit::None || options.width.or(options.height).is_some() {
            return PictureOptions { fit: Some(fit), ..options };
        }
        let (width, height) = (frame.width / unit.width as i64, frame.height / unit.height as i64);
        PictureOptions { width: Some(width as u32), height: Some(height as u32), fit: Some(fit), ..options }
    }

    /// The part of `image` that shows, in dots.
    fn dots(&self, image: &DynamicImage, framing: Framing) -> Patch {
        let Framing { frame, fit, mut place } = framing;
        let unit = self.unit();
        let in_dots = Self {
            size: Size { width: self.size.width * unit.width, height: self.size.height * unit.height },
            medium: Medium::Pixels { face: Face::Lcd, has_shades: false },
            ..self.clone()
        };
        let art = if fit == Fit::None { None } else { LineArt::of(image, place) };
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

    /// Decodes, fits and scales `file`.
    pub fn picture(&self, file: &[u8], options: PictureOptions) -> Result<Picture> {
        limits::PICTURE_SIDE.check(options.width.max(options.height).unwrap_or(0))?;
        limits::PICTURE_BYTES.check(file.len())?;
        let decoded = decode(file, &|size| self.drawn_size(size, options))?;
        let framing = self.frame(decoded.size, options);
        let (frame, unit) = (framing.frame, self.unit());
        let mut patch = self.dots(&decoded.image, framing);
        if let Some(tint) = options.tint.map(|paint| self.color(paint)) {
            for pixel in patch.canvas.bytes.as_chunks_mut().0 {
                *pixel = self.stencilled(tint, Color(u32::from_le_bytes(*pixel)).alpha()).0.to_le_bytes();
            }
        } else if options.is_made_legible {
            let ground = self.color(options.background.unwrap_or(Paint::Paper)).over(self.paper);
            self.make_legible(&mut patch.canvas, ground);
        }
        let mut picture =
            if self.has_cells() { self.icon(&patch)? } else { Picture { patch, icons: Vec::new() } };
        if let Some(background) = options.background {
            let (across, down) = (unit.width as i64, unit.height as i64);
            let (width, height) = ((frame.width + across - 1) / across, (frame.height + down - 1) / down);
            let mut ground =
                self.fill(Rect { x: frame.x / across, y: frame.y / down, width, height }, background);
            let corner = (picture.patch.x - ground.x, picture.patch.y - ground.y);
            ground.canvas.blit(&picture.patch.canvas, corner, Blend::Over);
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
        let (x, y) = (i64::from(options.x.unwrap_or(0)), i64::from(options.y.unwrap_or(0)));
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
        let fit = options.fit.unwrap_or(if is_left_alone { Fit::None } else { Fit::Contain });
        let is_centred = self.centres(options);
        let frame = if is_centred {
            self.centred(width, height)
        } else {
            Rect { x: x * across, y: y * down, width, height }
        };
        let place = if is_centred && fit == Fit::None {
            self.centred(own.width, own.height)
        } else {
            fit.place(size, frame)
        };
        Framing { frame, fit, place }
    }
}
