//! A character module, and its backpack.

use lcdd_draw::font::rom::Rom;
use lcdd_panel::backlight::Backlight;
use lcdd_panel::families::character::{BackpackBoard, BackpackChip, Dialect, Geometry, Settings};
use lcdd_panel::hardware::Hardware;
use lcdd_panel::link::Role;
use lcdd_sim::{CharacterModule, Expander, Harness, Mask, Model};

use crate::wires::{pin, wire_up};

/// The simulated ROM that goes by the name of `rom`.
pub fn mask(rom: Rom) -> Mask {
    match rom {
        Rom::A00 | Rom::Ascii => Mask::Japanese,
        Rom::EuropeanOne => Mask::WinstarEuropeanOne,
        Rom::EuropeanTwo => Mask::WinstarEuropeanTwo,
        Rom::A02 => Mask::European,
        Rom::Cyrillic => Mask::Cyrillic,
    }
}

fn add_backpack(harness: &mut Harness, backpack: &BackpackBoard, hardware: &Hardware) {
    let is_lit_by_it = hardware.backlight == Some(Backlight::Backpack);
    harness.backlight_active_low |= is_lit_by_it && backpack.map.backlight_active_low;
    harness.expander = match backpack.chip {
        BackpackChip::Latch => Expander::Latch,
        BackpackChip::Mcp23008 => Expander::Mcp23008,
        BackpackChip::Mcp23017 if backpack.map.keys != 0 => Expander::AdafruitPlate,
        BackpackChip::Mcp23017 if backpack.map.e >= 8 => Expander::Mcp23017B,
        BackpackChip::Mcp23017 => Expander::Mcp23017A,
    };
    // The simulator knows the plate's wiring by itself.
    if harness.expander == Expander::AdafruitPlate {
        return;
    }
    let mut pins = [None; 8];
    for (role, output) in backpack.outputs() {
        if role != Role::Backlight || is_lit_by_it {
            pins[usize::from(output % 8)] = Some(pin(role));
        }
    }
    harness.backpack = Some(pins);
}

pub fn harness(settings: &Settings, hardware: &Hardware) -> Harness {
    let Geometry { columns, rows, split } = settings.geometry;
    let module = CharacterModule { columns, rows, split, mask: mask(settings.rom), oscillator_khz: 270 };
    let model = match settings.dialect {
        Dialect::Hd44780 => Model::Character(module),
        Dialect::Aip31068 => Model::Aip31068(module),
        Dialect::St7032(_) => Model::St7032(module),
        Dialect::Ws0010(_) => Model::Ws0010(module),
    };
    let mut harness = wire_up(hardware, model);
    if let Some(backpack) = &settings.backpack {
        add_backpack(&mut harness, backpack, hardware);
    }
    harness
}
