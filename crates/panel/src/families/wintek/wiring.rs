//! The pins of the WM-F3224V4.

use crate::link::Role;
use crate::wiring::{GROUND, LOW_SUPPLY, NOTHING, RESET_CIRCUIT, WiringGuide, on_header};

pub fn add(guide: &mut WiringGuide<'_>) {
    guide.row("1, 2", "LED cathode", "the backlight driver");
    guide.row("3, 4", "LED anode", "the backlight driver");
    guide.row("5, 10, 59, 60", "GND", GROUND);
    guide.signal(14, "RESET", &[Role::Reset], RESET_CIRCUIT);
    guide.signal(15, "CS", &[Role::Cs], &guide.bus_signal("CE", NOTHING));
    guide.signal(16, "SCL", &[Role::Scl], &guide.bus_signal("SCLK", NOTHING));
    guide.signal(17, "SDI", &[Role::Sdi], &guide.bus_signal("MOSI", NOTHING));
    for bit in 0..18 {
        let place = bit / 6 * 8 + bit % 6;
        guide.row(18 + place, format!("DATA{bit}"), on_header(4 + place));
    }
    for &(pin, name, line) in [(42, "HSYNC", 3), (43, "VSYNC", 2), (44, "DOTCLK", 0)].iter() {
        guide.row(pin, name, on_header(line));
    }
    guide.row(47, "VDD", format!("{LOW_SUPPLY}, through a switch that the 1.8 V rail turns on"));
    guide.row(48, "VDDD", "1.8 V, from a regulator; it must come up no later than VDD");
    guide.row(58, "Enable", on_header(1));
    guide.trap("Its inputs take 1.8 V: every signal needs a level shifter. The video pins are those of rgb666-padhi.");
}
