//! What a sensor reads, and one reading of it. That takes as long as the kernel does.

use std::io;
use std::path::{Path, PathBuf};
use std::time::Instant;

use serde_json::{Value, json};

use super::file::FileReader;
use crate::machine::{self, disk};
use crate::meter::{Meter, PRIMING};

/// Sensors with the same source share its readings.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Source {
    /// A full path, which may hold wildcards.
    File(String),
    /// Where a file system is mounted.
    Disk(PathBuf),
    /// The name of a network interface.
    Interface(String),
}

/// What a reading found.
pub struct Content {
    /// What was read, for the log.
    pub(super) origin: String,
    pub(super) bytes: io::Result<Vec<u8>>,
}

impl Source {
    /// The key that names it in a table.
    pub fn key(&self) -> &'static str {
        match self {
            Self::File(_) => "file",
            Self::Disk(_) => "disk",
            Self::Interface(_) => "interface",
        }
    }

    /// Whether the service's sandbox hides it.
    pub fn is_in_a_home(&self) -> bool {
        let path = match self {
            Self::File(pattern) => Path::new(pattern),
            Self::Disk(folder) => folder,
            Self::Interface(_) => return false,
        };
        path.starts_with("/home") || path.starts_with("/root")
    }

    /// What a reading that has failed with `error` has found.
    pub(super) fn failure(&self, error: io::Error) -> Content {
        Content { origin: self.to_string(), bytes: Err(error) }
    }
}

impl std::fmt::Display for Source {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::File(pattern) => write!(formatter, "{pattern}"),
            Self::Disk(folder) => write!(formatter, "the disk at {}", folder.display()),
            Self::Interface(name) => write!(formatter, "the interface {name}"),
        }
    }
}

/// What lasts from one reading of a source to the next.
#[derive(Default)]
pub struct Reader {
    file: FileReader,
    traffic: Meter,
}

fn read_disk(folder: &Path) -> io::Result<Value> {
    let disk::Usage { percent, free, used, size } = disk::usage_of_mount(folder)?;
    Ok(json!({ "percent": percent, "free": free, "used": used, "size": size }))
}

impl Reader {
    fn read_interface(&mut self, name: &str) -> io::Result<Value> {
        let counters =
            machine::traffic(name).ok_or_else(|| io::Error::other("there is none of that name"))?;
        let mut growth = self.traffic.measure(Instant::now(), || Some(counters));
        if growth.is_none() {
            std::thread::sleep(PRIMING);
            growth = self.traffic.measure(Instant::now(), || machine::traffic(name));
        }
        let [rx, tx] = [0, 1].map(|direction| growth.map(|growth| growth.per_second()[direction]));
        let is_up = machine::has_link(name);
        let address = if is_up { machine::address_of(name) } else { None };
        Ok(json!({ "ip": address.map(|address| address.to_string()), "up": is_up, "rx": rx, "tx": tx }))
    }

    /// It stops waiting for a file that is no longer wanted.
    pub fn read(&mut self, source: &Source, is_wanted: &dyn Fn() -> bool) -> Content {
        let found = match source {
            Source::File(pattern) => {
                let (path, bytes) = self.file.read(pattern, is_wanted);
                return Content { origin: path.to_string_lossy().into_owned(), bytes };
            }
            Source::Disk(folder) => read_disk(folder),
            Source::Interface(name) => self.read_interface(name),
        };
        Content { origin: source.to_string(), bytes: found.map(|tree| tree.to_string().into_bytes()) }
    }
}
