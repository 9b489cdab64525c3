//! The serial buses: 4-line, and 3-line with 9-bit words on spidev or on plain GPIO lines.

use std::sync::Arc;
use std::time::Duration;

use super::{Bus, Costs, GPIO_CALL, Register};
use crate::port::{Clock, Host, Lines, Result, SPI_ALIGNMENT, Spi, SpiClock, Transfer};

/// About what a Pi takes to start an SPI message and return from it.
const SPI_CALL: Duration = Duration::from_micros(12);

/// Sends `bytes` in as few messages as spidev allows, cut at multiples of `unit`.
fn send(spi: &mut dyn Spi, bytes: &[u8], unit: usize) -> Result<()> {
    let limit = spi.message_limit() / SPI_ALIGNMENT * SPI_ALIGNMENT;
    bytes
        .chunks((limit / unit).max(1) * unit)
        .try_for_each(|bytes| spi.send(&[Transfer { bytes, delay_us: 0 }]))
}

fn bits(count: u32, hz: u32) -> Duration {
    Duration::from_secs(count.into()) / hz
}

/// SPI with a GPIO line that tells commands from data.
pub struct FourLine {
    spi: Box<dyn Spi>,
    select: Box<dyn Lines>,
    clock: Arc<dyn Clock>,
    hz: u32,
    register: Register,
    queue: Vec<u8>,
}

impl FourLine {
    /// `select` must start low.
    pub fn new(spi: Box<dyn Spi>, select: Box<dyn Lines>, clock: Arc<dyn Clock>, hz: u32) -> Self {
        Self { spi, select, clock, hz, register: Register::Command, queue: Vec::new() }
    }
}

impl Bus for FourLine {
    fn write(&mut self, register: Register, bytes: &[u8]) -> Result<()> {
        if register != self.register {
            self.flush()?;
            self.select.set(u32::from(register == Register::Data))?;
            self.register = register;
        }
        if self.queue.is_empty() && bytes.len() >= self.spi.message_limit() {
            return send(self.spi.as_mut(), bytes, 1);
        }
        self.queue.extend_from_slice(bytes);
        Ok(())
    }

    fn pause(&mut self, duration: Duration) -> Result<()> {
        self.flush().map(|()| self.clock.wait(duration))
    }

    fn flush(&mut self) -> Result<()> {
        let sent = send(self.spi.as_mut(), &self.queue, 1);
        self.queue.clear();
        sent
    }

    fn costs(&self) -> Costs {
        Costs { byte: bits(8, self.hz), call: SPI_CALL + GPIO_CALL }
    }
}

fn nine_bit_word(register: Register, byte: u8) -> u16 {
    u16::from(register == Register::Data) << 8 | u16::from(byte)
}

/// 9-bit words on an SPI controller that has only 8-bit ones.
///
/// Eight words fill nine bytes, each with its data flag `f` first:
///
/// ```text
/// fAAAAAAA AfBBBBBB BBfCCCCC CCCfDDDD DDDDfEEE EEEEEfFF FFFFFFfG GGGGGGGf HHHHHHHH
/// ```
///
/// No-op commands make up the count. They go first, where they can neither end a RAM write early
/// nor fall into the wait after a command.
pub struct ThreeLine {
    spi: Box<dyn Spi>,
    clock: Arc<dyn Clock>,
    hz: u32,
    words: Vec<u16>,
    packed: Vec<u8>,
}

impl ThreeLine {
    /// `hz` is the rate at which `spi` was opened.
    pub fn new(spi: Box<dyn Spi>, clock: Arc<dyn Clock>, hz: u32) -> Self {
        Self { spi, clock, hz, words: Vec::new(), packed: Vec::new() }
    }
}

impl Bus for ThreeLine {
    fn write(&mut self, register: Register, bytes: &[u8]) -> Result<()> {
        self.words.extend(bytes.iter().map(|&byte| nine_bit_word(register, byte)));
        Ok(())
    }

    fn pause(&mut self, duration: Duration) -> Result<()> {
        self.flush().map(|()| self.clock.wait(duration))
    }

    fn flush(&mut self) -> Result<()> {
        let padding = self.words.len().next_multiple_of(8) - self.words.len();
        self.words.splice(..0, std::iter::repeat_n(0, padding));
        self.packed.clear();
        for group in self.words.chunks(8) {
            let bits = group.iter().fold(0_u128, |all, &word| all << 9 | u128::from(word));
            self.packed.extend_from_slice(&bits.to_be_bytes()[7..]);
        }
        self.words.clear();
        send(self.spi.as_mut(), &self.packed, 9)
    }

    fn costs(&self) -> Costs {
        Costs { byte: bits(9, self.hz), call: Duration::ZERO }
    }
}

/// The line offsets of a bit-banged 3-line bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BitBangWiring {
    /// Chip select.
    pub cs: u32,
    /// The clock.
    pub scl: u32,
    /// Data.
    pub sdi: u32,
}

/// 9-bit words on three GPIO lines.
pub struct BitBang {
    cs: Box<dyn Lines>,
    scl: Box<dyn Lines>,
    sdi: Box<dyn Lines>,
    clock: Arc<dyn Clock>,
    half_period: Duration,
    idle: u32,
}

impl BitBang {
    /// Takes the lines, with the chip deselected.
    pub fn open(
        host: &dyn Host,
        chip: Option<&str>,
        wiring: BitBangWiring,
        SpiClock { idles_high, hz }: SpiClock,
    ) -> Result<Self> {
        Ok(Self {
            cs: host.lines(chip, &[wiring.cs], 1)?,
            scl: host.lines(chip, &[wiring.scl], idles_high.into())?,
            sdi: host.lines(chip, &[wiring.sdi], 0)?,
            clock: host.clock(),
            half_period: bits(1, hz) / 2 + Duration::from_nanos(1),
            idle: idles_high.into(),
        })
    }
}

impl Bus for BitBang {
    fn write(&mut self, register: Register, bytes: &[u8]) -> Result<()> {
        self.cs.set(0)?;
        for word in bytes.iter().map(|&byte| nine_bit_word(register, byte)) {
            for position in (0..9).rev() {
                self.scl.set(0)?;
                self.sdi.set(u32::from(word >> position & 1))?;
                self.clock.wait(self.half_period);
                self.scl.set(1)?;
                self.clock.wait(self.half_period);
            }
        }
        Ok(())
    }

    fn pause(&mut self, duration: Duration) -> Result<()> {
        self.flush().map(|()| self.clock.wait(duration))
    }

    fn flush(&mut self) -> Result<()> {
        self.scl.set(self.idle)?;
        self.cs.set(1)?;
        self.clock.wait(self.half_period);
        Ok(())
    }

    fn costs(&self) -> Costs {
        Costs { byte: 9 * (2 * self.half_period + 3 * GPIO_CALL), call: Duration::ZERO }
    }
}
