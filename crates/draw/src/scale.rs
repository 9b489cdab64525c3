//! Fitting a picture into a box, and resampling it in linear light.
//!
//! The `image` crate's resize works on sRGB codes, which darkens fine detail, and needs the whole
//! picture in floats to do better. This reads one row at a time, and computes only what is visible.

use std::ops::Range;

use image::{DynamicImage, GenericImageView};
use lcdd_base::keywords;

use crate::canvas::color::{Color, from_light, to_light};
use crate::canvas::{Patch, Rect, Region, Size};

keywords! {
    /// How a picture meets its box.
    pub enum Fit {
        /// Whole, as large as fits, centred.
        Contain = "contain",
        /// Filling the box, centred and cropped.
        Cover = "cover",
        /// Filling the box, whatever its shape.
        Stretch = "stretch",
        /// At its own size, from the top left.
        None = "none",
    }
}

impl Fit {
    /// Where all of a picture of `size` lies when it is fitted to `frame`.
    pub fn place(self, size: Size, frame: Rect) -> Rect {
        let (own_width, own_height) = (size.width as i64, size.height as i64);
        let is_wider = own_width * frame.height > own_height * frame.width;
        let (width, height) = match self {
            Self::None => return Rect::at(frame.x, frame.y, size),
            Self::Stretch => return frame,
            _ if is_wider == (self == Self::Contain) => {
                (frame.width, ((frame.width * own_height + own_width / 2) / own_width).max(1))
            }
            _ => (((frame.height * own_width + own_height / 2) / own_height).max(1), frame.height),
        };
        Rect {
            x: frame.x + (frame.width - width) / 2,
            y: frame.y + (frame.height - height) / 2,
            width,
            height,
        }
    }
}

/// The source pixels behind one result pixel, along one axis.
struct Taps {
    first: usize,
    weights: Vec<f32>,
}

impl Taps {
    /// For pixel `index` of `scaled`, from `own` pixels.
    fn new(index: i64, scaled: i64, own: usize) -> Self {
        let ratio = own as f64 / scaled as f64;
        // Enlarging by a whole number keeps pixel art sharp; by any other, edges are interpolated.
        let reach = if ratio >= 1.0 || scaled % own as i64 == 0 { ratio / 2.0 } else { 0.5 };
        let centre = (index as f64 + 0.5) * ratio;
        let (start, end) = ((centre - reach).max(0.0), (centre + reach).min(own as f64));
        let first = (start as usize).min(own - 1);
        let covered = |pixel: usize| (end.min(pixel as f64 + 1.0) - start.max(pixel as f64)) / (end - start);
        Self {
            first,
            weights: (first..(end.ceil() as usize).clamp(first + 1, own))
                .map(|pixel| covered(pixel) as f32)
                .collect(),
        }
    }
}

/// Fills the part of `patch` that a picture of `size` covers when it lies at `place`.
/// `read` gives some columns of one of its rows.
pub fn resample(
    size: Size,
    mut read: impl FnMut(usize, Range<usize>, &mut Vec<Color>),
    place: Rect,
    patch: &mut Patch,
) {
    let (left, top) = (place.x - patch.x, place.y - patch.y);
    let Region { columns, rows } = Rect { x: left, y: top, ..place }.clip(patch.canvas.size);
    let across: Vec<Taps> =
        columns.clone().map(|x| Taps::new(x as i64 - left, place.width, size.width)).collect();
    let Some((first, last)) = across.first().zip(across.last()) else { return };
    let needed = first.first..last.first + last.weights.len();
    let light: [f32; 256] = std::array::from_fn(|code| to_light(code as u8) as f32);
    let mut row = Vec::new();
    let mut sums = vec![[0.0_f32; 4]; across.len()];
    for y in rows {
        let down = Taps::new(y as i64 - top, place.height, size.height);
        sums.fill([0.0; 4]);
        for (source_y, row_weight) in (down.first..).zip(down.weights) {
            row.clear();
            read(source_y, needed.clone(), &mut row);
            for (sum, taps) in sums.iter_mut().zip(&across) {
                for (color, weight) in row[taps.first - needed.start..].iter().zip(&taps.weights) {
                    // Weighting by opacity keeps the colour of invisible pixels out of the edges.
                    let (weight, [red, green, blue]) = (
                        weight * row_weight * f32::from(color.alpha()),
                        color.rgb().map(|code| light[usize::from(code)]),
                    );
                    *sum = [
                        sum[0] + weight * red,
                        sum[1] + weight * green,
                        sum[2] + weight * blue,
                        sum[3] + weight,
                    ];
                }
            }
        }
        for (x, &[red, green, blue, alpha]) in columns.clone().zip(&sums) {
            let rgb = [red, green, blue].map(|sum| from_light((sum / alpha + 0.5) as u32));
            patch.canvas.set(x, y, Color::new(rgb, (alpha + 0.5) as u8).0);
        }
    }
}

/// The same for a decoded picture.
pub fn resample_image(image: &DynamicImage, place: Rect, patch: &mut Patch) {
    let size = Size { width: image.width() as usize, height: image.height() as usize };
    let read = |y: usize, columns: Range<usize>, row: &mut Vec<Color>| match image {
        DynamicImage::ImageRgb8(photo) => {
            let pixels = &photo.as_chunks().0[y * size.width..][columns];
            row.extend(pixels.iter().map(|&rgb| Color::new(rgb, 255)));
        }
        _ => row.extend(columns.map(|x| color_at(image, x, y))),
    };
    resample(size, read, place, patch);
}

pub(super) fn color_at(image: &DynamicImage, x: usize, y: usize) -> Color {
    let [red, green, blue, alpha] = image.get_pixel(x as u32, y as u32).0;
    Color::new([red, green, blue], alpha)
}
