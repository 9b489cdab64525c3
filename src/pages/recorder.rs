//! Records the graphs of one display, and hands those that have a span over to be stored.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::time::{Duration, Instant};

use lcdd_pages::{Facts, Graph, History};
use lcdd_values::clock::Moment;

use crate::values::{SAVING_PERIOD, Values};

/// A sample that is later than this follows a time in which nobody watched the value.
const LATEST: Duration = Duration::from_secs(5);

/// The last sample of a graph.
struct Recorded {
    tick: u64,
    next_due: Instant,
}

impl Recorded {
    fn is_overdue(&self, now: Moment) -> bool {
        self.next_due + LATEST < now.instant
    }
}

pub(super) struct Recorder {
    values: Arc<Values>,
    /// By the keys of the graphs.
    recorded: BTreeMap<String, Recorded>,
}

impl Recorder {
    pub fn new(values: Arc<Values>) -> Self {
        Self { values, recorded: BTreeMap::new() }
    }

    /// Seconds between two samples of `graph`.
    pub fn period(&self, graph: &Graph) -> u64 {
        let needs = graph.needs();
        let periods = needs.names.iter().map(|name| self.values.period(name));
        let Some(span) = graph.span() else {
            return periods.map(|period| period.unwrap_or(1)).min().unwrap_or(1);
        };
        let quickest = if needs.clock.is_some() { Some(1) } else { periods.flatten().min() };
        span.sampling_period(quickest).min(SAVING_PERIOD)
    }

    /// Adds the present value of `graph` to its history in `facts`.
    pub fn record(&mut self, graph: &Graph, facts: &mut Facts, now: Moment) {
        let (key, period) = (graph.key(), self.period(graph));
        let present = Recorded { tick: now.tick(period), next_due: now.next_tick(period) };
        let last = self.recorded.insert(key.to_owned(), present);
        let is_same_tick = last.as_ref().is_some_and(|last| last.tick == now.tick(period));
        if let Some(history) = facts.history.get_mut(key) {
            if is_same_tick {
                // A file's reading comes after the tick that asks for it.
                history.drop_newest();
            }
            if last.is_none_or(|last| last.is_overdue(now)) {
                history.interrupt();
            }
        } else if graph.span().is_some() {
            let stored = self.values.histories.lock().recall(key, now);
            let stored = stored.filter(|stored| stored.span() == graph.span());
            facts.history.insert(key.to_owned(), stored.unwrap_or_else(|| History::new(graph.span())));
        }
        facts.record(graph);
        if graph.span().is_some() && !is_same_tick {
            self.values.histories.lock().keep(key, &facts.history[key], now);
        }
    }

    /// Ends the history of each graph but those that are `kept`.
    pub fn keep_only(&mut self, kept: &BTreeSet<&str>, facts: &mut Facts, now: Moment) {
        for (key, mut history) in facts.history.extract_if(.., |key, _| !kept.contains(key.as_str())) {
            let is_current = self.recorded.remove(&key).is_some_and(|last| !last.is_overdue(now));
            if is_current && history.span().is_some() {
                history.record(None, now.timestamp(), now.instant);
                self.values.histories.lock().keep(&key, &history, now);
            }
        }
    }
}
