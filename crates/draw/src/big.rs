//! Big digits, as seven segments: of any height on pixels, and of blocks on character cells.

use crate::Painter;
use crate::canvas::{Blend, Patch, Rect};
use crate::font::cell;

/// Bits 0 to 6 are the top, upper right, lower right, bottom, lower left, upper left and middle.
fn segments(character: char) -> Option<u8> {
    const DIGITS: [u8; 10] = [0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F];
    Some(match character {
        '0'..='9' => DIGITS[character as usize - '0' as usize],
        '-' | '−' => 0x40,
        '°' => 0x63,
        'C' => 0x39,
        'F' => 0x71,
        ' ' => 0,
        _ => return None,
    })
}

/// The cell whose rows of dots are those that `is_lit`.
fn block_for(is_lit: impl Fn(i64) -> bool) -> char {
    let dots = std::array::from_fn(|dot| 31 * u8::from(is_lit(dot as i64)));
    cell::STROKES.into_iter().find(|&stroke| cell::block(stroke) == Some(dots)).unwrap_or('█')
}

fn covers(strokes: &[Rect], x: i64, y: i64) -> bool {
    strokes.iter().any(|stroke| {
        (0..stroke.width).contains(&(x - stroke.x)) && (0..stroke.height).contains(&(y - stroke.y))
    })
}

/// The proportions of big digits. On cells, heights count dots and widths count cells.
#[derive(Clone, Copy, Debug)]
pub(super) struct Big {
    has_cells: bool,
    height: i64,
    width: i64,
    /// The thickness of a level stroke.
    bar: i64,
    /// The thickness of an upright stroke, and the gap between digits.
    stem: i64,
}

impl Big {
    /// For a line of two or more cells.
    pub fn on_cells(rows: i64) -> Self {
        // Two rows need every dot; more leave half a cell below, so that all strokes are half blocks.
        let half_blocks = Self { has_cells: true, height: 8 * rows - 4, width: 3, bar: 4, stem: 1 };
        if rows == 2 { Self { height: 16, bar: 2, ..half_blocks } } else { half_blocks }
    }

    pub fn on_pixels(line_height: i64) -> Self {
        let stroke = (line_height / 8).max(1);
        let height = (line_height - stroke).max(5);
        Self { has_cells: false, height, width: (height + stroke) / 2, bar: stroke, stem: stroke }
    }

    /// How far `character` moves the pen, if it has a big form.
    pub fn advance(self, character: char, next: Option<char>) -> Option<i64> {
        // On cells a colon stands in the gap, so that a clock fits sixteen columns.
        let gap = if self.has_cells && next.and_then(segments).is_none() { 0 } else { self.stem };
        match character {
            ':' | '.' => Some(if self.has_cells { 1 } else { 2 * self.stem }),
            _ => segments(character).map(|_| self.width + gap),
        }
    }

    fn strokes(self, character: char) -> Vec<Rect> {
        let Self { height, width, bar, stem, .. } = self;
        let grid = if self.has_cells { bar } else { 1 };
        let middle = (height - bar) / 2 / grid * grid;
        let level = |y: i64| Rect { x: 0, y, width, height: bar };
        let upper = |x: i64| Rect { x, y: 0, width: stem, height: middle + bar };
        let lower = |x: i64| Rect { x, y: middle, width: stem, height: height - middle };
        let dot = |y: i64| Rect { x: 0, y, width: stem, height: bar };
        let all = [
            level(0),
            upper(width - stem),
            lower(width - stem),
            level(height - bar),
            lower(0),
            upper(0),
            level(middle),
        ];
        match character {
            ':' => vec![dot(middle / 2), dot(height - bar - middle / 2)],
            '.' => vec![dot(height - bar)],
            _ => (0..7)
                .filter(|bit| segments(character).is_some_and(|lit| lit >> bit & 1 == 1))
                .map(|bit| all[bit])
                .collect(),
        }
    }

    /// Draws `character` with the top left of its line at (`x`, `y`).
    pub fn paint(self, character: char, (x, y): (i64, i64), value: u32, patch: &mut Patch) {
        let strokes = self.strokes(character);
        let is_lit = |column: i64, dot: i64| covers(&strokes, column, dot);
        if !self.has_cells {
            let places = (0..self.height).flat_map(|row| (0..self.width).map(move |column| (column, row)));
            for (column, row) in places.filter(|&(column, row)| is_lit(column, row)) {
                patch.plot(x + column, y + self.bar / 2 + row, value);
            }
            return;
        }
        let rows = (self.height + 7) / 8;
        if character == ':' {
            for row in [(rows - 1) / 2, (rows - 1) / 2 + 1] {
                patch.plot(x, y + row, '•'.into());
            }
            return;
        }
        if character == '.' {
            // A block would join the feet of the digits beside it.
            return patch.plot(x, y + rows - 1, '.'.into());
        }
        for (row, column) in (0..rows).flat_map(|row| (0..self.width).map(move |column| (row, column))) {
            let stroke = block_for(|dot| is_lit(column, 8 * row + dot));
            if stroke != ' ' {
                patch.plot(x + column, y + row, stroke.into());
            }
        }
    }
}

impl Painter {
    /// A big digit from column `x` on, whose gap lies within its three cells: the upright strokes are two
    /// dots wide, and hug the middle one. None unless the canvas has two or more rows of cells.
    pub fn slim_digit(&self, x: i64, digit: char) -> Option<Patch> {
        let rows = self.size.height.min(4) as i64;
        if !self.has_cells() || rows < 2 || !digit.is_ascii_digit() {
            return None;
        }
        let strokes = Big { has_cells: true, height: 8 * rows, width: 3, bar: 2, stem: 1 }.strokes(digit);
        let mut patch = self.patch(Rect { x, y: 0, width: 3, height: rows }, 0, Blend::Over);
        for row in 0..rows {
            // A level stroke never lights both of the dots halfway down a cell, and an upright one does.
            let upright = |column: i64, block: char| {
                if (3..5).all(|dot| covers(&strokes, column, 8 * row + dot)) { block } else { ' ' }
            };
            let cells =
                [upright(0, '▐'), block_for(|dot| covers(&strokes, 1, 8 * row + dot)), upright(2, '▍')];
            for (x, cell) in (x..).zip(cells) {
                patch.plot(x, row, cell.into());
            }
        }
        Some(patch)
    }
}
