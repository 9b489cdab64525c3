//! The pins of the WO24064B.

use crate::link::{BusKind, Role};
use crate::wiring::{GROUND, LOW_SUPPLY, NOTHING, RESET_CIRCUIT, WiringGuide};

pub fn add(guide: &mut WiringGuide<'_>) {
    let bus = guide.hardware.link.bus;
    guide.row("1-4, 7", "VG, XV0, V0, VM, VD1", "their capacitors");
    guide.row("5, 8", "VDDA, VDDI", LOW_SUPPLY);
    guide.row("6, 26", "VSS", GROUND);
    guide.signal(9, "CSB", &[Role::Cs], &guide.bus_signal("CE", GROUND));
    let straps =
        [matches!(bus, BusKind::Intel | BusKind::Motorola), bus != BusKind::Motorola, bus == BusKind::Spi4];
    for (index, is_high) in straps.into_iter().enumerate() {
        guide.row(10 + index, format!("IF{}", 3 - index), if is_high { LOW_SUPPLY } else { GROUND });
    }
    guide.signal(13, "RSTB", &[Role::Reset], RESET_CIRCUIT);
    guide.signal(14, "/RD (E)", &[Role::Rd, Role::E], LOW_SUPPLY);
    for bit in (2..8).rev() {
        guide.signal(22 - bit, format!("D{bit}"), &[Role::Data(bit)], LOW_SUPPLY);
    }
    guide.signal(21, "D1", &[Role::Data(1), Role::Dc], LOW_SUPPLY);
    guide.signal(22, "D0", &[Role::Data(0)], &guide.bus_signal("MOSI", NOTHING));
    guide.signal(
        24,
        "/WR (R/W)",
        &[Role::Wr, Role::Rw],
        if bus == BusKind::Motorola { GROUND } else { LOW_SUPPLY },
    );
    guide.signal(25, "A0 (SCL)", &[Role::A0], &guide.bus_signal("SCLK", NOTHING));
    guide.trap("On a serial bus the pin named A0 is the clock.");
}
