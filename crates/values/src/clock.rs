//! The wall clock: its zone, its ticks, and the moments at which either is changed.

use std::convert::Infallible;
use std::io;
use std::mem::MaybeUninit;
use std::os::fd::OwnedFd;
use std::os::unix::ffi::OsStrExt;
use std::time::{Duration, Instant, SystemTime};

use jiff::Timestamp;
use jiff::tz::TimeZone;
use rustix::event::{PollFd, PollFlags};
use rustix::fs::inotify::{self, CreateFlags, WatchFlags};
use rustix::io::Errno;
use rustix::time::{Itimerspec, TimerfdClockId, TimerfdFlags, TimerfdTimerFlags, Timespec};

/// One moment, on the clock that is shown and on the one that never jumps.
#[derive(Clone, Copy, Debug)]
pub struct Moment {
    /// For deadlines.
    pub instant: Instant,
    since_epoch: Duration,
}

impl Moment {
    /// The present.
    pub fn now() -> Self {
        // In this order, a deadline that is worked out from both is never early.
        let since_epoch = SystemTime::now().duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default();
        Self { instant: Instant::now(), since_epoch }
    }

    /// The moment that comes `time` after this one, unless the clock is set.
    pub fn after(self, time: Duration) -> Self {
        Self { instant: self.instant + time, since_epoch: self.since_epoch + time }
    }

    /// Seconds since 1970.
    pub fn unix_seconds(self) -> u64 {
        self.since_epoch.as_secs()
    }

    /// For a time zone to read.
    pub fn timestamp(self) -> Timestamp {
        Timestamp::from_millisecond(self.since_epoch.as_millis() as i64).unwrap_or(Timestamp::MAX)
    }

    /// Numbers the spans of `seconds`. All that is sampled keeps to these, and so shares its wake-ups.
    pub fn tick(self, seconds: u64) -> u64 {
        self.unix_seconds() / seconds
    }

    /// When the next span of `seconds` starts.
    pub fn next_tick(self, seconds: u64) -> Instant {
        self.instant + (Duration::from_secs((self.tick(seconds) + 1) * seconds) - self.since_epoch)
    }
}

/// The zone that `TZ` or /etc/localtime names at present.
pub fn time_zone() -> TimeZone {
    // `TimeZone::system` would answer from a cache for five minutes.
    let chosen = std::env::var_os("TZ");
    TimeZone::try_system_with_tz_env(chosen.as_ref().map(|name| name.as_bytes())).unwrap_or(TimeZone::UTC)
}

/// Arms `timer` so that it becomes readable when the clock is set.
fn await_jump(timer: &OwnedFd) -> io::Result<()> {
    let in_a_day = Timespec { tv_sec: Moment::now().unix_seconds() as i64 + 24 * 3600, tv_nsec: 0 };
    let setting = Itimerspec { it_interval: Timespec::default(), it_value: in_a_day };
    let until_set = TimerfdTimerFlags::ABSTIME | TimerfdTimerFlags::CANCEL_ON_SET;
    match rustix::time::timerfd_settime(timer, until_set, &setting) {
        // The error tells of the last jump. The timer is armed all the same.
        Ok(_) | Err(Errno::CANCELED) => Ok(()),
        Err(error) => Err(error.into()),
    }
}

/// Reads all that has happened in /etc. True if /etc/localtime was part of it.
fn has_zone_changed(folder: &OwnedFd) -> bool {
    let mut buffer = [MaybeUninit::uninit(); 1024];
    let mut events = inotify::Reader::new(folder, &mut buffer);
    let mut has_changed = false;
    while let Ok(event) = events.next() {
        has_changed |= event.file_name() == Some(c"localtime");
    }
    has_changed
}

/// Calls `changed` whenever the clock is set or its zone is replaced. Returns only if the kernel will not tell.
pub fn watch(changed: impl Fn()) -> io::Result<Infallible> {
    let timer = rustix::time::timerfd_create(TimerfdClockId::Realtime, TimerfdFlags::CLOEXEC)?;
    let folder = inotify::init(CreateFlags::CLOEXEC | CreateFlags::NONBLOCK)?;
    inotify::add_watch(&folder, "/etc", WatchFlags::CREATE | WatchFlags::MOVED_TO | WatchFlags::CLOSE_WRITE)?;
    await_jump(&timer)?;
    loop {
        let mut sources = [&timer, &folder].map(|source| PollFd::new(source, PollFlags::IN));
        rustix::io::retry_on_intr(|| rustix::event::poll(&mut sources, None))?;
        let has_jumped = !sources[0].revents().is_empty();
        if has_jumped {
            await_jump(&timer)?;
        }
        if has_zone_changed(&folder) || has_jumped {
            changed();
        }
    }
}
