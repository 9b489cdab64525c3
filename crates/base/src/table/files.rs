//! Reads TOML files as people save them, and merges them into one table.

use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

use config::{FileFormat, Format, Map, Value, ValueKind};

use super::field::Field;
use super::keys::Table;
use super::mistake::{ConfigError, Kind, Result};
use super::place::Place;
use super::position::Position;
use crate::folder::{entries, file_name};
use crate::text::{decode, escaped, printable};

const LONGEST: u64 = 1 << 20;

/// A file, or what stands in for one.
#[derive(Clone, Debug)]
pub struct Source {
    /// Its path, as messages give it.
    pub name: String,
    /// Its content.
    pub text: String,
}

/// The content of a regular file of at most 1 MiB.
pub fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    // Opening a FIFO would hang a reload.
    if !path.metadata()?.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    let mut bytes = Vec::new();
    if std::fs::File::open(path)?.take(LONGEST + 1).read_to_end(&mut bytes)? as u64 > LONGEST {
        return Err(io::Error::other("it is over 1 MiB long"));
    }
    Ok(bytes)
}

fn unreadable(path: &Path, error: &io::Error) -> ConfigError {
    ConfigError { kind: Kind::Unreadable, ..Place::of_file(&escaped(&path.to_string_lossy())).error(error) }
}

impl Source {
    /// Reads a file in any of the usual encodings.
    pub fn read(path: &Path) -> Result<Self> {
        let bytes = read_bytes(path).map_err(|error| unreadable(path, &error))?;
        Ok(Self { name: escaped(&path.to_string_lossy()), text: decode(&bytes) })
    }

    /// Its text, with the line ends and spaces that editors and web pages bring made plain.
    pub fn plain_text(&self) -> String {
        self.text.replace("\r\n", "\n").replace('\r', "\n").replace('\u{a0}', " ")
    }
}

impl ConfigError {
    /// The same error with its line and column, if it stands in one of `sources`.
    pub fn located_in(mut self, sources: &[Source]) -> Self {
        let source = sources.iter().find(|source| source.name == self.place.file);
        if let (None, Some(source)) = (self.position, source) {
            self.position = Position::of_place(&source.plain_text(), &self.place);
        }
        self
    }
}

/// The TOML files of a folder, which need not exist, in the order of their names.
pub fn in_folder(folder: &Path) -> Result<Vec<PathBuf>> {
    if let Some(error) =
        std::fs::read_dir(folder).err().filter(|error| error.kind() == ErrorKind::PermissionDenied)
    {
        return Err(unreadable(folder, &error));
    }
    let is_included = |path: &PathBuf| {
        let name = file_name(path);
        name.to_lowercase().ends_with(".toml") && !name.starts_with('.')
    };
    Ok(entries(folder).into_iter().filter(is_included).collect())
}

/// Whether the keys of the table at `place` are names that people chose, which keep their letter case.
fn holds_names(place: &Place) -> bool {
    matches!(place.keys()[..], ["display" | "keys" | "value"] | ["display", _, "keys"])
}

/// Adds `new` to `old`, table by table. Keys lose their letter case, but names keep it.
fn overlay(old: &mut Map<String, Value>, new: Map<String, Value>, place: &Place) -> Result<()> {
    let mut seen = std::collections::BTreeSet::new();
    for (key, mut value) in new {
        let key = if holds_names(place) { key } else { key.to_lowercase().replace('-', "_") };
        let place = place.child(&key);
        // `[Display.a]` and `[display.b]` are one table, but two spellings of one setting are a mistake.
        if !seen.insert(key.clone()) && !matches!(value.kind, ValueKind::Table(_)) {
            return Err(place.error("given twice, in different spellings"));
        }
        if let ValueKind::Table(entries) = &mut value.kind {
            let mut merged =
                old.remove(&key).and_then(|earlier| earlier.into_table().ok()).unwrap_or_default();
            overlay(&mut merged, std::mem::take(entries), &place)?;
            *entries = merged;
        }
        old.insert(key, value);
    }
    Ok(())
}

/// The keys of all `sources`. A later one overrides single keys of an earlier one.
pub fn merge(sources: &[Source]) -> Result<Table> {
    let mut all = Map::new();
    let mut place = Place::default();
    for source in sources {
        place = Place::of_file(&source.name);
        let text = source.plain_text();
        let parsed = FileFormat::Toml.parse(Some(&source.name), &text).map_err(|error| {
            let lines: Vec<String> = error.to_string().trim_end().lines().map(printable).collect();
            let hint = if text.contains(['“', '”', '‘', '’']) {
                "\nquotes must be plain \" signs, not typographic ones"
            } else {
                ""
            };
            let error = place.error(format!("{}{hint}", lines.join("\n")));
            ConfigError { kind: Kind::Syntax, position: Position::of_syntax_error(&text), ..error }
        })?;
        overlay(&mut all, parsed, &place)?;
    }
    Field { place, value: Value::new(None, all), depth: 0 }.table()
}
