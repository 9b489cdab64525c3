//! Which pin of a simulated module each wire reaches.

use lcdd_panel::backlight::Backlight;
use lcdd_panel::hardware::Hardware;
use lcdd_panel::keypad::CAP1166_ADDRESS;
use lcdd_panel::link::{Role, Route};
use lcdd_sim::{Companion, Harness, Model, Pin};

/// The module's pin that has `role`.
pub fn pin(role: Role) -> Pin {
    match role {
        Role::Rs | Role::A0 | Role::Dc => Pin::Select,
        Role::Rw | Role::Wr => Pin::ReadWrite,
        Role::E | Role::Cs1 | Role::Rd => Pin::Enable,
        Role::E2 | Role::Cs2 => Pin::SecondEnable,
        Role::Reset => Pin::Reset,
        Role::Cs => Pin::ChipSelect,
        Role::Scl => Pin::Clock,
        Role::Sdi => Pin::SerialData,
        Role::Data(bit) => Pin::Data(bit),
        Role::Backlight => Pin::Backlight,
    }
}

/// `model` on the wires of `hardware`.
pub fn wire_up(hardware: &Hardware, model: Model) -> Harness {
    let link = &hardware.link;
    let mut harness = Harness::new(model);
    harness.lines = link.pins.iter().map(|&(role, line)| (line, pin(role))).collect();
    if let Route::I2c { address, .. } = link.route {
        harness.i2c = Some((address, link.clock.hz));
    }
    match hardware.backlight {
        Some(Backlight::Pin { line, active_low }) => {
            harness.lines.push((line, Pin::Backlight));
            harness.backlight_active_low = active_low;
        }
        Some(Backlight::OpenDrain { line }) => harness.lines.push((line, Pin::Backlight)),
        Some(Backlight::Chip { address, .. }) => harness.companions.extend(Companion::at(address)),
        _ => {}
    }
    if hardware.keypad.is_some_and(|keypad| keypad.resource(link).is_some()) {
        harness.companions.extend(Companion::at(CAP1166_ADDRESS));
    }
    harness
}
