//! How the HD44780's relatives differ from it.

use std::time::Duration;

use crate::controller::Contrast;

/// An ST7032's supply for the glass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Supply {
    /// Six bits.
    pub contrast: Contrast,
    /// Needed on 3.3 V.
    pub has_booster: bool,
    /// The voltage follower's ratio, 0 to 7.
    pub follower: u8,
}

impl Supply {
    /// The follower needs this long before the display may come on.
    pub const SETTLING: Duration = Duration::from_millis(200);

    /// The instructions of its second table that set it up.
    pub fn instructions(self) -> [u8; 4] {
        const BIAS_AND_CLOCK: u8 = 0x14;
        const CONTRAST_LOW_BITS: u8 = 0x70;
        const POWER: u8 = 0x50;
        const FOLLOWER_ON: u8 = 0x68;
        let contrast = self.contrast.code();
        [
            BIAS_AND_CLOCK,
            CONTRAST_LOW_BITS | contrast & 15,
            POWER | u8::from(self.has_booster) << 2 | contrast >> 4,
            FOLLOWER_ON | self.follower,
        ]
    }
}

/// A controller.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// The original, and its clones such as the ST7066U.
    Hd44780,
    /// The same with I2C of its own.
    Aip31068,
    /// With I2C, and a supply that software sets.
    St7032(Supply),
    /// Winstar's OLED, with the number of its font.
    Ws0010(u8),
}

impl Dialect {
    /// From power to the first instruction. The sheets of the LCDs ask for more than 40 ms.
    pub fn power_up(self) -> Duration {
        Duration::from_millis(if matches!(self, Self::Ws0010(_)) { 500 } else { 50 })
    }

    /// Whether it is on I2C with no backpack.
    pub fn has_own_i2c(self) -> bool {
        matches!(self, Self::Aip31068 | Self::St7032(_))
    }
}
