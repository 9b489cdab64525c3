//! From the bytes of a connection to lines, and from a line to its words.

use lcdd_base::error::Result;
use lcdd_base::limits;
use lcdd_config::charset::Dialect;

const MOST_WORDS: usize = 39;
/// Far beyond any display, and small enough that no sum or product of a few overflows.
const LARGEST_NUMBER: i64 = 1_000_000;

/// Collects lines that may arrive in pieces.
#[derive(Default)]
pub struct Lines {
    start: Vec<u8>,
    length: usize,
}

impl Lines {
    /// Passes on each line that `bytes` completes, or its refusal if it is too long.
    pub fn feed(&mut self, bytes: &[u8], mut take: impl FnMut(Result<&[u8]>)) {
        for &byte in bytes {
            if matches!(byte, b'\n' | b'\r' | 0) {
                take(limits::LCDPROC_LINE.check(std::mem::take(&mut self.length)).map(|()| &self.start[..]));
                self.start.clear();
            } else {
                self.length = self.length.saturating_add(1);
                self.start.extend((self.length <= limits::LCDPROC_LINE.most).then_some(byte));
            }
        }
    }
}

/// The words of a line, or None if a quote or an escape is left open, or there are too many.
pub fn split(line: &[u8], dialect: Dialect) -> Option<Vec<String>> {
    let decode = |word: Vec<u8>| dialect.decode(&word);
    let mut words = Vec::new();
    let mut word: Option<Vec<u8>> = None;
    let mut closer = None;
    let mut bytes = line.iter().copied();
    while let Some(byte) = bytes.next() {
        match (byte, closer) {
            (b'\\', _) => word.get_or_insert_default().push(match bytes.next()? {
                b'n' => b'\n',
                b'r' => b'\r',
                b't' => b'\t',
                other => other,
            }),
            (b' ' | b'\t', None) => words.extend(word.take().map(decode)),
            (b'"', None) => closer = Some(b'"'),
            (b'{', None) => closer = Some(b'}'),
            _ if closer == Some(byte) => {
                words.push(decode(word.take().unwrap_or_default()));
                closer = None;
            }
            _ => word.get_or_insert_default().push(byte),
        }
    }
    words.extend(word.map(decode));
    (closer.is_none() && words.len() <= MOST_WORDS).then_some(words)
}

/// The number at the start of `word`, or 0 if there is none.
pub fn number(word: &str) -> i64 {
    let word = word.trim_start();
    let digits = word.strip_prefix(['-', '+']).unwrap_or(word).chars().map_while(|digit| digit.to_digit(10));
    let amount = digits.fold(0, |sum, digit| (sum * 10 + i64::from(digit)).min(LARGEST_NUMBER));
    if word.starts_with('-') { -amount } else { amount }
}
