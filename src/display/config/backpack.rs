//! The `backpack` key: a known board, or its bits one by one.

use super::Result;
use crate::base::table::Field;
use crate::panel::catalogue::Role;
use crate::wire::bus::backpack::BitMap;

keywords! {
    /// A backpack whose wiring is known.
    pub enum Board {
        /// YwRobot, DFRobot, SainSmart and most others.
        Pcf8574 = "pcf8574",
        /// The same, with the backlight the other way round.
        Lcm1602 = "lcm1602",
        /// Also sold as GY-I2CLCD.
        Mjkdz = "mjkdz",
        /// LCDproc's default wiring.
        ElectroFun = "electrofun",
        /// Adafruit's product 292 in SPI mode.
        Adafruit595 = "adafruit-595",
        /// The wiring of the LiquidCrystalNew library.
        Sumotoy595 = "sumotoy-595",
    }
}

impl Board {
    pub(super) fn map(self) -> BitMap {
        let (rs, rw, e, data, backlight, backlight_active_low) = match self {
            Self::Pcf8574 => (0, Some(1), 2, [4, 5, 6, 7], 3, false),
            Self::Lcm1602 => (0, Some(1), 2, [4, 5, 6, 7], 3, true),
            Self::Mjkdz => (6, Some(5), 4, [0, 1, 2, 3], 7, true),
            Self::ElectroFun => (4, Some(5), 6, [0, 1, 2, 3], 7, true),
            Self::Adafruit595 => (1, None, 2, [6, 5, 4, 3], 7, false),
            Self::Sumotoy595 => (1, None, 2, [3, 4, 5, 6], 7, false),
        };
        BitMap { rs, rw, e, e2: None, data, backlight: Some(backlight), backlight_active_low }
    }
}

pub(super) fn read(field: Field) -> Result<BitMap> {
    if !field.is_table() {
        return field.keyword().map(Board::map);
    }
    let bit = |field: &Field| field.number(0..=7).map(|bit| bit as u8);
    let mut table = field.table()?;
    let map = BitMap {
        rs: bit(&table.require("rs", "the expander's bit for RS")?)?,
        rw: table.optional("rw", bit)?,
        e: bit(&table.require("e", "the expander's bit for E")?)?,
        e2: table.optional("e2", bit)?,
        data: table.require("data", "the expander's four bits for DB4 to DB7")?.array(bit)?,
        backlight: table.optional("backlight", bit)?,
        backlight_active_low: table.optional("backlight_active_low", Field::boolean)?.unwrap_or(false),
    };
    let users = map.outputs();
    for (index, (role, bit)) in users.iter().enumerate() {
        if let Some((first, _)) = users[..index].iter().find(|(_, other)| other == bit) {
            return Err(table.place.error(format!(
                "bit {bit} is used twice: by {} and by {}",
                first.key(),
                role.key()
            )));
        }
    }
    table.finish().map(|()| map)
}

impl BitMap {
    /// What each of the expander's outputs in use is for.
    pub fn outputs(&self) -> Vec<(Role, u8)> {
        use Role::{Backlight, Data, E, E2, Rs, Rw};
        let controls = [
            (Rs, Some(self.rs)),
            (Rw, self.rw),
            (E, Some(self.e)),
            (E2, self.e2),
            (Backlight, self.backlight),
        ];
        controls
            .into_iter()
            .filter_map(|(role, bit)| Some((role, bit?)))
            .chain((4..8).map(Data).zip(self.data))
            .collect()
    }
}
