//! Picture files to pixels, within a memory budget that all clients share.

use std::io::Cursor;

use image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, Limits};
use parking_lot::{Condvar, Mutex};

use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::sys;
use crate::base::text::printable;

const FORMATS: &str = "PNG, JPEG, GIF, BMP, WebP or PNM";
/// A picture that needs less than this does not wait for a large one to finish.
const SMALL: usize = 2 << 20;

static RESERVED: Mutex<usize> = Mutex::new(0);
static RELEASED: Condvar = Condvar::new();

/// A share of the budget.
struct Reservation(usize);

impl Reservation {
    fn new(bytes: usize) -> Self {
        let mut reserved = RESERVED.lock();
        let budget = limits::DECODE_BYTES.most + if bytes < SMALL { 8 * SMALL } else { 0 };
        RELEASED.wait_while(&mut reserved, |reserved| *reserved + bytes > budget);
        *reserved += bytes;
        Self(bytes)
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        if self.0 >= SMALL {
            sys::trim_heap();
        }
        *RESERVED.lock() -= self.0;
        RELEASED.notify_all();
    }
}

/// An upright picture of at least one pixel.
pub(super) struct Decoded {
    pub image: DynamicImage,
    _reservation: Reservation,
}

fn refusal(error: ImageError) -> Error {
    let cause = printable(&error.to_string());
    match error {
        ImageError::Limits(_) => {
            Error::LimitExceeded(format!("the picture needs too much memory to decode: {cause}"))
        }
        _ => Error::InvalidArgument(format!("cannot read the picture, which must be {FORMATS}: {cause}")),
    }
}

/// How many times its own size a picture takes while it is decoded and turned upright.
fn working_copies(format: Option<ImageFormat>, file: &[u8]) -> u64 {
    // A progressive JPEG keeps two bytes for every sample until its last scan.
    let is_progressive = || file.windows(2).any(|marker| marker == [0xFF, 0xC2]);
    match format {
        Some(ImageFormat::Jpeg) if is_progressive() => 4,
        Some(ImageFormat::WebP) => 3,
        _ => 2,
    }
}

/// Decodes `file`, or the first frame of an animation. It may wait for other pictures to finish.
pub(super) fn decode(file: &[u8]) -> Result<Decoded> {
    limits::PICTURE_BYTES.check(file.len())?;
    let mut reader =
        ImageReader::new(Cursor::new(file)).with_guessed_format().map_err(|error| refusal(error.into()))?;
    let copies = working_copies(reader.format(), file);
    let mut decoder_limits = Limits::no_limits();
    decoder_limits.max_alloc = Some(limits::DECODE_BYTES.most as u64 / 2);
    reader.limits(decoder_limits);
    let mut decoder = reader.into_decoder().map_err(refusal)?;
    let (width, height) = decoder.dimensions();
    if width == 0 || height == 0 {
        return Err(Error::InvalidArgument(format!(
            "the picture is {width}x{height} pixels, so it is empty"
        )));
    }
    limits::PICTURE_PIXELS.check(u64::from(width) * u64::from(height))?;
    // Scaling holds a row, and a weight for each pixel of a side.
    let needed = decoder.total_bytes() * copies + 8 * u64::from(width.max(height));
    limits::DECODE_BYTES.check(needed)?;
    let reservation = Reservation::new(needed as usize);
    let orientation = decoder.orientation().unwrap_or(image::metadata::Orientation::NoTransforms);
    let mut image = DynamicImage::from_decoder(decoder).map_err(refusal)?;
    image.apply_orientation(orientation);
    Ok(Decoded { image, _reservation: reservation })
}
