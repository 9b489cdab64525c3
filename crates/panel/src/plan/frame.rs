//! Windows for a frame of any size and depth.
//!
//! The changed part of a large frame is cut into tiles, the tiles are planned, and each window is
//! then drawn tight around the changes inside it.

use std::ops::Range;

use super::windows::{SIDE, Window, WindowPlanner};

/// Planning takes time with the square of the side, and tightening recovers what coarse tiles lose.
const TILES_A_SIDE: usize = 32;
/// So many bytes are compared in a few instructions, with no call.
const BLOCK: usize = 16;

/// How a frame's bytes are arranged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Raster {
    /// Units in a row.
    pub columns: usize,
    /// Rows.
    pub rows: usize,
    /// The bytes of the smallest piece that can be addressed.
    pub unit: usize,
}

impl Raster {
    /// All of it.
    pub fn whole(self) -> Window {
        Window { columns: 0..self.columns, rows: 0..self.rows }
    }

    /// Where some columns of a row lie in the frame.
    pub fn span(self, row: usize, columns: &Range<usize>) -> Range<usize> {
        (row * self.columns + columns.start) * self.unit..(row * self.columns + columns.end) * self.unit
    }
}

/// What a panel holds, and what it is to hold.
#[derive(Clone, Copy)]
struct Difference<'a> {
    raster: Raster,
    held: &'a [u8],
    wanted: &'a [u8],
}

/// Where two slices of one length first differ.
fn first_difference(held: &[u8], wanted: &[u8]) -> Option<usize> {
    let blocks = held.as_chunks::<BLOCK>().0.iter().zip(wanted.as_chunks::<BLOCK>().0);
    let same = BLOCK * blocks.take_while(|(held, wanted)| held == wanted).count();
    held[same..].iter().zip(&wanted[same..]).position(|(held, wanted)| held != wanted).map(|at| same + at)
}

/// Where they last differ.
fn last_difference(held: &[u8], wanted: &[u8]) -> Option<usize> {
    let blocks = held.as_rchunks::<BLOCK>().1.iter().zip(wanted.as_rchunks::<BLOCK>().1);
    let end = held.len() - BLOCK * blocks.rev().take_while(|(held, wanted)| held == wanted).count();
    held[..end].iter().zip(&wanted[..end]).rposition(|(held, wanted)| held != wanted)
}

impl Difference<'_> {
    fn differs(self, row: usize, columns: &Range<usize>) -> bool {
        let span = self.raster.span(row, columns);
        self.held[span.clone()] != self.wanted[span]
    }

    /// The changed one of `columns` that `search` finds.
    fn find(
        self,
        row: usize,
        columns: Range<usize>,
        search: impl Fn(&[u8], &[u8]) -> Option<usize>,
    ) -> Option<usize> {
        let span = self.raster.span(row, &columns);
        search(&self.held[span.clone()], &self.wanted[span]).map(|at| columns.start + at / self.raster.unit)
    }

    /// The smallest window around the changes within `region`.
    fn bounds(self, region: &Window) -> Option<Window> {
        let mut changed_rows = region.rows.clone().filter(|&row| self.differs(row, &region.columns));
        let top = changed_rows.next()?;
        let rows = top..changed_rows.next_back().unwrap_or(top) + 1;
        let Range { start, end } = region.columns;
        let mut left = end;
        let mut right = start;
        for row in rows.clone() {
            left = self.find(row, start..left, first_difference).unwrap_or(left);
            right = self.find(row, right..end, last_difference).map_or(right, |column| column + 1);
        }
        Some(Window { columns: left..right, rows })
    }
}

/// Equal tiles over a window. Those at its right and bottom edges may be smaller.
struct Tiles {
    region: Window,
    width: usize,
    height: usize,
}

impl Tiles {
    fn over(region: Window, unit: usize) -> Self {
        let is_small = unit == 1 && region.columns.len().max(region.rows.len()) <= SIDE;
        let most = if is_small { SIDE } else { TILES_A_SIDE };
        Self { width: region.columns.len().div_ceil(most), height: region.rows.len().div_ceil(most), region }
    }

    /// The units that a window of tiles covers.
    fn cover(&self, tiles: &Window) -> Window {
        let scaled = |range: &Range<usize>, within: &Range<usize>, side: usize| {
            within.start + range.start * side..within.end.min(within.start + range.end * side)
        };
        Window {
            columns: scaled(&tiles.columns, &self.region.columns, self.width),
            rows: scaled(&tiles.rows, &self.region.rows, self.height),
        }
    }

    /// A bit for each changed tile in one row of tiles.
    fn changed(&self, difference: Difference<'_>, tile_row: usize) -> u128 {
        let across = self.region.columns.len().div_ceil(self.width);
        let band = self.cover(&Window { columns: 0..across, rows: tile_row..tile_row + 1 });
        let mut mask = 0_u128;
        for row in band.rows.filter(|&row| difference.differs(row, &band.columns)) {
            let mut tile = mask.trailing_ones() as usize;
            while tile < across {
                let rest = band.columns.start + tile * self.width..band.columns.end;
                let first_byte = difference.raster.span(row, &rest).start;
                // In a video the very first byte differs, which spares the search.
                if difference.held[first_byte] == difference.wanted[first_byte] {
                    let Some(column) = difference.find(row, rest, first_difference) else { break };
                    tile = (column - band.columns.start) / self.width;
                }
                mask |= 1 << tile;
                tile += (mask >> tile).trailing_ones() as usize;
            }
            if mask.count_ones() as usize == across {
                break;
            }
        }
        mask
    }
}

/// Plans whole frames, and keeps its buffers from one to the next.
#[derive(Default)]
pub struct FramePlanner {
    masks: Vec<u128>,
    tiles: WindowPlanner,
    plan: Vec<Window>,
}

impl FramePlanner {
    /// Windows that cover all that differs, when opening one costs as much as `overhead` bytes.
    pub fn plan(&mut self, raster: Raster, held: &[u8], wanted: &[u8], overhead: usize) -> &[Window] {
        let difference = Difference { raster, held, wanted };
        self.plan.clear();
        let Some(bounds) = difference.bounds(&raster.whole()) else { return &self.plan };
        let tiles = Tiles::over(bounds, raster.unit);
        let tile_rows = 0..tiles.region.rows.len().div_ceil(tiles.height);
        self.masks.clear();
        self.masks.extend(tile_rows.map(|row| tiles.changed(difference, row)));
        let coarse =
            self.tiles.plan(&self.masks, overhead.div_ceil(tiles.width * tiles.height * raster.unit));
        self.plan.extend(coarse.iter().filter_map(|window| difference.bounds(&tiles.cover(window))));
        &self.plan
    }
}
