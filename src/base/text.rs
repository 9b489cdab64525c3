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

/// Reads UTF-8 or UTF-16, and anything else as Latin-1 with the additions of Windows.
pub fn decode(bytes: &[u8]) -> String {
    let narrow = || if str::from_utf8(bytes).is_ok() { UTF_8 } else { WINDOWS_1252 };
    utf16_encoding(bytes).unwrap_or_else(narrow).decode(bytes).0.into_owned()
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
        text.bytes().for_each(|byte| parser.advance(&mut cleaner, byte));
    } else {
        text.chars().for_each(|character| cleaner.print(character));
    }
    // Composing replaces a few signs, such as the ohm, and their own glyphs would be lost.
    let is_own = |character: char| !character.is_ascii() && has_glyph(character);
    let compose = |piece: &str| match piece.char_indices().next_back() {
        Some((at, last)) if is_own(last) => piece[..at].nfc().chain([last]).collect::<String>(),
        _ => piece.nfc().collect(),
    };
    cleaner.text.split_inclusive(is_own).map(compose).collect()
}

/// `text` as one line of characters that can be shown.
pub fn showable(text: &str) -> String {
    clean(text, &|_| false).replace('\n', " ")
}
