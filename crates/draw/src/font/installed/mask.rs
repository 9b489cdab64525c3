//! A glyph as pixels, and what a bitmap font says of itself.

/// No glyph is wider or higher. A damaged font can claim any size.
pub(super) const LARGEST: usize = 2048;

/// The room that a glyph takes, in pixels.
#[derive(Clone, Copy, Debug, Default)]
pub struct Extent {
    /// How far it moves the pen.
    pub advance: i32,
    /// From the pen to its first column.
    pub left: i32,
    /// From the baseline up to its first row.
    pub top: i32,
    /// Its columns.
    pub width: i32,
    /// Its rows.
    pub height: i32,
}

/// The rows that some glyphs take on each side of their baseline.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reach {
    /// Upwards.
    pub above: i32,
    /// Downwards.
    pub below: i32,
}

impl Reach {
    /// Makes room for one more glyph, which stands `up` above the baseline.
    pub fn include(&mut self, extent: Extent, up: i32) {
        if extent.height > 0 {
            self.above = self.above.max(extent.top + up);
            self.below = self.below.max(extent.height - extent.top - up);
        }
    }

    /// All of the rows.
    pub fn height(self) -> i32 {
        self.above + self.below
    }
}

/// How much of each pixel a glyph covers.
#[derive(Clone, Debug, Default)]
pub struct Mask {
    /// Where the pixels lie.
    pub extent: Extent,
    /// Row by row, from 0 to 255.
    pub coverage: Vec<u8>,
}

impl Mask {
    /// Asks `coverage` for each column and row of `extent`, unless that is absurd.
    pub(super) fn new(extent: Extent, coverage: impl Fn(usize, usize) -> Option<u8>) -> Option<Self> {
        let Extent { advance, left, top, width, height } = extent;
        let is_sane =
            [advance, left, top, width, height].iter().all(|n| n.unsigned_abs() as usize <= LARGEST);
        let (width, height) = (usize::try_from(width).ok()?, usize::try_from(height).ok()?);
        let pixels = is_sane.then(|| (0..width * height).map(|at| coverage(at % width, at / width)))?;
        Some(Self { extent, coverage: pixels.collect::<Option<_>>()? })
    }

    /// Without its blank edges, and with each pixel `scale` pixels across.
    pub(super) fn trimmed(&self, scale: i32) -> Option<Self> {
        let Extent { advance, left, top, width, .. } = self.extent;
        let inked = || (0..).zip(&self.coverage).filter(|&(_, &covered)| covered > 0).map(|(at, _)| at);
        let span = |places: &mut dyn Iterator<Item = i32>| {
            places.map(|at| at..at + 1).reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or(0..0)
        };
        let (columns, rows) =
            (span(&mut inked().map(|at| at % width)), span(&mut inked().map(|at| at / width)));
        let extent = Extent {
            advance: advance * scale,
            left: (left + columns.start) * scale,
            top: (top - rows.start) * scale,
            width: columns.len() as i32 * scale,
            height: rows.len() as i32 * scale,
        };
        Self::new(extent, |x, y| {
            let at = (rows.start + y as i32 / scale) * width + columns.start + x as i32 / scale;
            self.coverage.get(at as usize).copied()
        })
    }
}

/// The properties of a PCF or BDF file, by their X11 names.
pub(super) type Properties = std::collections::BTreeMap<String, String>;
