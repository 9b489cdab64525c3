//! Reads a sensor's file, which may be a named pipe. This takes as long as the kernel does.

use std::fs::{File, Metadata};
use std::io::{self, ErrorKind, Read};
use std::os::unix::fs::{FileTypeExt, MetadataExt, OpenOptionsExt};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use lcdd_base::limits;
use rustix::event::{PollFd, PollFlags, Timespec};

use crate::Splitter;

/// A file that has not answered in this time counts as hung. A DS18B20 takes 750 ms.
pub const PATIENCE: Duration = Duration::from_secs(5);
/// How long a writer that has begun gets to finish.
const WRITING: Duration = Duration::from_millis(100);
/// How often a reading that waits asks whether it is still wanted.
const CHECK: Duration = Duration::from_millis(250);
/// One byte more than a value may have.
const TOO_LONG: usize = limits::VALUE_BYTES.most + 1;
/// In bytes. It is what the largest pipe holds.
const LONGEST_DRAIN: u64 = 1 << 20;

/// When a reading is given up.
struct Patience<'a> {
    deadline: Instant,
    is_wanted: &'a dyn Fn() -> bool,
}

fn is_readable(file: &File, within: Duration) -> io::Result<bool> {
    let within = Timespec::try_from(within).ok();
    let mut source = [PollFd::new(file, PollFlags::IN)];
    Ok(rustix::io::retry_on_intr(|| rustix::event::poll(&mut source, within.as_ref()))? > 0)
}

impl Patience<'_> {
    fn await_input(&self, file: &File) -> io::Result<()> {
        while let Some(left) = self.deadline.checked_duration_since(Instant::now()) {
            if is_readable(file, left.min(CHECK))? {
                return Ok(());
            }
            if !(self.is_wanted)() {
                break;
            }
        }
        Err(io::Error::other("it does not answer"))
    }
}

fn open(path: &Path) -> io::Result<File> {
    File::options().read(true).custom_flags(libc::O_NONBLOCK | libc::O_NOCTTY).open(path)
}

/// The start of a file.
fn read_file(path: &Path, patience: &Patience<'_>) -> io::Result<Vec<u8>> {
    let mut file = open(path)?.take(TOO_LONG as u64);
    let mut bytes = Vec::new();
    loop {
        patience.await_input(file.get_ref())?;
        match file.read_to_end(&mut bytes) {
            // Some drivers say this of a failed measurement, and would say it again at once.
            Err(error)
                if error.kind() == ErrorKind::WouldBlock && Instant::now() + WRITING < patience.deadline =>
            {
                std::thread::sleep(WRITING);
            }
            outcome => return outcome.map(|_| bytes),
        }
    }
}

/// A named pipe. It stays open while it has a writer, whom closing it would kill with SIGPIPE.
struct Pipe {
    file: File,
    /// What has come since the last line's end.
    unended: Vec<u8>,
    splitter: Splitter,
    has_had_lines: bool,
    is_closed: bool,
}

impl Pipe {
    fn open(path: &Path) -> io::Result<Self> {
        let (file, splitter) = (open(path)?, Splitter::default());
        Ok(Self { file, unended: Vec::new(), splitter, has_had_lines: false, is_closed: false })
    }

    fn is(&self, other: &Metadata) -> bool {
        self.file.metadata().is_ok_and(|own| (own.dev(), own.ino()) == (other.dev(), other.ino()))
    }

    /// Takes what is in it.
    fn drain(&mut self) -> io::Result<()> {
        match (&self.file).take(LONGEST_DRAIN).read_to_end(&mut self.unended) {
            Ok(count) => self.is_closed = (count as u64) < LONGEST_DRAIN,
            Err(error) if error.kind() == ErrorKind::WouldBlock => {}
            Err(error) => return Err(error),
        }
        Ok(())
    }

    /// The newest value that has come whole.
    fn newest(&mut self) -> Option<Vec<u8>> {
        self.has_had_lines |= self.unended.contains(&b'\n');
        // A writer that ends no line has finished when it pauses.
        if self.is_closed || !self.has_had_lines {
            self.unended.push(b'\n');
        }
        let end = self.unended.iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1);
        let lines: Vec<u8> = self.unended.drain(..end).collect();
        self.unended.truncate(TOO_LONG);
        self.unended.shrink_to_fit();
        let lines = String::from_utf8_lossy(&lines);
        let values = lines.lines().flat_map(|line| self.splitter.feed(line));
        values.filter(|value| !value.trim().is_empty()).last().map(String::into_bytes)
    }

    /// All that one writer says before it closes, or else the newest value. `is_new` if it was just opened.
    fn read(&mut self, is_new: bool, patience: &Patience<'_>) -> io::Result<Vec<u8>> {
        // Otherwise several writers may have come and gone since the last reading.
        let has_one_writer = is_new || !is_readable(&self.file, Duration::ZERO)?;
        loop {
            patience.await_input(&self.file)?;
            self.drain()?;
            if !self.is_closed {
                std::thread::sleep(WRITING);
                self.drain()?;
            }
            if self.is_closed && has_one_writer && !self.has_had_lines {
                return Ok(std::mem::take(&mut self.unended));
            }
            match self.newest() {
                Some(value) => return Ok(value),
                None if self.is_closed => return Ok(Vec::new()),
                None => {}
            }
        }
    }
}

/// What lasts from one reading of a file to the next.
#[derive(Default)]
pub struct FileReader {
    pipe: Option<Pipe>,
}

impl FileReader {
    fn read_once(&mut self, path: &Path, patience: &Patience<'_>) -> io::Result<Vec<u8>> {
        let kept = self.pipe.take();
        let metadata = path.metadata()?;
        if !metadata.file_type().is_fifo() {
            return read_file(path, patience);
        }
        let kept = kept.filter(|pipe| pipe.is(&metadata));
        let is_new = kept.is_none();
        let mut pipe = kept.map_or_else(|| Pipe::open(path), Ok)?;
        let bytes = pipe.read(is_new, patience);
        self.pipe = (!pipe.is_closed).then_some(pipe);
        bytes
    }

    /// Reads the first file that matches `pattern`, and tells which. It stops waiting for one that is no longer wanted.
    pub fn read(&mut self, pattern: &str, is_wanted: &dyn Fn() -> bool) -> (PathBuf, io::Result<Vec<u8>>) {
        let patience = Patience { deadline: Instant::now() + PATIENCE, is_wanted };
        let path = glob::glob(pattern).ok().and_then(|paths| paths.flatten().next());
        let path = path.unwrap_or_else(|| pattern.into());
        let mut bytes = self.read_once(&path, &patience);
        // A writer may just have emptied it, to fill it again.
        if bytes.as_ref().is_ok_and(Vec::is_empty) {
            std::thread::sleep(WRITING);
            bytes = self.read_once(&path, &patience);
        }
        (path, bytes)
    }
}
