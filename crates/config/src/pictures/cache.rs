//! Decoded pictures: each content once, kept while its file stays the same, and all within one limit.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Weak};
use std::time::Instant;

use image::DynamicImage;
use lcdd_base::limits;
use lcdd_base::text::printable;

use super::file::{self, Stamp};

/// A picture, or why there is none.
pub type Outcome = Result<Arc<DynamicImage>, String>;

struct Entry {
    /// The state of the file that was read. With none it is read again.
    stamp: Option<Stamp>,
    /// None if there was no room to decode it.
    outcome: Option<Arc<Outcome>>,
}

/// The pictures of some files.
#[derive(Default)]
pub struct Cache {
    files: BTreeMap<PathBuf, Entry>,
    /// By the hash of a file's bytes. Each lives as long as some file has that content.
    contents: HashMap<u64, Weak<Outcome>>,
    hasher: RandomState,
}

fn no_room() -> String {
    let mebibytes = limits::PAGE_PICTURE_BYTES.most >> 20;
    format!("the pictures of all pages together are at their limit of {mebibytes} MiB")
}

impl Cache {
    /// Lets go of all files but those at `paths`.
    pub fn keep_only(&mut self, paths: &BTreeSet<&Path>) {
        self.files.retain(|path, _| paths.contains(path.as_path()));
    }

    /// Whether any picture would fit. Asking before decoding spares the work for one that is then dropped.
    fn has_room(&mut self) -> bool {
        self.contents.retain(|_, outcome| outcome.strong_count() > 0);
        let mut bytes = file::MOST_BYTES;
        for outcome in self.contents.values().filter_map(Weak::upgrade) {
            if let Ok(picture) = &*outcome {
                bytes += picture.as_bytes().len();
            }
        }
        bytes <= limits::PAGE_PICTURE_BYTES.most
    }

    /// Whether the file at `path` was left out for lack of room.
    pub fn lacks_room(&self, path: &Path) -> bool {
        self.files.get(path).is_some_and(|entry| entry.outcome.is_none())
    }

    fn load(&mut self, path: &Path, stamp: Option<Stamp>) -> Entry {
        // Held so that a file that is written again with the same bytes finds its picture.
        let old = self.files.remove(path);
        let bytes = match file::read(path) {
            Ok(bytes) => bytes,
            Err(cause) => return Entry { stamp: None, outcome: Some(Arc::new(Err(cause))) },
        };
        let hash = self.hasher.hash_one(&bytes);
        if let Some(known) = self.contents.get(&hash).and_then(Weak::upgrade) {
            return Entry { stamp, outcome: Some(known) };
        }
        drop(old);
        if !self.has_room() {
            return Entry { stamp, outcome: None };
        }
        let began = Instant::now();
        let outcome = Arc::new(file::decode_small(&bytes).map(Arc::new));
        tracing::debug!("decoding {} took {:?}", printable(&path.to_string_lossy()), began.elapsed());
        self.contents.insert(hash, Arc::downgrade(&outcome));
        Entry { stamp, outcome: Some(outcome) }
    }

    /// The picture that the file at `path` holds now.
    pub fn get(&mut self, path: &Path) -> Outcome {
        let stamp = Stamp::of(path);
        let is_same = stamp.is_some() && self.files.get(path).is_some_and(|entry| entry.stamp == stamp);
        if !is_same || (self.lacks_room(path) && self.has_room()) {
            let entry = self.load(path, stamp);
            self.files.insert(path.to_owned(), entry);
        }
        match self.files.get(path).and_then(|entry| entry.outcome.as_deref()) {
            Some(outcome) => outcome.clone(),
            None => Err(no_room()),
        }
    }
}
