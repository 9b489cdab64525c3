//! The text of clients that do not speak UTF-8. The protocol has no way to say what they do speak.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

/// How to read what is not UTF-8.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Charset(&'static Encoding);

impl Default for Charset {
    /// Latin-1, with the additions of Windows.
    fn default() -> Self {
        Self(WINDOWS_1252)
    }
}

impl Charset {
    /// Only charsets of one byte a character will do, as in others a second byte can look like a quote.
    pub fn named(name: &str) -> Option<Self> {
        let find = |label: &str| Encoding::for_label(label.as_bytes());
        let encoding = find(name).or_else(|| find(&name.replace(['_', ' '], "-")))?;
        if encoding == UTF_8 {
            Some(Self::default())
        } else {
            encoding.is_single_byte().then_some(Self(encoding))
        }
    }
}

/// What one client speaks: UTF-8, until it sends something else.
#[derive(Clone, Copy, Debug, Default)]
pub struct Dialect {
    charset: Charset,
    uses_charset: bool,
}

impl Dialect {
    /// One that falls back on `charset`.
    pub fn new(charset: Charset) -> Self {
        Self { charset, uses_charset: false }
    }

    /// Notes whether a line from the client is UTF-8.
    pub fn learn_from(&mut self, line: &[u8]) {
        self.uses_charset |= str::from_utf8(line).is_err();
    }

    /// A word from the client as text.
    pub fn decode(self, word: &[u8]) -> String {
        // A short Cyrillic word can be valid UTF-8 by chance, which Latin-1 hardly ever is.
        let may_be_utf8 = !self.uses_charset || self.charset == Charset::default();
        match str::from_utf8(word) {
            Ok(text) if may_be_utf8 => text.to_owned(),
            _ => self.charset.0.decode_without_bom_handling(word).0.into_owned(),
        }
    }

    /// A client that uses the charset would not know its own names in UTF-8.
    pub fn encode(self, line: &str) -> Cow<'_, [u8]> {
        if self.uses_charset { self.charset.0.encode(line).0 } else { line.as_bytes().into() }
    }
}
