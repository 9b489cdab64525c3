//! The thread that writes the files of pushed values. What it could not save, it tries again until it can.

use std::collections::BTreeMap;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;

use tokio::sync::oneshot;

use crate::scene::surface::files;

const RETRY: Duration = Duration::from_secs(1);

/// It is ready once the file has been written, or that has been tried.
pub type Saving = oneshot::Receiver<()>;

struct Order {
    path: PathBuf,
    /// None removes the file.
    content: Option<String>,
    done: oneshot::Sender<()>,
}

/// It has no thread until there is something to save.
pub struct Saver {
    folder: PathBuf,
    orders: Option<Sender<Order>>,
}

fn remove(path: &Path) -> io::Result<()> {
    match std::fs::remove_file(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        outcome => outcome,
    }
}

fn write(path: &Path, content: Option<&str>) -> io::Result<()> {
    let Some(content) = content else { return remove(path) };
    if files::replace(path, content.as_bytes()).is_err() {
        // After a restart, no value is better than an outdated one. And its room may be enough.
        let _ = remove(path);
        files::replace(path, content.as_bytes())?;
    }
    Ok(())
}

fn complain(folder: &Path, error: &io::Error) {
    tracing::warn!("the values in {} will not be right after a restart: {error}", folder.display());
}

fn run(folder: &Path, orders: &Receiver<Order>) {
    let mut unsaved = BTreeMap::new();
    loop {
        let was_failing = !unsaved.is_empty();
        let order = if was_failing { orders.recv_timeout(RETRY) } else { orders.recv().map_err(Into::into) };
        let done = match order {
            Ok(Order { path, content, done }) => {
                // A value that never had a file leaves nothing to remember.
                match content.is_none() && path.symlink_metadata().is_err() {
                    true => unsaved.remove(&path),
                    false => unsaved.insert(path, content),
                };
                Some(done)
            }
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => return,
        };
        let mut failure = None;
        unsaved.retain(|path, content| match write(path, content.as_deref()) {
            Ok(()) => false,
            Err(error) => {
                failure = Some(error);
                true
            }
        });
        match (failure, was_failing) {
            (Some(error), false) => complain(folder, &error),
            (None, true) => tracing::info!("the values in {} are saved again", folder.display()),
            _ => {}
        }
        drop(done);
    }
}

impl Saver {
    pub fn new(folder: &Path) -> Self {
        Self { folder: folder.to_owned(), orders: None }
    }

    /// Has `content` put at `path`, or with None that file removed, after all earlier orders.
    pub fn save(&mut self, path: PathBuf, content: Option<String>) -> Saving {
        if self.orders.is_none() {
            let (orders, inbox) = mpsc::channel();
            let folder = self.folder.clone();
            match std::thread::Builder::new().name("values".to_owned()).spawn(move || run(&folder, &inbox)) {
                Ok(_) => self.orders = Some(orders),
                Err(error) => complain(&self.folder, &error),
            }
        }
        let (done, saving) = oneshot::channel();
        if let Some(orders) = &self.orders {
            // The thread lasts as long as this sender does.
            let _ = orders.send(Order { path, content, done });
        }
        saving
    }
}
