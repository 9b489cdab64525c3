//! How a refresh thread sleeps: until a deadline, a call from a client, or activity on the surface.

use std::io;
use std::os::fd::OwnedFd;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use rustix::event::{EventfdFlags, PollFd, PollFlags, Timespec};

pub(super) struct Alarm {
    event: OwnedFd,
    has_work: AtomicBool,
}

impl Alarm {
    pub fn new() -> io::Result<Self> {
        Ok(Self {
            event: rustix::event::eventfd(0, EventfdFlags::CLOEXEC | EventfdFlags::NONBLOCK)?,
            has_work: AtomicBool::new(true),
        })
    }

    /// Asks for a pass. However often that is done between two frames, it is one system call.
    pub fn request(&self) {
        if !self.has_work.swap(true, Ordering::SeqCst) {
            self.interrupt();
        }
    }

    /// Ends the present sleep, even one that waits for the next slot.
    pub fn interrupt(&self) {
        // It fails only with the counter full, and then the sleeper wakes anyway.
        let _ = rustix::io::write(&self.event, &1_u64.to_ne_bytes());
    }

    pub fn has_work(&self) -> bool {
        self.has_work.load(Ordering::SeqCst)
    }

    /// Marks the start of a pass. Later requests ask for another.
    pub fn begin(&self) {
        self.has_work.store(false, Ordering::SeqCst);
    }

    /// Sleeps until `deadline` or an interruption. A readable `surface` counts as a request.
    pub fn sleep(&self, deadline: Option<Instant>, surface: Option<&OwnedFd>) {
        let timeout = deadline
            .and_then(|deadline| Timespec::try_from(deadline.saturating_duration_since(Instant::now())).ok());
        let mut sources =
            [&self.event, surface.unwrap_or(&self.event)].map(|source| PollFd::new(source, PollFlags::IN));
        // A signal cuts the sleep short, and the caller then looks at the time again.
        let _ = rustix::event::poll(&mut sources[..1 + usize::from(surface.is_some())], timeout.as_ref());
        if !sources[0].revents().is_empty() {
            let _ = rustix::io::read(&self.event, &mut [0; 8]);
        }
        if !sources[1].revents().is_empty() {
            self.has_work.store(true, Ordering::SeqCst);
        }
    }
}
