//! A start sequence, in the text or the compiled form of the kernel's panel-mipi-dbi.

use std::path::Path;

use lcdd_base::table::{Field, Result, Table, files};
use lcdd_base::text::{decode, escaped, printable};

use super::commands::{INVERSION_OFF, INVERSION_ON, MEMORY_ACCESS, PIXEL_FORMAT, is_any_of};
use crate::controller::Command;

const MAGIC: &[u8; 15] = b"MIPI DBI\0\0\0\0\0\0\0";
const VERSION: u8 = 1;
const MOST_FILE_BYTES: usize = 64 << 10;
const MOST_LINES: usize = 512;
const MOST_PARAMETERS: usize = 255;
/// A start must stay far from the time after which a refresh thread counts as hung.
const MOST_DELAY_MS: u64 = 5000;

/// One step of a start sequence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Line {
    Send(Command),
    DelayMs(u64),
}

/// A start sequence, and the key that gave it.
pub struct Init {
    pub lines: Vec<Line>,
    pub field: Field,
}

type Parsed<T> = std::result::Result<T, String>;

fn parse_number(word: &str, most: u64) -> Parsed<u64> {
    let lower = word.to_lowercase();
    let prefixed = [("0x", 16), ("0o", 8), ("0b", 2)]
        .into_iter()
        .find_map(|(prefix, radix)| Some((lower.strip_prefix(prefix)?, radix)));
    // A leading zero could mean octal, or hexadecimal with its prefix forgotten.
    let is_ambiguous = prefixed.is_none() && word.len() > 1 && word.starts_with('0');
    let (digits, radix) = prefixed.unwrap_or((word, 10));
    let number = u64::from_str_radix(digits, radix).ok().filter(|&number| number <= most && !is_ambiguous);
    number.ok_or_else(|| {
        format!("\"{}\" is not a number from 0 to {most}, such as 17 or 0x11", printable(word))
    })
}

fn parse_line(text: &str) -> Parsed<Option<Line>> {
    let words: Vec<&str> = text.split('#').next().unwrap_or_default().split_whitespace().collect();
    let byte = |word: &&str| parse_number(word, 255).map(|byte| byte as u8);
    match (words.first().map(|word| word.to_lowercase()).as_deref(), words.get(1..).unwrap_or_default()) {
        (None, _) => Ok(None),
        (Some("delay"), [milliseconds]) => {
            Ok(Some(Line::DelayMs(parse_number(milliseconds, MOST_DELAY_MS)?)))
        }
        (Some("command"), [code, parameters @ ..]) if parameters.len() <= MOST_PARAMETERS => {
            Ok(Some(Line::Send(Command {
                code: byte(code)?,
                parameters: parameters.iter().map(byte).collect::<Parsed<_>>()?,
            })))
        }
        _ => Err(format!(
            "\"{}\" is neither `command CODE` with up to {MOST_PARAMETERS} parameters, nor `delay MILLISECONDS`",
            printable(text.trim())
        )),
    }
}

fn parse_text(text: &str) -> Parsed<Vec<Line>> {
    let numbered = |(line, number): (&str, usize)| {
        parse_line(line).map_err(|error| format!("line {number}: {error}")).transpose()
    };
    text.replace("\r\n", "\n").split(['\n', '\r']).zip(1..).filter_map(numbered).collect()
}

/// Reads what follows the magic: the version, then records of a command, a count and the parameters.
fn parse_compiled(bytes: &[u8]) -> Parsed<Vec<Line>> {
    let Some((&VERSION, mut rest)) = bytes.split_first() else {
        return Err(format!("it is compiled, but not in version {VERSION} of the format"));
    };
    let mut lines = Vec::new();
    while !rest.is_empty() {
        let record = rest
            .split_first_chunk()
            .and_then(|(&[code, count], after)| Some((code, after.split_at_checked(count.into())?)));
        let Some((code, (parameters, after))) = record else {
            return Err(format!(
                "it ends in the middle of the command at byte {}",
                MAGIC.len() + bytes.len() - rest.len()
            ));
        };
        lines.push(match (code, parameters) {
            (0, &[milliseconds]) => Line::DelayMs(milliseconds.into()),
            _ => Line::Send(Command::new(code, parameters)),
        });
        rest = after;
    }
    Ok(lines)
}

