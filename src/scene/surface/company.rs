//! Keeping other programs out of a character surface for the moment in which cells are stored in it.
//!
//! A shell's `>` opens the file a moment before it truncates it. Cells that were stored just then would mix with
//! its text, so a program that has just come is given time to do that.

use std::fs::File;
use std::time::{Duration, Instant};

use lcdd_base::sys::{self, Lease, Users};

const STEP: Duration = Duration::from_micros(100);

/// What is known of the other programs that have the file open.
#[derive(Clone, Copy)]
pub enum Company {
    /// There were none at the last look.
    Unknown,
    /// The last lease held one back in `open`, and it has yet to get the processor again.
    Opening,
    /// One keeps the file open, as to map it.
    Staying,
}

impl Company {
    /// How long to wait for them to truncate or close the file.
    fn patience(self) -> Duration {
        match self {
            Self::Unknown => Duration::from_millis(5),
            Self::Opening => Duration::from_millis(100),
            Self::Staying => Duration::ZERO,
        }
    }

    /// A lease on `file`, which should be `whole` bytes long. None if another program is using it.
    pub fn exclude<'a>(&mut self, file: &'a File, whole: usize) -> Option<Lease<'a>> {
        let deadline = Instant::now() + self.patience();
        loop {
            // Read first, so that there is always a last look after the deadline.
            let is_overdue = Instant::now() >= deadline;
            let lease = sys::lease(file, Users::Any).ok()?;
            if lease.is_some() || !file.metadata().is_ok_and(|metadata| metadata.len() >= whole as u64) {
                *self = Self::Unknown;
                return lease;
            }
            if is_overdue {
                *self = Self::Staying;
                return None;
            }
            std::thread::sleep(STEP);
        }
    }

    /// Ends a lease, if there is one.
    pub fn admit(&mut self, lease: Option<Lease<'_>>) {
        if let Some(lease) = lease {
            *self = if lease.holds_someone_back() { Self::Opening } else { Self::Unknown };
        }
    }
}
