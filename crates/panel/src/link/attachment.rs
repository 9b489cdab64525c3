//! The buses that a chip can be on, and the pins that each takes.

use lcdd_base::keywords;

keywords! {
    /// How a module is attached.
    pub enum BusKind {
        /// Data lines and a strobe on GPIO.
        Parallel = "parallel" | "gpio",
        /// I2C, to the chip or to a backpack.
        I2c = "i2c",
        /// SPI to a backpack. On a chip with a D/C pin it stands for `spi4`.
        Spi = "spi",
        /// SPI with a line for data or command.
        Spi4 = "spi4",
        /// Serial, in 9-bit words.
        Spi3 = "spi3",
        /// Parallel, written with /WR.
        Intel = "8080",
        /// Parallel, written with E.
        Motorola = "6800",
        /// A kernel driver has the panel.
        Kernel = "kernel",
    }
}

impl BusKind {
    /// With the two names that SPI can have made one.
    pub fn plain(self) -> Self {
        if self == Self::Spi4 { Self::Spi } else { self }
    }
}

/// What a GPIO line, or a pin of the SPI or I2C header, is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is named after its key in `pins`")]
pub enum Role {
    Rs,
    Rw,
    E,
    E2,
    A0,
    Cs1,
    Cs2,
    Reset,
    Dc,
    Wr,
    Rd,
    Cs,
    Scl,
    Sdi,
    /// DB0 to DB7.
    Data(u8),
    Backlight,
}

impl Role {
    /// Its key in `pins`.
    pub fn key(self) -> String {
        match self {
            Self::Data(_) => "data".to_owned(),
            _ => format!("{self:?}").to_lowercase(),
        }
    }
}

/// One way to attach one chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Attachment {
    /// The bus.
    pub bus: BusKind,
    /// Pins that must be given.
    pub required: &'static [Role],
    /// Pins that may be tied off instead.
    pub optional: &'static [Role],
    /// How many data lines there may be, if there are any.
    pub data_widths: &'static [usize],
    /// The I2C addresses that it can have, the usual one first.
    pub addresses: &'static [u16],
    /// The clock rate of a serial bus, unless `speed_hz` gives one.
    pub usual_hz: u32,
    /// The most that `speed_hz` may be.
    pub fastest_hz: u32,
}

impl Attachment {
    /// On `bus`, with no pins.
    pub const fn on(bus: BusKind) -> Self {
        let (usual_hz, fastest_hz) = match bus {
            BusKind::I2c => (100_000, 1_000_000),
            _ => (1_000_000, 15_000_000),
        };
        Self { bus, required: &[], optional: &[], data_widths: &[], addresses: &[], usual_hz, fastest_hz }
    }

    /// On SPI with a D/C line, and a reset line if the module has one.
    pub const fn four_line(usual_hz: u32, fastest_hz: u32) -> Self {
        Self {
            required: &[Role::Dc],
            optional: &[Role::Reset],
            usual_hz,
            fastest_hz,
            ..Self::on(BusKind::Spi4)
        }
    }

    /// An OLED's own I2C, with a reset line if the module has one.
    pub const OLED_I2C: Self =
        Self { optional: &[Role::Reset], addresses: &[0x3C, 0x3D], ..Self::on(BusKind::I2c) };
}
