//! Solders a simulated module to the pins that a configuration names, as its owner would.

use super::driver::DEFAULT_I2C_HZ;
use crate::display::config::{Backlight, DisplayConfig, Link, Panel};
use crate::panel::catalogue::{BusKind, Role};
use crate::scene::font::rom::Rom;
use crate::sim::{CharacterModule, Harness, Interface, Mask, Model, Pin};
use crate::wire::port::{Channel, FramebufferLayout};

fn pin(role: Role) -> Pin {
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

/// The simulated ROM that goes by the name of `rom`.
pub fn mask(rom: Rom) -> Mask {
    match rom {
        Rom::A00 => Mask::Japanese,
        Rom::A02 => Mask::European,
        Rom::Cyrillic => Mask::Cyrillic,
    }
}

fn model(config: &DisplayConfig) -> Model {
    match config.panel {
        Panel::Hd44780 { geometry, rom, .. } => Model::Character(CharacterModule {
            columns: geometry.columns,
            rows: geometry.rows,
            split: geometry.split,
            mask: mask(rom),
            oscillator_khz: 270,
        }),
        Panel::Sbn1661 { mirrored } => Model::Wg12232a(mirrored),
        Panel::St7586 { .. } => Model::Wo24064b(match config.bus {
            BusKind::Intel => Interface::Intel,
            BusKind::Motorola => Interface::Motorola,
            BusKind::Spi3 => Interface::ThreeLine,
            _ => Interface::FourLine,
        }),
        Panel::Wintek { is_18_bit, .. } => {
            // The framebuffers of a Pi 5 and of the earlier models.
            let (bytes_per_pixel, channels) =
                if is_18_bit { (4, [(16, 8), (8, 8), (0, 8)]) } else { (2, [(11, 5), (5, 6), (0, 5)]) };
            let channels = channels.map(|(offset, length)| Channel { offset, length });
            Model::WmF3224v4(FramebufferLayout {
                width: 320,
                height: 240,
                bytes_per_pixel,
                stride: 320 * bytes_per_pixel,
                origin: 0,
                channels,
            })
        }
    }
}

/// The module and the wiring that `config` describes.
pub fn harness(config: &DisplayConfig) -> Harness {
    let map = config.link.backpack();
    let outputs = map.map(|map| map.outputs());
    Harness {
        lines: config.pins.iter().map(|&(role, line)| (line, pin(role))).collect(),
        backpack: outputs.map(|outputs| {
            let is_wired =
                |role: Role| role != Role::Backlight || config.backlight == Some(Backlight::Backpack);
            std::array::from_fn(|bit| {
                outputs
                    .iter()
                    .find(|output| usize::from(output.1) == bit && is_wired(output.0))
                    .map(|output| pin(output.0))
            })
        }),
        i2c: if let Link::I2c(_, address, _) = config.link {
            Some((address, config.speed_hz.unwrap_or(DEFAULT_I2C_HZ)))
        } else {
            None
        },
        backlight_active_low: match config.backlight {
            Some(Backlight::Pin { active_low, .. }) => active_low,
            _ => map.is_some_and(|map| map.backlight_active_low),
        },
        ..Harness::new(model(config))
    }
}
