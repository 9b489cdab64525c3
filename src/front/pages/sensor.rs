//! A value that is read from a file: its `[value.NAME]` table, and one reading of it.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec};
use serde_json::Value;

use super::pushed;
use crate::base::limits;
use crate::base::table::{Field, Result, Table};
use crate::base::text::printable;

/// A file that has not answered in this time counts as hung. A DS18B20 takes 750 ms.
pub(super) const PATIENCE: Duration = Duration::from_secs(5);
/// How long a writer that has emptied the file gets to fill it.
const REWRITING: Duration = Duration::from_millis(100);
const USUAL_SECONDS: u32 = 5;

/// One `[value.NAME]` table.
#[derive(Clone, Debug, PartialEq)]
pub struct SensorConfig {
    /// A full path, which may hold wildcards.
    file: String,
    scale: Option<f64>,
    offset: Option<f64>,
    /// Seconds between two readings.
    pub(super) every: u64,
}

/// The start of a file. A pipe or a terminal that stays silent is given up.
fn content(path: &Path) -> io::Result<Vec<u8>> {
    let deadline = Instant::now() + PATIENCE;
    let file = File::options().read(true).custom_flags(libc::O_NONBLOCK | libc::O_NOCTTY).open(path)?;
    let mut file = file.take(limits::VALUE_BYTES.most as u64 + 1);
    let mut bytes = Vec::new();
    loop {
        let left = Timespec::try_from(deadline.saturating_duration_since(Instant::now())).ok();
        let mut source = [PollFd::new(file.get_ref(), PollFlags::IN)];
        if rustix::io::retry_on_intr(|| rustix::event::poll(&mut source, left.as_ref()))? == 0 {
            return Err(io::Error::other("it does not answer"));
        }
        match file.read_to_end(&mut bytes) {
            // Some drivers say this of a failed measurement, and would say it again at once.
            Err(error) if error.kind() == ErrorKind::WouldBlock && Instant::now() < deadline => {
                std::thread::sleep(REWRITING);
            }
            outcome => return outcome.map(|_| bytes),
        }
    }
}

impl SensorConfig {
    /// Whether the service's sandbox hides the file.
    pub(super) fn is_in_a_home(&self) -> bool {
        ["/home/", "/root/"].iter().any(|folder| self.file.starts_with(folder))
    }

    /// Reads its table.
    pub fn from_table(mut table: Table) -> Result<Self> {
        let field = table.require("file", "the full path of the file that holds the value")?;
        let file = field.text()?;
        if !file.starts_with('/') {
            return Err(field.wrong("a full path, such as /sys/bus/w1/devices/28-*/temperature"));
        }
        glob::Pattern::new(&file).map_err(|error| field.wrong(format!("a valid pattern: {}", error.msg)))?;
        if file.contains("**") {
            return Err(field.wrong("a path with a `*` for each folder; `**` would search without end"));
        }
        let sensor = Self {
            file,
            scale: table.optional("scale", Field::real)?,
            offset: table.optional("offset", Field::real)?,
            every: table
                .optional("every", |field| field.number(1..=24 * 3600))?
                .unwrap_or(USUAL_SECONDS)
                .into(),
        };
        table.finish().map(|()| sensor)
    }

    fn interpret(&self, bytes: &[u8]) -> std::result::Result<Value, String> {
        if bytes.len() > limits::VALUE_BYTES.most {
            return Err(format!("it is over {} bytes long", limits::VALUE_BYTES.most));
        }
        // The strings of a device tree end in a NUL.
        let text = str::from_utf8(bytes).map(|text| text.trim_end_matches('\0').trim());
        let text = text.ok().filter(|text| !text.contains('\0')).ok_or("it holds no text")?;
        if text.is_empty() {
            return Err("it is empty".to_owned());
        }
        if self.scale.or(self.offset).is_none() {
            return pushed::parse(text).map_err(|error| error.to_string());
        }
        let scaled =
            text.parse::<f64>().ok().map(|raw| raw * self.scale.unwrap_or(1.0) + self.offset.unwrap_or(0.0));
        // Twelve digits, so that 21437 thousandths are 21.437 and not 21.437000000000001.
        let rounded = scaled.and_then(|number| format!("{number:.11e}").parse::<f64>().ok());
        let number = rounded.filter(|number| number.is_finite());
        number.map(Value::from).ok_or_else(|| format!("\"{}\" is not a number", printable(text)))
    }

    /// Reads the file, or the first that matches. This takes as long as the kernel does.
    pub fn read(&self) -> std::result::Result<Value, String> {
        let path = glob::glob(&self.file).ok().and_then(|paths| paths.flatten().next());
        let path = path.unwrap_or_else(|| self.file.clone().into());
        let mut bytes = content(&path);
        if bytes.as_ref().is_ok_and(Vec::is_empty) {
            std::thread::sleep(REWRITING);
            bytes = content(&path);
        }
        let value = bytes.map_err(|error| error.to_string()).and_then(|bytes| self.interpret(&bytes));
        value.map_err(|reason| format!("cannot read {}: {reason}", printable(&path.to_string_lossy())))
    }
}
