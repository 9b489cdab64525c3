//! The file through which programs read and write a display's base canvas.
//!
//! The daemon keeps its own copy and moves bytes with `pread` and `pwrite`. A mapping would turn
//! every `>` of a shell into a SIGBUS.

mod company;
mod content;
mod drawing;
pub mod files;
mod notes;
mod pace;
mod watch;

pub use pace::Polling;

use std::fs::File;
use std::io;
use std::os::fd::{AsRawFd, OwnedFd};
use std::os::unix::fs::{FileExt, MetadataExt};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use lcdd_base::sys::{self, Users};
use lcdd_draw::Painter;
use lcdd_draw::canvas::glyph_table::GlyphTable;
use lcdd_draw::canvas::{Canvas, Damage};
use rustix::fs::MemfdFlags;

use company::Company;
use content::{Loaded, Reader, has_bad_cells};
use files::{Mode, RETRY};
use pace::Pace;
use watch::{Activity, Watch};

/// After an open or a close, how long to poll before asking who has the file. Asking takes a lease,
/// and an O_NONBLOCK open fails during those microseconds, so it is not done amid a script's calls.
const PROBE_DELAY: Duration = Duration::from_millis(100);
/// How often to ask again while there is a writer.
const PROBE_PERIOD: Duration = Duration::from_secs(1);
/// How long a writer may leave the file short before the rest is put back under it.
const SHORT_PATIENCE: Duration = Duration::from_millis(500);

/// When to read the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reread {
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
    painter: Painter,
    watch: Watch,
    /// While set, some program may have the file mapped, and it is polled.
    next_probe: Option<Instant>,
    /// Whether drawing has been stored in the file since the last look at its events.
    has_stored: bool,
    pace: Pace,
    short: Option<Short>,
    /// When to try again to make a file that could not be made.
    retry: Option<Instant>,
    logged: Vec<Mistake>,
    /// When to try again to write the notes.
    notes_retry: Option<Instant>,
    company: Company,
    reader: Reader,
}

const EXTENSION: &str = "fb";

/// Removes from `folder` the surface of the display called `name`.
pub fn remove(folder: &Path, name: &str) {
    for extension in [EXTENSION, notes::EXTENSION] {
        files::remove(&folder.join(format!("{name}.{extension}")));
    }
}

/// Removes from `folder` the surface of every display but those that are `kept`.
pub fn remove_all_but(folder: &Path, kept: &[&str]) {
    for notes in files::left_over(folder, notes::EXTENSION, notes::SIGNATURE, kept) {
        remove(folder, &notes.file_stem().unwrap_or_default().to_string_lossy());
    }
}

