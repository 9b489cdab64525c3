//! The file through which programs read and write a display's base canvas.
//!
//! The daemon keeps its own copy and moves bytes with `pread` and `pwrite`. A mapping would turn
//! every `>` of a shell into a SIGBUS.

mod content;
pub mod files;
mod notes;
mod pace;
mod watch;

pub use pace::Polling;

use std::fs::File;
use std::io;
use std::ops::Range;
use std::os::fd::{AsRawFd, OwnedFd};
use std::os::unix::fs::{FileExt, MetadataExt};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::canvas::glyph_table::GlyphTable;
use super::canvas::{Canvas, Patch, union};
use super::draw::Page;
use crate::base::sys::{self, Users};
use content::{Loaded, has_bad_cells, load, load_whole, print, text_in};
use files::Mode;
use pace::Pace;
use watch::Watch;

/// After an open or a close, how long to poll before asking who has the file. Asking takes a lease,
/// and an O_NONBLOCK open fails during those microseconds, so it is not done amid a script's calls.
const PROBE_DELAY: Duration = Duration::from_millis(100);
/// How often to ask again while there is a writer, and to retry a file that cannot be made.
const RETRY: Duration = Duration::from_secs(1);
/// How long a writer may leave the file short before the rest is put back under it.
const SHORT_PATIENCE: Duration = Duration::from_millis(500);

/// When to read the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    /// At once, as a client must see all that has been written.
    Now,
    /// After an event, or when a poll is due.
    IfDue,
}

/// A file that is too short.
#[derive(Clone, Copy)]
struct Short {
    length: usize,
    since: Instant,
}

/// What a program may do wrong. Each is logged once.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mistake {
    TooLong,
    NotUtf32,
}

/// A display's surface.
pub struct Surface {
    path: PathBuf,
    /// The daemon's only descriptor, as a second would look like another user.
    file: File,
    mode: Mode,
    /// For text that is written to the file. It has the glyphs that the cells may stand for.
    page: Page,
    watch: Watch,
    /// While set, some program may have the file mapped, and it is polled.
    next_probe: Option<Instant>,
    pace: Pace,
    short: Option<Short>,
    /// When to try again to make a file that could not be made.
    retry: Option<Instant>,
    logged: Vec<Mistake>,
    buffer: Vec<u8>,
}

impl Surface {
    /// Takes up the file that an earlier daemon left, with its picture and glyphs, or makes one from `canvas`.
    pub fn open(folder: &Path, name: &str, page: &Page, canvas: &mut Arc<Canvas>) -> io::Result<Self> {
        let path = folder.join(format!("{name}.fb"));
        let glyphs = notes::read(&path, canvas);
        let is_same_kind = glyphs.is_some();
        let page = Page { glyphs: Arc::new(glyphs.unwrap_or_default()), ..page.clone() };
        let mut buffer = Vec::new();
        let open_old = |mode: Mode| is_same_kind.then(|| files::open_plain(&path, mode)).flatten();
        if let Some(old) = open_old(Mode::Read) {
            load_whole(&old, &mut buffer, &page, canvas);
        }
        // Keeping the same file keeps the mappings of running programs alive.
        let kept = open_old(Mode::ReadWrite).filter(files::is_ours);
        let file = kept.map_or_else(|| files::replace(&path, &canvas.bytes), Ok)?;
        notes::write(&path, canvas, &page.glyphs)?;
        let mut watch = Watch::new();
        watch.follow(&file);
        Ok(Self {
            path,
            file,
            mode: Mode::ReadWrite,
            page,
            watch,
            next_probe: Some(Instant::now()),
            pace: Pace::new(),
            short: None,
            retry: None,
            logged: Vec::new(),
            buffer,
        })
    }

    /// Where the file is.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// A descriptor that is readable when `synchronise` has work.
    pub fn events(&self) -> Option<Arc<OwnedFd>> {
        self.watch.descriptor()
    }

    /// Stops or resumes the polling of a mapped file.
    pub fn set_polling(&mut self, polling: Polling) {
        self.pace.set_polling(polling);
    }