fn read_file(path: &Path) -> Parsed<Vec<Line>> {
    let bytes = files::read_bytes(path).map_err(|error| format!("cannot read it: {error}"))?;
    match bytes.strip_prefix(MAGIC) {
        _ if bytes.len() > MOST_FILE_BYTES => {
            Err(format!("it is over the limit of {} KiB", MOST_FILE_BYTES >> 10))
        }
        Some(compiled) => parse_compiled(compiled),
        None => parse_text(&decode(&bytes)),
    }
}

fn check(lines: Vec<Line>) -> Parsed<Vec<Line>> {
    let delay = |line: &Line| if let Line::DelayMs(milliseconds) = line { *milliseconds } else { 0 };
    if !lines.iter().any(|line| matches!(line, Line::Send(_))) {
        Err("it has no command".to_owned())
    } else if lines.len() > MOST_LINES {
        Err(format!("its {} steps are over the limit of {MOST_LINES}", lines.len()))
    } else if lines.iter().map(delay).sum::<u64>() > MOST_DELAY_MS {
        Err(format!("its delays are over the limit of {MOST_DELAY_MS} ms in all"))
    } else {
        Ok(lines)
    }
}

fn from_key(field: Field) -> Result<Init> {
    let text = |item: Field| {
        item.value.clone().into_string().map_err(|_| item.wrong("a line such as \"command 0x11\""))
    };
    let text = field.clone().items().into_iter().map(text).collect::<Result<Vec<_>>>()?.join("\n");
    let lines = parse_text(&text).and_then(check).map_err(|error| field.place.error(error))?;
    Ok(Init { lines, field })
}

fn from_file(field: Field) -> Result<Init> {
    let path = Path::new(&field.place.file).with_file_name(field.text()?);
    let named = |error| field.place.error(format!("{}: {error}", escaped(&path.to_string_lossy())));
    Ok(Init { lines: read_file(&path).and_then(check).map_err(named)?, field })
}

impl Init {
    /// Reads `init` or `init_file`, whichever is nearer to the display.
    pub fn read(table: &mut Table) -> Result<Option<Self>> {
        match (table.take("init"), table.take("init_file")) {
            (Some(key), Some(file)) if key.depth == file.depth => {
                Err(file.place.error("give either `init` or `init_file`"))
            }
            (Some(key), Some(file)) if key.depth < file.depth => from_key(key).map(Some),
            (_, Some(file)) => from_file(file).map(Some),
            (key, None) => key.map(from_key).transpose(),
        }
    }

    /// The parameter of its last `MEMORY_ACCESS`.
    pub fn memory_access(&self) -> Option<u8> {
        self.last_of(&[MEMORY_ACCESS])?.parameters.first().copied()
    }

    /// Whether it leaves the chip inverting, if it says.
    pub fn inverts(&self) -> Option<bool> {
        self.last_of(&[INVERSION_OFF, INVERSION_ON]).map(|command| command.code == INVERSION_ON)
    }

    /// Whether it sets pixels of 18 bits.
    pub fn sets_18_bits(&self) -> bool {
        let format = self.last_of(&[PIXEL_FORMAT]).and_then(|command| command.parameters.first());
        format.is_some_and(|format| format & 7 == 6)
    }

    /// The last of its commands that is one of `codes`.
    fn last_of(&self, codes: &[u8]) -> Option<&Command> {
        self.lines.iter().rev().find_map(|line| match line {
            Line::Send(command) if is_any_of(command, codes) => Some(command),
            _ => None,
        })
    }
}
