//! docs/pages.png: panels side by side, in the colours of their glass.

use image::{Rgb, RgbImage};

const GROUND: Rgb<u8> = Rgb([226, 229, 234]);
const BEZEL: Rgb<u8> = Rgb([38, 41, 48]);
const BEZEL_WIDTH: u32 = 6;
const BORDER: u32 = 6;
const GAP: u32 = 18;

/// The colours of a panel's black and white.
pub type Tones = [[u8; 3]; 2];
pub const GREEN_LCD: Tones = [[24, 40, 16], [160, 198, 66]];
pub const GRAY_LCD: Tones = [[24, 30, 34], [186, 198, 188]];
pub const OLED: Tones = [[0, 0, 0], [196, 234, 255]];
pub const COLOR: Tones = [[0, 0, 0], [255, 255, 255]];

pub enum Shape {
    Square,
    Round,
}

/// `shown` at twice its size, or as it is in colour, in a bezel.
pub fn framed(shown: &RgbImage, tones: Tones, shape: Shape) -> RgbImage {
    let (scale, edge) = (if tones == COLOR { 1 } else { 2 }, BEZEL_WIDTH + BORDER);
    let (width, height) = (shown.width() * scale + 2 * edge, shown.height() * scale + 2 * edge);
    let paper = *shown.get_pixel(shown.width() - 1, shown.height() - 1);
    RgbImage::from_fn(width, height, |x, y| {
        let depth = match shape {
            Shape::Square => x.min(y).min(width - 1 - x).min(height - 1 - y) as f32 + 1.0,
            Shape::Round => {
                width as f32 / 2.0
                    - (x as f32 + 0.5 - width as f32 / 2.0).hypot(y as f32 + 0.5 - height as f32 / 2.0)
            }
        };
        let pixel = shown
            .get_pixel_checked(x.wrapping_sub(edge) / scale, y.wrapping_sub(edge) / scale)
            .unwrap_or(&paper);
        let mix = |from: u8, to: u8, share: f32| {
            (f32::from(from) + (f32::from(to) - f32::from(from)) * share.clamp(0.0, 1.0)).round() as u8
        };
        Rgb(std::array::from_fn(|channel| {
            let glass = mix(tones[0][channel], tones[1][channel], f32::from(pixel[channel]) / 255.0);
            mix(mix(GROUND[channel], BEZEL[channel], depth), glass, depth - BEZEL_WIDTH as f32)
        }))
    })
}

/// Rows of panels, each row spread over the width.
pub fn poster(rows: &[Vec<RgbImage>]) -> RgbImage {
    let filled = |row: &Vec<RgbImage>| row.iter().map(RgbImage::width).sum::<u32>();
    let tallest = |row: &Vec<RgbImage>| row.iter().map(RgbImage::height).max().unwrap();
    let width = rows.iter().map(|row| filled(row) + GAP * (row.len() as u32 + 1)).max().unwrap();
    let mut poster =
        RgbImage::from_pixel(width, rows.iter().map(|row| tallest(row) + GAP).sum::<u32>() + GAP, GROUND);
    let mut top = GAP;
    for row in rows {
        let (mut left, gap) = (GAP, (width - 2 * GAP - filled(row)) / (row.len() as u32 - 1));
        for panel in row {
            image::imageops::replace(
                &mut poster,
                panel,
                left.into(),
                (top + (tallest(row) - panel.height()) / 2).into(),
            );
            left += panel.width() + gap;
        }
        top += tallest(row) + GAP;
    }
    poster
}
