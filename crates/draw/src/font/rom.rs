//! Which code shows which character, in each character ROM.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use lcdd_base::keywords;

keywords! {
    /// A character ROM.
    pub enum Rom {
        /// English and Japanese.
        A00 = "a00" | "japanese",
        /// European, with Cyrillic capitals.
        A02 = "a02" | "european",
        /// English and Cyrillic.
        Cyrillic = "cyrillic",
        /// A WS0010's first European font.
        EuropeanOne = "european-1",
        /// Its second, which has all of ASCII.
        EuropeanTwo = "european-2",
        /// The part of ASCII that every ROM has, for a module whose ROM is unknown.
        Ascii = "ascii",
    }
}

struct Table {
    codes: BTreeMap<char, u8>,
    characters: BTreeMap<u8, char>,
}

impl Table {
    fn parse(text: &str) -> Self {
        let mut table =
            Self { codes: BTreeMap::from([(' ', b' ')]), characters: BTreeMap::from([(b' ', ' ')]) };
        for (code, characters) in text.lines().filter_map(|line| line.split_once(' ')) {
            let Ok(code) = u8::from_str_radix(code, 16) else { continue };
            for character in characters.chars().filter(|&character| character != ' ') {
                table.codes.entry(character).or_insert(code);
                table.characters.entry(code).or_insert(character);
            }
        }
        table
    }
}

impl Rom {
    fn table(self) -> &'static Table {
        static TABLES: [OnceLock<Table>; 6] = [const { OnceLock::new() }; 6];
        TABLES[self as usize].get_or_init(|| {
            Table::parse(match self {
                Self::A00 => include_str!("../../../../assets/rom/a00.txt"),
                Self::A02 => include_str!("../../../../assets/rom/a02.txt"),
                Self::Cyrillic => include_str!("../../../../assets/rom/cyrillic.txt"),
                Self::EuropeanOne => include_str!("../../../../assets/rom/european-1.txt"),
                Self::EuropeanTwo => include_str!("../../../../assets/rom/european-2.txt"),
                Self::Ascii => include_str!("../../../../assets/rom/ascii.txt"),
            })
        })
    }

    /// The code of the ROM's own glyph for `character`, or of a true look-alike.
    pub fn code(self, character: char) -> Option<u8> {
        self.table().codes.get(&character).copied()
    }

    /// The character that `code` shows, if lcdd ever sends that code.
    pub fn character(self, code: u8) -> Option<char> {
        self.table().characters.get(&code).copied()
    }
}
