//! A rectangle that is known to lie on a canvas or in a frame.

use std::ops::Range;

use super::{Rect, Size};

/// Some columns of some rows. Unlike a [`Rect`], it can be used to index.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Region {
    /// Its columns.
    pub columns: Range<usize>,
    /// Its rows.
    pub rows: Range<usize>,
}

impl Region {
    /// All of something that has `size`.
    #[inline]
    pub fn whole(size: Size) -> Self {
        Self { columns: 0..size.width, rows: 0..size.height }
    }

    /// Whether it holds nothing.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.columns.is_empty() || self.rows.is_empty()
    }

    /// Its width and height.
    #[inline]
    pub fn size(&self) -> Size {
        Size { width: self.columns.len(), height: self.rows.len() }
    }

    /// Width times height.
    #[inline]
    pub fn area(&self) -> usize {
        self.columns.len() * self.rows.len()
    }

    /// The same rectangle, `right` and `down` from where it is.
    pub fn moved(&self, right: i64, down: i64) -> Rect {
        Rect::at(self.columns.start as i64 + right, self.rows.start as i64 + down, self.size())
    }

    /// The smallest region that holds both. Neither may be empty.
    #[inline]
    pub fn around(&self, other: &Self) -> Self {
        let both = |a: &Range<usize>, b: &Range<usize>| a.start.min(b.start)..a.end.max(b.end);
        Self { columns: both(&self.columns, &other.columns), rows: both(&self.rows, &other.rows) }
    }

    /// The part that it shares with `other`, if there is one.
    #[inline]
    pub fn overlap(&self, other: &Self) -> Option<Self> {
        let shared = |a: &Range<usize>, b: &Range<usize>| a.start.max(b.start)..a.end.min(b.end);
        let part =
            Self { columns: shared(&self.columns, &other.columns), rows: shared(&self.rows, &other.rows) };
        (!part.is_empty()).then_some(part)
    }

    /// With columns and rows exchanged.
    #[inline]
    pub fn transposed(self) -> Self {
        Self { columns: self.rows, rows: self.columns }
    }

    /// Where it lies in memory that holds rows of `width`, one after another. Whole rows come as one span.
    pub fn spans(&self, width: usize) -> impl Iterator<Item = Range<usize>> + use<> {
        let first = self.rows.start * width + self.columns.start;
        let (count, length) = match self.size() {
            _ if self.is_empty() => (0, 0),
            size if size.width == width => (1, size.area()),
            size => (size.height, size.width),
        };
        (0..count).map(move |row| first + row * width..first + row * width + length)
    }
}
