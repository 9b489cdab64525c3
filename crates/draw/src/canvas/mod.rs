//! Pixels or Unicode cells in memory, and the one operation that changes them.

pub mod color;
pub mod compare;
mod damage;
mod format;
pub mod glyph_table;
mod region;

pub use damage::Damage;
pub use format::{Blend, Format};
pub use region::Region;

use std::ops::Range;

/// A width and a height, in pixels or in cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    /// Across.
    pub width: usize,
    /// Down.
    pub height: usize,
}

impl Size {
    /// Width times height.
    pub fn area(self) -> usize {
        self.width * self.height
    }

    /// With width and height exchanged.
    pub fn transposed(self) -> Self {
        Self { width: self.height, height: self.width }
    }

    /// After so many quarter turns.
    pub fn turned(self, quarter_turns: u32) -> Self {
        if quarter_turns % 2 == 1 { self.transposed() } else { self }
    }
}

impl std::fmt::Display for Size {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{}x{}", self.width, self.height)
    }
}

/// A rectangle anywhere. Its 64 bits hold any sum of a client's 32-bit numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rect {
    /// The left edge.
    pub x: i64,
    /// The top edge.
    pub y: i64,
    /// Across.
    pub width: i64,
    /// Down.
    pub height: i64,
}

impl Rect {
    /// From a client's numbers.
    pub fn new(x: i32, y: i32, width: u32, height: u32) -> Self {
        Self { x: x.into(), y: y.into(), width: width.into(), height: height.into() }
    }

    /// A rectangle of `size` with its corner at (`x`, `y`).
    pub fn at(x: i64, y: i64, size: Size) -> Self {
        Self { x, y, width: size.width as i64, height: size.height as i64 }
    }

    /// The rectangle within it that leaves `margin` on every side.
    pub fn inset(self, margin: i64) -> Self {
        Self {
            x: self.x + margin,
            y: self.y + margin,
            width: self.width - 2 * margin,
            height: self.height - 2 * margin,
        }
    }

    /// The part of it that lies in `other`. Its size is zero or less if there is none.
    pub fn within(self, other: Self) -> Self {
        let (x, y) = (self.x.max(other.x), self.y.max(other.y));
        let (right, bottom) = (
            (self.x + self.width).min(other.x + other.width),
            (self.y + self.height).min(other.y + other.height),
        );
        Self { x, y, width: right - x, height: bottom - y }
    }

    /// The part of it that lies on a canvas of `size`. Its columns and its rows are both empty if either is.
    pub fn clip(self, size: Size) -> Region {
        let span = |start: i64, length: i64, limit: usize| {
            start.clamp(0, limit as i64) as usize..(start + length).clamp(0, limit as i64) as usize
        };
        let region = Region {
            columns: span(self.x, self.width, size.width),
            rows: span(self.y, self.height, size.height),
        };
        if region.is_empty() { Region::default() } else { region }
    }
}

/// Rows of pixels or cells, top to bottom, without padding. A value is a [`color::Color`] or a code point.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Canvas {
    /// Its size.
    pub size: Size,
    /// Its format.
    pub format: Format,
    /// Its content.
    pub bytes: Vec<u8>,
}

impl Canvas {
    /// A canvas with `value` everywhere.
    pub fn filled(size: Size, format: Format, value: u32) -> Self {
        let mut one = [0; 4];
        format.store(&mut one[..format.bytes()], value);
        Self { size, format, bytes: one[..format.bytes()].repeat(size.area()) }
    }

    /// Bytes in a row.
    pub fn stride(&self) -> usize {
        self.size.width * self.format.bytes()
    }

    /// Where some rows lie in `bytes`.
    pub fn span(&self, rows: &Range<usize>) -> Range<usize> {
        rows.start * self.stride()..rows.end * self.stride()
    }

    /// Where some columns of one row lie in `bytes`.
    #[inline]
    pub fn span_in_row(&self, y: usize, columns: &Range<usize>) -> Range<usize> {
        let start = (y * self.size.width + columns.start) * self.format.bytes();
        start..start + columns.len() * self.format.bytes()
    }

