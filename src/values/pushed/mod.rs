//! The values that clients push. Each is also a file in the runtime folder, and so outlives the daemon.

mod file;
pub mod picture;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use image::DynamicImage;
use lcdd_base::error::Result;
use lcdd_base::folder::entries;
use lcdd_base::limits;
use lcdd_base::text::escaped;
use lcdd_values::{Json, check_name};

use super::saver::{Medium, Saver, Saving};
pub use file::Content;
use file::{Found, Kind};

pub(super) struct Pushed {
    /// For a picture, its description.
    pub value: Json,
    pub picture: Option<Arc<DynamicImage>>,
    pub expires: Option<Instant>,
    /// Of its text.
    bytes: usize,
    /// Whether it is text that was probably meant as JSON.
    is_near_miss: bool,
}

impl Pushed {
    fn is_alive(&self, now: Instant) -> bool {
        self.expires.is_none_or(|expires| now < expires)
    }

    fn kind(&self) -> Kind {
        if self.picture.is_some() { Kind::Picture } else { Kind::Text }
    }
}

/// The pushed values.
pub(super) struct Store {
    values: BTreeMap<String, Pushed>,
    saver: Saver,
}

impl Store {
    /// Takes up the values that an earlier daemon left in `folder`.
    pub fn open(folder: &Path) -> Self {
        let mut store = Self { values: BTreeMap::new(), saver: Saver::new(folder, Medium::Memory) };
        for path in entries(folder) {
            let name = path.file_stem().unwrap_or_default().to_string_lossy();
            let is_damaged = match file::read(&path) {
                Found::Foreign => continue,
                Found::Alive { content, life } => match store.admit(&name, content, life) {
                    Ok(_) => continue,
                    Err(_) => true,
                },
                Found::Damaged => true,
                Found::Expired => false,
            };
            if is_damaged {
                tracing::warn!("{} is damaged, and is dropped", escaped(&path.to_string_lossy()));
            }
            store.saver.save(path, None);
        }
        store
    }

    fn path(&self, name: &str, kind: Kind) -> PathBuf {
        self.saver.path(name).with_extension(kind.extension())
    }

    fn others<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Pushed> {
        self.values.iter().filter(move |(other, _)| *other != name).map(|(_, pushed)| pushed)
    }

    fn check_text(&self, name: &str, text: &str) -> Result<Pushed> {
        let value = Json::parse(text)?;
        limits::ALL_VALUE_BYTES
            .check(self.others(name).map(|other| other.bytes).sum::<usize>() + text.len())?;
        let near_miss = Json::near_miss(text);
        let has_warned = self.values.get(name).is_some_and(|old| old.is_near_miss);
        if let (Some(warning), false) = (&near_miss, has_warned) {
            tracing::warn!("the value {name} {warning}");
        }
        Ok(Pushed {
            value,
            picture: None,
            expires: None,
            bytes: text.len(),
            is_near_miss: near_miss.is_some(),
        })
    }

    fn check_picture(&self, name: &str, picture: DynamicImage) -> Result<Pushed> {
        let others = || self.others(name).filter_map(|other| other.picture.as_deref());
        limits::PUSHED_PICTURES.check(others().count() + 1)?;
        let bytes: usize = others().chain([&picture]).map(|each| each.as_bytes().len()).sum();
        limits::PUSHED_PICTURE_BYTES.check(bytes)?;
        let value = Json::of_picture(name, picture.width(), picture.height());
        // A player pushes the same cover for each song of an album, and pages then have nothing to draw.
        let old = self.values.get(name).and_then(|old| old.picture.clone());
        let picture = old.filter(|old| **old == picture).unwrap_or_else(|| Arc::new(picture));
        Ok(Pushed { value, picture: Some(picture), expires: None, bytes: 0, is_near_miss: false })
    }

    /// Gives the value that it has replaced.
    fn admit(&mut self, name: &str, content: Content, life: Option<Duration>) -> Result<Option<Pushed>> {
        check_name(name)?;
        limits::VALUES.check(self.others(name).count() + 1)?;
        let pushed = match content {
            Content::Text(text) => self.check_text(name, &text)?,
            Content::Picture(picture) => self.check_picture(name, picture)?,
        };
        let expires = life.and_then(|life| Instant::now().checked_add(life));
        Ok(self.values.insert(name.to_owned(), Pushed { expires, ..pushed }))
    }

    /// Forgets a value, if there is one.
    pub fn remove(&mut self, name: &str) -> Option<Saving> {
        let old = self.values.remove(name)?;
        Some(self.saver.save(self.path(name, old.kind()), None))
    }

    /// Sets a value for `life`, or for good.
    pub fn set(&mut self, name: &str, content: Content, life: Option<Duration>) -> Result<Saving> {
        let now = Instant::now();
        let expired = self.values.iter().filter(|(_, pushed)| !pushed.is_alive(now));
        for name in expired.map(|(name, _)| name.clone()).collect::<Vec<_>>() {
            self.remove(&name);
        }
        let (kind, file) = (content.kind(), content.to_file(life));
        if let Some(old) = self.admit(name, content, life)?
            && old.kind() != kind
        {
            self.saver.save(self.path(name, old.kind()), None);
        }
        Ok(self.saver.save(self.path(name, kind), Some(file)))
    }

    /// The value, unless it has expired.
    pub fn get(&self, name: &str, now: Instant) -> Option<&Pushed> {
        self.values.get(name).filter(|pushed| pushed.is_alive(now))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.values.keys().map(String::as_str)
    }
}
