//! The pause sign that shows while a key holds the pages. It goes where it hides the least.

use lcdd_draw::canvas::{Blend, Canvas, Format, Patch, Rect, Size};
use lcdd_draw::{Paint, Painter};

const PAUSE: char = '⏸';
/// A hidden digit would make another number, so any other character goes first.
const DIGIT_COST: usize = 2;
/// The sign is a square of so many units: paper around it, a box of ink, and two bars of paper in that.
const UNITS: i64 = 9;
/// A unit is a pixel for about every so many on the display's shorter side.
const PIXELS_FOR_A_UNIT: i64 = 80;
/// How many places are tried around a round glass.
const PLACES_ON_A_CIRCLE: u32 = 16;

fn unit(painter: &Painter) -> i64 {
    let Rect { width, height, .. } = painter.rect();
    (width.min(height) / PIXELS_FOR_A_UNIT).max(1)
}

/// Clockwise from the top.
fn places_on_a_circle(glass: Rect, side: i64) -> Vec<Rect> {
    // Its corners, too, stay on the glass.
    let radius = (glass.width.min(glass.height) / 2 - side * 3 / 4) as f32;
    let place = |step: u32| {
        let (across, up) = (std::f32::consts::TAU * step as f32 / PLACES_ON_A_CIRCLE as f32).sin_cos();
        let x = (glass.width - side) / 2 + (radius * across) as i64;
        let y = (glass.height - side) / 2 - (radius * up) as i64;
        Rect { x, y, width: side, height: side }
    };
    (0..PLACES_ON_A_CIRCLE).map(place).collect()
}

/// The places where the sign may go, the best first: the corners, then the edges, and on cells then the middle.
fn places(painter: &Painter) -> Vec<Rect> {
    let side = if painter.has_cells() { 1 } else { UNITS * unit(painter) };
    if painter.is_round() {
        return places_on_a_circle(painter.rect(), side);
    }
    let (right, bottom) = (painter.rect().width - side, painter.rect().height - side);
    let mut corners = vec![(right, 0), (right, bottom), (0, bottom), (0, 0)];
    for x in (0..=right).rev().step_by(side as usize) {
        for y in (0..=bottom).step_by(side as usize) {
            if painter.has_cells() || x == right || y == 0 {
                corners.push((x, y));
            }
        }
        corners.push((x, bottom));
    }
    corners.into_iter().map(|(x, y)| Rect { x, y, width: side, height: side }).collect()
}

/// How much of `page` the sign would hide at `place`.
fn cost(painter: &Painter, page: &Canvas, place: Rect) -> usize {
    let paper =
        Canvas::filled(Size { width: 1, height: 1 }, page.format, painter.value(Paint::Paper)).get(0, 0);
    let place = place.within(Rect::at(0, 0, page.size));
    let mut cost = 0;
    for y in place.y..place.y + place.height {
        for x in place.x..place.x + place.width {
            let value = page.get(x as usize, y as usize);
            let is_digit = char::from_u32(value).is_some_and(|character| character.is_ascii_digit());
            if page.format == Format::Utf32 && is_digit {
                cost += DIGIT_COST;
            } else if value != paper && value != 0 {
                cost += 1;
            }
        }
    }
    cost
}

/// Where the sign goes on `page`. It leaves its `present` place only for a better one.
pub fn place(painter: &Painter, page: &Canvas, present: Option<Rect>) -> Option<Rect> {
    if present.is_some_and(|present| cost(painter, page, present) == 0) {
        return present;
    }
    present.into_iter().chain(places(painter)).min_by_key(|&place| cost(painter, page, place))
}

/// The sign at `place`.
pub fn paint(painter: &Painter, place: Rect) -> Patch {
    if painter.has_cells() {
        return painter.patch(place, PAUSE.into(), Blend::Replace);
    }
    let unit = unit(painter);
    let mut patch = painter.fill(place, Paint::Paper);
    patch.fill(place.inset(unit), painter.value(Paint::Ink));
    for column in [3, 5] {
        let bar = Rect { x: place.x + column * unit, width: unit, ..place.inset(2 * unit) };
        patch.fill(bar, painter.value(Paint::Paper));
    }
    patch
}

#[cfg(test)]
mod tests {
    use lcdd_draw::Medium;
    use lcdd_draw::canvas::color::Color;
    use lcdd_draw::font::rom::Rom;

    use super::*;

    /// The column and the row of the sign on a page of cells.
    fn cell_on(rows: [&str; 2], present: Option<(i64, i64)>) -> (i64, i64) {
        let painter = Painter {
            size: Size { width: 4, height: 2 },
            medium: Medium::Cells(Rom::A00),
            ink: Color::BLACK,
            paper: Color::WHITE,
            is_layer: false,
            round_glass: None,
            glyphs: Default::default(),
        };
        let bytes = rows.concat().chars().flat_map(|character| u32::from(character).to_le_bytes()).collect();
        let page = Canvas { size: painter.size, format: Format::Utf32, bytes };
        let present = present.map(|(x, y)| Rect { x, y, width: 1, height: 1 });
        let Rect { x, y, .. } = place(&painter, &page, present).unwrap();
        (x, y)
    }

    #[test]
    fn the_sign_takes_a_blank_cell_or_else_no_digit_and_stays_where_it_can() {
        assert_eq!(cell_on(["ab  ", "cd  "], None), (3, 0));
        assert_eq!(cell_on(["a100", "cd  "], None), (3, 1));
        assert_eq!(cell_on(["a100", "c 45"], None), (1, 1));
        assert_eq!(cell_on(["a100", "2345"], None), (0, 0));
        assert_eq!(cell_on(["ab  ", "cd  "], Some((2, 1))), (2, 1));
        assert_eq!(cell_on(["ab  ", "cde "], Some((2, 1))), (3, 0));
    }
}
