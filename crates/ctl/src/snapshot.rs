//! `lcdctl snapshot`: saves what a panel shows.

use std::io::{Cursor, IsTerminal};
use std::path::Path;

use image::codecs::jpeg::JpegEncoder;
use image::codecs::pnm::{PnmEncoder, PnmSubtype, SampleEncoding};
use image::imageops::FilterType;
use image::{DynamicImage, ImageFormat};
use lcdd_client::DisplayInfo;

use super::render::cell;
use super::target::Target;
use super::{Cause, Failure, Result, output};

/// A snapshot of `display`, upright as its viewer sees it.
pub(super) fn upright(png: &[u8], display: &DisplayInfo) -> Result<DynamicImage> {
    let image = image::load_from_memory(png)?;
    Ok(match display.properties.rotation {
        90 => image.rotate270(),
        180 => image.rotate180(),
        270 => image.rotate90(),
        _ => image,
    })
}

/// In the format that a file's `ending` names. One that names no picture format gets a PNG.
fn encode(image: &DynamicImage, ending: &str, file: &mut Cursor<Vec<u8>>) -> Result<()> {
    let colors = DynamicImage::from(image.to_rgb8());
    let ending = ending.to_lowercase();
    let netpbm = |file, subtype: PnmSubtype| PnmEncoder::new(file).with_subtype(subtype);
    Ok(match (ImageFormat::from_extension(&ending), ending.as_str()) {
        (_, "ppm" | "pnm") => {
            colors.write_with_encoder(netpbm(file, PnmSubtype::Pixmap(SampleEncoding::Binary)))
        }
        (_, "pgm") => {
            image.to_luma8().write_with_encoder(netpbm(file, PnmSubtype::Graymap(SampleEncoding::Binary)))
        }
        (Some(ImageFormat::Jpeg), _) => image.write_with_encoder(JpegEncoder::new_with_quality(file, 95)),
        (Some(format @ (ImageFormat::Gif | ImageFormat::Bmp | ImageFormat::WebP)), _) => {
            colors.write_to(file, format)
        }
        (Some(ImageFormat::Png) | None, _) if !["svg", "heic", "xbm", "pdf"].contains(&ending.as_str()) => {
            image.write_to(file, ImageFormat::Png)
        }
        _ => {
            let message =
                format!("cannot save a .{ending} file; use .png, .jpg, .gif, .bmp, .webp, .ppm or .pgm");
            return Err(Failure(Cause::Usage, message));
        }
    }?)
}

pub(super) fn snapshot(target: &Target, path: Option<&Path>, scale: u32, as_text: bool) -> Result<()> {
    let path = path.filter(|path| *path != Path::new("-"));
    let mut file = Cursor::new(Vec::new());
    if as_text {
        *file.get_mut() = target
            .display
            .read_text()?
            .iter()
            .flat_map(|row| row.chars().map(cell).chain(['\n']))
            .collect::<String>()
            .into_bytes();
    } else if path.is_none() && std::io::stdout().is_terminal() {
        return Err(Failure(
            Cause::Usage,
            "give a file for the PNG; `lcdctl watch` shows the panel in a terminal".to_owned(),
        ));
    } else {
        let image = upright(&target.display.snapshot()?, &target.listed.display)?;
        let image = image.resize_exact(image.width() * scale, image.height() * scale, FilterType::Nearest);
        encode(&image, &path.and_then(Path::extension).unwrap_or_default().to_string_lossy(), &mut file)?;
    }
    let Some(path) = path else { return output(file.get_ref()) };
    std::fs::write(path, file.get_ref())
        .map_err(|error| Failure(Cause::Refused, format!("cannot write {}: {error}", path.display())))
}
