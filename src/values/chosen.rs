//! The values that people set with the controls of a page.
//!
//! One that has no source is kept in a file of the state folder, and so outlives a reboot.
//!
//! ```text
//! lcdd-chosen 1
//! {"mode":"night","target":21.5}
//! ```

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use lcdd_base::error::Result;
use lcdd_base::limits;
use lcdd_values::{Json, check_name};
use serde_json::Value;

use super::saver::Saver;
use super::state_file::StateFile;

/// How long a source has to confirm what a person has chosen.
const CONFIRMATION: Duration = Duration::from_secs(5);

/// A choice that shows in place of a source's value, until that agrees or the time is up.
#[derive(Clone)]
pub(super) struct Unconfirmed {
    pub value: Json,
    pub until: Instant,
}

pub(super) struct Chosen {
    file: StateFile,
    kept: BTreeMap<String, Json>,
    defaults: BTreeMap<String, Json>,
    unconfirmed: BTreeMap<String, Unconfirmed>,
}

fn understand(tree: Value) -> Option<BTreeMap<String, Json>> {
    let Value::Object(members) = tree else { return None };
    limits::VALUES.check(members.len()).ok()?;
    members.into_iter().map(|(name, value)| check_name(&name).ok().map(|()| (name, value.into()))).collect()
}

impl Chosen {
    /// Takes up what people chose under an earlier daemon.
    pub fn open(saver: Arc<Saver>) -> Self {
        let file = StateFile { saver, name: "chosen", version: 1 };
        let kept = file.load(understand).unwrap_or_default();
        Self { file, kept, defaults: BTreeMap::new(), unconfirmed: BTreeMap::new() }
    }

    fn save(&self) {
        self.file.save(&self.kept.iter().map(|(name, value)| (name.clone(), value.tree())).collect());
    }

    /// Keeps the choice for a value that has no source.
    pub fn keep(&mut self, name: &str, value: Json) -> Result<()> {
        let others = || self.kept.iter().filter(|(other, _)| *other != name);
        limits::VALUES.check(others().count() + 1)?;
        let bytes: usize = others().map(|(_, other)| other.as_str().len()).sum();
        limits::ALL_VALUE_BYTES.check(bytes + value.as_str().len())?;
        if self.kept.insert(name.to_owned(), value.clone()) != Some(value) {
            self.save();
        }
        Ok(())
    }

    /// Forgets the choice that was kept, if there is one.
    pub fn forget(&mut self, name: &str) {
        if self.kept.remove(name).is_some() {
            self.save();
        }
    }

    /// Replaces the defaults, and gives the names of the old and the new.
    pub fn set_defaults(&mut self, defaults: BTreeMap<String, Json>) -> Vec<String> {
        let old = std::mem::replace(&mut self.defaults, defaults);
        old.into_keys().chain(self.defaults.keys().cloned()).collect()
    }

    /// The choice that was kept, or else the default.
    pub fn value(&self, name: &str) -> Option<&Json> {
        self.kept.get(name).or(self.defaults.get(name))
    }

    pub fn names(&self) -> impl Iterator<Item = &String> {
        self.kept.keys().chain(self.defaults.keys())
    }

    /// Notes the choice for a value that has a source, and tells until when that may confirm it.
    pub fn await_confirmation(&mut self, name: &str, value: Json, now: Instant) -> Instant {
        self.unconfirmed.retain(|_, choice| now < choice.until);
        let until = now + CONFIRMATION;
        self.unconfirmed.insert(name.to_owned(), Unconfirmed { value, until });
        until
    }

    /// The choice that still shows, now that the source says `reported`.
    pub fn unconfirmed(&mut self, name: &str, reported: Option<&Json>, now: Instant) -> Option<Unconfirmed> {
        let choice = self.unconfirmed.get(name)?;
        if choice.until <= now || reported.is_some_and(|reported| reported.agrees_with(&choice.value)) {
            self.unconfirmed.remove(name);
            return None;
        }
        Some(choice.clone())
    }
}
