//! A picture that is a value: its pixels, as clients send them and as its file holds them.

use image::{DynamicImage, RgbImage, RgbaImage};
use lcdd_base::error::{Error, Result};
use lcdd_base::limits;

/// `pixels` has three or four bytes for each, row by row: red, green, blue and perhaps alpha.
pub fn from_pixels(width: u32, height: u32, pixels: &[u8]) -> Result<DynamicImage> {
    limits::PUSHED_PICTURE_SIDE.check(width.max(height))?;
    let area = (width * height) as usize;
    if area == 0 {
        return Err(Error::InvalidArgument(format!("a picture of {width}x{height} has no pixels")));
    }
    let picture = match pixels.len() {
        length if length == 3 * area => RgbImage::from_raw(width, height, pixels.to_vec()).map(Into::into),
        length if length == 4 * area => RgbaImage::from_raw(width, height, pixels.to_vec()).map(Into::into),
        _ => None,
    };
    picture.ok_or_else(|| {
        Error::InvalidArgument(format!(
            "a picture of {width}x{height} takes {} bytes as RGB or {} as RGBA, not {}",
            3 * area,
            4 * area,
            pixels.len()
        ))
    })
}
