//! The keys that say how a display is wired, and the devices that it takes.

use std::fmt;
use std::net::SocketAddr;
use std::path::PathBuf;

use super::backpack::{self, Board};
use super::{Backlight, DisplayConfig, Panel, Result};
use crate::base::keyword::{self, Keyword};
use crate::base::table::{Field, Table};
use crate::panel::catalogue::{Attachment, BusKind, Chip, Role};
use crate::wire::bus::backpack::BitMap;
use crate::wire::bus::parallel::Wiring;
use crate::wire::bus::serial::BitBangWiring;
use crate::wire::port::Pwm;

/// GPIO lines, each with what it is for.
pub type Pins = Vec<(Role, u32)>;

/// A bus, with all that opening it takes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Link {
    /// GPIO lines.
    Parallel(Wiring),
    /// A PCF8574 on an i2c-dev node, at an address.
    I2c(PathBuf, u16, BitMap),
    /// A 74HC595 on a spidev node.
    Shift(PathBuf, BitMap),
    /// A spidev node, and the line for data or command.
    FourLine(PathBuf, u32),
    /// 9-bit words on a spidev node.
    ThreeLine(PathBuf),
    /// 9-bit words on GPIO lines.
    BitBang(BitBangWiring),
}

impl Link {
    /// The wiring of its backpack, if it has one.
    pub fn backpack(&self) -> Option<&BitMap> {
        if let Self::I2c(_, _, map) | Self::Shift(_, map) = self { Some(map) } else { None }
    }
}

/// The line that has `role`.
pub fn line_for(pins: &[(Role, u32)], role: Role) -> Option<u32> {
    pins.iter().find(|&&(other, _)| other == role).map(|&(_, line)| line)
}

fn read_pins(table: &mut Table, attachment: &Attachment) -> Result<Pins> {
    let mut table =
        table.take("pins").map_or_else(|| Ok(Table::empty(table.place.child("pins"))), Field::table)?;
    let mut pins = Vec::new();
    for &role in attachment.required {
        pins.push((
            role,
            table
                .require(
                    &role.key(),
                    format!("its GPIO line, which the {} bus needs", attachment.bus.name()),
                )?
                .pin()?,
        ));
    }
    for &role in attachment.optional {
        pins.extend(table.optional(&role.key(), Field::pin)?.map(|line| (role, line)));
    }
    if !attachment.data_widths.is_empty() {
        let expected = if attachment.data_widths.len() > 1 {
            "a list of 4 lines (DB4 to DB7) or of 8 (DB0 to DB7)"
        } else {
            "a list of 8 lines (DB0 to DB7)"
        };
        let field = table.require("data", expected)?;
        let wrong_length = field.wrong(expected);
        let lines = field.items().iter().map(Field::pin).collect::<Result<Vec<u32>>>()?;
        if !attachment.data_widths.contains(&lines.len()) {
            return Err(wrong_length);
        }
        pins.extend((8 - lines.len() as u8..8).map(Role::Data).zip(lines));
    }
    table.finish().map(|()| pins)
}

fn parallel_wiring(bus: BusKind, pins: &[(Role, u32)]) -> Wiring {
    let lines = |wanted: fn(Role) -> bool| pins.iter().filter(move |&&(role, _)| wanted(role));
    let offsets = |wanted: fn(Role) -> bool| lines(wanted).map(|&(_, line)| line);
    Wiring {
        data: offsets(|role| matches!(role, Role::Data(_))).collect(),
        select: offsets(|role| matches!(role, Role::Rs | Role::A0)).next().unwrap_or_default(),
        strobes: offsets(|role| matches!(role, Role::E | Role::E2 | Role::Cs1 | Role::Cs2 | Role::Wr))
            .collect(),
        strobe_idles_high: bus == BusKind::Intel,
        // /RD comes before chip select, so that the chip is never selected while it would read.
        held: [(Role::Rd, true), (Role::Rw, false), (Role::Cs, false)]
            .iter()
            .filter_map(|&(role, level)| Some((line_for(pins, role)?, level)))
            .collect(),
    }
}

/// Reads `bus`, `pins`, `device`, `address` and `backpack`.
pub(super) fn read(table: &mut Table, chip: Chip) -> Result<(BusKind, Link, Pins)> {
    let buses: Vec<BusKind> = chip.attachments().iter().map(|attachment| attachment.bus).collect();
    let bus = match buses.as_slice() {
        &[only] => table.optional("bus", |field| field.keyword_among(&buses))?.unwrap_or(only),
        _ => table.require("bus", format!("one of {}", keyword::list(&buses)))?.keyword_among(&buses)?,
    };
    let attachment =
        chip.attachments().iter().find(|attachment| attachment.bus == bus).unwrap_or(&chip.attachments()[0]);
    let pins = read_pins(table, attachment)?;
    let spidev =
        |table: &mut Table| table.require("device", "a spidev node, such as \"/dev/spidev0.0\"")?.path();
    let board =
        |table: &mut Table, default: Board| table.take("backpack").map_or(Ok(default.map()), backpack::read);
    let link = match (bus, [Role::Cs, Role::Scl, Role::Sdi].map(|role| line_for(&pins, role))) {
        (BusKind::Parallel | BusKind::Intel | BusKind::Motorola, _) => {
            Link::Parallel(parallel_wiring(bus, &pins))
        }
        (BusKind::I2c, _) => Link::I2c(
            table.require("device", "an I2C node, such as \"/dev/i2c-1\"")?.path()?,
            table.require("address", "the backpack's address, usually 0x27 or 0x3f")?.address()?,
            board(table, Board::Pcf8574)?,
        ),
        (BusKind::Spi, _) => Link::Shift(spidev(table)?, board(table, Board::Adafruit595)?),
        (BusKind::Spi4, _) => Link::FourLine(spidev(table)?, line_for(&pins, Role::Dc).unwrap_or_default()),
        (BusKind::Spi3, [None, None, None]) => Link::ThreeLine(spidev(table)?),
        (BusKind::Spi3, [Some(cs), Some(scl), Some(sdi)]) if table.take("device").is_none() => {
            Link::BitBang(BitBangWiring { cs, scl, sdi })
        }
        (BusKind::Spi3, _) => {
            return Err(table
                .place
                .child("pins")
                .error("give either `device`, or all of the pins cs, scl and sdi"));
        }
    };
    Ok((bus, link, pins))
}

