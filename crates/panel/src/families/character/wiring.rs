//! The pins of a character module.

use super::dialect::Dialect;
use super::settings::Settings;
use crate::link::{Role, Route};
use crate::wiring::{GROUND, HIGH_SUPPLY, LOW_SUPPLY, NOTHING, WiringGuide};

fn add_bus(guide: &mut WiringGuide<'_>, pin: &str, supply: &str) {
    guide.row(pin, "GND", GROUND);
    guide.row(pin, "VCC", supply);
    if !matches!(guide.hardware.link.route, Route::I2c { .. }) {
        for (name, signal) in [("DAT", "MOSI"), ("CLK", "SCLK"), ("LAT", "CE")] {
            guide.row(pin, name, guide.bus_signal(signal, NOTHING));
        }
        return;
    }
    let is_shifted = supply == HIGH_SUPPLY && !guide.hardware.is_hat;
    for signal in ["SDA", "SCL"] {
        let through = if is_shifted { ", through a level shifter" } else { "" };
        guide.row(pin, signal, guide.bus_signal(signal, NOTHING) + through);
    }
    if is_shifted {
        guide.trap("Most boards pull SDA and SCL up to 5 V. The level shifter keeps that from the Pi.");
    }
}

/// Where a pin of the module goes: a GPIO, an output of the backpack, or `otherwise`.
fn destination(settings: &Settings, guide: &WiringGuide<'_>, role: Role, otherwise: &str) -> String {
    let outputs = settings.backpack.map(|backpack| backpack.outputs()).unwrap_or_default();
    let output = outputs
        .iter()
        .find(|&&(other, _)| other == role)
        .map(|(_, bit)| format!("output {bit} of the backpack"));
    let pull_down = if role == Role::Rw { ", with a pull-down of 4.7 kΩ to ground" } else { "" };
    guide.wired(&[role]).map(|line| line + pull_down).or(output).unwrap_or_else(|| otherwise.to_owned())
}

pub fn add(settings: &Settings, guide: &mut WiringGuide<'_>) {
    match settings.dialect {
        Dialect::St7032(supply) if supply.has_booster => return add_bus(guide, "-", LOW_SUPPLY),
        dialect if dialect.has_own_i2c() || guide.hardware.is_hat => return add_bus(guide, "-", HIGH_SUPPLY),
        _ if settings.backpack.is_some() => add_bus(guide, "backpack", HIGH_SUPPLY),
        _ => {}
    }
    let has_two_chips = settings.geometry.chips() > 1;
    let is_oled = matches!(settings.dialect, Dialect::Ws0010(_));
    // A 40x4 has no usual order of pins.
    let pin = |number: u8| if has_two_chips { "-".to_owned() } else { number.to_string() };
    let direct =
        |destination: &'static str| if settings.backpack.is_none() { destination } else { "the backpack" };
    guide.row(pin(1), "VSS", direct(GROUND));
    guide.row(pin(2), "VDD", direct(HIGH_SUPPLY));
    let wiper = "the wiper of a 10 to 20 kΩ potentiometer between 5 V and ground";
    guide.row(pin(3), "VO", direct(if is_oled { NOTHING } else { wiper }));
    guide.row(pin(4), "RS", destination(settings, guide, Role::Rs, NOTHING));
    guide.row(pin(5), "R/W", destination(settings, guide, Role::Rw, GROUND));
    guide.row(pin(6), "E", destination(settings, guide, Role::E, NOTHING));
    if has_two_chips {
        guide.row("-", "E2", destination(settings, guide, Role::E2, NOTHING));
    }
    for bit in 0..8 {
        guide.row(pin(7 + bit), format!("DB{bit}"), destination(settings, guide, Role::Data(bit), NOTHING));
    }
    // An 8x2 has its backlight on pads of its own.
    if !is_oled && settings.geometry.columns > 8 {
        let is_switched = guide.hardware.backlight.is_some();
        guide.row(pin(15), "A", direct("5 V through 27 Ω, unless the board has a resistor of its own"));
        guide.row(pin(16), "K", direct(if is_switched { "the backlight's transistor" } else { GROUND }));
    }
    guide.trap("This is a 5 V module. R/W must never go high, or it drives 5 V into the Pi.");
}
