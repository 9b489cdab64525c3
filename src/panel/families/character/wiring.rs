//! The pins of a character module.

use super::dialect::Dialect;
use super::settings::Settings;
use crate::panel::link::{Role, Route};
use crate::panel::wiring::{GROUND, HIGH_SUPPLY, LOW_SUPPLY, NOTHING, Sheet};

fn add_bus(sheet: &mut Sheet<'_>, pin: &str, supply: &str) {
    sheet.row(pin, "GND", GROUND);
    sheet.row(pin, "VCC", supply);
    if !matches!(sheet.hardware.link.route, Route::I2c { .. }) {
        for (name, signal) in [("DAT", "MOSI"), ("CLK", "SCLK"), ("LAT", "CE")] {
            sheet.row(pin, name, sheet.bus_signal(signal, NOTHING));
        }
        return;
    }
    let is_shifted = supply == HIGH_SUPPLY && !sheet.hardware.is_hat;
    for signal in ["SDA", "SCL"] {
        let through = if is_shifted { ", through a level shifter" } else { "" };
        sheet.row(pin, signal, sheet.bus_signal(signal, NOTHING) + through);
    }
    if is_shifted {
        sheet.trap("Most boards pull SDA and SCL up to 5 V. The level shifter keeps that from the Pi.");
    }
}

/// Where a pin of the module goes: a GPIO, an output of the backpack, or `otherwise`.
fn destination(settings: &Settings, sheet: &Sheet<'_>, role: Role, otherwise: &str) -> String {
    let outputs = settings.backpack.map(|backpack| backpack.outputs()).unwrap_or_default();
    let output = outputs
        .iter()
        .find(|&&(other, _)| other == role)
        .map(|(_, bit)| format!("output {bit} of the backpack"));
    let pull_down = if role == Role::Rw { ", with a pull-down of 4.7 kΩ to ground" } else { "" };
    sheet.wired(&[role]).map(|line| line + pull_down).or(output).unwrap_or_else(|| otherwise.to_owned())
}

pub fn add(settings: &Settings, sheet: &mut Sheet<'_>) {
    match settings.dialect {
        Dialect::St7032(supply) if supply.has_booster => return add_bus(sheet, "-", LOW_SUPPLY),
        dialect if dialect.has_own_i2c() || sheet.hardware.is_hat => return add_bus(sheet, "-", HIGH_SUPPLY),
        _ if settings.backpack.is_some() => add_bus(sheet, "backpack", HIGH_SUPPLY),
        _ => {}
    }
    let has_two_chips = settings.geometry.chips() > 1;
    let is_oled = matches!(settings.dialect, Dialect::Ws0010(_));
    // A 40x4 has no usual order of pins.
    let pin = |number: u8| if has_two_chips { "-".to_owned() } else { number.to_string() };
    let direct =
        |destination: &'static str| if settings.backpack.is_none() { destination } else { "the backpack" };
    sheet.row(pin(1), "VSS", direct(GROUND));
    sheet.row(pin(2), "VDD", direct(HIGH_SUPPLY));
    let wiper = "the wiper of a 10 to 20 kΩ potentiometer between 5 V and ground";
    sheet.row(pin(3), "VO", direct(if is_oled { NOTHING } else { wiper }));
    sheet.row(pin(4), "RS", destination(settings, sheet, Role::Rs, NOTHING));
    sheet.row(pin(5), "R/W", destination(settings, sheet, Role::Rw, GROUND));
    sheet.row(pin(6), "E", destination(settings, sheet, Role::E, NOTHING));
    if has_two_chips {
        sheet.row("-", "E2", destination(settings, sheet, Role::E2, NOTHING));
    }
    for bit in 0..8 {
        sheet.row(pin(7 + bit), format!("DB{bit}"), destination(settings, sheet, Role::Data(bit), NOTHING));
    }
    // An 8x2 has its backlight on pads of its own.
    if !is_oled && settings.geometry.columns > 8 {
        let is_switched = sheet.hardware.backlight.is_some();
        sheet.row(pin(15), "A", direct("5 V through 27 Ω, unless the board has a resistor of its own"));
        sheet.row(pin(16), "K", direct(if is_switched { "the backlight's transistor" } else { GROUND }));
    }
    sheet.trap("This is a 5 V module. R/W must never go high, or it drives 5 V into the Pi.");
}
