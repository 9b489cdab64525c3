//! Graphs, as a line or as bars.

use lcdd_draw::Depth;
use lcdd_draw::canvas::Rect;
use lcdd_draw::canvas::color::Color;
use lcdd_draw::font::cell;

use super::brush::{Brush, share, within_rounded};

/// How strongly the ground of a graph shows in colour.
const GROUND: f32 = 0.10;
/// Of the top of a bar, in pixels.
const MOST_RADIUS: i64 = 3;

/// Fills a column of cells with so many dots. Other custom glyphs leave room for even heights only.
fn column_on_cells(brush: &mut Brush<'_>, x: i64, height: i64) {
    let dots = cell::HEIGHT as i64;
    for row in 0..brush.height {
        let character = cell::FROM_BOTTOM[(height - row * dots).clamp(0, dots) as usize];
        brush.set(x, brush.height - 1 - row, character.into());
    }
}

fn graph_on_cells(brush: &mut Brush<'_>, levels: &[Option<f32>]) {
    let steps = bar_steps(brush.height, brush.depth) as f32;
    for (level, x) in levels.iter().zip(0..) {
        column_on_cells(brush, x, level.map_or(0, |level| 2 * ((level * steps).round() as i64).max(1)));
    }
}

/// A line, with a pattern or a gray below it, between dotted limits.
fn plain_graph(brush: &mut Brush<'_>, levels: &[Option<f32>], color: Color) {
    let bottom = brush.height - 1;
    let row = |level: f32| bottom - (level * bottom as f32).round() as i64;
    let mut before = None;
    for (level, x) in levels.iter().zip(0..) {
        brush.shade(x, bottom, color, 255 * u8::from(x % 2 == 0));
        brush.shade(x, 0, color, 255 * u8::from(x % 6 == 0 && brush.height >= 16));
        let (earlier, Some(top)) = (before, level.map(row)) else {
            before = None;
            continue;
        };
        for y in top..=bottom {
            let is_dot = x % 2 == 0 && (bottom - y) % 2 == 0;
            brush.shade(x, y, color, if brush.depth == Depth::Gray { 85 } else { 255 * u8::from(is_dot) });
        }
        let joint = earlier.map_or(top, |earlier: i64| earlier + (top - earlier).signum());
        for y in top.min(joint)..=top.max(joint) {
            brush.shade(x, y, color, 255);
        }
        before = Some(top);
    }
}

/// A smooth line over a fading area, on a card.
fn color_graph(brush: &mut Brush<'_>, levels: &[Option<f32>], color: Color) {
    let size = [brush.width, brush.height];
    let height = brush.height as f32;
    let radius = (height / 6.0).min(8.0);
    let half = (height / 50.0).clamp(0.6, 1.2);
    let row = |at: usize| Some(height - 2.0 * half - (*levels.get(at)?)? * (height - 4.0 * half));
    for (at, x) in (0..levels.len()).zip(0..) {
        let curve = row(at).map(|own| {
            let [left, right] =
                [at.wrapping_sub(1), at + 1].map(|beside| own.midpoint(row(beside).unwrap_or(own)));
            (own, own.min(left).min(right) - half, own.max(left).max(right) + half)
        });
        for y in 0..brush.height {
            let middle = y as f32 + 0.5;
            let strength = curve.map_or(GROUND, |(own, top, bottom)| {
                let beneath = if middle > own { 0.5 - 0.3 * middle / height } else { GROUND };
                let line = ((middle - top).min(bottom - middle) + 0.5).clamp(0.0, 1.0);
                beneath + (1.0 - beneath) * line
            });
            brush.shade(x, y, color, share(strength * within_rounded([x, y], size, radius)));
        }
    }
}

/// A graph with a level from 0 to 1, or a gap, for each column.
pub fn line(brush: &mut Brush<'_>, levels: &[Option<f32>], color: Color) {
    match brush.depth {
        Depth::Cells(_) => graph_on_cells(brush, levels),
        Depth::Color { .. } => color_graph(brush, levels, color),
        _ => plain_graph(brush, levels, color),
    }
}

/// The steps in which a bar rises in a slot of `height`.
pub fn bar_steps(height: i64, depth: Depth) -> i64 {
    if let Depth::Cells(_) = depth { height * cell::HEIGHT as i64 / 2 } else { height }
}

/// All the room of the bar `at` among `count`, within a `slot` of pixels.
fn bar_room(at: usize, count: usize, slot: Rect) -> Rect {
    let count = count as i64;
    let pitch = slot.width / count;
    let gap = (pitch / 5).max(1).min(pitch - 1);
    // Equal gaps look best, unless they leave much of the slot empty.
    let spare = slot.width + gap - pitch * count;
    let left = match spare * 12 <= slot.width {
        true => spare / 2 + at as i64 * pitch,
        false => at as i64 * (slot.width + gap) / count,
    };
    Rect { x: slot.x + left, width: pitch - gap, ..slot }.within(slot)
}

/// What has to be drawn again in a `slot` of pixels when its bars change from `old` to `new`.
pub fn changed_bars(old: &[Option<i64>], new: &[Option<i64>], slot: Rect) -> Vec<Rect> {
    let (count, mut changed) = (new.len(), Vec::new());
    for (at, (old, new)) in old.iter().zip(new).enumerate().filter(|(_, (old, new))| old != new) {
        let [old, new] = [old, new].map(|height| height.unwrap_or(0));
        let room = bar_room(at, count, slot);
        let top = slot.y + slot.height - old.max(new).max(1);
        changed.push(Rect { y: top, height: (old - new).abs() + MOST_RADIUS + 1, ..room }.within(slot));
    }
    changed
}

/// Bars that are so many steps high. On cells there is one for each column.
pub fn bars(brush: &mut Brush<'_>, heights: &[Option<i64>], color: Color) {
    for (at, height) in heights.iter().enumerate() {
        let Some(height) = *height else { continue };
        if let Depth::Cells(_) = brush.depth {
            column_on_cells(brush, at as i64, 2 * height);
            if height == 0 {
                brush.set(at as i64, brush.height - 1, '_'.into());
            }
            continue;
        }
        // A bar of nothing is a thin line, and a gap is none.
        let height = height.max(1);
        let room = bar_room(at, heights.len(), brush.all());
        let radius = if let Depth::Color { .. } = brush.depth { MOST_RADIUS.min(room.width / 3) } else { 0 };
        brush.shade_area(Rect { y: brush.height - height, height, ..room }, color, |x, y| match y < radius {
            true => within_rounded([x, y], [room.width, 4 * MOST_RADIUS], radius as f32),
            false => 1.0,
        });
    }
}
