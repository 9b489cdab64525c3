//! The table from each pin of a module to the Raspberry Pi's header.

use std::fmt;

use lcdd_base::keyword::Keyword;
use lcdd_wire::header;

use crate::backlight::Backlight;
use crate::hardware::Hardware;
use crate::link::{Role, Route};

/// Ground.
pub const GROUND: &str = "ground (header pin 6)";
/// The 3.3 V supply.
pub const LOW_SUPPLY: &str = "3.3 V (header pin 1)";
/// The 5 V supply.
pub const HIGH_SUPPLY: &str = "5 V (header pin 2)";
/// A pin that stays open.
pub const NOTHING: &str = "nothing";
/// A reset pin that no GPIO drives, on a module that needs a pulse.
pub const RESET_CIRCUIT: &str = "a reset circuit that rests high, or better a GPIO named as `reset`";

/// A GPIO line with its place on the header.
pub fn on_header(line: u32) -> String {
    match header::pin_of(line) {
        Some(pin) => format!("GPIO{line} (header pin {pin})"),
        None => format!("GPIO{line} (not on the header)"),
    }
}

/// The wiring of one display.
pub struct WiringGuide<'a> {
    /// What it describes.
    pub hardware: &'a Hardware,
    rows: Vec<[String; 3]>,
    notes: Vec<String>,
}

impl<'a> WiringGuide<'a> {
    pub(super) fn new(hardware: &'a Hardware) -> Self {
        let mut guide = Self { hardware, rows: Vec::new(), notes: Vec::new() };
        guide.row("Pin", "Name", "Goes to");
        guide
    }

    /// A pin's number and name, and where it goes.
    pub fn row(&mut self, pin: impl ToString, name: impl ToString, destination: impl ToString) {
        self.rows.push([pin.to_string(), name.to_string(), destination.to_string()]);
    }

    /// A line below the table. A board that sits on the header has no traps of wiring, and gets none.
    pub fn trap(&mut self, text: &str) {
        self.notes.extend((!self.hardware.is_hat).then(|| text.to_owned()));
    }

    /// A line of the display's GPIO chip.
    pub fn line(&self, line: u32) -> String {
        match self.hardware.link.gpiochip.as_deref() {
            Some(chip) if !header::is_header_chip(Some(chip)) => format!("line {line} of {chip}"),
            _ => on_header(line),
        }
    }

    /// The line of the first of `roles` that is wired.
    pub fn wired(&self, roles: &[Role]) -> Option<String> {
        roles.iter().find_map(|&role| self.hardware.link.line(role)).map(|line| self.line(line))
    }

    /// A pin that goes to the first of `roles` that is wired, or else to `otherwise`.
    pub fn signal(&mut self, pin: impl ToString, name: impl ToString, roles: &[Role], otherwise: &str) {
        self.row(pin, name, self.wired(roles).as_deref().unwrap_or(otherwise));
    }

    /// Where a `signal` of the SPI or I2C device is, or `otherwise` if there is no device.
    pub fn bus_signal(&self, signal: &str, otherwise: &str) -> String {
        let Some(device) = self.hardware.link.device() else { return otherwise.to_owned() };
        match header::bus_lines(device).iter().find(|&&(name, _)| name == signal) {
            Some(&(_, line)) => format!("{}, {signal}", on_header(line)),
            None => format!("{signal} of {}", device.display()),
        }
    }

    /// The pins of a 3.3 V breakout board on I2C or SPI, by the names that shops print on them.
    pub fn breakout(&mut self, chip_select: ChipSelect) {
        self.row("-", "GND", GROUND);
        self.row("-", "VCC", LOW_SUPPLY);
        if matches!(self.hardware.link.route, Route::I2c { .. }) {
            self.row("-", "SDA", self.bus_signal("SDA", NOTHING));
            self.row("-", "SCL, SCK", self.bus_signal("SCL", NOTHING));
        } else {
            self.row("-", "SCL, SCK, CLK, D0", self.bus_signal("SCLK", NOTHING));
            self.row("-", "SDA, MOSI, DIN, D1", self.bus_signal("MOSI", NOTHING));
            if chip_select == ChipSelect::Wired {
                self.row("-", "CS, CE", self.bus_signal("CE", NOTHING));
            }
            self.signal("-", "DC, A0, RS", &[Role::Dc], NOTHING);
        }
        if !self.hardware.is_hat || self.wired(&[Role::Reset]).is_some() {
            self.signal(
                "-",
                "RES, RST",
                &[Role::Reset],
                "if the module has this pin, a GPIO named as `reset` in `pins`",
            );
        }
    }

    /// Adds what any module may have.
    pub(super) fn extras(&mut self) {
        let hardware = self.hardware;
        let switch = if hardware.is_hat { "" } else { "a transistor, or the module's BL input, on " };
        let backlight = match &hardware.backlight {
            Some(Backlight::Pin { line, .. }) => Some(format!("{switch}{}", self.line(*line))),
            Some(Backlight::OpenDrain { line }) => {
                Some(format!("{switch}{}, which is only ever pulled low", self.line(*line)))
            }
            Some(Backlight::Pwm(pwm)) => Some(format!("{switch}channel {} of {}", pwm.channel, pwm.chip)),
            Some(Backlight::Kernel(name)) => Some(format!("the pin that the overlay for {name} names")),
            Some(Backlight::Chip { device, address, .. }) => {
                Some(format!("a chip on the board, at address {address:#04x} on {}", device.display()))
            }
            Some(Backlight::Backpack) | None => None,
        };
        if let Some(destination) = backlight {
            self.row("-", "backlight", destination);
        }
        if let Some(keypad) = hardware.keypad {
            self.row("-", "keys", format!("a chip on the board: {}", keypad.keys().join(", ")));
        }
        if hardware.is_hat {
            self.notes.push(
                "It sits on the header and needs no wires. These are the pins that it takes.".to_owned(),
            );
        }
        self.notes.extend(hardware.lineage.note.clone());
    }
}

/// Whether a module on SPI has a pin for chip select.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChipSelect {
    /// It has.
    Wired,
    /// It is always selected.
    Absent,
}

impl fmt::Display for WiringGuide<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let link = &self.hardware.link;
        write!(formatter, "{} on bus {}", self.hardware.lineage.module(), link.bus.name())?;
        if let Route::I2c { address, .. } = link.route {
            write!(formatter, " at address {address:#04x}")?;
        }
        writeln!(formatter)?;
        let [pins, names] =
            [0, 1].map(|column| self.rows.iter().map(|row| row[column].len()).max().unwrap_or(0));
        for [pin, name, destination] in &self.rows {
            writeln!(formatter, "  {pin:pins$}  {name:names$}  {destination}")?;
        }
        self.notes.iter().try_for_each(|note| writeln!(formatter, "  {note}"))
    }
}
