//! Picture files to pixels, within a memory budget that all clients share.

use std::io::Cursor;
use std::panic::{AssertUnwindSafe, catch_unwind};

use image::codecs::{bmp, gif, jpeg, png, pnm, webp};
use image::metadata::Orientation;
use image::{
    ColorType, DynamicImage, GrayImage, ImageDecoder, ImageError, ImageFormat, ImageResult, Limits, RgbImage,
};
use lcdd_base::error::{Error, Result};
use lcdd_base::text::printable;
use lcdd_base::{limits, sys};
use parking_lot::{Condvar, Mutex};

use crate::canvas::Size;
use crate::jpeg::{Eighths, Header, Samples};
use crate::profile;

const FORMATS: &str = "PNG, JPEG, GIF, BMP, WebP or PNM";
/// A picture that needs less than this does not wait for a large one to finish.
const SMALL: usize = 2 << 20;
/// A JPEG of fewer pixels is decoded whole, which is the more exact.
const SMALL_JPEG: usize = 1 << 20;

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

/// An upright picture of at least one pixel, in sRGB.
pub struct Decoded {
    /// Perhaps at a reduced scale.
    pub image: DynamicImage,
    /// The size that its file gives it.
    pub size: Size,
    _reservation: Reservation,
}

impl Decoded {
    /// Runs a `decoder` that takes `needed` bytes, once there are that many.
    pub fn within_budget(needed: u64, decoder: impl FnOnce() -> Result<DynamicImage>) -> Result<Self> {
        limits::DECODE_BYTES.check(needed)?;
        let reservation = Reservation::new(needed as usize);
        let image = decoder()?;
        let size = Size { width: image.width() as usize, height: image.height() as usize };
        check_size(size)?;
        Ok(Self { image, size, _reservation: reservation })
    }

    /// Runs one of the `image` crate's decoders, which holds `copies` of the picture at its peak.
    pub fn by(mut decoder: impl ImageDecoder, copies: u64) -> Result<Self> {
        let (width, height) = decoder.dimensions();
        check_size(Size { width: width as usize, height: height as usize })?;
        limits::PICTURE_PIXELS.check(u64::from(width) * u64::from(height))?;
        contained(|| decoder.set_limits(decoder_limits()).map_err(refusal))?;
        let orientation = contained(|| Ok(decoder.orientation().unwrap_or(Orientation::NoTransforms)))?;
        let profile = contained(|| Ok(decoder.icc_profile().ok().flatten().unwrap_or_default()))?;
        let is_converted = !profile.is_empty() && decoder.color_type() != ColorType::Rgba8;
        let copies = if is_converted || is_on_its_side(orientation) { copies.max(2) } else { copies };
        // Scaling holds a row, and a weight for each pixel of a side.
        Self::within_budget(decoder.total_bytes() * copies + 8 * u64::from(width.max(height)), || {
            let image = contained(|| DynamicImage::from_decoder(decoder).map_err(refusal))?;
            Ok(finished(image, orientation, &profile))
        })
    }
}

/// Runs another project's decoder, which may panic on a damaged file.
pub fn contained<T>(decoder: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(decoder)).unwrap_or_else(|_| {
        let message = "cannot read the picture: it is damaged in a way that its decoder cannot handle";
        Err(Error::InvalidArgument(message.to_owned()))
    })
}

fn is_on_its_side(orientation: Orientation) -> bool {
    orientation.to_exif() >= 5
}

/// `image` upright, and in sRGB.
pub fn finished(mut image: DynamicImage, orientation: Orientation, profile: &[u8]) -> DynamicImage {
    image.apply_orientation(orientation);
    profile::in_srgb(image, profile)
}

/// A picture from a printer's four inks, of which 255 is the most.
pub fn from_inks(width: u32, height: u32, inks: &[u8], profile: &[u8]) -> Option<DynamicImage> {
    RgbImage::from_raw(width, height, profile::inks_in_srgb(inks, profile)).map(DynamicImage::from)
}

fn check_size(Size { width, height }: Size) -> Result<()> {
    match width.min(height) {
        0 => Err(Error::InvalidArgument(format!("the picture is {width}x{height} pixels, so it is empty"))),
        _ => Ok(()),
    }
}

fn decoder_limits() -> Limits {
    let mut limits = Limits::no_limits();
    limits.max_alloc = Some(limits::DECODE_BYTES.most as u64 / 2);
    limits
}

fn unreadable(cause: &str) -> Error {
    Error::InvalidArgument(format!("cannot read the picture, which must be {FORMATS}: {cause}"))
}

fn refusal(error: ImageError) -> Error {
    let cause = printable(&error.to_string());
    match error {
        ImageError::Limits(_) => {
            Error::LimitExceeded(format!("the picture needs too much memory to decode: {cause}"))
        }
        _ => unreadable(&cause),
    }
}

