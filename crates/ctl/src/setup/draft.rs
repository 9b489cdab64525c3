//! The table of the display that is being set up.

use std::collections::BTreeMap;

use config::{Value, ValueKind};
use lcdd_base::name::is_valid_name;
use lcdd_base::table::files::{self, Source};
use lcdd_base::table::{Place, Result, Table};
use lcdd_base::text::{is_unprintable, printable};
use lcdd_config::Entry;
use lcdd_panel::modules::Catalogue;

use crate::modules::{Choices, Suggestion, quoted};

/// How messages name the draft.
const ORIGIN: &str = "this display";
/// Setup gives these by itself, so they are left out where they repeat the module's defaults.
const GUESSED: [&str; 10] =
    ["address", "bus", "size", "rotation", "flip_x", "flip_y", "invert", "bgr", "contrast", "follow_init"];

/// Each key with its value in TOML. The keys of an inner table stand by themselves, as `pins.dc`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Draft(BTreeMap<String, String>);

fn written(value: &Value) -> String {
    match &value.kind {
        ValueKind::String(text) => quoted(text),
        ValueKind::Array(items) => format!("[{}]", items.iter().map(written).collect::<Vec<_>>().join(", ")),
        ValueKind::Table(entries) => {
            let entry = |(key, value): (&String, &Value)| format!("{} = {}", quoted(key), written(value));
            format!("{{ {} }}", entries.iter().map(entry).collect::<Vec<_>>().join(", "))
        }
        other => other.to_string(),
    }
}

fn parse(text: String) -> Result<Table> {
    files::merge(&[Source { name: ORIGIN.to_owned(), text }])
}

impl Draft {
    pub fn get(&self, key: &str) -> Option<&str> {
        self.0.get(key).map(String::as_str)
    }

    /// Removes `key`, the keys within it, and a plain value in the place of its table.
    pub fn remove(&mut self, key: &str) {
        let is_within =
            |inner: &str, outer: &str| inner.strip_prefix(outer).is_some_and(|rest| rest.starts_with('.'));
        self.0.retain(|other, _| other != key && !is_within(other, key) && !is_within(key, other));
    }

    /// Gives `key` a plain value or a list, written in TOML.
    pub fn set(&mut self, key: &str, value: impl ToString) {
        self.remove(key);
        self.0.insert(key.to_owned(), value.to_string());
    }

    fn set_value(&mut self, key: &str, value: &Value) {
        match &value.kind {
            ValueKind::Table(entries) if entries.keys().all(|name| is_valid_name(name)) => {
                for (name, value) in entries.iter() {
                    self.set_value(&format!("{key}.{name}"), value);
                }
            }
            ValueKind::I64(address) if key.ends_with("address") && *address >= 0 => {
                self.set(key, format!("{address:#04x}"))
            }
            _ => self.set(key, written(value)),
        }
    }

    /// Takes over all that `table` has.
    pub fn adopt(&mut self, table: Table) {
        for (key, field) in table.into_entries() {
            self.set_value(&key, &field.value);
        }
    }

    /// Follows `KEY=VALUE` as a person types it. Text needs no quotes, and no value removes the key.
    pub fn assign(&mut self, assignment: &str) -> Result<()> {
        let parts =
            assignment.split_once('=').map(|(key, value)| (key.trim().replace('-', "_"), value.trim()));
        let Some((key, value)) =
            parts.filter(|(key, value)| key.split('.').all(is_valid_name) && !value.contains(is_unprintable))
        else {
            return Err(Place::default()
                .error(format!("\"{}\" is not KEY=VALUE, such as pins.reset=24", printable(assignment))));
        };
        let table =
            parse(format!("{key} = {value}")).or_else(|_| parse(format!("{key} = {}", quoted(value))))?;
        self.remove(&key);
        if !value.is_empty() {
            self.adopt(table);
        }
        Ok(())
    }

    /// A line for each key, with the module first and the pages last.
    pub fn lines(&self) -> Vec<String> {
        let mut keys: Vec<_> = self.0.iter().collect();
        keys.sort_by_key(|(key, _)| (*key != "module", *key == "pages"));
        keys.into_iter().map(|(key, value)| format!("{key} = {value}")).collect()
    }

    /// The text of a file that holds it as the display `name`.
    pub fn file(&self, name: &str) -> String {
        format!("[display.{name}]\n{}\n", self.lines().join("\n"))
    }

    /// Its own keys.
    pub fn table(&self) -> Result<Table> {
        parse(self.lines().join("\n"))
    }

    /// Its keys over its module's defaults.
    pub fn with_defaults(&self, catalogue: &Catalogue) -> Result<Table> {
        let mut table = self.table()?;
        catalogue.apply(&mut table).map(|_| table)
    }

    /// Gives likely values to the keys that its module leaves open.
    pub fn complete(&mut self, catalogue: &Catalogue) -> Result<()> {
        let suggestions = Choices::of(self.with_defaults(catalogue)?)?.suggestions;
        let has_init_file = self.get("init_file").is_some();
        let mut wanted = suggestions.iter().filter(|suggestion| suggestion.key != "init" || !has_init_file);
        wanted.try_for_each(|Suggestion { key, value }| self.assign(&format!("{key} = {value}")))
    }

    /// The display that it describes.
    pub fn entry(&self, name: &str, catalogue: &Catalogue) -> Result<Entry> {
        Entry::read(name.to_owned(), &mut self.table()?, catalogue)
    }

    /// Leaves out the guesses that change nothing.
    pub fn tidy(&mut self, catalogue: &Catalogue) {
        let whole = self.entry("", catalogue);
        for key in GUESSED {
            let mut shorter = self.clone();
            shorter.remove(key);
            if shorter != *self && shorter.entry("", catalogue) == whole {
                *self = shorter;
            }
        }
    }
}