    /// When `synchronise` must be called even without an event. It polls no sooner than `next_slot`.
    pub fn deadline(&self, next_slot: Instant) -> Option<Instant> {
        let poll = self.next_probe.and(self.pace.next_read()).map(|due| due.max(next_slot));
        self.short.map(|_| next_slot).or(poll).or(self.retry)
    }

    fn log_once(&mut self, mistake: Mistake) {
        if self.logged.contains(&mistake) {
            return;
        }
        self.logged.push(mistake);
        let what = match mistake {
            Mistake::TooLong => "a program has written past its end; the excess is dropped",
            Mistake::NotUtf32 => {
                "a cell holds no character; write UTF-32LE, replace the whole file with text, or use lcdctl print"
            }
        };
        tracing::warn!("{}: {what}", self.path.display());
    }

    fn reopen(&mut self, mode: Mode) -> io::Result<()> {
        if self.mode != mode {
            self.file = File::options()
                .read(true)
                .write(mode == Mode::ReadWrite)
                .open(format!("/proc/self/fd/{}", self.file.as_raw_fd()))?;
            self.mode = mode;
        }
        Ok(())
    }

    fn store(&mut self, canvas: &Canvas, span: Range<usize>) {
        let stored = self
            .reopen(Mode::ReadWrite)
            .and_then(|()| self.file.write_all_at(&canvas.bytes[span.clone()], span.start as u64));
        if stored.is_err() {
            self.retry.get_or_insert_with(Instant::now);
        }
    }

    /// Applies `patch`, which covers `columns` of `rows`, to the canvas and the file alike.
    /// Returns those of the rows that a program had changed before.
    pub fn draw(
        &mut self,
        canvas: &mut Arc<Canvas>,
        patch: &Patch,
        columns: &Range<usize>,
        rows: &Range<usize>,
    ) -> Range<usize> {
        // A stale file would undo what could not be stored in it.
        let is_stale = self.retry.is_some();
        if !is_stale && let Some(text) = text_in(&self.file, canvas) {
            let written = print(&self.page, canvas, &text);
            Arc::make_mut(canvas).apply(patch);
            self.store(canvas, 0..canvas.bytes.len());
            return written;
        }
        let Loaded { changed: written, length } =
            if is_stale { Loaded::default() } else { load(&self.file, &mut self.buffer, canvas, rows) };
        Arc::make_mut(canvas).apply(patch);
        // Writing past the end of a short file would leave a black hole before it.
        let start = canvas.span(rows).start;
        let stride = canvas.stride();
        let depth = canvas.format.bytes();
        if columns.len() == canvas.size.width {
            self.store(canvas, start..start + length);
            return written;
        }
        // The other columns are left alone, as a program may be writing to them right now.
        for row in (start..start + length).step_by(stride) {
            let end = (row + columns.end * depth).min(start + length);
            self.store(canvas, (row + columns.start * depth).min(end)..end);
        }
        written
    }

    /// The glyphs that the canvas's characters may stand for.
    pub fn glyphs(&self) -> &Arc<GlyphTable> {
        &self.page.glyphs
    }

    /// Replaces them, for the next daemon too.
    pub fn set_glyphs(&mut self, canvas: &Canvas, glyphs: Arc<GlyphTable>) {
        self.page.glyphs = glyphs;
        self.save_glyphs(canvas);
    }

    fn save_glyphs(&self, canvas: &Canvas) {
        if let Err(error) = notes::write(&self.path, canvas, self.glyphs()) {
            tracing::warn!("the glyphs of {} will not survive a restart: {error}", self.path.display());
        }
    }

    /// Whether another program has the file open for writing, or mapped. If in doubt, yes.
    fn has_writers(&mut self) -> bool {
        let is_alone = |file: &File, users: Users| matches!(sys::lease(file, users), Ok(Some(_)));
        if !self.watch.is_working() {
            return true;
        }
        if self.mode == Mode::ReadWrite && is_alone(&self.file, Users::Any) {
            return false;
        }
        // Only a read-only descriptor can ask about writers alone. Its own opening is no news.
        let reopened = self.reopen(Mode::Read);
        self.watch.drain();
        reopened.is_err() || !is_alone(&self.file, Users::Writers)
    }

