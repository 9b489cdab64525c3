//! What a bar, a gauge or a graph shows at present.

use std::ops::RangeInclusive;

use lcdd_values::without_noise;

use crate::bounds::Range;
use crate::cell::Cell;
use crate::facts::Facts;
use crate::graph::{Graph, GraphStyle};
use crate::history::{HISTORY, History};
use crate::template::{DASHES, Samples, Scope};

/// Of a list that a graph draws.
const MOST_SAMPLES: usize = 4096;

/// The samples of a graph, and their range.
#[derive(Clone, Default)]
pub struct Curve {
    /// Without one, nothing is drawn.
    pub range: Option<Range>,
    /// None if the graph draws its history.
    pub list: Option<Vec<Option<f64>>>,
}

/// A value or a list within its range.
pub struct Reading {
    pub value: Option<f64>,
    pub curve: Curve,
}

fn extremes(samples: impl Iterator<Item = f64> + Clone) -> Option<RangeInclusive<f64>> {
    Some(samples.clone().reduce(f64::min)?..=samples.reduce(f64::max)?)
}

impl Reading {
    /// Of a bar or a gauge. With `auto`, its range holds all that it has `seen`.
    pub fn of_bar(
        bar: &Graph,
        scope: Scope<'_>,
        seen: &mut Option<RangeInclusive<f64>>,
    ) -> Result<Self, String> {
        let value = bar.expression.number(scope)?;
        *seen = extremes(seen.iter().flat_map(|seen| [*seen.start(), *seen.end()]).chain(value));
        Ok(Self { value, curve: Curve { range: bar.bounds.range(scope, seen.clone())?, list: None } })
    }

    pub fn of_graph(cell: &Cell, graph: &Graph, scope: Scope<'_>) -> Result<Self, String> {
        let (value, list) = match graph.expression.samples(scope, MOST_SAMPLES)? {
            Samples::List(list) => (None, Some(list)),
            Samples::One(Some(_)) if cell.graphs_an_item => {
                return Err("the item of a list has no history; give the graph a list".to_owned());
            }
            Samples::One(value) => (value, None),
        };
        let shown = match &list {
            _ if !graph.bounds.is_auto() => None,
            Some(list) => extremes(list.iter().flatten().copied()),
            None => scope.facts.history.get(graph.key()).and_then(History::range),
        };
        Ok(Self { value, curve: Curve { range: graph.bounds.range(scope, shown)?, list } })
    }

    /// How full a bar is, from 0 to 1.
    pub fn fraction(&self) -> f32 {
        self.value.zip(self.curve.range).map_or(0.0, |(value, range)| range.fraction(value))
    }

    /// The value as a percentage, or in any other range with three digits of the range's ends. A list has none.
    pub fn figure(&self, graph: &Graph) -> String {
        let Some(value) = self.value else {
            return if self.curve.list.is_some() { "" } else { DASHES }.to_owned();
        };
        let fixed = graph.bounds.fixed();
        let unit = if fixed == Some(Range::PERCENT) { "%" } else { "" };
        // A range that follows the value may be narrow, which says nothing of how exact the value is.
        let reach = fixed.map_or(if value.abs() < 1.0 { 1.0 } else { value.abs().max(10.0) }, |range| {
            range.max - range.min
        });
        let decimals = usize::from(reach < 100.0 && value.fract() != 0.0) * if reach < 10.0 { 2 } else { 1 };
        let scale = 10_f64.powi(decimals as i32);
        format!("{:.decimals$}{unit}", ((value * scale).round() / scale).clamp(-1e15, 1e15) + 0.0)
    }
}

/// An end of a graph's range, in few characters.
pub fn scale_figure(value: f64) -> String {
    let (factor, prefix) = match value.abs() {
        1e15.. => return format!("{value:.0e}"),
        1e12.. => (1e12, "T"),
        1e9.. => (1e9, "G"),
        1e6.. => (1e6, "M"),
        1e4.. => (1e3, "k"),
        _ => (1.0, ""),
    };
    format!("{}{prefix}", without_noise((value / factor * 1000.0).round() / 1000.0))
}

/// `samples` in `count` columns: the mean of several, or on a line between two.
fn resampled(samples: &[Option<f64>], count: usize, style: GraphStyle) -> Vec<Option<f64>> {
    let length = samples.len();
    let column = |column: usize| {
        if count > length && style == GraphStyle::Line {
            let place = (column * length.checked_sub(1)?) as f64 / (count - 1).max(1) as f64;
            let before = samples[place as usize]?;
            let after = if place.fract() == 0.0 { before } else { samples[place as usize + 1]? };
            return Some(before * (1.0 - place.fract()) + after * place.fract());
        }
        let first = column * length / count;
        let own = samples.get(first..((column + 1) * length / count).max(first + 1))?.iter().flatten();
        let known = own.clone().count() as f64;
        own.map(|sample| sample / known).reduce(|sum, part| sum + part)
    };
    (0..count).map(column).collect()
}

/// The last `shown` samples of a history as a level for each of `columns`, the newest at the right.
fn last_levels(history: &History, range: Range, columns: usize, shown: usize) -> Vec<Option<f32>> {
    let level = |age: usize| Some(range.fraction(history.sample(age)?));
    let ages_in_a_column = (shown - 1) as f32 / (columns.max(2) - 1) as f32;
    let column = |from_right: usize| {
        let age = from_right as f32 * ages_in_a_column;
        let newer = level(age as usize)?;
        Some(newer + (level(age as usize + 1).unwrap_or(newer) - newer) * age.fract())
    };
    (0..columns).rev().map(column).collect()
}

/// Which samples of a history without a span a graph shows.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    All,
    OneInEachColumn,
}

impl Curve {
    /// For each of `columns` a level from 0 to 1, or a gap.
    pub fn levels(&self, graph: &Graph, facts: &Facts, columns: usize, reach: Reach) -> Vec<Option<f32>> {
        let Some(range) = self.range else { return vec![None; columns] };
        let samples = match (&self.list, facts.history.get(graph.key())) {
            (Some(list), _) => resampled(list, columns, graph.style),
            (None, None) => vec![None; columns],
            (None, Some(history)) if graph.span().is_some() => history.columns(columns),
            (None, Some(history)) => {
                return last_levels(
                    history,
                    range,
                    columns,
                    if reach == Reach::All { HISTORY } else { columns },
                );
            }
        };
        samples.into_iter().map(|sample| Some(range.fraction(sample?))).collect()
    }
}
