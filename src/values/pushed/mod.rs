//! The values that clients push. Each is also a file in the runtime folder, and so outlives the daemon.
//!
//! ```text
//! lcdd-value 1 81250 141250
//! {"title": "So What"}
//! ```
//!
//! The first line has the version of this format, then the milliseconds after the boot at which the value was
//! set and at which it expires, or 0. The wall clock is of no use here, as a Pi's jumps.

mod saver;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use lcdd_base::error::Result;
use lcdd_base::folder::entries;
use lcdd_base::limits;
use lcdd_values::{Json, check_name};

use crate::scene::surface::files;
use saver::{Saver, Saving};

const EXTENSION: &str = "value";
const HEADING: &str = "lcdd-value 1 ";

fn milliseconds_since_boot() -> u64 {
    let time = rustix::time::clock_gettime(rustix::time::ClockId::Boottime);
    Duration::try_from(time).unwrap_or_default().as_millis() as u64
}

struct Pushed {
    value: Json,
    bytes: usize,
    /// Whether it is text that was probably meant as JSON.
    is_near_miss: bool,
    expires: Option<Instant>,
}

impl Pushed {
    fn is_alive(&self, now: Instant) -> bool {
        self.expires.is_none_or(|expires| now < expires)
    }
}

/// The pushed values.
pub(super) struct Store {
    folder: PathBuf,
    values: BTreeMap<String, Pushed>,
    saver: Saver,
}

impl Store {
    /// Takes up the values that an earlier daemon left in `folder`.
    pub fn open(folder: &Path) -> Self {
        let mut store =
            Self { folder: folder.to_owned(), values: BTreeMap::new(), saver: Saver::new(folder) };
        let paths = entries(folder).into_iter().filter(|path| path.extension() == Some(EXTENSION.as_ref()));
        for path in paths {
            let name = path.file_stem().unwrap_or_default().to_string_lossy();
            let text = files::read_text(&path).unwrap_or_default();
            // The runtime folder may be one that holds other things too.
            if text.strip_prefix(HEADING).is_some_and(|stored| store.restore(&name, stored).is_none()) {
                store.saver.save(path.clone(), None);
            }
        }
        store
    }

    fn restore(&mut self, name: &str, stored: &str) -> Option<()> {
        let (times, text) = stored.split_once('\n')?;
        let (set, expires) = times.split_once(' ')?;
        let now = milliseconds_since_boot();
        let life = match (set.parse::<u64>().ok()?, expires.parse::<u64>().ok()?) {
            (_, 0) => None,
            (set, expires) if (set..expires).contains(&now) => Some(Duration::from_millis(expires - now)),
            _ => return None,
        };
        self.admit(name, text, life).ok()
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.join(name).with_extension(EXTENSION)
    }

    fn admit(&mut self, name: &str, text: &str, life: Option<Duration>) -> Result<()> {
        check_name(name)?;
        let value = Json::parse(text)?;
        let others = || self.values.iter().filter(|(other, _)| *other != name);
        limits::VALUES.check(others().count() + 1)?;
        limits::ALL_VALUE_BYTES.check(others().map(|(_, other)| other.bytes).sum::<usize>() + text.len())?;
        let expires = life.and_then(|life| Instant::now().checked_add(life));
        let near_miss = Json::near_miss(text);
        let pushed = Pushed { value, bytes: text.len(), is_near_miss: near_miss.is_some(), expires };
        let has_warned = self.values.insert(name.to_owned(), pushed).is_some_and(|old| old.is_near_miss);
        if let (Some(warning), false) = (near_miss, has_warned) {
            tracing::warn!("the value {name} {warning}");
        }
        Ok(())
    }

    /// Forgets a value, if there is one.
    pub fn remove(&mut self, name: &str) -> Option<Saving> {
        self.values.remove(name)?;
        Some(self.saver.save(self.path(name), None))
    }

    /// Sets a value for `life`, or for good. An empty `text` removes it.
    pub fn set(&mut self, name: &str, text: &str, life: Option<Duration>) -> Result<Option<Saving>> {
        let now = Instant::now();
        let expired = self.values.iter().filter(|(_, pushed)| !pushed.is_alive(now));
        for name in expired.map(|(name, _)| name.clone()).collect::<Vec<_>>() {
            self.remove(&name);
        }
        if text.is_empty() {
            return check_name(name).map(|()| self.remove(name));
        }
        self.admit(name, text, life)?;
        let set = milliseconds_since_boot();
        let expires = life.map_or(0, |life| set + life.as_millis() as u64);
        let stored = format!("{HEADING}{set} {expires}\n{text}");
        Ok(Some(self.saver.save(self.path(name), Some(stored))))
    }

    /// The value, unless it has expired.
    pub fn value(&self, name: &str, now: Instant) -> Option<&Json> {
        self.values.get(name).filter(|pushed| pushed.is_alive(now)).map(|pushed| &pushed.value)
    }

    /// When the value expires, if that is still to come.
    pub fn expiry(&self, name: &str, now: Instant) -> Option<Instant> {
        self.values.get(name).filter(|pushed| pushed.is_alive(now))?.expires
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.values.keys().map(String::as_str)
    }
}
