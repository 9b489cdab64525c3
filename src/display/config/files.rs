//! Finds the configuration files, and merges them into one table.

use std::io::{ErrorKind, Read};
use std::path::Path;

use config::{FileFormat, Format, Map, Value, ValueKind};

use super::{ConfigError, DEFAULT_PATH, Result};
use crate::base::folder::{entries, file_name};
use crate::base::table::{Field, Place, Table};
use crate::base::text::{decode, escaped, printable};

const LONGEST: u64 = 1 << 20;

fn read(path: &Path) -> std::io::Result<String> {
    // Opening a FIFO would hang a reload.
    if !path.metadata()?.is_file() {
        return Err(std::io::Error::other("it is not a regular file"));
    }
    let mut bytes = Vec::new();
    if std::fs::File::open(path)?.take(LONGEST + 1).read_to_end(&mut bytes)? as u64 > LONGEST {
        return Err(std::io::Error::other("it is over 1 MiB long"));
    }
    Ok(decode(&bytes))
}

/// The names and contents of the main file and of those in conf.d, in order.
pub(super) fn read_all(main: &Path) -> Result<Vec<(String, String)>> {
    let folder = main.with_file_name("conf.d");
    let unreadable = |path: &Path, error: std::io::Error| {
        ConfigError(format!("cannot read {}: {error}", escaped(&path.to_string_lossy())))
    };
    if let Some(error) =
        std::fs::read_dir(&folder).err().filter(|error| error.kind() == ErrorKind::PermissionDenied)
    {
        return Err(unreadable(&folder, error));
    }
    let is_included = |path: &std::path::PathBuf| {
        file_name(path).to_lowercase().ends_with(".toml") && !file_name(path).starts_with('.')
    };
    let mut texts = Vec::new();
    for path in std::iter::once(main.to_owned()).chain(entries(folder).into_iter().filter(is_included)) {
        match read(&path) {
            Ok(text) => texts.push((escaped(&path.to_string_lossy()), text)),
            Err(error) if error.kind() == ErrorKind::NotFound && path == Path::new(DEFAULT_PATH) => {}
            Err(error) => return Err(unreadable(&path, error)),
        }
    }
    Ok(texts)
}

/// Adds `new` to `old`, table by table. Keys lose their letter case, but the names of displays keep it.
fn overlay(old: &mut Map<String, Value>, new: Map<String, Value>, place: &Place) -> Result<()> {
    let mut seen = std::collections::BTreeSet::new();
    for (key, mut value) in new {
        let key = if place.key == "display" { key } else { key.to_lowercase().replace('-', "_") };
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

pub(super) fn merge(texts: &[(String, String)]) -> Result<Table> {
    let mut all = Map::new();
    let mut place = Place::default();
    for (file, text) in texts {
        place = Place { file: file.clone(), key: String::new() };
        let text = text.replace("\r\n", "\n").replace('\r', "\n").replace('\u{a0}', " ");
        let parsed = FileFormat::Toml.parse(Some(file), &text).map_err(|error| {
            let lines: Vec<String> = error.to_string().trim_end().lines().map(printable).collect();
            let hint = if text.contains(['“', '”', '‘', '’']) {
                "\nquotes must be plain \" signs, not typographic ones"
            } else {
                ""
            };
            ConfigError(format!("{file}: {}{hint}", lines.join("\n")))
        })?;
        overlay(&mut all, parsed, &place)?;
    }
    Field { place, value: Value::new(None, all) }.table()
}