    /// Puts a new file in place of one that was deleted, replaced or cannot be written.
    fn renew(&mut self, canvas: &Canvas) {
        match files::replace(&self.path, &canvas.bytes) {
            Ok(file) => {
                self.watch.follow(&file);
                self.file = file;
                self.mode = Mode::ReadWrite;
                self.retry = None;
                self.short = None;
                self.next_probe = Some(Instant::now() + PROBE_DELAY);
                self.save_glyphs(canvas);
            }
            Err(error) => {
                if self.retry.replace(Instant::now() + RETRY).is_none() {
                    tracing::warn!("cannot make {} again: {error}", self.path.display());
                }
            }
        }
    }

    /// Puts back what a file of `length` bytes lacks, once its writer has had its time.
    fn mend_short(&mut self, canvas: &mut Arc<Canvas>, length: usize) -> Range<usize> {
        let now = Instant::now();
        let short = self.short.filter(|short| short.length == length).unwrap_or(Short { length, since: now });
        self.short = Some(short);
        if self.reopen(Mode::ReadWrite).is_err() {
            return 0..0;
        }
        // The lease holds back a new writer, whose bytes the old tail would otherwise overwrite.
        let lease = sys::lease(&self.file, Users::Any).ok().flatten();
        if lease.is_none() && now - short.since < SHORT_PATIENCE {
            return 0..0;
        }
        let Loaded { changed, length } = load_whole(&self.file, &mut self.buffer, &self.page, canvas);
        self.retry = self.file.write_all_at(&canvas.bytes[length..], length as u64).err().map(|_| now);
        self.short = None;
        changed
    }

    /// Takes in the file, which is `length` bytes long, and gives it its own length back.
    fn read_and_mend(&mut self, canvas: &mut Arc<Canvas>, length: u64) -> Range<usize> {
        let whole = canvas.bytes.len();
        let loaded = load_whole(&self.file, &mut self.buffer, &self.page, canvas);
        if length > whole as u64 {
            self.log_once(Mistake::TooLong);
            let cut = self.reopen(Mode::ReadWrite).and_then(|()| self.file.set_len(whole as u64));
            self.retry = cut.err().map(|_| Instant::now());
        }
        if loaded.length < whole {
            return union(loaded.changed, self.mend_short(canvas, length.min(whole as u64) as usize));
        }
        self.short = None;
        loaded.changed
    }

    /// Takes in what programs did to the file, and mends it. Returns the rows that changed.
    pub fn synchronise(&mut self, canvas: &mut Arc<Canvas>, reading: Reading) -> Range<usize> {
        let now = Instant::now();
        let activity = self.watch.drain();
        let is_due = activity.any || self.deadline(now).is_some_and(|deadline| deadline <= now);
        if reading == Reading::IfDue && !is_due {
            return 0..0;
        }
        if self.next_probe.is_some_and(|due| due <= now) {
            self.next_probe = self.has_writers().then_some(now + RETRY);
        }
        if activity.opened_or_closed {
            self.next_probe =
                Some(self.next_probe.map_or(now + PROBE_DELAY, |due| due.min(now + PROBE_DELAY)));
        }
        let own = self.file.metadata().ok();
        let identity = |metadata: &std::fs::Metadata| (metadata.dev(), metadata.ino());
        let is_in_place =
            own.as_ref().map(identity) == self.path.symlink_metadata().ok().as_ref().map(identity);
        let changed = match (own, self.retry) {
            (_, Some(due)) if due > now => 0..0,
            (Some(own), None) if is_in_place => self.read_and_mend(canvas, own.len()),
            _ => {
                let newcomer = files::open_plain(&self.path, Mode::Read).filter(|_| !is_in_place);
                let loaded = newcomer.map(|file| load_whole(&file, &mut self.buffer, &self.page, canvas));
                self.renew(canvas);
                loaded.unwrap_or_default().changed
            }
        };
        self.pace.note_read(now);
        if activity.opened_or_closed || !changed.is_empty() {
            self.pace.note_life(now);
        }
        if !changed.is_empty() && has_bad_cells(canvas) {
            self.log_once(Mistake::NotUtf32);
        }
        changed
    }
}
