//! Fetches what one display's pages name, and works out when any of it next changes.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::time::Instant;

use jiff::tz::TimeZone;
use lcdd_base::keyword::Keyword;
use lcdd_pages::{Facts, Graph, History, Needs, Tick};
use lcdd_values::builtin::Builtin;
use lcdd_values::clock::Moment;

use crate::values::{Follower, Values};

/// Works in passes, in each of which a value is read at most once.
pub(super) struct Gatherer {
    values: Arc<Values>,
    follower: Arc<dyn Follower>,
    pub facts: Facts,
    pub now: Moment,
    /// The soonest that another pass is needed.
    pub deadline: Option<Instant>,
    fetched: BTreeSet<String>,
    /// For each graph, the tick of its last sample.
    recorded: BTreeMap<String, u64>,
}

impl Gatherer {
    pub fn new(values: Arc<Values>, follower: Arc<dyn Follower>) -> Self {
        values.add_follower(Arc::downgrade(&follower));
        let now = Moment::now();
        let facts = Facts::new(now.timestamp().to_zoned_datetime(TimeZone::UTC));
        Self {
            values,
            follower,
            facts,
            now,
            deadline: None,
            fetched: BTreeSet::new(),
            recorded: BTreeMap::new(),
        }
    }

    /// Starts a pass.
    pub fn begin(&mut self) {
        // Before the clock is read, so that no jump is missed.
        self.follower.follow(Builtin::Now.name());
        self.now = Moment::now();
        self.facts.instant = self.now.instant;
        self.deadline = None;
        self.fetched.clear();
        self.facts.now = self.now.timestamp().to_zoned_datetime(self.zone());
    }

    pub fn zone(&self) -> TimeZone {
        self.values.time_zone(self.now)
    }

    /// Asks for a pass no later than `time`.
    pub fn wake_by(&mut self, time: Option<Instant>) {
        self.deadline = self.deadline.into_iter().chain(time).min();
    }

    /// Brings the facts that are needed up to date, and asks for a pass when they change.
    pub fn gather(&mut self, needs: &Needs) {
        self.wake_by(needs.clock.map(|tick| self.now.next_tick(if tick == Tick::Second { 1 } else { 60 })));
        for name in &needs.names {
            if !self.fetched.insert(name.clone()) {
                continue;
            }
            self.follower.follow(name);
            let reading = self.values.read(name, self.now);
            self.wake_by(reading.until);
            match reading.value {
                Some(value) => self.facts.values.insert(name.clone(), value),
                None => self.facts.values.remove(name),
            };
        }
    }

    /// The same for the pushed values alone, which cost nothing.
    pub fn gather_pushed(&mut self, needs: &Needs) {
        let names = needs.names.iter().filter(|name| self.values.period(name).is_none());
        self.gather(&Needs { names: names.cloned().collect(), clock: None, ..Needs::default() });
    }

    /// Adds to the history of `graph`, as often as the quickest of its values is sampled.
    pub fn record(&mut self, graph: &Graph) {
        let period =
            graph.needs().names.iter().map(|name| self.values.period(name).unwrap_or(1)).min().unwrap_or(1);
        let tick = self.now.tick(period);
        self.gather(graph.needs());
        self.wake_by(Some(self.now.next_tick(period)));
        if self.recorded.insert(graph.key().to_owned(), tick) == Some(tick) {
            // A file's reading comes after the tick that asks for it.
            self.facts.history.get_mut(graph.key()).map(History::drop_newest);
        }
        self.facts.record(graph);
    }

    /// Forgets the values, and the history of each graph but those that are `kept`.
    pub fn keep_graphs(&mut self, kept: &BTreeSet<&str>) {
        self.facts.values.clear();
        self.facts.history.retain(|key, _| kept.contains(key.as_str()));
        self.recorded.retain(|key, _| kept.contains(key.as_str()));
    }
}
