//! Windows for a frame of any size and depth.
//!
//! The changed part of a large frame is cut into tiles, the tiles are planned, and each window is
//! then drawn tight around the changes inside it. Only the frame's damage is compared.

use std::ops::Range;

use lcdd_draw::canvas::Damage;
use lcdd_draw::canvas::compare::{first_difference, last_difference};

use super::windows::{SIDE, Window, WindowPlanner};

/// Planning takes time with the square of the side, and tightening recovers what coarse tiles lose.
const TILES_A_SIDE: usize = 32;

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

    /// Where `window` lies in the frame. Whole rows come as one span.
    pub fn spans(self, window: &Window) -> impl Iterator<Item = Range<usize>> + use<> {
        window.spans(self.columns).map(move |units| units.start * self.unit..units.end * self.unit)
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
    /// Outside these the two are equal.
    suspects: &'a [Window],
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

    /// The parts of `region` that may hold changes.
    fn suspects_in(self, region: &Window) -> impl Iterator<Item = Window> {
        self.suspects.iter().filter_map(move |suspect| suspect.overlap(region))
    }

    /// The smallest window around the changes within `region`.
    fn bounds(self, region: &Window) -> Option<Window> {
        self.suspects_in(region).filter_map(|part| self.search(&part)).reduce(|all, one| all.around(&one))
    }

    /// The same, found by comparing all over `region`.
    fn search(self, region: &Window) -> Option<Window> {
        let mut changed_rows = region.rows.clone().filter(|&row| self.differs(row, &region.columns));
        let top = changed_rows.next()?;
        let rows = top..changed_rows.next_back().unwrap_or(top) + 1;
        let Range { start, end } = region.columns;
        let mut left = end;
        let mut right = start;
        for row in rows.clone() {
            left = self.find(row, start..left, first_difference).unwrap_or(left);
            right = self.find(row, right..end, last_difference).map_or(right, |column| column + 1);
            if (left..right) == region.columns {
                break;
            }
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

    /// A bit for each changed tile in one row of tiles. `flips` is only room to work in.
    fn changed(&self, difference: Difference<'_>, tile_row: usize, flips: &mut Vec<u8>) -> u128 {
        let Difference { raster, held, wanted, .. } = difference;
        let across = self.region.columns.len().div_ceil(self.width);
        let band = self.cover(&Window { columns: 0..across, rows: tile_row..tile_row + 1 });
        let tiles_with = |flips: &[u8]| {
            let tiles = flips.chunks(self.width * raster.unit).rev();
            tiles.fold(0, |mask, tile| mask << 1 | u128::from(tile.iter().any(|&bits| bits != 0)))
        };
        // For each byte across the band, the bits that differ in any of its rows.
        flips.clear();
        for Window { columns, rows } in difference.suspects_in(&band) {
            flips.resize(band.columns.len() * raster.unit, 0);
            let left = (columns.start - band.columns.start) * raster.unit;
            for row in rows {
                let span = raster.span(row, &columns);
                let pairs = held[span.clone()].iter().zip(&wanted[span]);
                for (bits, (held, wanted)) in flips[left..].iter_mut().zip(pairs) {
                    *bits |= held ^ wanted;
                }
                // In a video the first row has a change in every tile, which spares the others.
                if row == band.rows.start
                    && band.rows.len() > 1
                    && tiles_with(flips).count_ones() as usize == across
                {
                    return u128::MAX >> (SIDE - across);
                }
            }
        }
        tiles_with(flips)
    }
}

/// Plans frames, and keeps its buffers from one to the next.
#[derive(Default)]
pub struct FramePlanner {
    suspects: Vec<Window>,
    flips: Vec<u8>,
    masks: Vec<u128>,
    tiles: WindowPlanner,
    plan: Vec<Window>,
}

impl FramePlanner {
    /// Windows that cover all that differs, when opening one costs as much as `overhead` bytes.
    /// Only the bytes in `damage` may differ.
    pub fn plan(
        &mut self,
        raster: Raster,
        held: &[u8],
        wanted: &[u8],
        damage: &Damage,
        overhead: usize,
    ) -> &[Window] {
        self.suspects.clear();
        self.suspects.extend(damage.regions().iter().map(|bytes| Window {
            columns: bytes.columns.start / raster.unit..bytes.columns.end.div_ceil(raster.unit),
            rows: bytes.rows.clone(),
        }));
        let difference = Difference { raster, held, wanted, suspects: &self.suspects };
        self.plan.clear();
        let Some(bounds) = difference.bounds(&raster.whole()) else { return &self.plan };
        let tiles = Tiles::over(bounds, raster.unit);
        let tile_rows = 0..tiles.region.rows.len().div_ceil(tiles.height);
        self.masks.clear();
        self.masks.extend(tile_rows.map(|row| tiles.changed(difference, row, &mut self.flips)));
        let coarse =
            self.tiles.plan(&self.masks, overhead.div_ceil(tiles.width * tiles.height * raster.unit));
        self.plan.extend(coarse.iter().filter_map(|window| difference.bounds(&tiles.cover(window))));
        &self.plan
    }
}
