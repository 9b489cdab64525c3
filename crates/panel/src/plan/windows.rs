//! Plans for memory that is written through a rectangular window.
//!
//! Finding the cheapest set of rectangles is hard in general. A few changes are grouped exactly.
//! More are cut into the best bands, each band into spans, and each span again the other way.

use std::ops::Range;

use lcdd_draw::canvas::Region;

/// The most rows or columns of a mask. A larger frame is planned in tiles.
pub(super) const SIDE: usize = 128;
/// Up to this many changed bytes, every grouping is tried: 3^n steps.
const EXACT_LIMIT: usize = 8;
/// How often a piece is cut again. Further rounds almost never find anything.
const DEPTH: usize = 3;
/// Joining is quadratic, and matters little among many windows.
const JOIN_LIMIT: usize = 48;

/// A rectangle of the units in which a chip is addressed.
pub type Window = Region;

/// The positions of the set bits, as ranges, joined across gaps of up to `longest_gap`.
fn spans(mut bits: u128, longest_gap: usize) -> impl Iterator<Item = Range<usize>> {
    std::iter::from_fn(move || {
        let start = bits.trailing_zeros() as usize;
        let mut end = start;
        while bits != 0 && bits.trailing_zeros() as usize - end <= longest_gap {
            // Adding the lowest bit carries through its run of ones.
            let carried = bits.wrapping_add(bits & bits.wrapping_neg());
            end = carried.trailing_zeros() as usize;
            bits &= carried;
        }
        (end > start).then_some(start..end)
    })
}

fn mask(range: &Range<usize>) -> u128 {
    u128::MAX >> (SIDE - range.len()) << range.start
}

/// The changed bytes, as a bit mask for each row and again for each column.
#[derive(Clone, Copy)]
struct Changes<'a> {
    rows: &'a [u128],
    columns: &'a [u128],
    is_transposed: bool,
}

impl Changes<'_> {
    fn transposed(self) -> Self {
        Self { rows: self.columns, columns: self.rows, is_transposed: !self.is_transposed }
    }

    /// Covers the changes inside `region` with windows.
    fn cut(self, region: &Window, overhead: usize, depth: usize, plan: &mut Vec<Window>) {
        let inside = mask(&region.columns);
        let row = |y: usize| self.rows[y] & inside;
        let top = region.rows.start;
        // For the rows above each index: the least cost, and where the last band starts.
        let mut best = [(0, 0); SIDE + 1];
        for end in top + 1..=region.rows.end {
            best[end] = (best[end - 1].0, end - 1);
            if row(end - 1) == 0 {
                continue;
            }

            let mut band = 0;
            let mut least = (usize::MAX, 0);
            // The spans of the band, and their width, change only with its columns or its longest gap.
            let mut count = 0;
            let mut width = 0;
            let mut longest_gap = overhead;
            for start in (top..end).rev().filter(|&start| row(start) != 0) {
                let height = end - start;
                if row(start) & !band != 0 || longest_gap * height > overhead {
                    (band, longest_gap) = (band | row(start), overhead / height);
                    (count, width) = spans(band, longest_gap)
                        .fold((0, 0), |(count, width), span| (count + 1, width + span.len()));
                }
                least = least.min((best[start].0 + count * overhead + width * height, start));
            }
            best[end] = least;
        }
        let mut end = region.rows.end;
        while end > top {
            let rows = best[end].1..end;
            end = rows.start;
            for columns in spans(rows.clone().fold(0, |band, y| band | row(y)), overhead / rows.len()) {
                let piece = Window { columns, rows: rows.clone() };
                let changed: u32 =
                    rows.clone().map(|y| (self.rows[y] & mask(&piece.columns)).count_ones()).sum();
                // The other way round made this region, so there is no use in going back to it whole.
                let is_new = piece != *region || depth == DEPTH;
                if depth > 0 && is_new && changed as usize != piece.area() {
                    self.transposed().cut(&piece.transposed(), overhead, depth - 1, plan);
                } else {
                    plan.push(if self.is_transposed { piece.transposed() } else { piece });
                }
            }
        }
    }
}

