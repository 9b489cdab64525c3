//! The built-in bitmap fonts. scripts/make-fonts.py makes them and describes their format.

use lcdd_base::keywords;

keywords! {
    /// A built-in font, named after its cell.
    pub enum Face {
        /// The narrowest.
        Tiny = "5x8",
        /// Like a character module's.
        Lcd = "6x8",
        /// With room for tails and accents.
        Small = "6x10",
        /// The classic terminal font.
        Medium = "6x13",
        /// Large.
        Large = "9x15",
        /// The largest.
        Huge = "10x20",
    }
}

/// One character of a [`Face`].
#[derive(Clone, Copy, Debug)]
pub struct Glyph {
    /// Its width, with the gap to the next.
    pub advance: usize,
    row_bytes: usize,
    rows: &'static [u8],
}

impl Glyph {
    /// Whether the dot at a position within the glyph is set.
    pub fn is_set(&self, x: usize, y: usize) -> bool {
        self.rows[y * self.row_bytes + x / 8] & 0x80 >> (x % 8) != 0
    }
}

impl Face {
    fn data(self) -> &'static [u8] {
        match self {
            Self::Tiny => include_bytes!("../../../../assets/fonts/5x8.bin"),
            Self::Lcd => include_bytes!("../../../../assets/fonts/6x8.bin"),
            Self::Small => include_bytes!("../../../../assets/fonts/6x10.bin"),
            Self::Medium => include_bytes!("../../../../assets/fonts/6x13.bin"),
            Self::Large => include_bytes!("../../../../assets/fonts/9x15.bin"),
            Self::Huge => include_bytes!("../../../../assets/fonts/10x20.bin"),
        }
    }

    /// The advance of a Latin letter.
    pub fn width(self) -> usize {
        self.data()[0].into()
    }

    /// The height of a line.
    pub fn height(self) -> usize {
        self.data()[1].into()
    }

    /// The rows of a line that lie above the baseline.
    pub fn ascent(self) -> usize {
        match self {
            Self::Tiny | Self::Lcd => 7,
            Self::Small => 8,
            Self::Medium => 11,
            Self::Large => 12,
            Self::Huge => 16,
        }
    }

    /// The glyph for `character`, if the font has one.
    pub fn glyph(self, character: char) -> Option<Glyph> {
        let row_bytes = usize::from(self.data()[2]);
        let records = &self.data()[3..];
        let length = 4 + self.height() * row_bytes;
        let wanted = u32::from(character);
        let (mut low, mut high) = (0, records.len() / length);
        while low < high {
            let middle = low.midpoint(high);
            let record = &records[middle * length..][..length];
            match u32::from_be_bytes([0, record[0], record[1], record[2]]).cmp(&wanted) {
                std::cmp::Ordering::Less => low = middle + 1,
                std::cmp::Ordering::Greater => high = middle,
                std::cmp::Ordering::Equal => {
                    return Some(Glyph { advance: record[3].into(), row_bytes, rows: &record[4..] });
                }
            }
        }
        None
    }
}
