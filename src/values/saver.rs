//! The thread that writes the files of one folder. What it could not save, it tries again until it can.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, ErrorKind, Write};
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use tokio::sync::oneshot;

use crate::scene::surface::files;

/// It is ready once the file has been written, or that has been tried.
pub type Saving = oneshot::Receiver<()>;

/// What a folder lies on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    /// That of the runtime folder. Writing costs nothing, and a reboot empties it.
    Memory,
    /// That of the state folder. Writing wears it, and the power may fail at any time.
    Disk,
}

impl Medium {
    /// How long a file waits for newer content, as from a knob that is being turned.
    fn delay(self) -> Duration {
        if self == Self::Disk { Duration::from_secs(2) } else { Duration::ZERO }
    }

    /// How soon a failed write is tried again. Many a Pi's disk is read-only for good.
    fn retry(self) -> Duration {
        Duration::from_secs(if self == Self::Disk { 900 } else { 1 })
    }

    fn write(self, path: &Path, content: Option<&[u8]>) -> io::Result<()> {
        let Some(content) = content else { return remove(path) };
        if self == Self::Disk {
            return replace_on_disk(path, content);
        }
        if files::replace(path, content).is_err() {
            // After a restart, no value is better than an outdated one. And its room may be enough.
            let _ = remove(path);
            files::replace(path, content)?;
        }
        Ok(())
    }
}

enum Task {
    /// No content removes the file.
    Save { path: PathBuf, content: Option<Vec<u8>> },
    /// Writes at once all that is waiting.
    Flush,
}

struct Order {
    task: Task,
    done: oneshot::Sender<()>,
}

/// It has no thread until there is something to save.
pub struct Saver {
    folder: PathBuf,
    medium: Medium,
    orders: Mutex<Option<Sender<Order>>>,
}

fn remove(path: &Path) -> io::Result<()> {
    match std::fs::remove_file(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        outcome => outcome,
    }
}

/// Whenever the power fails, the file has either its old content or the new.
fn replace_on_disk(path: &Path, content: &[u8]) -> io::Result<()> {
    let (folder, draft) = (path.parent().unwrap_or(path), path.with_added_extension("new"));
    std::fs::create_dir_all(folder)?;
    remove(&draft)?;
    let mut file = File::options().write(true).create_new(true).mode(0o600).open(&draft)?;
    let placed =
        file.write_all(content).and_then(|()| file.sync_all()).and_then(|()| std::fs::rename(&draft, path));
    if placed.is_err() {
        let _ = remove(&draft);
    }
    placed.and_then(|()| File::open(folder)?.sync_all())
}

fn complain(folder: &Path, error: &io::Error) {
    tracing::warn!("the values in {} will not be right after a restart: {error}", folder.display());
}

/// What the thread has to itself.
struct Writer {
    folder: PathBuf,
    medium: Medium,
    unsaved: BTreeMap<PathBuf, Option<Vec<u8>>>,
    waiting: Vec<oneshot::Sender<()>>,
    /// When to write next.
    due: Option<Instant>,
    is_failing: bool,
}

impl Writer {
    fn take(&mut self, Order { task, done }: Order) {
        self.waiting.push(done);
        let mut due = Instant::now();
        if let Task::Save { path, content } = task {
            // A value that never had a file leaves nothing to remember.
            if content.is_none() && path.symlink_metadata().is_err() {
                self.unsaved.remove(&path);
            } else {
                self.unsaved.insert(path, content);
            }
            due += self.medium.delay();
        }
        self.due = Some(self.due.map_or(due, |earlier| earlier.min(due)));
    }

    fn write_all(&mut self) {
        let mut failure = None;
        for (path, content) in std::mem::take(&mut self.unsaved) {
            if let Err(error) = self.medium.write(&path, content.as_deref()) {
                failure = Some(error);
                self.unsaved.insert(path, content);
            }
        }
        match (&failure, self.is_failing) {
            (Some(error), false) => complain(&self.folder, error),
            (None, true) => tracing::info!("the values in {} are saved again", self.folder.display()),
            _ => {}
        }
        self.is_failing = failure.is_some();
        self.due = self.is_failing.then(|| Instant::now() + self.medium.retry());
        self.waiting.clear();
    }

    fn run(mut self, orders: &Receiver<Order>) {
        loop {
            let order = match self.due {
                Some(due) => orders.recv_timeout(due.saturating_duration_since(Instant::now())),
                None => orders.recv().map_err(Into::into),
            };
            match order {
                Ok(order) => self.take(order),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return,
            }
            if self.due.is_some_and(|due| due <= Instant::now()) {
                self.write_all();
            }
        }
    }
}

impl Saver {
    pub fn new(folder: &Path, medium: Medium) -> Self {
        Self { folder: folder.to_owned(), medium, orders: Mutex::default() }
    }

    /// Where the file called `name` lies.
    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.join(name)
    }

    fn start(&self) -> Option<Sender<Order>> {
        let (orders, inbox) = mpsc::channel();
        let writer = Writer {
            folder: self.folder.clone(),
            medium: self.medium,
            unsaved: BTreeMap::new(),
            waiting: Vec::new(),
            due: None,
            is_failing: false,
        };
        let thread = std::thread::Builder::new().name("values".to_owned()).spawn(move || writer.run(&inbox));
        thread.inspect_err(|error| complain(&self.folder, error)).ok().map(|_| orders)
    }

    fn order(&self, task: Task) -> Saving {
        let mut orders = self.orders.lock();
        if orders.is_none() && matches!(task, Task::Save { .. }) {
            *orders = self.start();
        }
        let (done, saving) = oneshot::channel();
        if let Some(orders) = &*orders {
            // The thread lasts as long as this sender does.
            let _ = orders.send(Order { task, done });
        }
        saving
    }

    /// Has `content` put at `path`, or with None that file removed, after all earlier orders.
    pub fn save(&self, path: PathBuf, content: Option<Vec<u8>>) -> Saving {
        self.order(Task::Save { path, content })
    }

    /// Has all that is waiting written at once.
    pub fn flush(&self) -> Saving {
        self.order(Task::Flush)
    }
}
