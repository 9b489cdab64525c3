//! Fetches what one display's pages name, and works out when any of it next changes.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::time::{Duration, Instant};

use jiff::tz::TimeZone;
use lcdd_base::keyword::Keyword;
use lcdd_pages::{Facts, Graph, Needs, NextAge, Tick};
use lcdd_values::builtin::Builtin;
use lcdd_values::clock::Moment;

use super::recorder::Recorder;
use crate::values::{Follower, Values};

/// Works in passes, in each of which a value is read at most once.
pub(super) struct Gatherer {
    values: Arc<Values>,
    follower: Arc<dyn Follower>,
    pub facts: Facts,
    pub now: Moment,
    /// The soonest that another pass has been asked for.
    deadline: Option<Instant>,
    /// The values that this pass has read, and until when each holds.
    fetched: BTreeMap<String, Option<Instant>>,
    recorder: Recorder,
}

impl Gatherer {
    pub fn new(values: Arc<Values>, follower: Arc<dyn Follower>) -> Self {
        values.add_follower(Arc::downgrade(&follower));
        let now = Moment::now();
        let facts = Facts::new(now.timestamp().to_zoned_datetime(TimeZone::UTC));
        Self {
            recorder: Recorder::new(Arc::clone(&values)),
            values,
            follower,
            facts,
            now,
            deadline: None,
            fetched: BTreeMap::new(),
        }
    }

    /// Starts a pass.
    pub fn begin(&mut self) {
        // Before the clock is read, so that no jump is missed.
        self.follower.follow(Builtin::Now.name());
        let last = std::mem::replace(&mut self.now, Moment::now());
        if last.unix_seconds() != self.now.unix_seconds() {
            self.facts.next_age = NextAge::default();
        }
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

    /// The soonest that another pass is needed. Ask once the pages are drawn.
    pub fn deadline(&self) -> Option<Instant> {
        let start_of = |second: i64| {
            let after_the_next = second - self.now.unix_seconds() as i64 - 1;
            self.now.next_tick(1) + Duration::from_secs(after_the_next.try_into().unwrap_or(0))
        };
        self.deadline.into_iter().chain(self.facts.next_age.second().map(start_of)).min()
    }

    /// Brings one value up to date, and tells until when it holds unless a change is announced.
    fn fetch(&mut self, name: &str) -> Option<Instant> {
        if let Some(&until) = self.fetched.get(name) {
            return until;
        }
        self.follower.follow(name);
        let reading = self.values.read(name, self.now);
        match reading.value {
            Some(value) => self.facts.values.insert(name.to_owned(), value),
            None => self.facts.values.remove(name),
        };
        match reading.picture {
            Some(picture) => self.facts.pushed_pictures.insert(name.to_owned(), picture),
            None => self.facts.pushed_pictures.remove(name),
        };
        self.fetched.insert(name.to_owned(), reading.until);
        reading.until
    }

    /// Brings the facts that are needed up to date, and asks for a pass when they change.
    pub fn gather(&mut self, needs: &Needs) {
        self.wake_by(needs.clock.map(|tick| self.now.next_tick(if tick == Tick::Second { 1 } else { 60 })));
        for name in &needs.names {
            let until = self.fetch(name);
            self.wake_by(until);
        }
    }

    /// The same for the pushed values alone, which cost nothing.
    pub fn gather_pushed(&mut self, needs: &Needs) {
        let names = needs.names.iter().filter(|name| self.values.period(name).is_none());
        self.gather(&Needs { names: names.cloned().collect(), ..Needs::default() });
    }

    /// Adds to the history of `graph`, and asks for a pass when its next sample is due.
    pub fn record(&mut self, graph: &Graph) {
        let period = self.recorder.period(graph);
        self.wake_by(Some(self.now.next_tick(period)));
        if graph.span().is_none() {
            self.gather(graph.needs());
        } else {
            // A graph over a day does not wake for each sample that its values could give.
            self.gather_pushed(graph.needs());
            for name in &graph.needs().names {
                self.fetch(name);
            }
        }
        self.recorder.record(graph, &mut self.facts, self.now);
    }

    /// Forgets the values, and the history of each graph but those that are `kept`.
    pub fn keep_graphs(&mut self, kept: &BTreeSet<&str>) {
        self.facts.values.clear();
        self.facts.pushed_pictures.clear();
        self.fetched.clear();
        self.recorder.keep_only(kept, &mut self.facts, self.now);
    }
}

/// The graphs reach to the moment at which the pages stop.
impl Drop for Gatherer {
    fn drop(&mut self) {
        self.recorder.keep_only(&BTreeSet::new(), &mut self.facts, Moment::now());
    }
}
