//! The daemon's pictures, and the thread that keeps them as their files are.

mod watch;

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::os::fd::OwnedFd;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use image::DynamicImage;
use lcdd_base::sys;
use lcdd_base::text::printable;
use lcdd_config::pictures::{Cache, warning};
use lcdd_pages::{Facts, Page, PictureFile};
use parking_lot::Mutex;
use rustix::event::EventfdFlags;
use tokio::sync::oneshot;

use crate::values::Follower;
use watch::{Watch, Woken};

/// How long after a change the files are read, so that a copy that has just begun can finish.
const SETTLING: Duration = Duration::from_millis(100);

/// The files to keep from now on.
struct Order {
    files: Vec<PictureFile>,
    /// Dropped once each has been tried.
    done: oneshot::Sender<()>,
}

/// The pictures of the pages that displays list. No call here touches a file.
#[derive(Default)]
pub struct Pictures {
    ready: Mutex<BTreeMap<PathBuf, Arc<DynamicImage>>>,
    order: Mutex<Option<Order>>,
    /// Wakes the thread. There is none until a picture is wanted.
    bell: Mutex<Option<Arc<OwnedFd>>>,
    followers: Mutex<Vec<Weak<dyn Follower>>>,
}

impl Pictures {
    /// Keeps these `files` in place of the last ones. The result ends once each has been tried.
    pub fn want(self: &Arc<Self>, files: Vec<PictureFile>) -> io::Result<oneshot::Receiver<()>> {
        let (done, tried) = oneshot::channel();
        let mut bell = self.bell.lock();
        if bell.is_none() && !files.is_empty() {
            let new = Arc::new(rustix::event::eventfd(0, EventfdFlags::CLOEXEC | EventfdFlags::NONBLOCK)?);
            let loader = Loader::new(Arc::clone(self), Arc::clone(&new));
            std::thread::Builder::new().name("pictures".to_owned()).spawn(|| loader.run())?;
            *bell = Some(new);
        }
        if let Some(bell) = bell.as_deref() {
            *self.order.lock() = Some(Order { files, done });
            rustix::io::write(bell, &1_u64.to_ne_bytes())?;
        }
        Ok(tried)
    }

    pub(in crate::pages) fn add_follower(&self, follower: Weak<dyn Follower>) {
        let mut followers = self.followers.lock();
        followers.retain(|old| old.strong_count() > 0);
        followers.push(follower);
    }

    /// Gives `facts` the pictures of `page` alone, and lets `follower` hear when they change.
    pub(in crate::pages) fn supply(&self, page: &Page, facts: &mut Facts, follower: &dyn Follower) {
        facts.pictures.clear();
        for PictureFile { path, .. } in page.pictures() {
            follower.follow(&path.to_string_lossy());
            facts.pictures.insert(path.clone(), self.ready.lock().get(path).cloned());
        }
    }

    fn publish(&self, path: &Path, picture: Option<Arc<DynamicImage>>) {
        let new = picture.as_ref().map(Arc::as_ptr);
        let old = match picture {
            Some(picture) => self.ready.lock().insert(path.to_owned(), picture),
            None => self.ready.lock().remove(path),
        };
        if old.as_ref().map(Arc::as_ptr) != new {
            for follower in self.followers.lock().iter().filter_map(Weak::upgrade) {
                follower.note_change(&path.to_string_lossy());
            }
        }
    }
}

/// What the thread has to itself.
struct Loader {
    pictures: Arc<Pictures>,
    bell: Arc<OwnedFd>,
    cache: Cache,
    /// Why each picture that is blank is so, as the log has told.
    complaints: BTreeMap<PathBuf, String>,
}

impl Loader {
    fn new(pictures: Arc<Pictures>, bell: Arc<OwnedFd>) -> Self {
        Self { pictures, bell, cache: Cache::default(), complaints: BTreeMap::new() }
    }

    fn refresh(&mut self, file: &PictureFile) {
        let outcome = self.cache.get(&file.path);
        match &outcome {
            Ok(_) => {
                if self.complaints.remove(&file.path).is_some() {
                    tracing::info!("the picture {} can be read now", printable(&file.path.to_string_lossy()));
                }
            }
            Err(cause) => {
                if self.complaints.insert(file.path.clone(), cause.clone()).as_ref() != Some(cause) {
                    tracing::warn!("{}", warning(file, cause));
                }
            }
        }
        self.pictures.publish(&file.path, outcome.ok());
    }

    /// Brings every picture up to date. False if a new order has cut that short.
    fn refresh_all(&mut self, files: &[PictureFile]) -> bool {
        for file in files {
            if self.pictures.order.lock().is_some() {
                return false;
            }
            self.refresh(file);
        }
        // A later file may have made room for an earlier one.
        for file in files {
            if self.cache.lacks_room(&file.path) {
                self.refresh(file);
            }
        }
        true
    }

    fn keep_only(&mut self, paths: &BTreeSet<&Path>) {
        self.pictures.ready.lock().retain(|path, _| paths.contains(path.as_path()));
        self.complaints.retain(|path, _| paths.contains(path.as_path()));
        self.cache.keep_only(paths);
    }

    fn run(mut self) {
        let mut files = Vec::new();
        let mut waiting = Vec::new();
        loop {
            // It fails if nobody has rung.
            let _ = rustix::io::read(&self.bell, &mut [0; 8]);
            if let Some(order) = self.pictures.order.lock().take() {
                files = order.files;
                waiting.push(order.done);
            }
            let began = Instant::now();
            let paths = files.iter().map(|file| file.path.as_path()).collect();
            self.keep_only(&paths);
            // Before the reading, so that no change falls between the two.
            let watch = Watch::new(&paths);
            if !self.refresh_all(&files) {
                continue;
            }
            let is_ordered = !std::mem::take(&mut waiting).is_empty();
            if is_ordered {
                sys::trim_heap();
            }
            // Files that change without end take no more than half of the thread's time.
            let earliest = Instant::now() + if is_ordered { Duration::ZERO } else { began.elapsed() };
            if watch.sleep(&self.bell) == Woken::ByFiles {
                std::thread::sleep(SETTLING.max(earliest.saturating_duration_since(Instant::now())));
            }
        }
    }
}
