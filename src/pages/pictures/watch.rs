//! Sleeps until some path may lead to something new: its file is written, replaced or made, or a folder, a link
//! or a mount on the way to it changes.
//!
//! Each step of a path is watched itself, not through its folder, so that a busy neighbour wakes nobody.

use std::collections::BTreeSet;
use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::mem::MaybeUninit;
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::ffi::OsStrExt;
use std::path::{Component, Path, PathBuf};

use rustix::event::{PollFd, PollFlags, Timespec};
use rustix::fs::inotify::{self, CreateFlags, WatchFlags};
use rustix::io::Errno;

/// As many as the kernel follows in one path.
const MOST_LINKS: usize = 40;
/// How often to look at the files if the kernel has no watches left.
const BLIND_PERIOD: Timespec = Timespec { tv_sec: 5, tv_nsec: 0 };

const GOES: WatchFlags = WatchFlags::MOVE_SELF.union(WatchFlags::DELETE_SELF);
/// Removing a file, or renaming another over it, counts as ATTRIB. A write counts only once it is complete.
const CHANGES: WatchFlags = GOES.union(WatchFlags::ATTRIB).union(WatchFlags::CLOSE_WRITE);
const ENTRY_CHANGES: WatchFlags = WatchFlags::CREATE.union(WatchFlags::MOVED_TO).union(WatchFlags::ATTRIB);

/// Why a sleep has ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Woken {
    ByBell,
    ByFiles,
}

/// Serves for one sleep, as a change may lead a path elsewhere.
#[derive(Default)]
pub struct Watch {
    inotify: Option<OwnedFd>,
    mounts: Option<File>,
    /// The names that are missing from their folders, or cannot be read yet.
    awaited: BTreeSet<OsString>,
    /// Whether some change could go unheard.
    is_blind: bool,
}

impl Watch {
    pub fn new(paths: &BTreeSet<&Path>) -> Self {
        if paths.is_empty() {
            return Self::default();
        }
        let inotify = inotify::init(CreateFlags::CLOEXEC | CreateFlags::NONBLOCK).ok();
        let mounts = File::open("/proc/self/mountinfo").ok();
        let mut watch = Self { is_blind: inotify.is_none(), inotify, mounts, awaited: BTreeSet::new() };
        for path in paths {
            let mut next = std::path::absolute(path).ok();
            for _ in 0..MOST_LINKS {
                next = next.and_then(|path| watch.follow(&path));
            }
        }
        watch
    }

    fn add(&mut self, path: &Path, flags: WatchFlags) -> bool {
        let Some(inotify) = &self.inotify else { return false };
        let added = inotify::add_watch(inotify, path, flags | WatchFlags::DONT_FOLLOW | WatchFlags::MASK_ADD);
        self.is_blind |= matches!(added, Err(Errno::NOSPC | Errno::NOMEM));
        added.is_ok()
    }

    fn add_step(&mut self, path: &Path) -> bool {
        path.symlink_metadata().is_ok_and(|found| self.add(path, if found.is_dir() { GOES } else { CHANGES }))
    }

    /// Watches the steps of `path` up to its first link, and returns the path with that link resolved.
    fn follow(&mut self, path: &Path) -> Option<PathBuf> {
        let mut folder = PathBuf::new();
        let mut steps = path.components();
        while let Some(step) = steps.next() {
            let reached = folder.join(step);
            if let Component::Normal(name) = step {
                if !self.add_step(&reached) {
                    self.add(&folder, ENTRY_CHANGES);
                    self.awaited.insert(name.to_owned());
                    // It may have come before its folder was watched.
                    self.add_step(&reached);
                }
                if let Ok(target) = reached.read_link() {
                    return Some(folder.join(target).join(steps.as_path()));
                }
            }
            folder = reached;
        }
        None
    }

    /// Reads the events so far. True if any is about a watched path.
    fn has_news(&self) -> bool {
        let Some(inotify) = &self.inotify else { return false };
        let mut buffer = [MaybeUninit::uninit(); 4096];
        let mut events = inotify::Reader::new(inotify, &mut buffer);
        while let Ok(event) = events.next() {
            if event.file_name().is_none_or(|name| self.awaited.contains(OsStr::from_bytes(name.to_bytes())))
            {
                return true;
            }
        }
        false
    }

    /// Sleeps until a path may have changed, or `bell` is readable.
    pub fn sleep(self, bell: &OwnedFd) -> Woken {
        loop {
            let mut sources = vec![PollFd::new(bell, PollFlags::IN)];
            sources.extend(self.inotify.iter().map(|inotify| PollFd::new(inotify, PollFlags::IN)));
            sources.extend(
                self.mounts.iter().map(|file| PollFd::from_borrowed_fd(file.as_fd(), PollFlags::PRI)),
            );
            let ready = rustix::event::poll(&mut sources, self.is_blind.then_some(&BLIND_PERIOD));
            if !sources[0].revents().is_empty() {
                return Woken::ByBell;
            }
            let has_remounted = sources.iter().any(|source| source.revents().contains(PollFlags::PRI));
            if ready == Ok(0) || has_remounted || self.has_news() {
                return Woken::ByFiles;
            }
        }
    }
}
