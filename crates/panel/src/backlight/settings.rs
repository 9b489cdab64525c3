//! The `backlight` key.

use std::path::PathBuf;

use lcdd_base::table::{Field, Result, Table};
use lcdd_wire::header;
use lcdd_wire::port::Pwm;

use super::chips::LightChip;
use crate::link::{Link, warn_of_header_position};
use crate::resource::Resource;

/// What switches or dims a backlight.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Backlight {
    /// A GPIO line.
    Pin {
        /// Its offset.
        line: u32,
        /// Whether a low level lights it.
        active_low: bool,
    },
    /// A GPIO line that the board pulls up. It is pulled low for dark, and never driven high.
    OpenDrain {
        /// Its offset.
        line: u32,
    },
    /// A PWM output.
    Pwm(Pwm),
    /// A light under /sys/class/backlight.
    Kernel(String),
    /// An LED driver on I2C.
    Chip {
        /// Which.
        chip: LightChip,
        /// Its i2c-dev node.
        device: PathBuf,
        /// Its address.
        address: u16,
    },
    /// Outputs of the backpack.
    Backpack,
}

fn read_table(mut table: Table, link: &Link) -> Result<Backlight> {
    let pin = table.optional("pin", Field::pin)?;
    let pwm = table.optional("pwm", Field::text)?;
    let kernel = table.optional("kernel", Field::text)?;
    let chip = table.optional("chip", Field::keyword::<LightChip>)?;
    let backlight = match (pin, pwm, kernel, chip) {
        (Some(line), None, None, None) => match (table.flag("active_low")?, table.flag("open_drain")?) {
            (true, true) => return Err(table.place.error("give either `active_low` or `open_drain`")),
            (false, true) => Backlight::OpenDrain { line },
            (active_low, false) => Backlight::Pin { line, active_low },
        },
        (None, Some(chip), None, None) => Backlight::Pwm(Pwm {
            chip,
            channel: table.optional("channel", |field| field.number(0..=63))?.unwrap_or(0),
            frequency_hz: table
                .optional("frequency_hz", |field| field.number(1..=1_000_000))?
                .unwrap_or(1000),
            active_low: table.flag("active_low")?,
        }),
        (None, None, Some(name), None) => Backlight::Kernel(name),
        (None, None, None, Some(chip)) => Backlight::Chip {
            chip,
            device: table.optional("device", Field::path)?.unwrap_or_else(|| link.companions_device()),
            address: table.optional("address", Field::address)?.unwrap_or(chip.usual_address()),
        },
        _ => return Err(table.place.error("give exactly one of `pin`, `pwm`, `kernel` and `chip`")),
    };
    table.finish().map(|()| backlight)
}

impl Backlight {
    /// Reads `field`, the value of `backlight` in `display`.
    pub fn read(field: Field, display: &mut Table, link: &Link) -> Result<Self> {
        let gpiochip = link.gpiochip.as_deref();
        if field.is_table() {
            let backlight = read_table(field.table()?, link)?;
            if let Self::Pin { line, .. } | Self::OpenDrain { line } = backlight {
                warn_of_header_position(display, "backlight", line, gpiochip);
            }
            return Ok(backlight);
        }
        let line = field
            .pin()
            .map_err(|_| field.wrong("a GPIO line, or a table with `pin`, `pwm`, `kernel` or `chip`"))?;
        // GPIO 0 and 1 are kept for a HAT's EEPROM.
        if header::is_header_chip(gpiochip) && (line <= 1 || header::pin_of(line).is_none() && line <= 100) {
            let position =
                header::line_on(line).map(|meant| format!(", and header pin {line} is GPIO{meant}"));
            let message = format!(
                "this names GPIO{line} as the backlight's switch. A level is `brightness = {line}`{}",
                position.unwrap_or_default()
            );
            display.warn("backlight", message);
        }
        Ok(Self::Pin { line, active_low: false })
    }

    /// The device that it takes, if it has one of its own.
    pub fn resource(&self, link: &Link) -> Option<Resource> {
        match self {
            Self::Pin { line, .. } | Self::OpenDrain { line } => {
                Some(Resource::Line(link.gpiochip.clone(), *line))
            }
            Self::Pwm(pwm) => Some(Resource::Pwm(pwm.chip.clone(), pwm.channel)),
            Self::Kernel(name) => Some(Resource::KernelLight(name.clone())),
            Self::Chip { device, address, .. } => Some(Resource::I2c(device.clone(), *address)),
            Self::Backpack => None,
        }
    }
}
