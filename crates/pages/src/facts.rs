//! What pages are drawn from, and which of it they need.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::{Arc, Weak};
use std::time::Instant;

use image::DynamicImage;
use jiff::ZonedDateTime;
use lcdd_values::Json;
use parking_lot::Mutex;

use crate::Graph;
use crate::history::History;
use crate::locale::Locale;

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
    /// Whether they tell how long ago something was. [`Facts::next_age`] says when that changes.
    pub tells_age: bool,
}

impl Needs {
    /// All that any of `parts` needs.
    pub fn of_all<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self {
        parts.into_iter().fold(Self::default(), |mut all, part| {
            all.names.extend(part.names.iter().cloned());
            all.members.extend(part.members.iter().cloned());
            all.tells_age |= part.tells_age;
            Self { clock: all.clock.max(part.clock), ..all }
        })
    }
}

/// The first second at which an age such as `5m ago` changes. Templates note it as they run.
#[derive(Clone, Debug, Default)]
pub struct NextAge(Arc<Mutex<Option<i64>>>);

impl NextAge {
    pub(super) fn note(&self, second: i64) {
        let mut first = self.0.lock();
        *first = Some(first.map_or(second, |earlier| earlier.min(second)));
    }

    /// In seconds since 1970. None if no template has told an age.
    pub fn second(&self) -> Option<i64> {
        *self.0.lock()
    }
}

/// The time, the values and their past, and the pictures.
#[derive(Clone, Debug)]
pub struct Facts {
    /// The local time.
    pub now: ZonedDateTime,
    /// The same moment by the clock that never jumps.
    pub instant: Instant,
    /// Start it afresh in each new second, in which every template that tells an age is run again.
    pub next_age: NextAge,
    /// How dates and fractions are written.
    pub locale: Locale,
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
            next_age: NextAge::default(),
            locale: Locale::default(),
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

    /// Sets a value to a picture, as a client may push one.
    pub fn set_picture(&mut self, name: &str, picture: DynamicImage) {
        self.set(name, Json::of_picture(name, picture.width(), picture.height()));
        self.pushed_pictures.insert(name.to_owned(), Arc::new(picture));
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
    /// Two pictures of one size are the same value.
    pictures: Vec<Weak<DynamicImage>>,
    /// The number of the tick, and the zone's offset in seconds.
    time: Option<[i64; 2]>,
}

impl Seen {
    /// Takes note of `facts`, and says whether any that `needs` names is new.
    pub fn update(&mut self, needs: &Needs, facts: &Facts) -> bool {
        let second = facts.now.timestamp().as_second();
        let time = match needs.clock.max(needs.tells_age.then_some(Tick::Second)) {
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
        let pictures = || needs.names.iter().filter_map(|name| facts.pushed_pictures.get(name));
        if !pictures().map(Arc::as_ptr).eq(self.pictures.iter().map(Weak::as_ptr)) {
            self.pictures = pictures().map(Arc::downgrade).collect();
            is_new = true;
        }
        is_new
    }
}
