//! The pins of the WM-F3224V4.

use crate::panel::link::Role;
use crate::panel::wiring::{GROUND, LOW_SUPPLY, NOTHING, RESET_CIRCUIT, Sheet, on_header};

pub fn add(sheet: &mut Sheet<'_>) {
    sheet.row("1, 2", "LED cathode", "the backlight driver");
    sheet.row("3, 4", "LED anode", "the backlight driver");
    sheet.row("5, 10, 59, 60", "GND", GROUND);
    sheet.signal(14, "RESET", &[Role::Reset], RESET_CIRCUIT);
    sheet.signal(15, "CS", &[Role::Cs], &sheet.bus_signal("CE", NOTHING));
    sheet.signal(16, "SCL", &[Role::Scl], &sheet.bus_signal("SCLK", NOTHING));
    sheet.signal(17, "SDI", &[Role::Sdi], &sheet.bus_signal("MOSI", NOTHING));
    for bit in 0..18 {
        let place = bit / 6 * 8 + bit % 6;
        sheet.row(18 + place, format!("DATA{bit}"), on_header(4 + place));
    }
    [(42, "HSYNC", 3), (43, "VSYNC", 2), (44, "DOTCLK", 0)]
        .iter()
        .for_each(|&(pin, name, line)| sheet.row(pin, name, on_header(line)));
    sheet.row(47, "VDD", format!("{LOW_SUPPLY}, through a switch that the 1.8 V rail turns on"));
    sheet.row(48, "VDDD", "1.8 V, from a regulator; it must come up no later than VDD");
    sheet.row(58, "Enable", on_header(1));
    sheet.trap("Its inputs take 1.8 V: every signal needs a level shifter. The video pins are those of rgb666-padhi.");
}
