//! The signs on the keys of controls.

use lcdd_draw::canvas::color::Color;

use super::brush::Brush;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sign {
    Minus,
    Plus,
    Left,
    Right,
}

type Point = [f32; 2];

/// From `point` to the line between `start` and `end`.
fn distance(point: Point, [start, end]: [Point; 2]) -> f32 {
    let (along, to) = ([end[0] - start[0], end[1] - start[1]], [point[0] - start[0], point[1] - start[1]]);
    let share =
        ((to[0] * along[0] + to[1] * along[1]) / (along[0] * along[0] + along[1] * along[1])).clamp(0.0, 1.0);
    (to[0] - share * along[0]).hypot(to[1] - share * along[1])
}

/// In the middle of its slot, `reach` pixels to each side.
pub fn sign(brush: &mut Brush<'_>, sign: Sign, reach: i64, color: Color) {
    let thickness = (reach + 2) / 3;
    // The edges of its strokes lie between pixels, which keeps them crisp.
    let centre = |length: i64| ((length - thickness) / 2) as f32 + thickness as f32 / 2.0;
    let (x, y) = (centre(brush.width), centre(brush.height));
    let (reach, half) = (reach as f32, (reach / 2) as f32);
    let across = [[x - reach, y], [x + reach, y]];
    let arrow = |towards: f32| {
        let tip = [x + towards * half, y];
        [[tip, [tip[0] - towards * reach, y - reach]], [tip, [tip[0] - towards * reach, y + reach]]]
    };
    let strokes = match sign {
        Sign::Minus => [across, across],
        Sign::Plus => [across, [[x, y - reach], [x, y + reach]]],
        Sign::Left => arrow(-1.0),
        Sign::Right => arrow(1.0),
    };
    brush.shade_area(brush.all(), color, |x, y| {
        let [one, other] = strokes.map(|stroke| distance([x as f32 + 0.5, y as f32 + 0.5], stroke));
        (thickness as f32 / 2.0 + 0.5 - one.min(other)).clamp(0.0, 1.0)
    });
}
