//! What pages are drawn from, and which of it they need.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use image::DynamicImage;
use jiff::ZonedDateTime;
use lcdd_values::Json;

use crate::Graph;
use crate::history::History;

/// How often the time that a page shows changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tick {
    /// On the minute.
    Minute,
    /// On the second.
    Second,
}

/// What some templates name.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Needs {
    /// Values, by their top-level names. `now` is not among them.
    pub names: BTreeSet<String>,
    /// The members that they take of those, as `net.rx`.
    pub members: BTreeSet<String>,
    /// Whether they show the time.
    pub clock: Option<Tick>,
}

impl Needs {
    /// All that any of `parts` needs.
    pub fn of_all<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self {
        parts.into_iter().fold(Self::default(), |mut all, part| {
            all.names.extend(part.names.iter().cloned());
            all.members.extend(part.members.iter().cloned());
            Self { clock: all.clock.max(part.clock), ..all }
        })
    }
}

/// The time, the values and their past, and the pictures.
#[derive(Clone, Debug)]
pub struct Facts {
    /// The local time.
    pub now: ZonedDateTime,
    /// The same moment by the clock that never jumps.
    pub instant: Instant,
    /// By their top-level names. A missing value is absent.
    pub values: BTreeMap<String, Json>,
    /// The past of each graph, by its key.
    pub history: BTreeMap<String, History>,
    /// By their files. None leaves a cell blank, and a file that is not listed shows as its name.
    pub pictures: BTreeMap<PathBuf, Option<Arc<DynamicImage>>>,
    /// By the names of their values. Each is in `values` too, so that `when` can ask for it.
    pub pushed_pictures: BTreeMap<String, Arc<DynamicImage>>,
}

impl Facts {
    /// The time alone.
    pub fn new(now: ZonedDateTime) -> Self {
        Self {
            now,
            instant: Instant::now(),
            values: BTreeMap::new(),
            history: BTreeMap::new(),
            pictures: BTreeMap::new(),
            pushed_pictures: BTreeMap::new(),
        }
    }

    /// Adds the present value of `graph` to its history.
    pub fn record(&mut self, graph: &Graph) {
        let sample = graph.sample(self);
        let history =
            self.history.entry(graph.key().to_owned()).or_insert_with(|| History::new(graph.span()));
        history.record(sample, self.now.timestamp(), self.instant);
    }

    /// Sets a value, or with a name such as `net.rx` a member of one. Null removes it.
    pub fn set(&mut self, name: &str, value: impl Into<Json>) {
        let value = value.into();
        match name.split_once('.') {
            Some((name, member)) => {
                let known = self.values.get(name).map(Json::tree_as_spelled);
                let mut members = known.and_then(|tree| tree.as_object().cloned()).unwrap_or_default();
                members.insert(member.to_owned(), value.tree_as_spelled());
                self.set(name, serde_json::Value::from(members));
            }
            None if value == Json::default() => drop(self.values.remove(name)),
            None => drop(self.values.insert(name.to_owned(), value)),
        }
    }
}

/// What some templates were last run on.
#[derive(Debug, Default)]
pub(super) struct Seen {
    values: Vec<Option<Json>>,
    /// The number of the tick, and the zone's offset in seconds.
    time: Option<[i64; 2]>,
}

impl Seen {
    /// Takes note of `facts`, and says whether any that `needs` names is new.
    pub fn update(&mut self, needs: &Needs, facts: &Facts) -> bool {
        let second = facts.now.timestamp().as_second();
        let time = match needs.clock {
            None => [0, 0],
            Some(Tick::Minute) => [second.div_euclid(60), facts.now.offset().seconds().into()],
            Some(Tick::Second) => [second, facts.now.offset().seconds().into()],
        };
        let mut is_new = self.time.replace(time) != Some(time);
        self.values.resize(needs.names.len(), None);
        for (seen, name) in self.values.iter_mut().zip(&needs.names) {
            let value = facts.values.get(name);
            is_new |= seen.as_ref() != value;
            *seen = value.cloned();
        }
        is_new
    }
}