/// Refuses the formats of phones by name, with the way out.
fn check_not_from_a_phone(file: &[u8]) -> Result<()> {
    let brands = if file.get(4..8) == Some(b"ftyp") { &file[8..file.len().min(32)] } else { &[] };
    let has = |wanted: &[&[u8; 4]]| brands.as_chunks().0.iter().any(|brand| wanted.contains(&brand));
    let advice = if has(&[b"avif", b"avis"]) {
        "this is AVIF; convert it with `avifdec photo.avif photo.png`, from the package libavif-bin"
    } else if has(&[b"heic", b"heix", b"hevc", b"mif1", b"msf1"]) {
        "this is HEIC; convert it with `heif-convert photo.heic photo.jpg`, from the package libheif-examples"
    } else {
        return Ok(());
    };
    Err(Error::InvalidArgument(format!("cannot read the picture: {advice}")))
}

/// The formats are named one by one, so that those which only `lcdctl` reads stay out of the daemon.
fn decoder(format: ImageFormat, file: &[u8]) -> ImageResult<Box<dyn ImageDecoder + '_>> {
    let file = Cursor::new(file);
    Ok(match format {
        ImageFormat::Png => Box::new(png::PngDecoder::with_limits(file, decoder_limits())?),
        ImageFormat::Jpeg => Box::new(jpeg::JpegDecoder::new(file)?),
        ImageFormat::Gif => Box::new(gif::GifDecoder::new(file)?),
        ImageFormat::Bmp => Box::new(bmp::BmpDecoder::new(file)?),
        ImageFormat::WebP => Box::new(webp::WebPDecoder::new(file)?),
        ImageFormat::Pnm => Box::new(pnm::PnmDecoder::new(file)?),
        other => return Err(ImageError::Unsupported(image::error::ImageFormatHint::Exact(other).into())),
    })
}

fn jpeg_image(header: &Header, file: &[u8], eighths: Eighths) -> Option<DynamicImage> {
    let Samples { width, height, channels, mut bytes } = header.decode(file, eighths)?;
    match channels {
        1 => GrayImage::from_raw(width, height, bytes).map(DynamicImage::from),
        3 => RgbImage::from_raw(width, height, bytes).map(DynamicImage::from),
        _ => {
            for sample in bytes.iter_mut() {
                *sample = !*sample;
            }
            from_inks(width, height, &bytes, &header.profile)
        }
    }
}

/// A JPEG at the least scale that is as large as it is `drawn`. None leaves it to the `image` crate.
fn reduced_jpeg(header: &Header, file: &[u8], drawn: &dyn Fn(Size) -> Size) -> Result<Option<Decoded>> {
    let orientation = Orientation::from_exif_chunk(&header.exif).unwrap_or(Orientation::NoTransforms);
    let (width, height) = (header.width, header.height);
    let size = Size { width, height }.turned(is_on_its_side(orientation).into());
    limits::JPEG_PIXELS.check(width as u64 * height as u64)?;
    let wanted = drawn(size);
    let suffices = |eighths: &usize| {
        size.width * eighths / 8 >= wanted.width && size.height * eighths / 8 >= wanted.height
    };
    let mut eighths =
        if size.area() < SMALL_JPEG { 8 } else { [1, 2, 4].into_iter().find(suffices).unwrap_or(8) };
    let fits = |bytes: u64| limits::DECODE_BYTES.check(bytes).is_ok();
    let fits_whole = fits(header.bytes_needed(8) / 3 * 4) && size.area() <= limits::PICTURE_PIXELS.most;
    // A softer picture is better than none.
    while eighths > 1 && !fits_whole && !(header.can_decode(eighths) && fits(header.bytes_needed(eighths))) {
        eighths /= 2;
    }
    let has_ink_profile = header.has_inks() && !header.profile.is_empty();
    if !header.can_decode(eighths) || eighths == 8 && fits_whole && !has_ink_profile {
        return Ok(None);
    }
    let decoded = Decoded::within_budget(header.bytes_needed(eighths), || {
        let image = jpeg_image(header, file, eighths).ok_or_else(|| unreadable("the JPEG is damaged"))?;
        Ok(finished(image, orientation, &header.profile))
    })?;
    Ok(Some(Decoded { size, ..decoded }))
}

/// Decodes `file`, or the first frame of an animation. `drawn` says how large a picture of some size
/// will be drawn. It may wait for other pictures to finish.
pub fn decode(file: &[u8], drawn: &dyn Fn(Size) -> Size) -> Result<Decoded> {
    check_not_from_a_phone(file)?;
    let format = image::guess_format(file).map_err(refusal)?;
    let header = Header::read(file);
    let reduced = header.as_ref().map_or(Ok(None), |header| reduced_jpeg(header, file, drawn));
    let copies = match format {
        // It keeps two bytes for every sample until its last scan.
        ImageFormat::Jpeg if header.as_ref().is_some_and(|header| header.is_progressive) => 4,
        ImageFormat::WebP => 3,
        ImageFormat::Png | ImageFormat::Bmp => 1,
        _ => 2,
    };
    reduced?.map_or_else(|| Decoded::by(contained(|| decoder(format, file).map_err(refusal))?, copies), Ok)
}
