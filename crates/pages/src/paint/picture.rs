//! QR codes and pictures.

use image::DynamicImage;
use lcdd_draw::canvas::color::Color;
use lcdd_draw::canvas::{Blend, Canvas, Format, Patch, Rect, Size};
use lcdd_draw::scale::{Fit, resample_image};
use lcdd_draw::{Align, LineArt};
use qrcodegen::QrCode;

use super::brush::{Brush, share, within_rounded};
use crate::evaluated::QUIET_ZONE;
use crate::plan::indent;
use crate::screen::Screen;

/// The border that the standard asks for, in modules.
const FULL_QUIET_ZONE: i64 = 4;

/// Dark on light whatever the panel's polarity, as some readers take nothing else.
pub fn qr(brush: &mut Brush<'_>, code: &QrCode, align: Align) {
    let modules = i64::from(code.size());
    let room = brush.width.min(brush.height);
    let scale = (room / (modules + 2 * QUIET_ZONE)).max(1);
    // Once modules are large, a proper border helps a reader more than larger ones.
    let scale = scale.min((room / (modules + FULL_QUIET_ZONE)).max(3));
    let border = ((room - modules * scale) / 2).clamp(0, FULL_QUIET_ZONE * scale);
    let side = modules * scale + 2 * border;
    let (left, top) = (indent(brush.width, side, align), (brush.height - side) / 2);
    let module = |at: i64| (at - border).div_euclid(scale) as i32;
    for y in 0..side {
        for x in 0..side {
            let color = if code.get_module(module(x), module(y)) { Color::BLACK } else { Color::WHITE };
            brush.set(left + x, top + y, color.0);
        }
    }
}

fn round_corners(canvas: &mut Canvas, radius: i64) {
    let [width, height] = [canvas.size.width as i64, canvas.size.height as i64];
    let radius = radius.min(width.min(height) / 2);
    let near_the_ends = |length: i64| (0..radius).chain(length - radius..length);
    for y in near_the_ends(height) {
        for x in near_the_ends(width) {
            let cover = share(within_rounded([x, y], [width, height], radius as f32));
            let faded = Color(canvas.get(x as usize, y as usize)).faded(cover);
            canvas.set(x as usize, y as usize, faded.0);
        }
    }
}

/// As large as fits, with corners of `radius`. What would not show of a logo is drawn in ink.
pub fn image(brush: &mut Brush<'_>, image: &DynamicImage, align: Align, radius: i64, screen: &Screen) {
    let size = Size { width: image.width() as usize, height: image.height() as usize };
    let room = brush.rect;
    let place = Fit::Contain.place(size, room);
    let art = LineArt::of(image, place);
    let place = art.as_ref().map_or(place, |art| art.evenly_within(place));
    let place = Rect { x: room.x + indent(room.width, place.width, align), ..place };
    let Rect { x, y, width, height } = place.within(room);
    if width <= 0 || height <= 0 {
        return;
    }
    let canvas = Canvas::filled(Size { width: width as usize, height: height as usize }, Format::Argb8888, 0);
    let mut patch = Patch { x, y, canvas, blend: Blend::Over };
    match &art {
        Some(art) => art.paint(place, &mut patch),
        None => resample_image(image, place, &mut patch),
    }
    // Before the corners go, or an album's cover would pass for a logo.
    screen.blank.make_legible(&mut patch.canvas, screen.blank.paper);
    if art.is_none() {
        round_corners(&mut patch.canvas, radius);
    }
    brush.patch.canvas.apply(&Patch { x: x - brush.patch.x, y: y - brush.patch.y, ..patch });
}
