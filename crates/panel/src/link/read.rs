//! The keys that say how a module is wired.

use std::path::PathBuf;

use lcdd_base::keyword::{self, Keyword};
use lcdd_base::table::{Field, Result, Table};
use lcdd_wire::bus::serial::BitBangWiring;
use lcdd_wire::port::SpiClock;

use super::attachment::{Attachment, BusKind, Role};
use super::route::{Link, Route};
use super::warnings;

/// The keys of [`Link::read`].
pub const KEYS: [&str; 7] = ["bus", "pins", "device", "address", "gpiochip", "speed_hz", "spi_mode"];

fn read_bus<'a>(table: &mut Table, attachments: &'a [Attachment]) -> Result<&'a Attachment> {
    let buses: Vec<BusKind> = attachments.iter().map(|attachment| attachment.bus).collect();
    let bus = match (table.take("bus"), buses.as_slice()) {
        (None, &[only]) => only,
        (None, _) => return Err(table.missing("bus", format!("one of {}", keyword::list(&buses)))),
        (Some(field), _) if buses.contains(&BusKind::Spi4) && field.keyword() == Ok(BusKind::Spi) => {
            BusKind::Spi4
        }
        (Some(field), _) => field.keyword_among(&buses)?,
    };
    Ok(attachments.iter().find(|attachment| attachment.bus == bus).unwrap_or(&attachments[0]))
}

fn read_data_lines(pins: &mut Table, widths: &[usize]) -> Result<Vec<(Role, u32)>> {
    let expected = match widths {
        [] => return Ok(Vec::new()),
        [_] => "a list of 8 lines (DB0 to DB7)",
        _ => "a list of 4 lines (DB4 to DB7) or of 8 (DB0 to DB7)",
    };
    let field = pins.require("data", expected)?;
    let wrong_length = field.wrong(expected);
    let lines = field.items().iter().map(Field::pin).collect::<Result<Vec<u32>>>()?;
    if !widths.contains(&lines.len()) {
        return Err(wrong_length);
    }
    Ok((8 - lines.len() as u8..8).map(Role::Data).zip(lines).collect())
}

fn read_pins(table: &mut Table, chosen: &Attachment, all: &[Attachment]) -> Result<Vec<(Role, u32)>> {
    let mut table = table.take_merged("pins")?;
    let mut pins = Vec::new();
    for &role in chosen.required {
        let purpose = format!("its GPIO line, which the {} bus needs", chosen.bus.name());
        pins.push((role, table.require(&role.key(), purpose)?.pin()?));
    }
    for &role in chosen.optional {
        pins.extend(
            table
                .take_unless_false(&role.key())
                .map(|field| field.pin())
                .transpose()?
                .map(|line| (role, line)),
        );
    }
    pins.extend(read_data_lines(&mut table, chosen.data_widths)?);
    // A board that has been soldered over to another bus leaves some of its pins behind.
    let roles = || all.iter().flat_map(|other| other.required.iter().chain(other.optional));
    table.drop_defaults(|key| key == "data" || roles().any(|role| role.key() == key));
    table.finish().map(|()| pins)
}

fn read_route(table: &mut Table, attachment: &Attachment, link: &Link) -> Result<Route> {
    let device = |table: &mut Table, usual: &str| {
        table.optional("device", Field::path).map(|given| given.unwrap_or_else(|| PathBuf::from(usual)))
    };
    let serial_lines = [Role::Cs, Role::Scl, Role::Sdi].map(|role| link.line(role));
    Ok(match (attachment.bus, serial_lines) {
        (BusKind::Kernel, _) => Route::Kernel,
        (BusKind::Parallel | BusKind::Intel | BusKind::Motorola, _) => Route::Parallel,
        (BusKind::I2c, _) => Route::I2c {
            device: device(table, "/dev/i2c-1")?,
            address: table.optional("address", Field::address)?.unwrap_or(attachment.addresses[0]),
        },
        (_, [None, None, None]) => Route::Spi(device(table, "/dev/spidev0.0")?),
        (_, [Some(cs), Some(scl), Some(sdi)]) if table.take("device").is_none() => {
            Route::BitBang(BitBangWiring { cs, scl, sdi })
        }
        _ => {
            return Err(table
                .place
                .child("pins")
                .error("give either `device`, or all of the pins cs, scl and sdi"));
        }
    })
}

impl Link {
    /// Reads the keys of one of `attachments`, of which there must be at least one.
    pub fn read(table: &mut Table, attachments: &[Attachment]) -> Result<Self> {
        let attachment = read_bus(table, attachments)?;
        let speed_hz = table.optional("speed_hz", |field| field.number(10_000..=attachment.fastest_hz))?;
        let mut link = Self {
            bus: attachment.bus,
            route: Route::Kernel,
            pins: read_pins(table, attachment, attachments)?,
            gpiochip: table.optional("gpiochip", Field::text)?,
            clock: SpiClock { idles_high: false, hz: speed_hz.unwrap_or(attachment.usual_hz) },
            strobe_hz: speed_hz,
            usual_addresses: attachment.addresses,
        };
        link.route = read_route(table, attachment, &link)?;
        if matches!(link.route, Route::Spi(_) | Route::BitBang(_)) {
            link.clock.idles_high =
                table.optional("spi_mode", |field| field.number_among(&[0, 3]))? == Some(3);
        }
        warnings::warn(table, &link);
        Ok(link)
    }

    /// Warns if there is no reset line, on a module whose sheet asks for a pulse on its `pin`.
    pub fn warn_without_reset(&self, table: &mut Table, pin: &str) {
        if self.line(Role::Reset).is_none() {
            let message = format!(
                "not given, but the datasheet requires a pulse on {pin} after power-up; wire it to a GPIO and name \
                 that here, unless the board has a reset circuit"
            );
            table.warn("pins.reset", message);
        }
    }
}
