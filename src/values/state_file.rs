//! A file of the state folder: a line with its kind and the version of its format, and then JSON.

use std::io::Read;
use std::sync::Arc;

use serde_json::Value;

use super::saver::Saver;
use crate::scene::surface::files::{self, Mode};

/// In bytes. No file of ours is this long.
const LONGEST: u64 = 4 << 20;

/// One file that outlives a reboot.
pub(super) struct StateFile {
    pub saver: Arc<Saver>,
    /// Also its kind.
    pub name: &'static str,
    pub version: u32,
}

impl StateFile {
    fn read(&self) -> Result<Value, &'static str> {
        let file = files::open_plain(&self.saver.path(self.name), Mode::Read).ok_or("cannot be read")?;
        let mut text = String::new();
        file.take(LONGEST).read_to_string(&mut text).map_err(|_| "is damaged")?;
        let (heading, json) = text.split_once('\n').ok_or("is damaged")?;
        let version = heading.strip_prefix(&format!("lcdd-{} ", self.name)).map(str::parse::<u32>);
        match version {
            Some(Ok(version)) if version == self.version => {
                serde_json::from_str(json).map_err(|_| "is damaged")
            }
            Some(Ok(version)) if version > self.version => Err("is from a newer lcdd"),
            _ => Err("is damaged"),
        }
    }

    /// What `understand` makes of the file, if there is one. A file that is of no use is removed, with a warning.
    pub fn load<T>(&self, understand: impl FnOnce(Value) -> Option<T>) -> Option<T> {
        let path = self.saver.path(self.name);
        path.symlink_metadata().ok()?;
        let content = self.read().and_then(|tree| understand(tree).ok_or("is damaged"));
        if let Err(fault) = content {
            tracing::warn!("{} {fault}, and is dropped", path.display());
            self.saver.save(path, None);
        }
        content.ok()
    }

    /// Has it written soon, on another thread.
    pub fn save(&self, content: &Value) {
        let text = format!("lcdd-{} {}\n{content}\n", self.name, self.version);
        self.saver.save(self.saver.path(self.name), Some(text.into_bytes()));
    }
}
