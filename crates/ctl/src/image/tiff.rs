//! The first page of a TIFF. The `image` crate's reader refuses palettes, which most drawings are saved with.

use std::borrow::Cow;
use std::io::Cursor;

use image::metadata::Orientation;
use image::{DynamicImage, Rgba, RgbaImage};
use lcdd_base::error::Error;
use lcdd_base::limits;
use lcdd_base::text::printable;
use lcdd_draw::decode::{Decoded, finished, from_inks};
use tiff::decoder::{Decoder, DecodingResult};
use tiff::tags::Tag;
use tiff::{ColorType, TiffResult};

use crate::Result;

/// So does the `tiff` crate, so it is told that a palette's indices are grays.
fn with_indices_as_grays(file: &[u8]) -> Cow<'_, [u8]> {
    // The whole entry: tag 262, one short, 3. And where the 3 is.
    let (entry, value): (&[u8], usize) = match file.starts_with(b"II") {
        true => (&[6, 1, 3, 0, 1, 0, 0, 0, 3, 0], 8),
        false => (&[1, 6, 0, 3, 0, 0, 0, 1, 0, 3], 9),
    };
    let offset = file.get(4..8).and_then(|bytes| bytes.try_into().ok()).unwrap_or_default();
    let directory = if value == 8 { u32::from_le_bytes(offset) } else { u32::from_be_bytes(offset) } as usize;
    let entries = file.get(directory.saturating_add(2)..).unwrap_or_default();
    let mut file = Cow::from(file);
    // Entries are in the order of their tags, and few come before this one.
    if let Some(number) = entries.chunks(12).take(16).position(|other| other.starts_with(entry)) {
        file.to_mut()[directory + 2 + 12 * number + value] = 1;
    }
    file
}

/// None for a kind of colour that is not for screens.
fn pixels(decoder: &mut Decoder<Cursor<&[u8]>>, profile: &[u8]) -> TiffResult<Option<DynamicImage>> {
    let ((width, height), kind) = (decoder.dimensions()?, decoder.colortype()?);
    let palette: Vec<u16> = decoder.find_tag_unsigned_vec(Tag::ColorMap)?.unwrap_or_default();
    let mut samples = DecodingResult::U8(Vec::new());
    let layout = decoder.read_image_to_buffer(&mut samples)?;
    let samples: Vec<u8> = match samples {
        DecodingResult::U8(samples) => samples,
        DecodingResult::U16(samples) => samples.iter().map(|sample| (sample >> 8) as u8).collect(),
        _ => return Ok(None),
    };
    let bits = usize::from(kind.bit_depth()).clamp(1, 8);
    let channels = usize::from(kind.num_samples());
    let stride = |bytes: Option<std::num::NonZeroUsize>| {
        bytes.map_or(0, usize::from) / usize::from(kind.bit_depth()).div_ceil(8)
    };
    let row_stride = stride(layout.row_stride);
    let plane_stride = stride(layout.plane_stride);
    let most = 255_u8 >> (8 - bits);
    let raw = |x: u32, y: u32, channel: usize| {
        let (plane, place) =
            if layout.planes > 1 { (channel, x as usize) } else { (0, x as usize * channels + channel) };
        let byte = samples
            .get(plane * plane_stride + y as usize * row_stride + place * bits / 8)
            .copied()
            .unwrap_or(0);
        byte << (place * bits % 8) >> (8 - bits)
    };
    let sample = |x: u32, y: u32, channel: usize| raw(x, y, channel) * (255 / most);
    let from_palette = |index: u8, channel: usize| {
        palette.get(channel * palette.len() / 3 + usize::from(index)).map_or(0, |entry| (entry >> 8) as u8)
    };
    let colors = if matches!(kind, ColorType::Gray(_) | ColorType::GrayA(_) | ColorType::Multiband { .. }) {
        1
    } else {
        3
    };
    let image = RgbaImage::from_fn(width, height, |x, y| {
        let alpha = if channels > colors { sample(x, y, colors) } else { 255 };
        let rgb = match kind {
            ColorType::YCbCr(_) => {
                let [luma, blue, red] = [0, 1, 2].map(|channel| f32::from(sample(x, y, channel)));
                let (blue, red) = (blue - 128.0, red - 128.0);
                [luma + 1.402 * red, luma - 0.344 * blue - 0.714 * red, luma + 1.772 * blue]
                    .map(|value| value.round() as u8)
            }
            _ if colors == 1 && !palette.is_empty() => {
                [0, 1, 2].map(|channel| from_palette(raw(x, y, 0), channel))
            }
            _ => [0, 1, 2].map(|channel| sample(x, y, channel % colors)),
        };
        Rgba([rgb[0], rgb[1], rgb[2], alpha])
    });
    Ok(match kind {
        ColorType::CMYK(_) | ColorType::CMYKA(_) => from_inks(width, height, &image, profile),
        ColorType::Lab(_) => None,
        _ if colors == 1 && palette.is_empty() => Some(DynamicImage::from(image).into_luma_alpha8().into()),
        _ => Some(image.into()),
    })
}

pub(super) fn read(file: &[u8]) -> Result<Decoded> {
    let refusal = |cause: &dyn std::fmt::Display| {
        let cause = printable(&cause.to_string());
        Error::InvalidArgument(format!(
            "cannot read the TIFF: {cause}; try `convert picture.tif picture.png`"
        ))
    };
    let file = with_indices_as_grays(file);
    let mut decoder = Decoder::new(Cursor::new(&*file)).map_err(|error| refusal(&error))?;
    let (width, height) = decoder.dimensions().map_err(|error| refusal(&error))?;
    let area = u64::from(width) * u64::from(height);
    limits::PICTURE_PIXELS.check(area)?;
    let samples = decoder.image_buffer_layout().map_err(|error| refusal(&error))?.complete_len;
    let orientation = decoder.get_tag_unsigned(Tag::Orientation).ok().and_then(Orientation::from_exif);
    let profile = decoder.get_tag_u8_vec(Tag::IccProfile).unwrap_or_default();
    Ok(Decoded::within_budget((samples as u64).saturating_add(4 * area), || {
        let image = pixels(&mut decoder, &profile).map_err(|error| refusal(&error))?;
        let image = image.ok_or_else(|| refusal(&"its samples are not 1 to 16 bits of gray, RGB or CMYK"))?;
        Ok(finished(image, orientation.unwrap_or(Orientation::NoTransforms), &profile))
    })?)
}
