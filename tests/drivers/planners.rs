//! The planners against exhaustive search.

use std::collections::BTreeMap;

use fastrand::Rng;
use lcdd_draw::canvas::{Damage, Size};
use lcdd_panel::plan::{FramePlanner, Line, Raster, Window, WindowPlanner};

/// The least cost of covering all of `count` items with `pieces`, each a set of items and its cost.
fn cheapest_cover(count: usize, pieces: &BTreeMap<usize, usize>) -> usize {
    let mut best = vec![0; 1 << count];
    for set in 1..best.len() {
        let covering = pieces.iter().filter(|&(&piece, _)| piece >> set.trailing_zeros() & 1 == 1);
        best[set] = covering.map(|(piece, cost)| cost + best[set & !piece]).min().unwrap();
    }
    best[best.len() - 1]
}

#[test]
fn runs_are_the_cheapest_there_are() {
    let mut random = Rng::with_seed(1);
    for _ in 0..3000 {
        let line =
            Line { length: random.usize(1..=12), is_ring: random.bool(), longest_gap: random.usize(..4) };
        let (length, changed) = (line.length, random.u128(..1 << line.length) & random.u128(..));
        let counter = random.bool().then(|| random.usize(..length));
        // Writing a set of positions costs one each, and a move before every run but one that starts at the counter.
        let cost_of = |written: u128| {
            let has = |at: usize| written >> at & 1 == 1;
            let follows = |at: usize| if at == 0 { line.is_ring && has(length - 1) } else { has(at - 1) };
            let moves = (0..length).filter(|&at| has(at) && !follows(at) && counter != Some(at)).count();
            let is_whole_ring = (0..length).all(follows) && counter.is_none();
            written.count_ones() as usize + line.longest_gap * (moves + usize::from(is_whole_ring))
        };
        let best =
            (0..1 << length).filter(|written| written & changed == changed).map(cost_of).min().unwrap();
        let (mut cost, mut covered, mut at) = (0, 0, counter);
        for run in line.runs(|at| changed >> at & 1 == 1, counter) {
            assert!(line.is_ring || run.start + run.count <= length);
            cost += run.count + if at == Some(run.start) { 0 } else { line.longest_gap };
            covered = (run.start..run.start + run.count).fold(covered, |all, at| all | 1 << (at % length));
            at = Some(run.start + run.count).map(|end| if line.is_ring { end % length } else { end });
        }
        assert_eq!((cost, covered & changed), (best, changed), "{line:?} {changed:b} from {counter:?}");
    }
}

fn best_windows(cells: &[(usize, usize)], overhead: usize) -> usize {
    let spans = |values: Vec<usize>| -> Vec<(usize, usize)> {
        values
            .iter()
            .flat_map(|&from| values.iter().filter(move |&&to| to >= from).map(move |&to| (from, to)))
            .collect()
    };
    let mut pieces = BTreeMap::new();
    for (left, right) in spans(cells.iter().map(|cell| cell.0).collect()) {
        for (top, bottom) in spans(cells.iter().map(|cell| cell.1).collect()) {
            let inside =
                |&(x, y): &(usize, usize)| (left..=right).contains(&x) && (top..=bottom).contains(&y);
            let piece = cells.iter().rev().fold(0, |set, cell| set << 1 | usize::from(inside(cell)));
            let cost = overhead + (right - left + 1) * (bottom - top + 1);
            pieces.entry(piece).and_modify(|known: &mut usize| *known = cost.min(*known)).or_insert(cost);
        }
    }
    cheapest_cover(cells.len(), &pieces)
}

/// What the planner's windows cost, once they are seen to cover `cells`.
fn planned(planner: &mut WindowPlanner, cells: &[(usize, usize)], overhead: usize) -> usize {
    let mut rows = [0; 64];
    cells.iter().for_each(|&(x, y)| rows[y] |= 1 << x);
    let plan: &[Window] = planner.plan(&rows, overhead);
    for window in plan {
        assert!(window.columns.end <= 80 && window.rows.end <= 64);
        window.rows.clone().for_each(|y| window.columns.clone().for_each(|x| rows[y] &= !(1 << x)));
    }
    assert_eq!(rows, [0; 64], "{cells:?} is not covered by {plan:?}");
    plan.iter().map(|window| overhead + window.area()).sum()
}

#[test]
fn windows_are_within_a_tenth_of_the_best() {
    let (mut random, mut planner) = (Rng::with_seed(2), WindowPlanner::default());
    for _ in 0..1500 {
        let (side, overhead) =
            (random.choice([5, 8, 12, 20, 64]).unwrap(), random.choice([11, 11, 41, 41, 20]).unwrap());
        let mut cells: Vec<_> =
            (0..random.usize(1..=13)).map(|_| (random.usize(..side), random.usize(..side))).collect();
        cells.sort_unstable();
        cells.dedup();
        let (cost, best) = (planned(&mut planner, &cells, overhead), best_windows(&cells, overhead));
        assert!(best <= cost && 10 * cost <= 11 * best, "{cost} against {best} for {cells:?} at {overhead}");
    }
}

