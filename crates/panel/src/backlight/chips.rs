//! LED drivers on I2C, which some boards light their glass with.

use lcdd_base::keywords;
use lcdd_wire::port::{I2c, Result};

/// The current of each channel, as Waveshare sets it.
const SN3193_42_MA: u8 = 0x00;
/// The same, as DFRobot sets it for its smaller LEDs.
const SN3193_10_MA: u8 = 0x04;

keywords! {
    /// An LED driver.
    pub enum LightChip {
        /// On Grove modules before version 5, and on Waveshare's and DFRobot's RGB ones.
        Pca9633 = "pca9633",
        /// On Grove modules of version 5.
        Sgm31323 = "sgm31323",
        /// On Waveshare's module of one colour.
        Sn3193 = "sn3193",
        /// The same with three colours, on one revision of DFRobot's.
        Sn3193Rgb = "sn3193-rgb",
        /// The microcontroller of DFRobot's newer modules.
        Dfrobot = "dfrobot",
        /// Six RGB LEDs, as on the GFX HAT.
        Sn3218 = "sn3218",
    }
}

impl LightChip {
    /// Where most boards have it.
    pub fn usual_address(self) -> u16 {
        match self {
            Self::Pca9633 => 0x62,
            Self::Sgm31323 => 0x30,
            Self::Sn3193 | Self::Sn3193Rgb => 0x6B,
            Self::Dfrobot => 0x2D,
            Self::Sn3218 => 0x54,
        }
    }

    /// Sets the chip up from any state without a reset, which would blink, and sets its levels.
    pub(super) fn set(self, device: &mut dyn I2c, [red, green, blue]: [u8; 3]) -> Result<()> {
        let mut store = |registers: &[[u8; 2]]| registers.iter().try_for_each(|pair| device.write(pair));
        match self {
            // Wake, let every output follow its level and the group's, and leave the group undimmed.
            Self::Pca9633 => {
                store(&[[0x00, 0x00], [0x08, 0xFF], [0x01, 0x20], [0x04, red], [0x03, green], [0x02, blue]])
            }
            // Every channel steadily on.
            Self::Sgm31323 => store(&[[0x04, 0x15], [0x06, red], [0x07, green], [0x08, blue]]),
            // The current, then outputs on and PWM mode; any write to 07 takes the levels.
            Self::Sn3193 | Self::Sn3193Rgb => store(&[
                [0x03, if self == Self::Sn3193 { SN3193_42_MA } else { SN3193_10_MA }],
                [0x00, 0x20],
                [0x02, 0x00],
                [0x06, red],
                [0x05, green],
                [0x04, blue],
                [0x07, 0x00],
            ]),
            Self::Dfrobot => store(&[[0x01, red], [0x02, green], [0x03, blue]]),
            Self::Sn3218 => {
                // Wake; then from register 01 on come 18 levels, three that enable them, and the update.
                store(&[[0x00, 0x01]])?;
                device
                    .write(&[&[0x01], [blue, green, red].repeat(6).as_slice(), &[0x3F; 3], &[0xFF]].concat())
            }
        }
    }
}
