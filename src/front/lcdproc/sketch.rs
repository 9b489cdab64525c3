//! What is to show in each cell, and its painting through the page that D-Bus clients draw with.

use lcdd_base::error::Result;
use lcdd_draw::canvas::{Patch, Rect, Size};
use lcdd_draw::font::cell;
use lcdd_draw::{Direction, Paint, Painter, TextStyle};

/// Cells across a big digit.
const DIGIT_WIDTH: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Cell {
    Blank,
    Character(char),
    /// Filled by this many dots.
    Bar(Direction, i64),
}

/// The size of a display in cells, and of a cell in dots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Geometry {
    /// Columns and rows.
    pub grid: Size,
    /// Dots across and down.
    pub cell: Size,
}

impl Geometry {
    /// On pixels, a cell is one character of the default font.
    pub fn of(painter: &Painter) -> Self {
        let dots = Size { width: cell::WIDTH, height: cell::HEIGHT };
        Self {
            grid: painter.text_grid(),
            cell: if painter.has_cells() { dots } else { painter.character_size() },
        }
    }
}

/// A frame in cells. Places count from 0, and drawing outside `clip` is dropped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sketch {
    pub(super) geometry: Geometry,
    pub(super) clip: Rect,
    cells: Vec<Cell>,
    /// The big digit that starts in each column.
    digits: Vec<Option<char>>,
}

impl Sketch {
    pub(super) fn new(geometry: Geometry) -> Self {
        let cells = vec![Cell::Blank; geometry.grid.area()];
        let digits = vec![None; geometry.grid.width];
        Self { geometry, clip: Rect::at(0, 0, geometry.grid), cells, digits }
    }

    fn put(&mut self, x: i64, y: i64, cell: Cell) {
        let Rect { x: left, y: top, width, height } = self.clip;
        if (left..left + width).contains(&x) && (top..top + height).contains(&y) {
            self.cells[y as usize * self.geometry.grid.width + x as usize] = cell;
        }
    }

    pub(super) fn text(&mut self, x: i64, y: i64, text: impl IntoIterator<Item = char>) {
        let full = Cell::Bar(Direction::Right, self.geometry.cell.width as i64);
        for (x, character) in (x..self.clip.x + self.clip.width).zip(text) {
            self.put(x, y, if character == '█' { full } else { Cell::Character(character) });
        }
    }

    /// A bar that starts in the cell at (`x`, `y`).
    pub(super) fn bar(&mut self, x: i64, y: i64, direction: Direction, dots: i64) {
        let Geometry { grid, cell } = self.geometry;
        let ((right, down), per_cell, reach) = match direction {
            Direction::Right => ((1, 0), cell.width as i64, -x..grid.width as i64 - x),
            Direction::Up => ((0, -1), cell.height as i64, y + 1 - grid.height as i64..y + 1),
        };
        for step in reach.filter(|&step| step >= 0 && step * per_cell < dots) {
            let filled = (dots - step * per_cell).min(per_cell);
            self.put(x + right * step, y + down * step, Cell::Bar(direction, filled));
        }
    }

    /// A digit three cells wide, or a colon in one.
    pub(super) fn digit(&mut self, x: i64, digit: char) {
        let Some(start) = usize::try_from(x).ok().and_then(|x| self.digits.get_mut(x)) else { return };
        *start = Some(digit);
        let width = if digit == ':' { 1 } else { DIGIT_WIDTH as i64 };
        for y in 0..self.geometry.grid.height as i64 {
            for x in x..x + width {
                self.put(x, y, Cell::Blank);
            }
        }
    }

    fn characters(cells: &[Cell]) -> String {
        let character =
            |cell: &Cell| if let Cell::Character(character) = cell { Some(*character) } else { None };
        cells.iter().filter_map(character).collect()
    }

    /// Whether painting it needs no font file.
    pub fn is_quick(&self, painter: &Painter) -> bool {
        painter.is_quick(&Self::characters(&self.cells), &TextStyle::default())
    }

    /// Whether a big digit starts where another ends.
    fn has_abutting_digits(&self) -> bool {
        let is_digit = |start: &Option<char>| start.is_some_and(|digit| digit != ':');
        self.digits
            .iter()
            .zip(self.digits.iter().skip(DIGIT_WIDTH))
            .any(|(left, right)| is_digit(left) && is_digit(right))
    }

    fn paint_digits(&self, painter: &Painter, whole: &mut Patch) -> Result<()> {
        let unit = painter.character_size();
        // On pixels a big digit is half as wide as it is high, and has three cells with its gap.
        let height = painter.size.height.min(5 * unit.width);
        let y = (painter.size.height - height) / 2;
        let big = TextStyle { font: Some("big".to_owned()), size: Some(height as u32), ..Default::default() };
        // On cells it fills all three, so a screen that leaves no gap gets slim ones throughout.
        let is_crowded = self.has_abutting_digits();
        for (column, digit) in self.digits.iter().enumerate().filter_map(|(x, digit)| Some((x, (*digit)?))) {
            let patch = match painter.slim_digit(column as i64, digit) {
                Some(slim) if is_crowded => slim,
                _ => painter.text((column * unit.width) as i32, y as i32, &digit.to_string(), &big)?,
            };
            whole.canvas.apply(&patch);
        }
        Ok(())
    }

    /// The whole of `page`, opaque.
    pub fn paint(&self, painter: &Painter) -> Result<Patch> {
        let mut whole = painter.fill(painter.rect(), Paint::Paper);
        self.paint_digits(painter, &mut whole)?;
        let unit = painter.character_size();
        let plain = TextStyle { background: Some(Paint::Paper), ..Default::default() };
        for (row, cells) in self.cells.chunks(self.geometry.grid.width.max(1)).enumerate() {
            let y = (row * unit.height) as i32;
            let mut x = 0;
            for run in cells.chunk_by(|a, b| matches!((a, b), (Cell::Character(_), Cell::Character(_)))) {
                match run[0] {
                    Cell::Blank => {}
                    Cell::Character(_) => {
                        whole.canvas.apply(&painter.text(x, y, &Self::characters(run), &plain)?)
                    }
                    Cell::Bar(direction, dots) => whole.canvas.apply(&painter.bar_of_dots(
                        Rect::at(x.into(), y.into(), unit),
                        direction,
                        dots,
                    )),
                }
                x += (run.len() * unit.width) as i32;
            }
        }
        Ok(whole)
    }
}
