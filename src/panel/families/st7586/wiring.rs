//! The pins of the WO24064B.

use crate::panel::link::{BusKind, Role};
use crate::panel::wiring::{GROUND, LOW_SUPPLY, NOTHING, RESET_CIRCUIT, Sheet};

pub fn add(sheet: &mut Sheet<'_>) {
    let bus = sheet.hardware.link.bus;
    sheet.row("1-4, 7", "VG, XV0, V0, VM, VD1", "their capacitors");
    sheet.row("5, 8", "VDDA, VDDI", LOW_SUPPLY);
    sheet.row("6, 26", "VSS", GROUND);
    sheet.signal(9, "CSB", &[Role::Cs], &sheet.bus_signal("CE", GROUND));
    let straps =
        [matches!(bus, BusKind::Intel | BusKind::Motorola), bus != BusKind::Motorola, bus == BusKind::Spi4];
    (0..3).for_each(|index| {
        sheet.row(10 + index, format!("IF{}", 3 - index), if straps[index] { LOW_SUPPLY } else { GROUND })
    });
    sheet.signal(13, "RSTB", &[Role::Reset], RESET_CIRCUIT);
    sheet.signal(14, "/RD (E)", &[Role::Rd, Role::E], LOW_SUPPLY);
    (2..8).rev().for_each(|bit| sheet.signal(22 - bit, format!("D{bit}"), &[Role::Data(bit)], LOW_SUPPLY));
    sheet.signal(21, "D1", &[Role::Data(1), Role::Dc], LOW_SUPPLY);
    sheet.signal(22, "D0", &[Role::Data(0)], &sheet.bus_signal("MOSI", NOTHING));
    sheet.signal(
        24,
        "/WR (R/W)",
        &[Role::Wr, Role::Rw],
        if bus == BusKind::Motorola { GROUND } else { LOW_SUPPLY },
    );
    sheet.signal(25, "A0 (SCL)", &[Role::A0], &sheet.bus_signal("SCLK", NOTHING));
    sheet.trap("On a serial bus the pin named A0 is the clock.");
}