pub(super) fn read_backlight(field: Field) -> Result<Backlight> {
    if !field.is_table() {
        let expected = "a GPIO line, or a table with `pin`, `pwm` or `kernel`";
        return field
            .pin()
            .map(|line| Backlight::Pin { line, active_low: false })
            .map_err(|_| field.wrong(expected));
    }
    let mut table = field.table()?;
    let active_low =
        |table: &mut Table| table.optional("active_low", Field::boolean).map(|given| given.unwrap_or(false));
    let kinds = (
        table.optional("pin", Field::pin)?,
        table.optional("pwm", Field::text)?,
        table.optional("kernel", Field::text)?,
    );
    let backlight = match kinds {
        (Some(line), None, None) => Backlight::Pin { line, active_low: active_low(&mut table)? },
        (None, Some(chip), None) => Backlight::Pwm(Pwm {
            chip,
            channel: table.optional("channel", |field| field.number(0..=63))?.unwrap_or(0),
            frequency_hz: table
                .optional("frequency_hz", |field| field.number(1..=1_000_000))?
                .unwrap_or(1000),
            active_low: active_low(&mut table)?,
        }),
        (None, None, Some(name)) => Backlight::Kernel(name),
        _ => return Err(table.place.error("give exactly one of `pin`, `pwm` and `kernel`")),
    };
    table.finish().map(|()| backlight)
}

/// Something that only one display can use.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Resource {
    /// A line of a GPIO chip, or of the Pi's header.
    Line(Option<String>, u32),
    /// A spidev node.
    Spi(PathBuf),
    /// An address on an I2C bus.
    I2c(PathBuf, u16),
    /// A framebuffer to draw on.
    Framebuffer(PathBuf),
    /// A PWM chip and its channel.
    Pwm(String, u32),
    /// A kernel backlight.
    KernelLight(String),
    /// A TCP port.
    Listener(SocketAddr),
}

impl Resource {
    pub(super) fn collides_with(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Listener(own), Self::Listener(other))
                if own.ip().is_unspecified() || other.ip().is_unspecified() =>
            {
                own.port() == other.port()
            }
            _ => self == other,
        }
    }
}

impl fmt::Display for Resource {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(None, line) => write!(formatter, "GPIO{line}"),
            Self::Line(Some(chip), line) => write!(formatter, "line {line} of {chip}"),
            Self::Spi(path) | Self::Framebuffer(path) => write!(formatter, "{}", path.display()),
            Self::I2c(path, address) => write!(formatter, "address {address:#04x} on {}", path.display()),
            Self::Pwm(chip, channel) => write!(formatter, "channel {channel} of {chip}"),
            Self::KernelLight(name) => write!(formatter, "the backlight {name}"),
            Self::Listener(address) => write!(formatter, "port {}", address.port()),
        }
    }
}

impl DisplayConfig {
    /// The line that has `role`.
    pub fn line(&self, role: Role) -> Option<u32> {
        line_for(&self.pins, role)
    }

    /// All that it takes, each with the key that asks for it.
    pub fn resources(&self) -> Vec<(Resource, String)> {
        let key =
            |role: Role| if role == Role::Backlight { role.key() } else { format!("pins.{}", role.key()) };
        let mut all: Vec<_> = self
            .pins
            .iter()
            .map(|&(role, line)| (Resource::Line(self.gpiochip.clone(), line), key(role)))
            .collect();
        let mut add = |resource: Resource, key: &str| all.push((resource, key.to_owned()));
        match &self.link {
            Link::I2c(device, address, _) => add(Resource::I2c(device.clone(), *address), "address"),
            Link::Shift(device, _) | Link::FourLine(device, _) | Link::ThreeLine(device) => {
                add(Resource::Spi(device.clone()), "device")
            }
            Link::Parallel(_) | Link::BitBang(_) => {}
        }
        if let Panel::Wintek { framebuffer, .. } = &self.panel {
            add(Resource::Framebuffer(framebuffer.clone()), "framebuffer");
        }
        match &self.backlight {
            Some(Backlight::Pwm(pwm)) => add(Resource::Pwm(pwm.chip.clone(), pwm.channel), "backlight"),
            Some(Backlight::Kernel(name)) => add(Resource::KernelLight(name.clone()), "backlight"),
            _ => {}
        }
        self.lcdproc.iter().for_each(|lcdproc| add(Resource::Listener(lcdproc.address), "lcdproc"));
        all
    }
}
