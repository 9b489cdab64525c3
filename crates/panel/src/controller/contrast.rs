//! From a contrast in percent to a register's value, within what the glass can stand.

use lcdd_base::table::{Result, Table};

/// A module's range of contrast, and the value that is chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Contrast {
    /// The register's values at 0, 50 and 100 percent.
    range: [u8; 3],
    percent: u32,
}

impl Contrast {
    /// Reads `contrast_range`. `highest` is the most that the chip itself can stand.
    pub fn read(table: &mut Table, highest: u8) -> Result<Self> {
        let field =
            table.require("contrast_range", "the register's values for a contrast of 0, 50 and 100")?;
        let out_of_order = field.place.error("the three values must not fall, as in [0, 128, 255]");
        let range: [u8; 3] = field.array(|value| value.byte(0..=highest))?;
        if range.is_sorted() { Ok(Self { range, percent: 50 }) } else { Err(out_of_order) }
    }

    /// Anything over 100 is 100.
    pub fn choose(&mut self, percent: u32) {
        self.percent = percent.min(100);
    }

    /// The chosen contrast, 0 to 100.
    pub fn percent(self) -> u32 {
        self.percent
    }

    /// The register's value.
    pub fn code(self) -> u8 {
        let [low, middle, high] = self.range.map(u32::from);
        (match self.percent {
            percent @ 0..50 => low + (middle - low) * percent / 50,
            percent => middle + (high - middle) * (percent - 50) / 50,
        }) as u8
    }
}
