//! What the suffix of a part number says about a module.

use lcdd_base::keywords;
use lcdd_base::table::files::{self, Source};
use lcdd_base::table::{Place, Result, Table};

keywords! {
    /// How a maker's suffixes are read.
    pub enum Scheme {
        /// Three letters are the backlight, the LCD mode and the polariser. Two are the ROM.
        Winstar = "winstar",
        /// They say nothing that lcdd needs.
        Ignored = "ignored",
    }
}

/// The defaults that `suffix`, given at `place`, stands for.
pub(super) fn defaults(scheme: Scheme, suffix: &[String], place: &Place) -> Result<Table> {
    let setting = |group: &String| match group.as_bytes() {
        _ if scheme == Scheme::Ignored => None,
        [b'J', b'T' | b'S' | b'P'] => Some("rom = 'a00'"),
        [b'C', b'T' | b'S' | b'P'] => Some("rom = 'cyrillic'"),
        [_, mode, _] if b"NLIUMVTDKECA".contains(mode) => Some("polarity = 'negative'"),
        [_, mode, _] if b"BHGYFS".contains(mode) => Some("polarity = 'positive'"),
        _ => None,
    };
    let source = |text: &str| Source { name: place.to_string(), text: text.to_owned() };
    files::merge(&suffix.iter().filter_map(setting).map(source).collect::<Vec<_>>())
}
