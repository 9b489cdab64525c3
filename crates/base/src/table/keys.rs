//! Keys and their values, over layers of defaults.

use std::collections::BTreeMap;
use std::fmt::Display;

use super::field::Field;
use super::mistake::{ConfigError, Kind, Result, Warning};
use super::nearest::nearest;
use super::place::Place;
use crate::text::printable;

/// Keys and their values.
#[derive(Clone, Debug)]
pub struct Table {
    /// Where it stands.
    pub place: Place,
    /// What is valid, but probably not what was meant.
    pub warnings: Vec<Warning>,
    /// For each key its value, then the defaults that this hides.
    entries: BTreeMap<String, Vec<Field>>,
    layers: usize,
    asked: Vec<String>,
    taken: BTreeMap<String, Place>,
}

impl Field {
    /// A table.
    pub fn table(self) -> Result<Table> {
        let not_a_table = self.wrong("a table");
        let mut table = Table::empty(self.place);
        for (key, value) in self.value.into_table().map_err(|_| not_a_table)? {
            let file = value.origin().unwrap_or(&table.place.file).to_owned();
            let place = Place { file, ..table.place.child(&key) };
            table.entries.insert(key, vec![Self { place, value, depth: self.depth }]);
        }
        Ok(table)
    }
}

impl Table {
    /// A table that was not given.
    pub fn empty(place: Place) -> Self {
        let (warnings, entries, asked, taken) = Default::default();
        Self { place, warnings, entries, layers: 0, asked, taken }
    }

    /// Puts `defaults` beneath all that the table has so far.
    pub fn inherit(&mut self, defaults: Self) {
        self.layers += 1;
        for (key, fields) in defaults.entries {
            let depth = self.layers;
            self.entries
                .entry(key)
                .or_default()
                .extend(fields.into_iter().map(|field| Field { depth, ..field }));
        }
    }

    /// The value of `key`, which stays in the table.
    pub fn peek(&self, key: &str) -> Option<&Field> {
        self.entries.get(key)?.first()
    }

    /// Removes the value of `key` and the defaults beneath it, and notes the key as valid here.
    fn take_all(&mut self, key: &str) -> Vec<Field> {
        if !self.asked.iter().any(|asked| asked == key) {
            self.asked.push(key.to_owned());
        }
        let fields = self.entries.remove(key).unwrap_or_default();
        self.taken.extend(fields.first().map(|field| (key.to_owned(), field.place.clone())));
        fields
    }

    /// Removes the value of `key`, and notes the key as valid here.
    pub fn take(&mut self, key: &str) -> Option<Field> {
        self.take_all(key).into_iter().next()
    }

    /// The same, where `false` stands for no value.
    pub fn take_unless_false(&mut self, key: &str) -> Option<Field> {
        self.take(key).filter(|field| !field.is_false())
    }

    /// Removes a table whose keys override those of its defaults one by one. `false` hides the defaults.
    pub fn take_merged(&mut self, key: &str) -> Result<Self> {
        let mut merged = Self::empty(self.place.child(key));
        for field in self.take_all(key).into_iter().take_while(|field| !field.is_false()) {
            for (key, fields) in field.table()?.entries {
                merged.entries.entry(key).or_default().extend(fields);
            }
        }
        Ok(merged)
    }

    /// Reads the value of `key`, if it is given.
    pub fn optional<T>(&mut self, key: &str, read: impl FnOnce(&Field) -> Result<T>) -> Result<Option<T>> {
        self.take(key).as_ref().map(read).transpose()
    }

    /// Whether `key` is given as true.
    pub fn flag(&mut self, key: &str) -> Result<bool> {
        Ok(self.optional(key, Field::boolean)?.unwrap_or(false))
    }

    /// The value of `key`. If it is missing, the error says what it is for, and points at a likely slip.
    pub fn require(&mut self, key: &str, purpose: impl Display) -> Result<Field> {
        self.take(key).ok_or_else(|| self.missing(key, purpose))
    }

    /// The error for a `key` that is needed for `purpose`, and is not there.
    pub fn missing(&self, key: &str, purpose: impl Display) -> ConfigError {
        let slip = nearest(key, self.own_keys());
        let hint = slip.map(|slip| format!(" (is \"{}\" meant to be \"{key}\"?)", printable(slip)));
        self.place.child(key).error(format!("missing{}; give {purpose}", hint.unwrap_or_default()))
    }

    fn own_keys(&self) -> impl Iterator<Item = &str> {
        let own = self.entries.iter().filter(|(_, fields)| fields.iter().any(|field| field.depth == 0));
        own.map(|(key, _)| key.as_str())
    }

    /// Where the value of `key` stood, or would stand.
    pub fn place_of(&self, key: &str) -> Place {
        self.taken.get(key).cloned().unwrap_or_else(|| self.place.child(key))
    }

    /// Notes that `key` is valid, but probably not what was meant.
    pub fn warn(&mut self, key: &str, message: impl Display) {
        self.warnings.push(self.place_of(key).warning(message));
    }

    /// The keys that have been asked for.
    pub fn asked(&self) -> impl Iterator<Item = &str> {
        self.asked.iter().map(String::as_str)
    }

    /// Forgets the defaults whose keys are `unwanted`. What the display itself gives stays.
    pub fn drop_defaults(&mut self, unwanted: impl Fn(&str) -> bool) {
        self.entries.retain(|key, fields| !unwanted(key) || fields.iter().any(|field| field.depth == 0));
    }

    /// Every key with its value, for a table whose keys are names.
    pub fn into_entries(self) -> impl Iterator<Item = (String, Field)> {
        self.entries.into_iter().filter_map(|(key, fields)| Some((key, fields.into_iter().next()?)))
    }

    /// Refuses any key that nobody asked for.
    pub fn finish(&self) -> Result<()> {
        let Some((key, fields)) = self.entries.first_key_value() else { return Ok(()) };
        let hint = nearest(key, self.asked()).map(|suggestion| format!("; did you mean \"{suggestion}\"?"));
        let valid = match self.asked.as_slice() {
            [] => "there are no valid keys here".to_owned(),
            asked if asked.iter().any(|key| key == "display") => {
                "settings belong under a heading such as [display.front]".to_owned()
            }
            asked => format!("the valid keys here are {}", asked.join(", ")),
        };
        let place = fields.first().map_or(&self.place, |field| &field.place);
        let error = place.error(format!("unknown key{} ({valid})", hint.unwrap_or_default()));
        Err(ConfigError { kind: Kind::UnknownKey, ..error })
    }
}
