//! Wiring that is valid, but is probably a slip for something else.

use lcdd_base::folder::file_name;
use lcdd_base::table::Table;
use lcdd_wire::header;

use super::route::{Link, Route};

/// The last line of the header's chip, on the Pi that has most.
const LAST_INTERNAL_LINE: u32 = 57;

/// Warns of a line that a Pi has, but not on its header.
pub fn warn_of_header_position(table: &mut Table, key: &str, line: u32, gpiochip: Option<&str>) {
    if header::is_header_chip(gpiochip) && header::pin_of(line).is_none() && line <= LAST_INTERNAL_LINE {
        let meaning = header::line_on(line)
            .map(|meant| format!(": header pin {line} is GPIO{meant}, so you may mean {meant}"));
        let message = format!(
            "GPIO{line} is not on a Pi's header. Pins are BCM numbers, not header positions{}",
            meaning.unwrap_or_default()
        );
        table.warn(key, message);
    }
}

fn warn_of_address(table: &mut Table, address: u16, usual: &[u16]) {
    let read_as_hex = u16::from_str_radix(&address.to_string(), 16).unwrap_or(0);
    if usual.contains(&address) {
        return;
    }
    if usual.contains(&read_as_hex) {
        let message = format!(
            "{address} is decimal, and means {address:#04x}; i2cdetect prints hexadecimal, so you may mean {read_as_hex:#04x}"
        );
        table.warn("address", message);
    } else if address.is_multiple_of(2) && usual.contains(&(address / 2)) {
        let message = format!("{address:#04x} may count the write bit; then you mean {:#04x}", address / 2);
        table.warn("address", message);
    }
}

pub(super) fn warn(table: &mut Table, link: &Link) {
    for &(role, line) in &link.pins {
        warn_of_header_position(table, &format!("pins.{}", role.key()), line, link.gpiochip.as_deref());
    }
    let node = link.device().map(file_name).unwrap_or_default();
    match link.route {
        Route::I2c { .. } if node.starts_with("spidev") => {
            table.warn(
                "device",
                "this is an SPI device, but the bus is i2c; you may mean `bus = \"spi\"`, or \"/dev/i2c-1\"",
            );
        }
        Route::I2c { address, .. } => warn_of_address(table, address, link.usual_addresses),
        Route::Spi(_) if node.starts_with("i2c") => {
            table.warn("device", "this is an I2C device, but the bus is SPI; you may mean `bus = \"i2c\"`, or \"/dev/spidev0.0\"");
        }
        Route::Spi(_) if node.starts_with("spidev1.") && link.clock.idles_high => {
            table.warn("spi_mode", "a Pi's SPI1 has no mode 3; use `spi_mode = 0`, or \"/dev/spidev0.0\"");
        }
        _ => {}
    }
}
