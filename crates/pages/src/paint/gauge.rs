//! Bars, and the arcs of gauges.

use std::ops::Range;

use lcdd_draw::Depth;
use lcdd_draw::canvas::Rect;
use lcdd_draw::canvas::color::Color;
use lcdd_draw::font::cell;

use super::brush::{Brush, within_rounded};
use crate::ring::{HALF_SWEEP, Ring};

/// How strongly the empty part shows in colour, and in gray.
const TRACK: f32 = 0.22;
const GRAY_TRACK: f32 = 1.0 / 3.0;

/// The steps in which a bar of `width` fills.
pub fn bar_steps(width: i64, depth: Depth) -> i64 {
    match depth {
        Depth::Cells(_) => width * cell::WIDTH as i64,
        Depth::Monochrome => (width - 2).max(0),
        _ => width,
    }
}

/// A bar that is `filled` steps long, as high as the `capitals` beside it.
pub fn bar(brush: &mut Brush<'_>, filled: i64, capitals: Range<i64>, color: Color) {
    let (width, depth) = (brush.width, brush.depth);
    if let Depth::Cells(_) = depth {
        for x in 0..width {
            let dots = (filled - x * cell::WIDTH as i64).clamp(0, cell::WIDTH as i64) as usize;
            brush.set(x, 0, cell::FROM_LEFT[dots].into());
        }
        return;
    }
    let inset = (capitals.end - capitals.start) / 7;
    let height = capitals.end - capitals.start - 2 * inset;
    brush.shade_area(Rect { x: 0, y: capitals.start + inset, width, height }, color, |x, y| {
        let is_end = x == 0 || x == width - 1;
        let is_side = y == 0 || y == height - 1;
        match depth {
            Depth::Color { .. } => {
                let radius = height as f32 / 2.0;
                // Its end is round too, so a short one slides in from beyond the left.
                let full = within_rounded([x + height, y], [filled + height, height], radius);
                within_rounded([x, y], [width, height], radius) * (TRACK + (1.0 - TRACK) * full)
            }
            _ if is_end && is_side => 0.0,
            Depth::Gray if x < filled => 1.0,
            Depth::Gray => GRAY_TRACK,
            _ => f32::from(is_end || is_side || x <= filled),
        }
    });
}

/// The steps in which an arc of `width` fills: about one for each pixel of its length.
pub fn arc_steps(width: i64) -> i64 {
    2 * width
}

/// An arc that is `filled` steps long, clockwise.
pub fn arc(brush: &mut Brush<'_>, filled: i64, color: Color) {
    let ring = Ring { radius: brush.width / 2 };
    let (centre, half) = (ring.radius as f32, ring.thickness() / 2.0);
    let radius = centre - half;
    let end = HALF_SWEEP * (2.0 * filled as f32 / arc_steps(brush.width) as f32 - 1.0);
    let depth = brush.depth;
    brush.shade_area(brush.all(), color, |x, y| {
        let (right, up) = (x as f32 + 0.5 - centre, centre - y as f32 - 0.5);
        let off_the_ring = ((right * right + up * up).sqrt() - radius).abs();
        if off_the_ring > half + 0.5 {
            return 0.0;
        }
        let angle = right.atan2(up);
        // How deep the pixel lies in a stroke with round ends, which runs from the start to `last`.
        let depth_within = |last: f32| {
            let to_an_end = |at: f32| (right - radius * at.sin()).hypot(up - radius * at.cos());
            let is_along = (-HALF_SWEEP..=last).contains(&angle);
            half - if is_along { off_the_ring } else { to_an_end(-HALF_SWEEP).min(to_an_end(last)) }
        };
        let cover = |last: f32| (depth_within(last) + 0.5).clamp(0.0, 1.0);
        let full = if filled > 0 { cover(end) } else { 0.0 };
        match depth {
            Depth::Color { .. } => cover(HALF_SWEEP) * TRACK + (1.0 - TRACK) * full,
            Depth::Gray => full.max(cover(HALF_SWEEP).round() * GRAY_TRACK),
            // Only a thin line is left of the empty part.
            _ => full.max(f32::from(off_the_ring <= 0.5 && angle.abs() <= HALF_SWEEP)),
        }
    });
}
