//! Where a pixel of a picture lands in the frame that a converter takes.

use lcdd_draw::canvas::{Canvas, Region, Size};

use crate::settings::Panel;

/// Where the pixel at `(x, y)` of a picture of `size` lies once the picture is turned clockwise.
pub fn turned((x, y): (usize, usize), size: Size, quarter_turns: u32) -> (usize, usize) {
    match quarter_turns % 4 {
        0 => (x, y),
        1 => (size.height - 1 - y, x),
        2 => (size.width - 1 - x, size.height - 1 - y),
        _ => (y, size.width - 1 - x),
    }
}

/// A rotation, the panel's flips and the way its glass is mounted, as steps through the frame's pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Orientation {
    /// The size of the frame.
    pub frame: Size,
    origin: isize,
    across: isize,
    down: isize,
}

impl Orientation {
    /// For a picture that is to lie on the upright `panel` turned by `quarter_turns`.
    pub fn new(panel: &Panel, quarter_turns: u32) -> Self {
        let upright = panel.size();
        let picture = upright.turned(quarter_turns);
        let frame = upright.turned(panel.frame_turns());
        let index = |x: usize, y: usize| {
            let (x, y) =
                turned((x.min(picture.width - 1), y.min(picture.height - 1)), picture, quarter_turns);
            let x = if panel.hardware.flips_x { upright.width - 1 - x } else { x };
            let y = if panel.hardware.flips_y { upright.height - 1 - y } else { y };
            let (column, row) = turned((x, y), upright, panel.frame_turns());
            (row * frame.width + column) as isize
        };
        let origin = index(0, 0);
        Self { frame, origin, across: index(1, 0) - origin, down: index(0, 1) - origin }
    }

    /// Whether each row of a picture of `size` is the same row of the frame.
    pub fn keeps_rows(self, size: Size) -> bool {
        self.frame == size && self.origin == 0 && self.across <= 1
    }

    /// Which of the frame's pixels, counted row by row, shows the picture's at `(x, y)`.
    #[inline]
    pub fn index(self, x: usize, y: usize) -> usize {
        (self.origin + x as isize * self.across + y as isize * self.down) as usize
    }

    /// Where a region of the picture, which must not be empty, lies in the frame.
    pub fn place(self, region: &Region) -> Region {
        let pixel = |x: usize, y: usize| {
            let index = self.index(x, y);
            let (column, row) = (index % self.frame.width, index / self.frame.width);
            Region { columns: column..column + 1, rows: row..row + 1 }
        };
        let Region { columns, rows } = region;
        pixel(columns.start, rows.start).around(&pixel(columns.end - 1, rows.end - 1))
    }

    /// All of `upright` as the panel's converter takes it.
    pub fn frame_of(&self, upright: &Canvas) -> Canvas {
        let mut frame = Canvas::filled(self.frame, upright.format, 0);
        for (at, value) in upright.values().enumerate() {
            let index = self.index(at % upright.size.width, at / upright.size.width);
            frame.set(index % self.frame.width, index / self.frame.width, value);
        }
        frame
    }
}
