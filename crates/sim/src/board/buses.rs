//! The board's I2C and SPI buses: they turn messages into bytes and edges, and time.

use lcdd_wire::port::{DeviceError, Result, SpiClock};

use super::Board;
use crate::i2c::{ControlBytes, FAST_MODE_HZ, STANDARD_MODE_HZ};
use crate::module::MICROSECOND;
use crate::observer::{Breach, Strobe};
use crate::pins::Pin;

/// Who answers at an address.
enum Listener {
    /// The module, or its expander.
    Main,
    Companion(usize),
}

impl Board {
    /// One I2C message to the module or its expander, which acts on each byte as it acknowledges it.
    pub fn i2c_message(&mut self, bytes: &[u8], hz: u32) {
        let mut control = ControlBytes::default();
        if !self.harness.has_expander() {
            self.observer.require(hz <= FAST_MODE_HZ, Breach::ClockTooFast);
        }
        self.clock_i2c(bytes, hz, |board, position, byte| {
            if board.harness.has_expander() {
                board.expander.take(position, byte);
                return board.follow_expander();
            }
            let Strobe { times, levels: seen } = board.observer.disturb(byte.into(), 8);
            for _ in 0..times {
                if let Some(is_data) = control.sort(seen as u8, &mut board.observer) {
                    board.module.take(is_data, seen as u8, board.pins.now, &mut board.observer);
                }
            }
        });
    }

    fn clock_i2c(&mut self, bytes: &[u8], hz: u32, mut take: impl FnMut(&mut Self, usize, u8)) {
        let start = self.pins.now;
        let bit = 1_000_000_000 / u64::from(hz);
        // The start condition, the address and its acknowledge.
        self.pass(10 * bit);
        for (position, &byte) in bytes.iter().enumerate() {
            self.pass(9 * bit);
            take(self, position, byte);
        }
        self.pass(bit);
        self.wire_ns += self.pins.now - start;
    }

    fn listener(&self, address: u16) -> Result<Listener> {
        let is_main = self.harness.i2c.is_some_and(|(own, _)| own == address);
        if is_main && (self.harness.has_expander() || self.module.has_i2c()) {
            return Ok(Listener::Main);
        }
        let index = self.harness.companions.iter().position(|companion| companion.address() == address);
        index
            .map(Listener::Companion)
            .ok_or_else(|| DeviceError::new(format!("nothing answers at simulated address {address:#04x}")))
    }

    fn i2c_hz(&self) -> u32 {
        self.harness.i2c.map_or(STANDARD_MODE_HZ, |(_, hz)| hz)
    }

    pub(crate) fn i2c_write(&mut self, address: u16, bytes: &[u8]) -> Result<()> {
        match self.listener(address)? {
            Listener::Main => self.i2c_message(bytes, self.i2c_hz()),
            Listener::Companion(index) => {
                self.clock_i2c(bytes, self.i2c_hz(), |_, _, _| {});
                self.companions[index].write(bytes, &mut self.observer);
            }
        }
        Ok(())
    }

    pub(crate) fn i2c_read(&mut self, address: u16, register: u8) -> Result<u8> {
        let value = match self.listener(address)? {
            Listener::Main if self.harness.has_expander() => self.expander.read(register),
            Listener::Main => self.module.read_i2c(&mut self.observer),
            Listener::Companion(index) => self.companions[index].read(register, &mut self.observer),
        };
        // The register's number, the address again, and the value.
        self.clock_i2c(&[0; 3], self.i2c_hz(), |_, _, _| {});
        value.ok_or_else(|| {
            DeviceError::new(format!("simulated address {address:#04x} has no register to read"))
        })
    }

    /// Sends edge by edge while timing or noise can matter, and the rest at once.
    fn shift_out(&mut self, mut bytes: &[u8], half: u64, hz: u32) {
        let (clock_pin, data_pin) = (Pin::Clock.bit(), Pin::SerialData.bit());
        while let Some((&byte, rest)) = bytes.split_first() {
            for position in (0..8).rev() {
                self.pass(half);
                self.drive(clock_pin | data_pin, data_pin * u32::from(byte >> position & 1));
                self.pass(half);
                self.drive(clock_pin, clock_pin);
            }
            let duration = (rest.len() as u64 * 8_000_000_000).div_ceil(hz.into());
            if self.observer.pending.is_none()
                && !rest.is_empty()
                && self.module.take_burst(rest, duration, &self.pins, &mut self.observer)
            {
                return self.pass(duration);
            }
            bytes = rest;
        }
    }

    /// One SPI transfer between a fall and a rise of chip select.
    pub fn spi_transfer(&mut self, bytes: &[u8], delay_us: u16, clock: SpiClock) {
        let start = self.pins.now;
        let half = 500_000_000_u64.div_ceil(clock.hz.into());
        if self.harness.backpack.is_some() {
            // A 74HC595 keeps the last eight bits, and chip select latches them.
            self.pass(16 * half * bytes.len() as u64 + u64::from(delay_us) * MICROSECOND);
            if let Some(&byte) = bytes.last() {
                self.expander.take(0, byte);
                self.follow_expander();
            }
        } else {
            self.drive_pin(Pin::Clock, clock.idles_high);
            self.drive_pin(Pin::ChipSelect, false);
            self.shift_out(bytes, half, clock.hz);
            self.pass(half + u64::from(delay_us) * MICROSECOND);
            self.drive_pin(Pin::Clock, clock.idles_high);
            self.drive_pin(Pin::ChipSelect, true);
        }
        self.pass(half);
        self.wire_ns += self.pins.now - start;
    }
}
