//! A module on loose wires, for sending bytes by hand.

use std::path::Path;
use std::time::Duration;

use lcdd_sim::{Appearance, Breach, Harness, Simulator};
use lcdd_wire::port::{Clock, Host, I2c, SpiClock};

use crate::link::*;

pub struct Hand {
    pub simulator: Simulator,
    pub clock: SpiClock,
}

impl Hand {
    /// At the moment that power arrives.
    pub fn cold(harness: Harness) -> Self {
        Self { simulator: Simulator::new(harness, 1), clock: SpiClock { idles_high: false, hz: 4_000_000 } }
    }

    pub fn warm(harness: Harness) -> Self {
        let hand = Self::cold(harness);
        hand.wait_ms(1000);
        hand
    }

    /// On SPI, reset and ready.
    pub fn ready(name: &str, size: [usize; 2]) -> Self {
        let hand = Self::warm(on_spi(product(name, size)));
        hand.reset();
        hand
    }

    pub fn wait_ms(&self, milliseconds: u64) -> &Self {
        self.simulator.wait(Duration::from_millis(milliseconds));
        self
    }

    pub fn set(&self, line: u32, high: bool) -> &Self {
        self.simulator.board().drive_line(line, high);
        self
    }

    pub fn reset(&self) -> &Self {
        self.set(RESET, false).wait_ms(1).set(RESET, true).wait_ms(120)
    }

    fn transfer(&self, bytes: &[u8]) -> &Self {
        self.simulator.board().spi_transfer(bytes, 0, self.clock);
        self
    }

    pub fn commands(&self, bytes: &[u8]) -> &Self {
        self.set(SELECT, false).transfer(bytes)
    }

    pub fn data(&self, bytes: &[u8]) -> &Self {
        self.set(SELECT, true).transfer(bytes)
    }

    /// A command whose parameters go as data.
    pub fn send(&self, opcode: u8, parameters: &[u8]) -> &Self {
        self.commands(&[opcode]).data(parameters)
    }

    pub fn chip(&self, address: u16) -> Box<dyn I2c> {
        self.simulator.i2c(Path::new("/dev/i2c-1"), address).unwrap()
    }

    pub fn i2c(&self, address: u16, message: &[u8]) -> &Self {
        self.chip(address).write(message).unwrap();
        self
    }

    pub fn glass(&self) -> Appearance {
        self.simulator.board().glass()
    }

    pub fn blanks(&self) -> u64 {
        self.simulator.board().tally().blanks
    }

    /// Requires these kinds of breach so far, and no other.
    #[track_caller]
    pub fn has(&self, breaches: &[Breach]) -> &Self {
        assert_eq!(self.simulator.board().tally().breaches.into_keys().collect::<Vec<_>>(), breaches);
        self
    }
}