    /// The bytes of some columns of one row.
    #[inline]
    pub fn row(&self, y: usize, columns: &Range<usize>) -> &[u8] {
        &self.bytes[self.span_in_row(y, columns)]
    }

    /// The same, to be changed.
    #[inline]
    pub fn row_mut(&mut self, y: usize, columns: &Range<usize>) -> &mut [u8] {
        let span = self.span_in_row(y, columns);
        &mut self.bytes[span]
    }

    fn place(&self, x: usize, y: usize) -> Range<usize> {
        self.span_in_row(y, &(x..x + 1))
    }

    /// The value at a position on the canvas.
    pub fn get(&self, x: usize, y: usize) -> u32 {
        self.format.load(&self.bytes[self.place(x, y)])
    }

    /// Sets the value at a position on the canvas.
    pub fn set(&mut self, x: usize, y: usize, value: u32) {
        let place = self.place(x, y);
        self.format.store(&mut self.bytes[place], value);
    }

    /// Sets every value in `region`.
    pub fn fill(&mut self, region: &Region, value: u32) {
        let depth = self.format.bytes();
        let mut one = [0; 4];
        self.format.store(&mut one[..depth], value);
        for span in region.spans(self.size.width) {
            let bytes = &mut self.bytes[span.start * depth..span.end * depth];
            match depth {
                1 => bytes.fill(one[0]),
                2 => bytes.as_chunks_mut().0.fill([one[0], one[1]]),
                _ => bytes.as_chunks_mut().0.fill(one),
            }
        }
    }

    /// Every value, row by row.
    pub fn values(&self) -> impl Iterator<Item = u32> {
        self.bytes.chunks_exact(self.format.bytes()).map(|bytes| self.format.load(bytes))
    }

    /// Puts `source` on this canvas with its corner at `corner`.
    pub fn blit(&mut self, source: &Self, corner: (i64, i64), blend: Blend) {
        self.blit_within(source, corner, blend, &Region::whole(self.size));
    }

    /// The same, but it touches nothing outside `within`.
    pub fn blit_within(&mut self, source: &Self, (x, y): (i64, i64), blend: Blend, within: &Region) {
        let Some(Region { columns, rows }) = Rect::at(x, y, source.size).clip(self.size).overlap(within)
        else {
            return;
        };
        let left = (columns.start as i64 - x) as usize;
        let source_columns = left..left + columns.len();
        let format = self.format;
        for row in rows {
            let from = source.row((row as i64 - y) as usize, &source_columns);
            blend.row(from, source.format, self.row_mut(row, &columns), format);
        }
    }

    /// Applies a patch.
    pub fn apply(&mut self, patch: &Patch) {
        self.blit(&patch.canvas, (patch.x, patch.y), patch.blend);
    }
}

/// One finished piece of drawing. It is made without a lock, and lands as one change.
#[derive(Clone, Debug)]
pub struct Patch {
    /// Its left edge.
    pub x: i64,
    /// Its top edge.
    pub y: i64,
    /// Its content.
    pub canvas: Canvas,
    /// How it meets what is there.
    pub blend: Blend,
}

impl Patch {
    /// Where it lands.
    pub fn rect(&self) -> Rect {
        Rect::at(self.x, self.y, self.canvas.size)
    }

    /// Puts `value` over a position, given in the target's coordinates, if the patch reaches there.
    pub fn plot(&mut self, x: i64, y: i64, value: u32) {
        let Rect { width, height, .. } = self.rect();
        if (0..width).contains(&(x - self.x)) && (0..height).contains(&(y - self.y)) {
            let place = self.canvas.place((x - self.x) as usize, (y - self.y) as usize);
            self.canvas.format.cover(&mut self.canvas.bytes[place], value);
        }
    }

    /// Sets the part of `rect`, given in the target's coordinates, that the patch reaches.
    pub fn fill(&mut self, rect: Rect, value: u32) {
        let region = Rect { x: rect.x - self.x, y: rect.y - self.y, ..rect }.clip(self.canvas.size);
        self.canvas.fill(&region, value);
    }
}
