//! Pixels or Unicode cells in memory, and the one operation that changes them.

pub mod color;
pub mod glyph_table;

use std::ops::Range;

use lcdd_base::keywords;

use color::Color;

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

    /// The columns and rows of it that lie on a canvas of `size`. Both are empty if either is.
    pub fn clip(self, size: Size) -> (Range<usize>, Range<usize>) {
        let span = |start: i64, length: i64, limit: usize| {
            start.clamp(0, limit as i64) as usize..(start + length).clamp(0, limit as i64) as usize
        };
        let (columns, rows) = (span(self.x, self.width, size.width), span(self.y, self.height, size.height));
        if columns.is_empty() || rows.is_empty() { (0..0, 0..0) } else { (columns, rows) }
    }
}

keywords! {
    /// How a canvas stores a pixel or a cell. All are little-endian.
    pub enum Format {
        /// One byte of brightness.
        Gray8 = "gray8",
        /// Five bits of red, six of green and five of blue.
        Rgb565 = "rgb565",
        /// Blue, green, red and an ignored byte.
        Xrgb8888 = "xrgb8888",
        /// Blue, green, red and opacity, not premultiplied.
        Argb8888 = "argb8888",
        /// One code point. On a layer, 0 is transparent.
        Utf32 = "utf32",
    }
}

impl Format {
    /// Bytes in a pixel or a cell.
    pub fn bytes(self) -> usize {
        match self {
            Self::Gray8 => 1,
            Self::Rgb565 => 2,
            Self::Xrgb8888 | Self::Argb8888 | Self::Utf32 => 4,
        }
    }

    /// The format of layers and patches that go on a canvas of this format.
    pub fn with_transparency(self) -> Self {
        if self == Self::Utf32 { self } else { Self::Argb8888 }
    }

    #[inline]
    fn load(self, bytes: &[u8]) -> u32 {
        let word = || u32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]);
        match self {
            Self::Gray8 => Color::gray(bytes[0]).0,
            Self::Rgb565 => Color::from_rgb565(u16::from_le_bytes([bytes[0], bytes[1]])).0,
            Self::Xrgb8888 => Color::opaque(word()).0,
            Self::Argb8888 | Self::Utf32 => word(),
        }
    }

    #[inline]
    fn store(self, bytes: &mut [u8], value: u32) {
        match self {
            Self::Gray8 => bytes[0] = Color(value).brightness(),
            Self::Rgb565 => bytes.copy_from_slice(&Color(value).to_rgb565().to_le_bytes()),
            Self::Xrgb8888 | Self::Argb8888 | Self::Utf32 => bytes.copy_from_slice(&value.to_le_bytes()),
        }
    }

    /// Puts `value` on top of what `bytes` holds.
    #[inline]
    fn cover(self, bytes: &mut [u8], value: u32) {
        match (self, Color(value).alpha()) {
            (Self::Utf32, _) if value == 0 => {}
            (Self::Utf32, _) | (_, 255) => self.store(bytes, value),
            (_, 0) => {}
            _ => self.store(bytes, Color(value).over(Color(self.load(bytes))).0),
        }
    }
}

/// How a patch meets what is beneath it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blend {
    /// What is beneath shows through where the patch is transparent.
    Over,
    /// The patch takes its place, transparency included.
    Replace,
}

/// Rows of pixels or cells, top to bottom, without padding. A value is a [`Color`] or a code point.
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

    fn place(&self, x: usize, y: usize) -> Range<usize> {
        let start = (y * self.size.width + x) * self.format.bytes();
        start..start + self.format.bytes()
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

    /// Every value, row by row.
    pub fn values(&self) -> impl Iterator<Item = u32> {
        self.bytes.chunks_exact(self.format.bytes()).map(|bytes| self.format.load(bytes))
    }

    /// Puts `source` on this canvas with its corner at (`x`, `y`), touching only rows in `within`.
    pub fn blit(&mut self, source: &Self, (x, y): (i64, i64), blend: Blend, within: &Range<usize>) {
        let (columns, rows) = Rect::at(x, y, source.size).clip(self.size);
        let format = self.format;
        let own = self.format.bytes();
        let other = source.format.bytes();
        for row in rows.start.max(within.start)..rows.end.min(within.end) {
            let from = source.place((columns.start as i64 - x) as usize, (row as i64 - y) as usize).start;
            let from = &source.bytes[from..][..columns.len() * other];
            let to = self.place(columns.start, row).start;
            let to = &mut self.bytes[to..][..columns.len() * own];
            if blend == Blend::Replace && format == source.format {
                to.copy_from_slice(from);
                continue;
            }
            for (to, from) in to.chunks_exact_mut(own).zip(from.chunks_exact(other)) {
                match blend {
                    Blend::Over => format.cover(to, source.format.load(from)),
                    Blend::Replace => format.store(to, source.format.load(from)),
                }
            }
        }
    }

    /// Applies a patch.
    pub fn apply(&mut self, patch: &Patch) {
        self.blit(&patch.canvas, (patch.x, patch.y), patch.blend, &(0..self.size.height));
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
        let (columns, rows) = Rect { x: rect.x - self.x, y: rect.y - self.y, ..rect }.clip(self.canvas.size);
        for y in rows {
            columns.clone().for_each(|x| self.canvas.set(x, y, value));
        }
    }
}

/// The smallest range of rows that holds both.
pub fn union(a: Range<usize>, b: Range<usize>) -> Range<usize> {
    match (a.is_empty(), b.is_empty()) {
        (true, _) => b,
        (_, true) => a,
        _ => a.start.min(b.start)..a.end.max(b.end),
    }
}
