//! Which character each code of a BDF or a PCF stands for.

use encoding_rs::Encoding;

/// A font's character set. Those that are not here would give the wrong letters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Charset {
    Unicode,
    /// The first 256 code points of Unicode.
    Latin1,
    /// Another part of ISO 8859.
    Part(&'static Encoding),
}

impl Charset {
    /// From the properties `CHARSET_REGISTRY` and `CHARSET_ENCODING`, which font editors spell in many ways.
    pub fn named(registry: &str, encoding: &str) -> Option<Self> {
        let bare = |name: &str| name.replace(|sign: char| !sign.is_ascii_alphanumeric(), "").to_uppercase();
        let registry = bare(registry);
        let unicode = ["ISO10646", "UNICODE", "ISO646", "ASCII", "FONTSPECIFIC"];
        if registry.is_empty() || unicode.iter().any(|name| registry.starts_with(name)) {
            return Some(Self::Unicode);
        }
        let part = match registry.strip_prefix("ISO8859")? {
            "" => bare(encoding),
            part => part.to_owned(),
        };
        match part.parse::<u8>() {
            Ok(part @ 2..) => Encoding::for_label(format!("iso-8859-{part}").as_bytes()).map(Self::Part),
            _ => Some(Self::Latin1),
        }
    }

    /// The code that a font in this set has for a Unicode code point.
    pub fn code(self, code_point: u32) -> Option<u32> {
        let Self::Part(encoding) = self else { return Some(code_point) };
        let character = char::from_u32(code_point)?.to_string();
        let (bytes, _, is_lacking) = encoding.encode(&character);
        if is_lacking { None } else { bytes.first().map(|&byte| byte.into()) }
    }
}
