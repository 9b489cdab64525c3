//! ICC profiles. A picture whose profile cannot be used is shown as if it had none.

use std::sync::Arc;

use image::{DynamicImage, RgbaImage};
use moxcms::{ColorProfile, DataColorSpace, Layout, Transform8BitExecutor, TransformOptions};

/// A profile that moves no colour further than this is sRGB, and must leave exact values alone.
const ROUNDING: u8 = 2;

fn to_srgb(
    profile: &[u8],
    space: DataColorSpace,
    from: Layout,
    to: Layout,
) -> Option<Arc<Transform8BitExecutor>> {
    let own = ColorProfile::new_from_slice(profile).ok().filter(|own| own.color_space == space)?;
    own.create_transform_8bit(from, &ColorProfile::new_srgb(), to, TransformOptions::default()).ok()
}

fn changes_colors(transform: &Transform8BitExecutor) -> bool {
    let probes =
        [[128, 128, 128, 255], [32, 32, 32, 255], [200, 70, 70, 255], [70, 200, 70, 255], [70, 70, 200, 255]];
    let probes = probes.as_flattened();
    let mut results = [0; 20];
    transform.transform(probes, &mut results).is_ok()
        && probes.iter().zip(results).any(|(probe, result)| probe.abs_diff(result) > ROUNDING)
}

/// The sRGB code for each gray of a gray profile.
fn grays(profile: &[u8]) -> Option<[u8; 256]> {
    let codes = std::array::from_fn::<u8, 256, _>(|code| code as u8);
    let mut colors = [[0; 3]; 256];
    to_srgb(profile, DataColorSpace::Gray, Layout::Gray, Layout::Rgb)?
        .transform(&codes, colors.as_flattened_mut())
        .ok()?;
    let grays = colors.map(|[_, green, _]| green);
    codes.iter().zip(grays).any(|(code, gray)| code.abs_diff(gray) > ROUNDING).then_some(grays)
}

pub(super) fn in_srgb(image: DynamicImage, profile: &[u8]) -> DynamicImage {
    if profile.is_empty() {
        return image;
    }
    if !image.color().has_color()
        && let Some(grays) = grays(profile)
    {
        let mut image = image.into_luma_alpha8();
        for pixel in image.pixels_mut() {
            pixel[0] = grays[usize::from(pixel[0])];
        }
        return image.into();
    }
    let transform = to_srgb(profile, DataColorSpace::Rgb, Layout::Rgba, Layout::Rgba);
    let Some(transform) = transform.filter(|transform| changes_colors(&**transform)) else { return image };
    let mut image: RgbaImage = image.into_rgba8();
    let mut before = Vec::new();
    for part in image.chunks_mut(4096) {
        part.clone_into(&mut before);
        // It fails only for lengths that differ.
        let _ = transform.transform(&before, part);
    }
    image.into()
}

/// RGB for CMYK, in which 255 is the most ink.
pub(super) fn inks_in_srgb(inks: &[u8], profile: &[u8]) -> Vec<u8> {
    let mut rgb = vec![0; inks.len() / 4 * 3];
    let transform = to_srgb(profile, DataColorSpace::Cmyk, Layout::Rgba, Layout::Rgb);
    if transform.is_none_or(|transform| transform.transform(inks, &mut rgb).is_err()) {
        for (rgb, &[cyan, magenta, yellow, black]) in rgb.as_chunks_mut().0.iter_mut().zip(inks.as_chunks().0)
        {
            *rgb = [cyan, magenta, yellow].map(|ink: u8| (u16::from(!ink) * u16::from(!black) / 255) as u8);
        }
    }
    rgb
}
