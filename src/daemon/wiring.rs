//! The table from each pin of a configured module to the Raspberry Pi's header.

use std::path::Path;

use crate::base::folder::file_name;
use crate::base::keyword::Keyword;
use crate::display::config::{Backlight, DisplayConfig, Link, Panel};
use crate::panel::catalogue::{BusKind, Role};

/// The header pin of GPIO 0 to 27.
const HEADER: [u8; 28] = [
    27, 28, 3, 5, 7, 29, 31, 26, 24, 21, 19, 23, 32, 33, 8, 10, 36, 11, 12, 35, 38, 40, 15, 16, 18, 22, 37,
    13,
];

const GROUND: &str = "ground (header pin 6)";
const LOW_SUPPLY: &str = "3.3 V (header pin 1)";
const HIGH_SUPPLY: &str = "5 V (header pin 2)";
const NOTHING: &str = "nothing";

fn header(line: u32) -> String {
    HEADER.get(line as usize).map_or_else(
        || format!("GPIO{line} (not on the header)"),
        |pin| format!("GPIO{line} (header pin {pin})"),
    )
}

/// The GPIO that a signal of an SPI or I2C node has on a Pi, unless an overlay moves it.
pub fn bus_line(device: &Path, signal: &str) -> Option<u32> {
    let name = file_name(device);
    let (bus, chip) = name.split_once('.').unwrap_or((&name, ""));
    Some(match (bus, signal, chip) {
        ("spidev0", "SCLK", _) => 11,
        ("spidev0", "MOSI", _) => 10,
        ("spidev0", "CE", "0") => 8,
        ("spidev0", "CE", "1") => 7,
        ("spidev1", "SCLK", _) => 21,
        ("spidev1", "MOSI", _) => 20,
        ("spidev1", "CE", "0") => 18,
        ("spidev1", "CE", "1") => 17,
        ("spidev1", "CE", "2") => 16,
        ("i2c-1", "SDA", _) => 2,
        ("i2c-1", "SCL", _) => 3,
        _ => return None,
    })
}

fn bus_signal(device: &Path, signal: &str) -> String {
    bus_line(device, signal).map_or_else(
        || format!("{signal} of {}", device.display()),
        |line| format!("{}, {signal}", header(line)),
    )
}

struct Table<'a> {
    config: &'a DisplayConfig,
    rows: Vec<[String; 3]>,
}

