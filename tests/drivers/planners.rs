//! The planners against exhaustive search.

use std::collections::BTreeMap;

use fastrand::Rng;
use lcdd::panel::plan::{Line, Window, WindowPlanner};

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
