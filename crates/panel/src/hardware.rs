//! What is known of any panel, whatever its family.

use crate::backlight::Backlight;
use crate::convert::Drive;
use crate::glass::Glass;
use crate::keypad::Keypad;
use crate::link::Link;
use crate::modules::Lineage;

/// A module and its wires.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hardware {
    /// Its module, and what that is based on.
    pub lineage: Lineage,
    /// Its glass.
    pub glass: Glass,
    /// Its bus.
    pub link: Link,
    /// Its backlight, if lcdd controls one.
    pub backlight: Option<Backlight>,
    /// Its keys behind an I2C chip, if it has any.
    pub keypad: Option<Keypad>,
    /// Light on dark.
    pub is_negative: bool,
    /// Whether the glass needs its picture inverted.
    pub is_inverted: bool,
    /// Whether the glass needs its picture mirrored left to right.
    pub flips_x: bool,
    /// The same, top to bottom.
    pub flips_y: bool,
    /// Whether only a disc of it shows.
    pub is_round: bool,
    /// Whether it sits on the header, and so needs no wires.
    pub is_hat: bool,
}

impl Hardware {
    /// What a set bit does to a pixel of a monochrome or gray glass.
    pub fn drive(&self) -> Drive {
        if self.is_negative != self.is_inverted { Drive::Lightens } else { Drive::Darkens }
    }
}