#[test]
fn windows_never_cost_more_than_a_full_frame() {
    let (mut random, mut planner) = (Rng::with_seed(3), WindowPlanner::default());
    for _ in 0..200 {
        let (density, overhead) = (random.f64().powi(3), random.usize(1..60));
        let cells: Vec<_> =
            (0..80 * 64).filter(|_| random.f64() < density).map(|at| (at % 80, at / 80)).collect();
        assert!(planned(&mut planner, &cells, overhead) <= overhead + 80 * 64);
    }
}

#[test]
fn a_still_part_of_a_video_is_not_sent() {
    let mut random = Rng::with_seed(4);
    let is_still = |&(x, y): &(usize, usize)| (20..40).contains(&x) && (20..40).contains(&y);
    let all = (0..80 * 64).map(|at| (at % 80, at / 80));
    let cells: Vec<_> = all.filter(|cell| !is_still(cell) && random.u8(..10) > 0).collect();
    assert!(planned(&mut WindowPlanner::default(), &cells, 11) <= 80 * 64 - 20 * 20 + 4 * 11);
}

fn everything(raster: Raster) -> Damage {
    Damage::whole(Size { width: raster.columns * raster.unit, height: raster.rows })
}

/// Changes a few patches of a frame, from single bytes to all of it, and from sparse to solid.
fn scribbled(raster: Raster, held: &[u8], random: &mut Rng) -> Vec<u8> {
    let mut wanted = held.to_vec();
    for _ in 0..random.usize(..12) {
        let largest = random.choice([1, 1, 1, 4, 4, 20, 20, 60, 1000]).unwrap();
        let mut side = |length: usize| {
            let start = random.usize(..length);
            start.saturating_sub(random.usize(..largest))..length.min(start + random.usize(1..=largest))
        };
        let patch = Window { columns: side(raster.columns), rows: side(raster.rows) };
        let step = random.choice([1, 1, 2, 7, 101]).unwrap();
        for span in patch.rows.map(|row| raster.span(row, &patch.columns)) {
            span.skip(random.usize(..raster.unit)).step_by(step).for_each(|at| wanted[at] = !held[at]);
        }
    }
    wanted
}

#[test]
fn a_frame_of_any_size_and_depth_gets_tight_windows_that_cover_its_changes() {
    let mut random = Rng::with_seed(5);
    let mut planner = FramePlanner::default();
    for _ in 0..300 {
        let mut side = || {
            let usual = random.choice([1, 32, 33, 128, 129, 240, 480]).unwrap();
            if random.bool() { usual } else { random.usize(1..=usual) }
        };
        let raster = Raster { columns: side(), rows: side(), unit: random.usize(1..=4) };
        let overhead = random.choice([0, 11, 41, 335, 2000]).unwrap();
        let mut held = vec![0; raster.columns * raster.rows * raster.unit];
        random.fill(&mut held);
        let wanted = scribbled(raster, &held, &mut random);
        let plan = planner.plan(raster, &held, &wanted, &everything(raster), overhead);
        let mut written = held.clone();
        for Window { columns, rows } in plan.iter().cloned() {
            assert!(columns.end <= raster.columns && rows.end <= raster.rows, "{raster:?}: {plan:?}");
            let differs =
                |row, columns: &_| held[raster.span(row, columns)] != wanted[raster.span(row, columns)];
            let column_differs = |column| rows.clone().any(|row| differs(row, &(column..column + 1)));
            assert!(differs(rows.start, &columns) && differs(rows.end - 1, &columns), "{raster:?}: {plan:?}");
            assert!(column_differs(columns.start) && column_differs(columns.end - 1), "{raster:?}: {plan:?}");
            for span in rows.map(|row| raster.span(row, &columns)) {
                written[span.clone()].copy_from_slice(&wanted[span]);
            }
        }
        assert!(written == wanted, "{raster:?} is not covered by {plan:?}");
        let cost: usize = plan.iter().map(|window| overhead + window.area() * raster.unit).sum();
        assert!(cost <= overhead + held.len(), "{raster:?} at {overhead}: {plan:?}");
    }
}

#[test]
fn opposite_corners_of_a_large_frame_are_two_pixels() {
    let raster = Raster { columns: 800, rows: 480, unit: 3 };
    let held = vec![0; 800 * 480 * 3];
    let mut wanted = held.clone();
    wanted[2] = 1;
    wanted[held.len() - 2] = 1;
    let mut planner = FramePlanner::default();
    assert_eq!(
        planner
            .plan(raster, &held, &wanted, &everything(raster), 335)
            .iter()
            .map(Window::area)
            .collect::<Vec<_>>(),
        [1, 1]
    );
}
