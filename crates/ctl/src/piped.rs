//! Text from arguments or from a pipe, in whatever encoding it comes, as a terminal would leave it.

use std::ffi::{OsStr, OsString};
use std::io::Read;
use std::os::unix::ffi::OsStrExt;

use lcdd_base::limits;
use lcdd_base::text::{clean_for_layout, decode, utf16_encoding};

use super::{Cause, Failure, Result};

/// No display holds more than the start of a longer text.
pub(super) const LONGEST: usize = limits::TEXT_BYTES.most;
/// Put before an argument that is text, so that it does not look like an option. No real one can hold it.
const SHIELD: &str = "\0";

/// `argument` as it is, unless it starts with a dash and cannot be meant as an option, as `-5°C` cannot.
pub(super) fn shielded(argument: OsString) -> OsString {
    let text = argument.to_string_lossy();
    let name = text.strip_prefix("--").or(text.strip_prefix('-')).and_then(|rest| rest.split('=').next());
    let is_option =
        |name: &str| name.starts_with(|first: char| first.is_ascii_alphabetic()) && !name.contains(' ');
    match name.is_none_or(|name| name.is_empty() || is_option(name)) || text.parse::<i64>().is_ok() {
        true => argument,
        false => [OsStr::new(SHIELD), &argument].into_iter().collect(),
    }
}

/// `argument` as it was given.
pub(super) fn unshielded(argument: &OsStr) -> &[u8] {
    argument.as_bytes().strip_prefix(SHIELD.as_bytes()).unwrap_or(argument.as_bytes())
}

pub(super) fn unreadable(error: std::io::Error) -> Failure {
    Failure(Cause::Refused, format!("cannot read standard input: {error}"))
}

pub(super) fn shortened(mut text: String, bytes: usize) -> String {
    text.truncate(text.floor_char_boundary(bytes));
    text
}

/// Lets what follows a backspace take the place of what it has backed over. Underlining takes no place.
fn overstruck(line: &str) -> String {
    let mut cells = Vec::new();
    let mut cursor = 0;
    for character in line.chars() {
        let is_overstruck = cursor < cells.len();
        match (character, cells.get_mut(cursor)) {
            ('\x08', _) if cursor > 0 || is_overstruck => {
                cursor = cursor.saturating_sub(1);
                continue;
            }
            ('_', Some(_)) => {}
            (_, Some(cell)) => *cell = character,
            (_, None) => cells.push(character),
        }
        cursor += 1;
    }
    cells.into_iter().collect()
}

fn one_line(text: &str) -> String {
    clean_for_layout(&overstruck(text), &|_| false).replace('\n', " ")
}

/// What carriage returns leave of a line: its last version, unless that only wipes the line.
fn last_version(line: &str) -> &str {
    line.rsplit('\r').find(|version| !one_line(version).trim().is_empty()).unwrap_or(line.trim_matches('\r'))
}

/// Where no line ends in LF, CR is the end of a line.
fn as_on_a_terminal(text: &str) -> String {
    let lines = text.split(if text.contains('\n') { '\n' } else { '\r' });
    lines.map(|line| overstruck(last_version(line)).replace('\r', "")).collect::<Vec<_>>().join("\n")
}

/// The arguments joined by spaces, or else standard input.
pub(super) fn whole_text(arguments: &[OsString]) -> Result<String> {
    let mut text =
        arguments.iter().map(|argument| decode(unshielded(argument))).collect::<Vec<_>>().join(" ");
    if arguments.is_empty() {
        let mut bytes = Vec::new();
        // A progress bar is rewritten many times before the text that stays.
        std::io::stdin().take(64 * LONGEST as u64).read_to_end(&mut bytes).map_err(unreadable)?;
        text = decode(&bytes);
    }
    // D-Bus cannot carry a NUL.
    Ok(shortened(as_on_a_terminal(&text.replace('\0', "")), LONGEST))
}

/// What a stream has brought since the last look.
pub(super) struct News {
    pub finished: Vec<String>,
    /// The line that has no end yet, as it stands.
    pub unfinished: Option<String>,
}

/// A stream's bytes since its last LF.
#[derive(Default)]
struct Tail {
    bytes: Vec<u8>,
    has_seen_line_feed: bool,
}

impl Tail {
    fn push(&mut self, byte: u8) {
        if self.bytes.len() >= 2 * LONGEST && byte == b'\r' {
            let old =
                self.bytes[..LONGEST].iter().rposition(|&byte| byte == b'\r').map_or(LONGEST, |at| at + 1);
            self.bytes.drain(..old);
        }
        // Only a line that is itself too long fills it further.
        if byte != 0 && (self.bytes.len() < 3 * LONGEST || byte == b'\r') {
            self.bytes.push(byte);
        }
    }

    fn finish(&mut self) -> String {
        self.has_seen_line_feed = true;
        one_line(last_version(&decode(&std::mem::take(&mut self.bytes))))
    }

    fn unfinished(&self) -> Option<String> {
        // The rest of a character is still to come.
        let cut = str::from_utf8(&self.bytes).err().filter(|error| error.error_len().is_none());
        let text = decode(&self.bytes[..cut.map_or(self.bytes.len(), |error| error.valid_up_to())]);
        Some(one_line(last_version(&text))).filter(|line| !line.is_empty())
    }

    /// Only at its end does a stream show that its lines end in CR alone.
    fn last_lines(&mut self) -> Vec<String> {
        match self.has_seen_line_feed {
            true => Some(self.finish()).filter(|line| !line.is_empty()).into_iter().collect(),
            false => decode(&self.bytes).split_terminator('\r').map(one_line).collect(),
        }
    }
}

/// Calls `show` whenever standard input brings something, until it ends.
pub(super) fn follow(mut show: impl FnMut(News) -> Result<()>) -> Result<()> {
    let mut chunk = vec![0; 64 << 10];
    let mut tail = Tail::default();
    let mut wide: Option<Option<encoding_rs::Decoder>> = None;
    loop {
        let count = std::io::stdin().read(&mut chunk).map_err(unreadable)?;
        if count == 0 {
            return show(News { finished: tail.last_lines(), unfinished: None });
        }
        let mut widened = String::with_capacity(3 * count + 16);
        let bytes = match wide
            .get_or_insert_with(|| utf16_encoding(&chunk[..count]).map(|encoding| encoding.new_decoder()))
        {
            Some(decoder) => {
                // There is room for all of it.
                let _ = decoder.decode_to_string(&chunk[..count], &mut widened, false);
                widened.as_bytes()
            }
            None => &chunk[..count],
        };
        let mut finished = Vec::new();
        for &byte in bytes {
            if byte == b'\n' { finished.push(tail.finish()) } else { tail.push(byte) }
        }
        show(News { finished, unfinished: tail.unfinished() })?;
    }
}