impl Surface {
    /// Takes up the file that an earlier daemon left, with its picture and glyphs, or makes one from `canvas`.
    /// If the folder takes no file now, it is made when it does.
    pub fn open(folder: &Path, name: &str, painter: &Painter, canvas: &mut Arc<Canvas>) -> io::Result<Self> {
        let path = folder.join(format!("{name}.{EXTENSION}"));
        let glyphs = notes::read(&path, canvas);
        if glyphs.is_none() {
            // They are of another kind of canvas, and the new files may need their room.
            remove(folder, name);
        }
        let is_same_kind = glyphs.is_some();
        let painter = Painter { glyphs: Arc::new(glyphs.unwrap_or_default()), ..painter.clone() };
        let mut reader = Reader::default();
        let open_old = |mode: Mode| is_same_kind.then(|| files::open_plain(&path, mode)).flatten();
        if let Some(old) = open_old(Mode::Read) {
            reader.load_whole(&old, &painter, canvas);
        }
        // Keeping the same file keeps the mappings of running programs alive.
        let kept = open_old(Mode::ReadWrite).filter(files::is_ours);
        let is_kept = kept.is_some();
        let file = match kept {
            Some(file) => file,
            // It stands in until `renew` succeeds.
            None => rustix::fs::memfd_create("lcdd-surface", MemfdFlags::CLOEXEC)?.into(),
        };
        let mut surface = Self {
            path,
            file,
            mode: Mode::ReadWrite,
            painter,
            watch: Watch::new(),
            next_probe: is_kept.then(Instant::now),
            has_stored: false,
            pace: Pace::new(),
            short: None,
            retry: None,
            logged: Vec::new(),
            notes_retry: None,
            company: Company::Unknown,
            reader,
        };
        if is_kept {
            surface.watch.follow(&surface.file);
            surface.save_glyphs(canvas);
        } else {
            surface.renew(canvas);
        }
        Ok(surface)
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
        [self.short.map(|_| next_slot), poll, self.retry, self.notes_retry].into_iter().flatten().min()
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

    /// The glyphs that the canvas's characters may stand for.
    pub fn glyphs(&self) -> &Arc<GlyphTable> {
        &self.painter.glyphs
    }

    /// Replaces them, for the next daemon too.
    pub fn set_glyphs(&mut self, canvas: &Canvas, glyphs: Arc<GlyphTable>) {
        self.painter.glyphs = glyphs;
        self.save_glyphs(canvas);
    }

    fn save_glyphs(&mut self, canvas: &Canvas) {
        let saved = notes::write(&self.path, canvas, self.glyphs());
        if let (Err(error), None) = (&saved, self.notes_retry) {
            tracing::warn!("the glyphs of {} cannot be saved yet: {error}", self.path.display());
        }
        self.notes_retry = saved.is_err().then(|| Instant::now() + RETRY);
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
        self.short = None;
        match files::replace(&self.path, &canvas.bytes) {
            Ok(file) => {
                self.watch.follow(&file);
                self.file = file;
                self.mode = Mode::ReadWrite;
                self.retry = None;
                self.reader.forget_text();
                self.next_probe = Some(Instant::now() + PROBE_DELAY);
                self.save_glyphs(canvas);
            }
            Err(error) => {
                if self.retry.replace(Instant::now() + RETRY).is_none() {
                    tracing::warn!("cannot make {} yet: {error}", self.path.display());
                }
            }
        }
    }

    /// Puts back what a file of `length` bytes lacks, once its writer has had its time.
    fn mend_short(&mut self, canvas: &mut Arc<Canvas>, length: usize) -> Damage {
        let now = Instant::now();
        let short = self.short.filter(|short| short.length == length).unwrap_or(Short { length, since: now });
        self.short = Some(short);
        if self.reopen(Mode::ReadWrite).is_err() {
            return Damage::default();
        }
        // The lease holds back a new writer, whose bytes the old tail would otherwise overwrite.
        let lease = sys::lease(&self.file, Users::Any).ok().flatten();
        if lease.is_none() && now - short.since < SHORT_PATIENCE {
            return Damage::default();
        }
        let Loaded { changed, length } = self.reader.load_whole(&self.file, &self.painter, canvas);
        self.retry = self.file.write_all_at(&canvas.bytes[length..], length as u64).err().map(|_| now);
        self.company.admit(lease);
        self.reader.forget_text();
        self.short = None;
        changed
    }

    /// Takes in the file, which is `length` bytes long, and gives it its own length back.
    fn read_and_mend(&mut self, canvas: &mut Arc<Canvas>, length: u64) -> Damage {
        let whole = canvas.bytes.len();
        let mut loaded = self.reader.load_whole(&self.file, &self.painter, canvas);
        if length > whole as u64 {
            self.log_once(Mistake::TooLong);
            let cut = self.reopen(Mode::ReadWrite).and_then(|()| self.file.set_len(whole as u64));
            self.retry = cut.err().map(|_| Instant::now());
        }
        if loaded.length < whole {
            loaded.changed.add_all(&self.mend_short(canvas, length.min(whole as u64) as usize));
        } else {
            self.short = None;
        }
        loaded.changed
    }

    /// Whether no program can have written to the file since it was last read. It would have had to open it.
    /// Other events need no opening, but are the echo of our own drawing if there has been any.
    fn is_undisturbed(&self, activity: Activity) -> bool {
        let may_be_open = activity.opened_or_closed || self.next_probe.is_some();
        !may_be_open && self.short.is_none() && (self.has_stored || !activity.any)
    }

    /// Takes in what programs did to the file, and mends it. Returns where the canvas changed.
    pub fn synchronise(&mut self, canvas: &mut Arc<Canvas>, reread: Reread) -> Damage {
        let now = Instant::now();
        let activity = self.watch.drain();
        let is_undisturbed = self.is_undisturbed(activity);
        self.has_stored = false;
        let is_due = activity.any || self.deadline(now).is_some_and(|deadline| deadline <= now);
        if reread == Reread::IfDue && !is_due {
            return Damage::default();
        }
        if self.next_probe.is_some_and(|due| due <= now) {
            self.next_probe = self.has_writers().then_some(now + PROBE_PERIOD);
        }
        if activity.opened_or_closed {
            self.next_probe =
                Some(self.next_probe.map_or(now + PROBE_DELAY, |due| due.min(now + PROBE_DELAY)));
        }
        if self.notes_retry.is_some_and(|due| due <= now) {
            self.save_glyphs(canvas);
        }
        let own = self.file.metadata().ok();
        let identity = |metadata: &std::fs::Metadata| (metadata.dev(), metadata.ino());
        let is_in_place =
            own.as_ref().map(identity) == self.path.symlink_metadata().ok().as_ref().map(identity);
        let changed = match (own, self.retry) {
            (_, Some(due)) if due > now => Damage::default(),
            (Some(own), None) if is_in_place => {
                let is_as_left = is_undisturbed && own.len() == canvas.bytes.len() as u64;
                if is_as_left { Damage::default() } else { self.read_and_mend(canvas, own.len()) }
            }
            _ => {
                let newcomer = if is_in_place { None } else { files::open_plain(&self.path, Mode::Read) };
                let loaded = newcomer.map(|file| self.reader.load_whole(&file, &self.painter, canvas));
                self.renew(canvas);
                if loaded.is_some() && self.retry.is_some() {
                    // Taken in again at each try, it would undo what has been drawn since.
                    let _ = std::fs::remove_file(&self.path);
                }
                loaded.unwrap_or_default().changed
            }
        };
        self.pace.note_read(now);
        if activity.opened_or_closed || !changed.is_empty() {
            self.pace.note_life(now);
        }
        self.check_cells(canvas, &changed);
        changed
    }

    /// Logs it if a program that `changed` the canvas has left a cell with no character.
    fn check_cells(&mut self, canvas: &Canvas, changed: &Damage) {
        if !changed.is_empty() && has_bad_cells(canvas) {
            self.log_once(Mistake::NotUtf32);
        }
    }
}
