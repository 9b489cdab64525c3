//! Solders a simulated module to the pins that a configuration names, as its owner would.

use super::backlight::Backlight;
use super::hardware::Hardware;
use super::keypad::CAP1166_ADDRESS;
use super::link::{Role, Route};
use crate::scene::canvas::Size;
use crate::scene::font::rom::Rom;
use crate::sim::{Companion, Harness, Mask, Model, Pin, Product};
use crate::wire::port::{Channel, FramebufferLayout};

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

/// The simulator's own product for a module on `chip`. It learns the offset only of a glass that
/// it does not list, so that a wrong one shows as a shifted picture.
pub fn product(hardware: &Hardware, chip: &str) -> Product {
    let glass = hardware.glass;
    let sides = |size: Size| [size.width, size.height];
    let names = || hardware.lineage.names.iter().map(String::as_str).chain([chip]);
    let turned = |product: Product| product.turned(glass.mounted as u8);
    let listed = |name| {
        Product::named(name, sides(glass.upright()))
            .or_else(|| Product::named(name, sides(glass.size)).map(turned))
    };
    let unlisted = |name| Product::unlisted(name, sides(glass.size), glass.offset).map(turned);
    names()
        .find_map(listed)
        .or_else(|| names().find_map(unlisted))
        .unwrap_or_else(|| unreachable!("{chip} has a simulator"))
}

/// A framebuffer as the Pi's video drivers make them: RGB565 for 2 bytes a pixel, or else XRGB8888.
pub fn framebuffer(size: Size, bytes_per_pixel: usize) -> FramebufferLayout {
    let channels = if bytes_per_pixel == 2 { [(11, 5), (5, 6), (0, 5)] } else { [(16, 8), (8, 8), (0, 8)] };
    FramebufferLayout {
        width: size.width,
        height: size.height,
        bytes_per_pixel,
        stride: size.width * bytes_per_pixel,
        origin: 0,
        channels: channels.map(|(offset, length)| Channel { offset, length }),
    }
}

/// `model` on the wires of `hardware`.
pub fn harness(hardware: &Hardware, model: Model) -> Harness {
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
        Some(Backlight::Chip { address, .. }) => harness.companions.extend(Companion::at(address)),
        _ => {}
    }
    if hardware.keypad.is_some_and(|keypad| keypad.resource(link).is_some()) {
        harness.companions.extend(Companion::at(CAP1166_ADDRESS));
    }
    harness
}