impl Table<'_> {
    fn row(&mut self, pin: impl ToString, name: impl ToString, destination: impl ToString) {
        self.rows.push([pin.to_string(), name.to_string(), destination.to_string()]);
    }

    fn line(&self, line: u32) -> String {
        self.config
            .gpiochip
            .as_ref()
            .filter(|chip| !chip.starts_with("pinctrl-"))
            .map_or_else(|| header(line), |chip| format!("line {line} of {chip}"))
    }

    /// A pin that goes to the first of `roles` that is wired, or else to `otherwise`.
    fn signal(&mut self, pin: impl ToString, name: impl ToString, roles: &[Role], otherwise: &str) {
        let outputs = self.config.link.backpack().map(|map| map.outputs()).unwrap_or_default();
        let on_backpack = outputs
            .iter()
            .find(|(role, _)| roles.contains(role))
            .map(|(_, bit)| format!("output {bit} of the backpack"));
        let on_gpio = roles.iter().find_map(|&role| self.config.line(role)).map(|line| self.line(line));
        self.row(pin, name, on_gpio.or(on_backpack).as_deref().unwrap_or(otherwise));
    }

    /// What a serial signal goes to if no GPIO line carries it.
    fn serial(&self, signal: &str, otherwise: &str) -> String {
        match &self.config.link {
            Link::FourLine(device, _) | Link::ThreeLine(device) => bus_signal(device, signal),
            _ => otherwise.to_owned(),
        }
    }

    fn character(&mut self, has_two_chips: bool) -> &'static str {
        let backpack: &[(&str, &str)] = match &self.config.link {
            Link::I2c(..) => &[("SDA", "SDA"), ("SCL", "SCL")],
            Link::Shift(..) => &[("DAT", "MOSI"), ("CLK", "SCLK"), ("LAT", "CE")],
            _ => &[],
        };
        if let Link::I2c(device, ..) | Link::Shift(device, _) = &self.config.link {
            self.row("backpack", "GND", GROUND);
            self.row("backpack", "VCC", HIGH_SUPPLY);
            backpack.iter().for_each(|(name, signal)| self.row("backpack", name, bus_signal(device, signal)));
        }
        // A 40x4 has no usual order of pins.
        let pin = |number: u8| if has_two_chips { "-".to_owned() } else { number.to_string() };
        let direct =
            |destination: &'static str| if backpack.is_empty() { destination } else { "the backpack" };
        self.row(pin(1), "VSS", direct(GROUND));
        self.row(pin(2), "VDD", direct(HIGH_SUPPLY));
        self.row(pin(3), "VO", direct("the wiper of a 10 to 20 kΩ potentiometer between 5 V and ground"));
        self.signal(pin(4), "RS", &[Role::Rs], NOTHING);
        self.signal(pin(5), "R/W", &[Role::Rw], GROUND);
        self.signal(pin(6), "E", &[Role::E], NOTHING);
        if has_two_chips {
            self.signal("-", "E2", &[Role::E2], NOTHING);
        }
        (0..8).for_each(|bit| self.signal(pin(7 + bit), format!("DB{bit}"), &[Role::Data(bit)], NOTHING));
        "This is a 5 V module. R/W must never go high, or it drives 5 V into the Pi."
    }

    fn wg12232a(&mut self) -> &'static str {
        self.row(1, "VSS", GROUND);
        self.row(2, "VDD", LOW_SUPPLY);
        self.row(3, "VO", "the wiper of a 10 to 20 kΩ potentiometer between VDD and VEE");
        self.signal(4, "A0", &[Role::A0], NOTHING);
        self.signal(5, "CS1", &[Role::Cs1], NOTHING);
        self.signal(6, "CS2", &[Role::Cs2], NOTHING);
        self.signal(9, "R/W", &[Role::Rw], GROUND);
        (0..8).for_each(|bit| self.signal(10 + bit, format!("DB{bit}"), &[Role::Data(bit)], NOTHING));
        self.signal(18, "RES", &[Role::Reset], "a reset circuit that rests high");
        self.row(19, "VEE", "the potentiometer");
        "Give RES a pull-up. VEE is a negative voltage: keep it away from the Pi."
    }

    fn wo24064b(&mut self) -> &'static str {
        let bus = self.config.bus;
        self.row("1-4, 7", "VG, XV0, V0, VM, VD1", "their capacitors");
        self.row("5, 8", "VDDA, VDDI", LOW_SUPPLY);
        self.row("6, 26", "VSS", GROUND);
        self.signal(9, "CSB", &[Role::Cs], &self.serial("CE", GROUND));
        let straps = [
            matches!(bus, BusKind::Intel | BusKind::Motorola),
            bus != BusKind::Motorola,
            bus == BusKind::Spi4,
        ];
        (0..3).for_each(|index| {
            self.row(10 + index, format!("IF{}", 3 - index), if straps[index] { LOW_SUPPLY } else { GROUND })
        });
        self.signal(13, "RSTB", &[Role::Reset], LOW_SUPPLY);
        self.signal(14, "/RD (E)", &[Role::Rd, Role::E], LOW_SUPPLY);
        (2..8).rev().for_each(|bit| self.signal(22 - bit, format!("D{bit}"), &[Role::Data(bit)], LOW_SUPPLY));
        self.signal(21, "D1", &[Role::Data(1), Role::Dc], LOW_SUPPLY);
        self.signal(22, "D0", &[Role::Data(0)], &self.serial("MOSI", NOTHING));
        self.signal(
            24,
            "/WR (R/W)",
            &[Role::Wr, Role::Rw],
            if bus == BusKind::Motorola { GROUND } else { LOW_SUPPLY },
        );
        self.signal(25, "A0 (SCL)", &[Role::A0], &self.serial("SCLK", NOTHING));
        "On a serial bus the pin named A0 is the clock."
    }

    fn wintek(&mut self) -> &'static str {
        self.row("1, 2", "LED cathode", "the backlight driver");
        self.row("3, 4", "LED anode", "the backlight driver");
        self.row("5, 10, 59, 60", "GND", GROUND);
        self.signal(14, "RESET", &[Role::Reset], "1.8 V");
        self.signal(15, "CS", &[Role::Cs], &self.serial("CE", NOTHING));
        self.signal(16, "SCL", &[Role::Scl], &self.serial("SCLK", NOTHING));
        self.signal(17, "SDI", &[Role::Sdi], &self.serial("MOSI", NOTHING));
        for bit in 0..18 {
            let place = bit / 6 * 8 + bit % 6;
            self.row(18 + place, format!("DATA{bit}"), header(4 + place));
        }
        [(42, "HSYNC", 3), (43, "VSYNC", 2), (44, "DOTCLK", 0)]
            .iter()
            .for_each(|&(pin, name, line)| self.row(pin, name, header(line)));
        self.row(47, "VDD", LOW_SUPPLY);
        self.row(48, "VDDD", "1.8 V, from a regulator");
        self.row(58, "Enable", header(1));
        "Its inputs take 1.8 V: every signal needs a level shifter. The video pins are those of rgb666-padhi."
    }
}

/// The wiring of one display, with the worst trap that its module has.
pub fn table(config: &DisplayConfig) -> String {
    let mut table = Table { config, rows: Vec::new() };
    table.row("Pin", "Name", "Goes to");
    let warning = match config.panel {
        Panel::Hd44780 { geometry, .. } => table.character(geometry.chips() > 1),
        Panel::Sbn1661 { .. } => table.wg12232a(),
        Panel::St7586 { .. } => table.wo24064b(),
        Panel::Wintek { .. } => table.wintek(),
    };
    match &config.backlight {
        Some(Backlight::Pin { line, .. }) => {
            table.row("-", "backlight", format!("a transistor on {}", table.line(*line)))
        }
        Some(Backlight::Pwm(pwm)) => {
            table.row("-", "backlight", format!("a transistor on channel {} of {}", pwm.channel, pwm.chip))
        }
        Some(Backlight::Kernel(name)) => {
            table.row("-", "backlight", format!("the pin that the overlay for {name} names"))
        }
        Some(Backlight::Backpack) | None => {}
    }
    let [pins, names] =
        [0, 1].map(|column| table.rows.iter().map(|row| row[column].len()).max().unwrap_or(0));
    let rows: String = table
        .rows
        .iter()
        .map(|[pin, name, destination]| format!("  {pin:pins$}  {name:names$}  {destination}\n"))
        .collect();
    let address = if let Link::I2c(_, address, _) = config.link {
        format!(" at address {address:#04x}")
    } else {
        String::new()
    };
    format!(
        "{}: {} on bus {}{address}\n{rows}  {warning}\n",
        config.name,
        config.module.name,
        config.bus.name()
    )
}
