//! Rounded boxes.

use lcdd_draw::canvas::color::Color;
use lcdd_draw::canvas::{Patch, Rect};

use super::brush::{Brush, share, within_rounded};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rounded {
    pub radius: i64,
    /// How strongly it covers what is beneath, from 0 to 1.
    pub fill: f32,
    /// The width of its outline, which is solid.
    pub outline: i64,
}

pub fn rounded(brush: &mut Brush<'_>, shape: Rounded, color: Color) {
    let Rounded { radius, fill, outline } = shape;
    let [width, height] = [brush.width, brush.height];
    let radius = (radius as f32).min(width.min(height) as f32 / 2.0);
    let inner_radius = (radius - outline as f32).max(0.0);
    brush.shade_area(brush.all(), color, |x, y| {
        let whole = within_rounded([x, y], [width, height], radius);
        if outline == 0 {
            return whole * fill;
        }
        let inner = within_rounded(
            [x - outline, y - outline],
            [width - 2 * outline, height - 2 * outline],
            inner_radius,
        );
        whole - inner * (1.0 - fill)
    });
}

/// Puts a solid box with rounded corners on a patch that may be transparent.
pub fn card(patch: &mut Patch, place: Rect, radius: i64, color: Color) {
    for y in 0..place.height {
        for x in 0..place.width {
            let cover = share(within_rounded([x, y], [place.width, place.height], radius as f32));
            patch.plot(place.x + x, place.y + y, color.faded(cover).0);
        }
    }
}
