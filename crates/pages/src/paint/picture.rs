//! QR codes and pictures.

use image::DynamicImage;
use lcdd_draw::LineArt;
use lcdd_draw::canvas::color::Color;
use lcdd_draw::canvas::{Blend, Canvas, Format, Patch, Rect, Size};
use lcdd_draw::scale::{Fit, resample_image};
use qrcodegen::QrCode;

use super::tile::Tile;
use crate::evaluated::QUIET_ZONE;
use crate::plan::Slot;

/// The border that the standard asks for, in modules.
const FULL_QUIET_ZONE: i64 = 4;

/// Dark on light whatever the panel's polarity, as some readers take nothing else.
pub fn qr(tile: &mut Tile, code: &QrCode, slot: &Slot) {
    let modules = i64::from(code.size());
    let room = tile.width.min(tile.height);
    let scale = (room / (modules + 2 * QUIET_ZONE)).max(1);
    // Once modules are large, a proper border helps a reader more than larger ones.
    let scale = scale.min((room / (modules + FULL_QUIET_ZONE)).max(3));
    let border = ((room - modules * scale) / 2).clamp(0, FULL_QUIET_ZONE * scale);
    let side = modules * scale + 2 * border;
    let (left, top) = (slot.indent(side), (tile.height - side) / 2);
    let module = |at: i64| (at - border).div_euclid(scale) as i32;
    for (y, x) in (0..side).flat_map(|y| (0..side).map(move |x| (y, x))) {
        tile.set(
            left + x,
            top + y,
            if code.get_module(module(x), module(y)) { Color::BLACK } else { Color::WHITE }.0,
        );
    }
}

/// As large as fits.
pub fn image(tile: &mut Tile, image: &DynamicImage, slot: &Slot) {
    let size = Size { width: image.width() as usize, height: image.height() as usize };
    let room = tile.patch.rect();
    let place = Fit::Contain.place(size, room);
    let art = LineArt::of(image, place);
    let place = art.as_ref().map_or(place, |art| art.evenly_within(place));
    let place = Rect { x: room.x + slot.indent(place.width), ..place };
    let Rect { x, y, width, height } = place.within(room);
    if width <= 0 || height <= 0 {
        return;
    }
    let canvas = Canvas::filled(Size { width: width as usize, height: height as usize }, Format::Argb8888, 0);
    let mut patch = Patch { x, y, canvas, blend: Blend::Over };
    match art {
        Some(art) => art.paint(place, &mut patch),
        None => resample_image(image, place, &mut patch),
    }
    tile.patch.canvas.blit(&patch.canvas, (x - room.x, y - room.y), Blend::Over);
}
