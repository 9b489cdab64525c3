//! Bars and graphs.

use std::ops::Range;

use lcdd_draw::Depth;
use lcdd_draw::canvas::color::Color;
use lcdd_draw::font::cell;

use super::tile::Tile;

/// How strongly the empty part of a bar, and the ground of a graph, show in colour.
const TRACK: f32 = 0.22;
const GROUND: f32 = 0.10;

fn share(fraction: f32) -> u8 {
    (fraction * 255.0).round() as u8
}

/// How much of a pixel lies in a box of `size` whose corners are rounded.
fn within_rounded([x, y]: [i64; 2], size: [i64; 2], radius: f32) -> f32 {
    let beyond = |at: i64, length: i64| {
        ((at as f32 + 0.5 - length as f32 / 2.0).abs() - length as f32 / 2.0 + radius).max(0.0)
    };
    match (beyond(x, size[0]), beyond(y, size[1])) {
        (0.0, _) | (_, 0.0) => 1.0,
        (across, down) => (radius + 0.5 - across.hypot(down)).clamp(0.0, 1.0),
    }
}

/// The steps in which a bar of `width` fills.
pub fn bar_steps(width: i64, depth: Depth) -> i64 {
    match depth {
        Depth::Cells(_) => width * cell::WIDTH as i64,
        Depth::Monochrome => (width - 2).max(0),
        _ => width,
    }
}

/// A bar that is `filled` steps long, as high as the `capitals` beside it.
pub fn bar(tile: &mut Tile, filled: i64, capitals: Range<i64>, color: Color) {
    let width = tile.width;
    let depth = tile.depth;
    if let Depth::Cells(_) = depth {
        let dots = |x: i64| (filled - x * cell::WIDTH as i64).clamp(0, cell::WIDTH as i64) as usize;
        return (0..width).for_each(|x| tile.set(x, 0, cell::FROM_LEFT[dots(x)].into()));
    }
    let inset = (capitals.end - capitals.start) / 7;
    let top = capitals.start + inset;
    let height = capitals.end - capitals.start - 2 * inset;
    for (y, x) in (0..height).flat_map(|y| (0..width).map(move |x| (y, x))) {
        let is_end = x == 0 || x == width - 1;
        let is_side = y == 0 || y == height - 1;
        let strength = match depth {
            Depth::Color { .. } => {
                let radius = height as f32 / 2.0;
                // Its end is round too, so a short one slides in from beyond the left.
                let length = filled + height;
                let full =
                    if x < filled { within_rounded([x + height, y], [length, height], radius) } else { 0.0 };
                within_rounded([x, y], [width, height], radius) * (TRACK + (1.0 - TRACK) * full)
            }
            _ if is_end && is_side => 0.0,
            Depth::Gray => {
                if x < filled {
                    1.0
                } else {
                    1.0 / 3.0
                }
            }
            _ => f32::from(is_end || is_side || x <= filled),
        };
        tile.shade(x, top + y, color, share(strength));
    }
}

/// Each column's level from 0 to 1, on cells. Other custom glyphs leave room for every second height only.
fn graph_on_cells(tile: &mut Tile, levels: &[Option<f32>]) {
    let rows = tile.height;
    let dots = cell::HEIGHT as i64;
    for (level, x) in levels.iter().zip(0..) {
        let height = level.map_or(0, |level| 2 * ((level * (rows * dots / 2) as f32).round() as i64).max(1));
        for row in 0..rows {
            tile.set(
                x,
                rows - 1 - row,
                cell::FROM_BOTTOM[(height - row * dots).clamp(0, dots) as usize].into(),
            );
        }
    }
}

/// A line, with a pattern or a gray below it, between dotted limits.
fn plain_graph(tile: &mut Tile, levels: &[Option<f32>], color: Color) {
    let bottom = tile.height - 1;
    let row = |level: f32| bottom - (level * bottom as f32).round() as i64;
    let mut before = None;
    for (level, x) in levels.iter().zip(0..) {
        tile.shade(x, bottom, color, 255 * u8::from(x % 2 == 0));
        tile.shade(x, 0, color, 255 * u8::from(x % 6 == 0 && tile.height >= 16));
        let (earlier, Some(top)) = (before, level.map(row)) else {
            before = None;
            continue;
        };
        for y in top..=bottom {
            let is_dot = x % 2 == 0 && (bottom - y) % 2 == 0;
            tile.shade(x, y, color, if tile.depth == Depth::Gray { 85 } else { 255 * u8::from(is_dot) });
        }
        let joint = earlier.map_or(top, |earlier: i64| earlier + (top - earlier).signum());
        (top.min(joint)..=top.max(joint)).for_each(|y| tile.shade(x, y, color, 255));
        before = Some(top);
    }
}

/// A smooth line over a fading area, on a card.
fn color_graph(tile: &mut Tile, levels: &[Option<f32>], color: Color) {
    let size = [tile.width, tile.height];
    let height = tile.height as f32;
    let radius = (height / 6.0).min(8.0);
    let half = (height / 50.0).clamp(0.6, 1.2);
    let row = |at: usize| Some(height - 2.0 * half - (*levels.get(at)?)? * (height - 4.0 * half));
    for (at, x) in (0..levels.len()).zip(0..) {
        let curve = row(at).map(|own| {
            let [left, right] =
                [at.wrapping_sub(1), at + 1].map(|beside| own.midpoint(row(beside).unwrap_or(own)));
            (own, own.min(left).min(right) - half, own.max(left).max(right) + half)
        });
        for y in 0..tile.height {
            let middle = y as f32 + 0.5;
            let strength = curve.map_or(GROUND, |(own, top, bottom)| {
                let beneath = if middle > own { 0.5 - 0.3 * middle / height } else { GROUND };
                let line = ((middle - top).min(bottom - middle) + 0.5).clamp(0.0, 1.0);
                beneath + (1.0 - beneath) * line
            });
            tile.shade(x, y, color, share(strength * within_rounded([x, y], size, radius)));
        }
    }
}

/// A graph with a level from 0 to 1, or a gap, for each column.
pub fn graph(tile: &mut Tile, levels: &[Option<f32>], color: Color) {
    match tile.depth {
        Depth::Cells(_) => graph_on_cells(tile, levels),
        Depth::Color { .. } => color_graph(tile, levels, color),
        _ => plain_graph(tile, levels, color),
    }
}
