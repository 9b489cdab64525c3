//! Where each cell of the glass lies in a controller's memory.

/// DDRAM in the order in which the address counter passes through it.
pub const RING: usize = 80;
/// The places of one of its two lines.
pub const LINE: usize = 40;

/// How the cells of a module are arranged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Geometry {
    /// Cells across, at most 40.
    pub columns: usize,
    /// 1, 2 or 4.
    pub rows: usize,
    /// One row whose right half is the controller's second line.
    pub split: bool,
}

/// Where a cell is kept.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// Which controller has it.
    pub chip: usize,
    /// Its position in that controller's ring.
    pub position: usize,
}

impl Geometry {
    /// How many controllers it takes.
    pub fn chips(self) -> usize {
        (self.columns * self.rows).div_ceil(RING)
    }

    /// The place of a cell, counted row by row.
    pub fn place(self, cell: usize) -> Place {
        let row = cell / self.columns;
        let column = cell % self.columns;
        let half = self.columns / 2;
        match (self.split, self.chips()) {
            (true, _) if column >= half => Place { chip: 0, position: LINE + column - half },
            (_, 2) => Place { chip: row / 2, position: row % 2 * LINE + column },
            // Rows three and four go on where rows one and two end.
            _ => Place { chip: 0, position: row % 2 * LINE + row / 2 * self.columns + column },
        }
    }

    /// Whether the controller runs in its two-line mode.
    pub fn has_two_lines(self) -> bool {
        self.rows > 1 || self.split
    }
}
