//! The file through which programs read and write a display's base canvas.
//!
//! The daemon keeps its own copy and moves bytes with `pread` and `pwrite`. A mapping would turn
//! every `>` of a shell into a SIGBUS.

mod files;
mod notes;
mod watch;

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
use crate::base::sys::{self, Users};
use watch::Watch;

/// After an open or a close, how long to poll before asking who has the file. Asking takes a lease,
/// and an O_NONBLOCK open fails during those microseconds, so it is not done amid a script's calls.
const PROBE_DELAY: Duration = Duration::from_millis(100);
/// How often to ask again while there is a writer, and to retry a file that cannot be made.
const RETRY: Duration = Duration::from_secs(1);
/// How long a writer may leave the file short before the rest is put back under it.
const SHORT_PATIENCE: Duration = Duration::from_millis(500);

/// A display's surface.
pub struct Surface {
    path: PathBuf,
    /// The daemon's only descriptor, as a second would look like another user.
    file: File,
    is_writable: bool,
    watch: Watch,
    /// While set, some program may have the file mapped, and it is read at every refresh.
    next_probe: Option<Instant>,
    /// The length of a file that is too short, and since when it has had it.
    short: Option<(usize, Instant)>,
    /// When to try again to make a file that could not be made.
    retry: Option<Instant>,
    buffer: Vec<u8>,
}

/// Takes into `canvas` what `file` has of `rows`. Returns the rows that differed and the bytes read.
fn load(
    file: &File,
    buffer: &mut Vec<u8>,
    canvas: &mut Arc<Canvas>,
    rows: &Range<usize>,
) -> (Range<usize>, usize) {
    // Small enough to stay in the processor's cache between reading and comparing.
    const CHUNK: usize = 32 << 10;
    let (span, stride) = (canvas.span(rows), canvas.stride());
    buffer.resize((CHUNK / stride).max(1) * stride, 0);
    let (mut changed, mut at) = (0..0, span.start);
    while at < span.end {
        let wanted = buffer.len().min(span.end - at);
        let count = file.read_at(&mut buffer[..wanted], at as u64).unwrap_or(0);
        for row in buffer[..count].chunks(stride) {
            if *row != canvas.bytes[at..at + row.len()] {
                Arc::make_mut(canvas).bytes[at..at + row.len()].copy_from_slice(row);
                changed = union(changed, at / stride..at / stride + 1);
            }
            at += row.len();
        }
        if count < wanted {
            break;
        }
    }
    (changed, at - span.start)
}

impl Surface {
    /// Takes up the file that an earlier daemon left, with its picture and glyphs, or makes one from `canvas`.
    pub fn open(folder: &Path, name: &str, canvas: &mut Canvas) -> io::Result<(Self, GlyphTable)> {
        let path = folder.join(format!("{name}.fb"));
        let glyphs = notes::read(&path, canvas);
        let mut buffer = Vec::new();
        let mut shared = Arc::new(canvas.clone());
        if let Some(old) = glyphs.as_ref().and_then(|_| files::open_plain(&path, false)) {
            load(&old, &mut buffer, &mut shared, &(0..canvas.size.height));
        }
        *canvas = Arc::unwrap_or_clone(shared);
        // Keeping the same file keeps the mappings of running programs alive.
        let kept = glyphs.as_ref().and_then(|_| files::open_plain(&path, true)).filter(files::is_ours);
        let file = kept.map_or_else(|| files::replace(&path, &canvas.bytes), Ok)?;
        let glyphs = glyphs.unwrap_or_default();
        notes::write(&path, canvas, &glyphs)?;
        let mut watch = Watch::new();
        watch.follow(&file);
        Ok((
            Self {
                path,
                file,
                is_writable: true,
                watch,
                next_probe: Some(Instant::now()),
                short: None,
                retry: None,
                buffer,
            },
            glyphs,
        ))
    }

    /// Where the file is.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// A descriptor that is readable when `synchronise` has work.
    pub fn events(&self) -> Option<Arc<OwnedFd>> {
        self.watch.descriptor()
    }

    /// When `synchronise` must be called even without an event.
    pub fn deadline(&self, next_poll: Instant) -> Option<Instant> {
        let is_polled = self.next_probe.is_some() || self.short.is_some();
        is_polled.then_some(next_poll).or(self.retry)
    }

    fn reopen(&mut self, writable: bool) -> io::Result<()> {
        if self.is_writable != writable {
            self.file = File::options()
                .read(true)
                .write(writable)
                .open(format!("/proc/self/fd/{}", self.file.as_raw_fd()))?;
            self.is_writable = writable;
        }
        Ok(())
    }