fn join(plan: &mut Vec<Window>, overhead: usize) {
    while plan.len() <= JOIN_LIMIT {
        let pairs = (0..plan.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
        let saving = |(first, second): (usize, usize)| {
            let apart = overhead + plan[first].area() + plan[second].area();
            Some((apart.checked_sub(plan[first].around(&plan[second]).area())?, first, second))
        };
        let Some((_, first, second)) = pairs.filter_map(saving).max() else { return };
        let removed = plan.swap_remove(second);
        plan[first] = plan[first].around(&removed);
    }
}

/// The cheapest of all ways to group `cells`, which are at most [`EXACT_LIMIT`].
fn group_exactly(cells: &[Window], overhead: usize, plan: &mut Vec<Window>) {
    let bounds = |group: usize| {
        let members = cells.iter().enumerate().filter(|(index, _)| group >> index & 1 == 1);
        members.fold(cells[group.trailing_zeros() as usize].clone(), |all, (_, cell)| all.around(cell))
    };
    let everything = (1_usize << cells.len()) - 1;
    let mut areas = [0; 1 << EXACT_LIMIT];
    // For each set of cells: the least cost, and one group of the grouping that has it.
    let mut best = [(0, 0); 1 << EXACT_LIMIT];
    for set in 1..=everything {
        areas[set] = bounds(set).area();
        let subsets =
            std::iter::successors(Some(set), |group| Some((group - 1) & set).filter(|&group| group != 0));
        best[set] = subsets
            .map(|group| (best[set ^ group].0 + overhead + areas[group], group))
            .min()
            .unwrap_or_default();
    }
    let mut rest = everything;
    while rest != 0 {
        plan.push(bounds(best[rest].1));
        rest ^= best[rest].1;
    }
}

/// Plans windows, and keeps its buffers from frame to frame.
#[derive(Default)]
pub struct WindowPlanner {
    plans: [Vec<Window>; 2],
}

impl WindowPlanner {
    /// Windows that cover the set bits of `rows`, when opening one costs as much as `overhead` bytes.
    pub fn plan(&mut self, rows: &[u128], overhead: usize) -> &[Window] {
        let [across, down] = &mut self.plans;
        across.clear();
        down.clear();
        let extent = |bits: u128| spans(bits, SIDE).next();
        let changed_rows = rows.iter().rev().fold(0, |all, &row| all << 1 | u128::from(row != 0));
        let (Some(columns), Some(changed_rows)) =
            (extent(rows.iter().fold(0, |all, row| all | row)), extent(changed_rows))
        else {
            return across;
        };
        let bounds = Window { columns, rows: changed_rows };
        let changed = rows.iter().map(|row| row.count_ones() as usize).sum::<usize>();
        if bounds.area() - changed <= overhead {
            across.push(bounds);
            return across;
        }
        let cells =
            || rows.iter().enumerate().flat_map(|(y, &row)| spans(row, 0).flatten().map(move |x| (x, y)));
        if changed <= EXACT_LIMIT {
            down.extend(cells().map(|(x, y)| Window { columns: x..x + 1, rows: y..y + 1 }));
            group_exactly(down, overhead, across);
            return across;
        }
        let mut columns = [0_u128; SIDE];
        for (x, y) in cells() {
            columns[x] |= 1 << y;
        }
        let changes = Changes { rows, columns: &columns, is_transposed: false };
        changes.cut(&bounds, overhead, DEPTH, across);
        changes.transposed().cut(&bounds.transposed(), overhead, DEPTH, down);
        join(across, overhead);
        join(down, overhead);
        let cost = |plan: &[Window]| plan.iter().map(|window| overhead + window.area()).sum::<usize>();
        if cost(down) < cost(across) { down } else { across }
    }
}
