//! Still pictures: the formats that only `lcdctl` reads, and then those that the daemon reads too.

use std::io::Cursor;

use image::codecs::ico::IcoDecoder;
use image::{ImageFormat, Rgba, RgbaImage};
use lcdd_base::limits;
use lcdd_draw::canvas::Size;
use lcdd_draw::canvas::color::Color;
use lcdd_draw::decode::{Decoded, decode};

use crate::{Cause, Failure, Result};

/// An X bitmap is C source. Its set bits are ink, and the others transparent.
fn xbm(source: &str, ink: Color) -> Option<RgbaImage> {
    let (head, body) = source.split_once('{')?;
    let number = |word: &str| match word.strip_prefix("0x").or(word.strip_prefix("0X")) {
        Some(digits) => u32::from_str_radix(digits, 16).ok(),
        None => word.parse().ok(),
    };
    let defined =
        |name: &str| number(head.split_whitespace().skip_while(|word| !word.ends_with(name)).nth(1)?);
    let (width, height) = (defined("width")?, defined("height")?);
    limits::PICTURE_PIXELS.check(u64::from(width) * u64::from(height)).ok()?;
    let words = body.split('}').next()?.split([',', ' ', '\t', '\r', '\n']).filter(|word| !word.is_empty());
    let words: Vec<u32> = words.filter_map(number).collect();
    // X10 had words of sixteen bits.
    let bits = if head.split_whitespace().any(|word| word == "short") { 16 } else { 8 };
    let ([red, green, blue], stride) = (ink.rgb(), width.div_ceil(bits));
    let pixel = |x: u32, y: u32| {
        Rgba([red, green, blue, 255 * (words[(y * stride + x / bits) as usize] >> (x % bits) & 1) as u8])
    };
    (words.len() as u64 >= u64::from(stride) * u64::from(height))
        .then(|| RgbaImage::from_fn(width, height, pixel))
}

/// `drawn` says how large a picture of some size will be drawn.
pub(super) fn read(file: &[u8], ink: Color, drawn: &dyn Fn(Size) -> Size) -> Result<Decoded> {
    let refusal = |cause: &str| Failure(Cause::Refused, format!("cannot read the picture{cause}"));
    let source = String::from_utf8_lossy(&file[..file.len().min(1024)]);
    match image::guess_format(file) {
        Ok(ImageFormat::Ico) => Ok(Decoded::by(IcoDecoder::new(Cursor::new(file))?, 2)?),
        Ok(ImageFormat::Tiff) => super::tiff::read(file),
        Err(_) if source.contains("#define") && source.contains("width") => {
            let image = xbm(&String::from_utf8_lossy(file), ink)
                .ok_or_else(|| refusal(": the XBM is damaged or too large"))?;
            Ok(Decoded::within_budget(0, || Ok(image.into()))?)
        }
        Err(_) if file.get(4..8) != Some(b"ftyp") => {
            Err(refusal(", which must be PNG, JPEG, GIF, WebP, SVG, BMP, ICO, TIFF, PNM or XBM"))
        }
        _ => Ok(decode(file, drawn)?),
    }
}
