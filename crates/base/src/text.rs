//! Text from outside: decoding it, cleaning it for a panel, and quoting it in messages.

use anstyle_parse::{DefaultCharAccumulator, Parser, Perform};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::UnicodeNormalization;

const TAB_STOP: usize = 4;
const LONGEST_QUOTE: usize = 200;

/// Characters that steer layout and have no look of their own.
fn is_invisible(character: char) -> bool {
    matches!(character,
        '\u{ad}' | '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{206f}'
        | '\u{fe00}'..='\u{fe0f}' | '\u{feff}' | '\u{e0000}'..='\u{e01ef}')
}

/// The invisible characters that layout obeys. Those that override the order of letters are not among them.
pub fn is_joiner_or_direction(character: char) -> bool {
    matches!(character, '\u{61c}' | '\u{200c}'..='\u{200f}')
}

/// Whether a terminal or a log would do something other than show `character`.
pub fn is_unprintable(character: char) -> bool {
    character.is_control() || is_invisible(character)
}

/// `text` on one line, with whatever could steer a terminal written as an escape.
pub fn escaped(text: &str) -> String {
    let escape = |character: char| match is_unprintable(character) {
        true => character.escape_default().to_string(),
        false => character.to_string(),
    };
    text.chars().map(escape).collect()
}

/// A user's text, made safe and short enough to quote in a message.
pub fn printable(text: &str) -> String {
    match text.char_indices().nth(LONGEST_QUOTE) {
        Some((end, _)) => escaped(&text[..end]) + "…",
        None => escaped(text),
    }
}

/// The UTF-16 that `start` begins, told by its byte order mark or by the zeros in Latin text.
pub fn utf16_encoding(start: &[u8]) -> Option<&'static Encoding> {
    match (Encoding::for_bom(start), start) {
        (Some((encoding, _)), _) => Some(encoding).filter(|&encoding| encoding != UTF_8),
        (_, [1..=255, 0] | [1..=255, 0, _, 0, ..]) => Some(UTF_16LE),
        (_, [0, 1..=255] | [0, 1..=255, 0, ..]) => Some(UTF_16BE),
        _ => None,
    }
}

/// Whether the bytes that are `invalid` as UTF-8 may be a character that `cut` or `tail -c` has split.
fn is_split(before: &[u8], invalid: &[u8], after: &[u8]) -> bool {
    let is_tail = |byte: &u8| (0x80..0xC0).contains(byte);
    let ends_line = matches!(after.first(), None | Some(b'\n' | b'\r'));
    let starts_line = matches!(before.iter().rev().take(4).find(|byte| !is_tail(byte)), None | Some(b'\n'));
    if is_tail(&invalid[0]) { starts_line } else { ends_line && (0xC2..=0xF4).contains(&invalid[0]) }
}

/// Reads what is UTF-8 but for a few bytes. Split characters are dropped, and other strays read as Latin-1.
fn damaged_utf8(bytes: &[u8]) -> Option<String> {
    let mut text = String::new();
    let mut at = 0;
    let mut evidence = 0_isize;
    for chunk in bytes.utf8_chunks() {
        let (valid, invalid) = (chunk.valid(), chunk.invalid());
        let (before, after) = (&bytes[..at + valid.len()], &bytes[at + valid.len() + invalid.len()..]);
        at = bytes.len() - after.len();
        text.push_str(valid);
        evidence += valid.chars().filter(|character| !character.is_ascii()).count() as isize;
        match invalid {
            [] => {}
            _ if !is_split(before, invalid, after) => {
                text.push_str(&WINDOWS_1252.decode_without_bom_handling(invalid).0);
                evidence -= 1;
            }
            // In Latin-1 these are capitals, with which no word in small letters ends.
            [0xC2..=0xC5] if before.last().is_some_and(|last| !last.is_ascii_uppercase()) => evidence += 1,
            [0xC2..=0xFF, _, ..] => evidence += 1,
            _ => {}
        }
    }
    (evidence > 0).then(|| text.trim_start_matches('\u{feff}').to_owned())
}

/// Reads UTF-8 or UTF-16, and anything else as Latin-1 with the additions of Windows.
pub fn decode(bytes: &[u8]) -> String {
    let read = |encoding: &'static Encoding| encoding.decode(bytes).0.into_owned();
    match utf16_encoding(bytes) {
        Some(wide) => read(wide),
        None if str::from_utf8(bytes).is_ok() => read(UTF_8),
        None => damaged_utf8(bytes).unwrap_or_else(|| read(WINDOWS_1252)),
    }
}

struct Cleaner<'a> {
    text: String,
    column: usize,
    has_glyph: &'a dyn Fn(char) -> bool,
}

impl Perform for Cleaner<'_> {
    fn print(&mut self, character: char) {
        let (character, count) = match character {
            _ if (self.has_glyph)(character) => (character, 1),
            '\n' | '\u{85}' | '\u{2028}' | '\u{2029}' => ('\n', 1),
            '\t' => (' ', TAB_STOP - self.column % TAB_STOP),
            _ if is_unprintable(character) => return,
            _ if character.is_whitespace() => (' ', 1),
            _ => (character, 1),
        };
        self.text.extend(std::iter::repeat_n(character, count));
        self.column = if character == '\n' { 0 } else { self.column + count };
    }

    fn execute(&mut self, byte: u8) {
        self.print(byte.into());
    }
}

/// Composes accents, and drops escape sequences and the controls that have no glyph. Any line
/// break becomes LF, and other white space becomes spaces.
pub fn clean(text: &str, has_glyph: &dyn Fn(char) -> bool) -> String {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let mut cleaner = Cleaner { text: String::with_capacity(text.len()), column: 0, has_glyph };
    if text.contains('\x1b') && !has_glyph('\x1b') {
        let mut parser = Parser::<DefaultCharAccumulator>::new();
        for byte in text.bytes() {
            parser.advance(&mut cleaner, byte);
        }
    } else {
        for character in text.chars() {
            cleaner.print(character);
        }
    }
    // Composing replaces a few signs, such as the ohm, and their own glyphs would be lost.
    let is_own = |character: char| !character.is_ascii() && has_glyph(character);
    let compose = |piece: &str| match piece.char_indices().next_back() {
        Some((at, last)) if is_own(last) => piece[..at].nfc().chain([last]).collect::<String>(),
        _ => piece.nfc().collect(),
    };
    cleaner.text.split_inclusive(is_own).map(compose).collect()
}

/// The same, but with the joiners and the marks of direction.
pub fn clean_for_layout(text: &str, has_glyph: &dyn Fn(char) -> bool) -> String {
    clean(text, &|character| is_joiner_or_direction(character) || has_glyph(character))
}

/// `text` as one line of characters that can be shown.
pub fn showable(text: &str) -> String {
    clean(text, &|_| false).replace('\n', " ")
}
