//! A picture for a value: decoded here, and no larger than the daemon takes it.

use std::path::Path;

use image::DynamicImage;
use lcdd_base::limits;
use lcdd_draw::canvas::Size;
use lcdd_draw::canvas::color::Color;

use super::{formats, read, shrunk, size_of, svg};
use crate::Result;

/// `size` with its longer side as long as a pushed picture's may be.
fn largest(size: Size) -> Size {
    let longest = size.width.max(size.height).max(1);
    let side = |side: usize| ((side * limits::PUSHED_PICTURE_SIDE.most + longest / 2) / longest).max(1);
    Size { width: side(size.width), height: side(size.height) }
}

fn within_the_limit(size: Size) -> Size {
    if size.width.max(size.height) > limits::PUSHED_PICTURE_SIDE.most { largest(size) } else { size }
}

/// The picture in a file, or on standard input, as RGB or RGBA. None if the input is empty.
pub fn read_small(path: &Path) -> Result<Option<DynamicImage>> {
    let file = read(Some(path))?;
    if file.is_empty() {
        return Ok(None);
    }
    // No display is known yet, and most have light ink.
    let decoded = match svg::is_svg(&file) {
        true => svg::render(&file, Color::WHITE, &largest)?,
        false => formats::read(&file, Color::WHITE, &within_the_limit)?,
    };
    let size = size_of(&decoded.image);
    let smaller = if within_the_limit(size) == size { None } else { shrunk(&decoded.image, largest(size)) };
    let picture = smaller.as_ref().unwrap_or(&decoded.image).to_rgba8();
    let is_opaque = picture.pixels().all(|pixel| pixel[3] == u8::MAX);
    let picture = DynamicImage::from(picture);
    Ok(Some(if is_opaque { picture.into_rgb8().into() } else { picture }))
}