    fn store(&mut self, canvas: &Canvas, span: Range<usize>) {
        let stored = self
            .reopen(true)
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
        let (written, length) =
            if self.retry.is_some() { (0..0, 0) } else { load(&self.file, &mut self.buffer, canvas, rows) };
        Arc::make_mut(canvas).apply(patch);
        // Writing past the end of a short file would leave a black hole before it.
        let (start, stride, depth) = (canvas.span(rows).start, canvas.stride(), canvas.format.bytes());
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

    /// Saves the glyphs that the canvas's characters may stand for.
    pub fn save_glyphs(&self, canvas: &Canvas, glyphs: &GlyphTable) {
        if let Err(error) = notes::write(&self.path, canvas, glyphs) {
            tracing::warn!("the glyphs of {} will not survive a restart: {error}", self.path.display());
        }
    }

    /// Whether another program has the file open for writing, or mapped. If in doubt, yes.
    fn has_writers(&mut self) -> bool {
        let is_alone = |file: &File, users: Users| matches!(sys::lease(file, users), Ok(Some(_)));
        if !self.watch.is_working() {
            return true;
        }
        if self.is_writable && is_alone(&self.file, Users::Any) {
            return false;
        }
        // Only a read-only descriptor can ask about writers alone. Its own opening is no news.
        let reopened = self.reopen(false);
        self.watch.drain();
        reopened.is_err() || !is_alone(&self.file, Users::Writers)
    }

    /// Puts a new file in place of one that was deleted, replaced or cannot be written.
    fn renew(&mut self, canvas: &mut Arc<Canvas>, glyphs: &GlyphTable, is_in_place: bool) -> Range<usize> {
        let rows = 0..canvas.size.height;
        let newcomer = files::open_plain(&self.path, false).filter(|_| !is_in_place);
        let changed = newcomer.map_or(0..0, |file| load(&file, &mut self.buffer, canvas, &rows).0);
        match files::replace(&self.path, &canvas.bytes) {
            Ok(file) => {
                self.watch.follow(&file);
                (self.file, self.is_writable, self.retry, self.short) = (file, true, None, None);
                self.next_probe = Some(Instant::now() + PROBE_DELAY);
                self.save_glyphs(canvas, glyphs);
            }
            Err(error) => {
                if self.retry.replace(Instant::now() + RETRY).is_none() {
                    tracing::warn!("cannot make {} again: {error}", self.path.display());
                }
            }
        }
        changed
    }

    /// Gives a file of the wrong length its own back.
    fn mend_length(&mut self, canvas: &mut Arc<Canvas>, length: usize) -> Range<usize> {
        let (whole, now) = (canvas.bytes.len(), Instant::now());
        let since = self.short.filter(|&(known, _)| known == length).map_or(now, |(_, since)| since);
        self.short = (length < whole).then_some((length, since));
        if length == whole || self.reopen(true).is_err() {
            return 0..0;
        }
        if length > whole {
            self.retry = self.file.set_len(whole as u64).err().map(|_| now);
            return 0..0;
        }
        // The lease holds back a new writer, whose bytes the old tail would otherwise overwrite.
        let lease = sys::lease(&self.file, Users::Any).ok().flatten();
        if lease.is_none() && now - since < SHORT_PATIENCE {
            return 0..0;
        }
        let (changed, length) = load(&self.file, &mut self.buffer, canvas, &(0..canvas.size.height));
        self.retry = self.file.write_all_at(&canvas.bytes[length..], length as u64).err().map(|_| now);
        self.short = None;
        changed
    }

    /// Takes in what programs did to the file, and mends it. Returns the rows that changed.
    pub fn synchronise(
        &mut self,
        canvas: &mut Arc<Canvas>,
        glyphs: &GlyphTable,
        must_read: bool,
    ) -> Range<usize> {
        let (now, activity) = (Instant::now(), self.watch.drain());
        if !(must_read || activity.any || self.deadline(now).is_some_and(|deadline| deadline <= now)) {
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
        match (own, self.retry) {
            (_, Some(due)) if due > now => 0..0,
            (Some(own), None) if is_in_place => {
                let changed = load(&self.file, &mut self.buffer, canvas, &(0..canvas.size.height)).0;
                union(changed, self.mend_length(canvas, own.len().try_into().unwrap_or(usize::MAX)))
            }
            _ => self.renew(canvas, glyphs, is_in_place),
        }
    }
}
