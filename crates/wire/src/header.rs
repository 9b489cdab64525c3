//! The Raspberry Pi's 40-pin header.

use std::path::Path;

use lcdd_base::folder::file_name;

/// The header pin of GPIO 0 to 27.
const PINS: [u32; 28] = [
    27, 28, 3, 5, 7, 29, 31, 26, 24, 21, 19, 23, 32, 33, 8, 10, 36, 11, 12, 35, 38, 40, 15, 16, 18, 22, 37,
    13,
];

/// The header pin of a GPIO line, if it is on the header.
pub fn pin_of(line: u32) -> Option<u32> {
    PINS.get(line as usize).copied()
}

/// The GPIO line on a header pin, if that is no supply.
pub fn line_on(pin: u32) -> Option<u32> {
    (0..).zip(PINS).find_map(|(line, other)| (other == pin).then_some(line))
}

/// Whether a line is pulled high from power-up until a program takes it. The others are pulled low.
pub fn is_pulled_up_at_boot(line: u32) -> bool {
    line <= 8
}

/// Whether a value of `gpiochip` means the header's chip.
pub fn is_header_chip(chip: Option<&str>) -> bool {
    chip.is_none_or(|chip| chip.starts_with("pinctrl-"))
}

/// The signals of an SPI or I2C node with their GPIO lines, unless an overlay moves them.
pub fn bus_lines(device: &Path) -> &'static [(&'static str, u32)] {
    match file_name(device).as_str() {
        "spidev0.0" => &[("SCLK", 11), ("MOSI", 10), ("CE", 8)],
        "spidev0.1" => &[("SCLK", 11), ("MOSI", 10), ("CE", 7)],
        "spidev1.0" => &[("SCLK", 21), ("MOSI", 20), ("CE", 18)],
        "spidev1.1" => &[("SCLK", 21), ("MOSI", 20), ("CE", 17)],
        "spidev1.2" => &[("SCLK", 21), ("MOSI", 20), ("CE", 16)],
        "i2c-1" => &[("SDA", 2), ("SCL", 3)],
        _ => &[],
    }
}
