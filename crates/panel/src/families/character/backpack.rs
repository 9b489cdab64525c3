//! The `backpack` key: a known board, or its bits one by one.

use lcdd_base::keywords;
use lcdd_base::table::{Field, Result, Table};
use lcdd_wire::bus::backpack::{BitMap, Lights};
use lcdd_wire::bus::expander::Expander;
use lcdd_wire::port::{self, DeviceError, Host};

use crate::link::{BusKind, Link, Role, Route};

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
        /// Adafruit's product 292 in I2C mode.
        Mcp23008 = "mcp23008",
        /// The same wiring on port A of the larger chip.
        Mcp23017 = "mcp23017",
        /// WIDE.HK's, with an MCP23008.
        WideHk = "wide-hk",
        /// Adafruit's plate, with five keys and three colours.
        AdafruitPlate = "adafruit-plate",
    }
}

keywords! {
    /// A backpack's chip.
    pub enum Chip {
        /// A PCF8574 on I2C, or a 74HC595 on SPI.
        Latch = "pcf8574" | "74hc595",
        /// With registers, and eight pins.
        Mcp23008 = "mcp23008",
        /// With sixteen.
        Mcp23017 = "mcp23017",
    }
}

/// A backpack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Backpack {
    /// Its chip.
    pub chip: Chip,
    /// Its wiring.
    pub map: BitMap,
}

const COMMON: BitMap = BitMap {
    rs: 0,
    rw: Some(1),
    e: 2,
    e2: None,
    data: [4, 5, 6, 7],
    lights: Lights::One(3),
    backlight_active_low: false,
    keys: 0,
};
const ADAFRUIT: BitMap = BitMap { rs: 1, rw: None, data: [3, 4, 5, 6], lights: Lights::One(7), ..COMMON };
const LOW_DATA: BitMap =
    BitMap { rw: Some(5), data: [0, 1, 2, 3], lights: Lights::One(7), backlight_active_low: true, ..COMMON };
const PLATE: BitMap = BitMap {
    rs: 15,
    rw: Some(14),
    e: 13,
    e2: None,
    data: [12, 11, 10, 9],
    lights: Lights::Three([6, 7, 8]),
    backlight_active_low: true,
    keys: 0x1F,
};

impl Board {
    fn backpack(self) -> Backpack {
        let (chip, map) = match self {
            Self::Pcf8574 => (Chip::Latch, COMMON),
            Self::Lcm1602 => (Chip::Latch, BitMap { backlight_active_low: true, ..COMMON }),
            Self::Mjkdz => (Chip::Latch, BitMap { rs: 6, e: 4, ..LOW_DATA }),
            Self::ElectroFun => (Chip::Latch, BitMap { rs: 4, e: 6, ..LOW_DATA }),
            Self::Adafruit595 => (Chip::Latch, BitMap { data: [6, 5, 4, 3], ..ADAFRUIT }),
            Self::Sumotoy595 => (Chip::Latch, ADAFRUIT),
            Self::Mcp23008 => (Chip::Mcp23008, ADAFRUIT),
            Self::Mcp23017 => (Chip::Mcp23017, ADAFRUIT),
            Self::WideHk => (
                Chip::Mcp23008,
                BitMap { rs: 4, e: 7, lights: Lights::One(6), backlight_active_low: false, ..LOW_DATA },
            ),
            Self::AdafruitPlate => (Chip::Mcp23017, PLATE),
        };
        Backpack { chip, map }
    }
}

fn read_bits(mut table: Table) -> Result<Backpack> {
    let chip = table.optional("chip", Field::keyword)?.unwrap_or(Chip::Latch);
    let bit = |field: &Field| field.byte(0..=if chip == Chip::Mcp23017 { 15 } else { 7 });
    let map = BitMap {
        rs: bit(&table.require("rs", "the expander's bit for RS")?)?,
        rw: table.optional("rw", bit)?,
        e: bit(&table.require("e", "the expander's bit for E")?)?,
        e2: table.optional("e2", bit)?,
        data: table.require("data", "the expander's four bits for DB4 to DB7")?.array(bit)?,
        lights: table.optional("backlight", bit)?.map_or(Lights::None, Lights::One),
        backlight_active_low: table.flag("backlight_active_low")?,
        keys: 0,
    };
    let backpack = Backpack { chip, map };
    let users = backpack.outputs();
    for (index, (role, bit)) in users.iter().enumerate() {
        if let Some((first, _)) = users[..index].iter().find(|(_, other)| other == bit) {
            return Err(table.place.error(format!(
                "bit {bit} is used twice: by {} and by {}",
                first.key(),
                role.key()
            )));
        }
    }
    table.finish().map(|()| backpack)
}

impl Backpack {
    /// Reads `backpack`, on a bus that has one.
    pub fn read(table: &mut Table, bus: BusKind) -> Result<Option<Self>> {
        let usual = match bus {
            BusKind::I2c => Board::Pcf8574,
            BusKind::Spi => Board::Adafruit595,
            _ => return Ok(None),
        };
        let backpack = match table.take("backpack") {
            None => usual.backpack(),
            Some(field) if field.is_table() => read_bits(field.table()?)?,
            Some(field) => field.keyword::<Board>()?.backpack(),
        };
        if bus == BusKind::Spi && backpack.chip != Chip::Latch {
            return Err(table.place_of("backpack").error("this backpack is on I2C; give `bus = \"i2c\"`"));
        }
        Ok(Some(backpack))
    }

    /// What each of the expander's outputs in use is for. Three colours are left out.
    pub fn outputs(&self) -> Vec<(Role, u8)> {
        let map = &self.map;
        let light = if let Lights::One(output) = map.lights { Some(output) } else { None };
        [
            (Role::Rs, Some(map.rs)),
            (Role::Rw, map.rw),
            (Role::E, Some(map.e)),
            (Role::E2, map.e2),
            (Role::Backlight, light),
        ]
        .into_iter()
        .filter_map(|(role, bit)| Some((role, bit?)))
        .chain((4..8).map(Role::Data).zip(map.data))
        .collect()
    }

    /// Opens its chip.
    pub fn open(&self, link: &Link, host: &dyn Host) -> port::Result<Expander> {
        let on_i2c = match self.chip {
            Chip::Latch => Expander::Pcf8574,
            Chip::Mcp23008 => Expander::Mcp23008,
            Chip::Mcp23017 => Expander::Mcp23017,
        };
        match &link.route {
            Route::I2c { device, address } => host.i2c(device, *address).map(on_i2c),
            Route::Spi(device) => host.spi(device, link.clock).map(Expander::Shift),
            _ => Err(DeviceError::new("a backpack needs I2C or SPI".to_owned())),
        }
    }
}
