//! Hears of what other programs do to a file. Writes through a mapping make no sound.

use std::fs::File;
use std::mem::MaybeUninit;
use std::os::fd::{AsRawFd, OwnedFd};
use std::sync::Arc;

use rustix::fs::inotify::{self, CreateFlags, ReadFlags, WatchFlags};

/// What has happened since the last look.
#[derive(Clone, Copy, Default)]
pub struct Activity {
    pub any: bool,
    pub opened_or_closed: bool,
}

pub struct Watch {
    inotify: Option<Arc<OwnedFd>>,
    watched: Option<i32>,
}

impl Watch {
    pub fn new() -> Self {
        Self {
            inotify: inotify::init(CreateFlags::CLOEXEC | CreateFlags::NONBLOCK).ok().map(Arc::new),
            watched: None,
        }
    }

    pub fn descriptor(&self) -> Option<Arc<OwnedFd>> {
        self.inotify.clone()
    }

    /// False if the user's inotify quota is spent. The file must then be polled.
    pub fn is_working(&self) -> bool {
        self.watched.is_some()
    }

    /// Watches `file` in place of the last one. Deleting it, or renaming over it, counts as ATTRIB.
    pub fn follow(&mut self, file: &File) {
        let Some(inotify) = &self.inotify else { return };
        if let Some(old) = self.watched.take() {
            // The watch may have gone with its file.
            let _ = inotify::remove_watch(inotify, old);
        }
        let flags = WatchFlags::OPEN
            | WatchFlags::CLOSE_WRITE
            | WatchFlags::MODIFY
            | WatchFlags::ATTRIB
            | WatchFlags::MOVE_SELF;
        self.watched = inotify::add_watch(inotify, format!("/proc/self/fd/{}", file.as_raw_fd()), flags).ok();
    }

    pub fn drain(&mut self) -> Activity {
        let mut activity = Activity::default();
        let Some(inotify) = &self.inotify else { return activity };
        let mut buffer = [MaybeUninit::uninit(); 4096];
        let mut reader = inotify::Reader::new(inotify, &mut buffer);
        // A program that opens the file without end must not hold the display here.
        for _ in 0..20_000 {
            let Ok(event) = reader.next() else { break };
            activity.any = true;
            activity.opened_or_closed |= event
                .events()
                .intersects(ReadFlags::OPEN | ReadFlags::CLOSE_WRITE | ReadFlags::QUEUE_OVERFLOW);
        }
        activity
    }
}
