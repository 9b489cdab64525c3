//! One module on its wires, with simulated time and injected faults.

use std::collections::BTreeMap;

use super::observer::{Breach, Glitch, Observer};
use super::pins::{Pin, Pins};
use super::{Glass, Harness, MICROSECOND, MILLISECOND, Model, Module};
use crate::wire::port::{DeviceError, Result, SpiClock};

/// Something that goes wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// A strobe out of nowhere, now.
    StrayStrobe,
    /// After this many strobes, one counts twice.
    DoubledStrobe(u32),
    /// After this many strobes, one is missed.
    LostStrobe(u32),
    /// After this many strobes, one line is read wrongly.
    FlippedBit(u32),
    /// A random command arrives, with random parameters.
    RandomCommand,
    /// The supply drops out and returns.
    PowerLoss,
    /// After this many calls, every device fails, as if unplugged or the daemon had died.
    Unplug(u32),
    /// The devices are back.
    Plug,
    /// The next call panics.
    Panic,
}

/// What has been counted so far.
#[derive(Clone, Debug, Default)]
pub struct Tally {
    /// Breaches of the datasheet, by kind.
    pub breaches: BTreeMap<Breach, u64>,
    /// How often a lit picture was switched off or cleared.
    pub blanks: u64,
    /// How often a custom glyph's row changed while a visible cell showed it.
    pub glyph_swaps: u64,
    /// Calls that would be system calls on Linux.
    pub calls: u64,
    /// Time spent in SPI and I2C transfers.
    pub wire_ns: u64,
    /// Simulated time.
    pub now_ns: u64,
}

/// A module with its wiring.
pub struct Board {
    pub(super) harness: Harness,
    module: Box<dyn Module>,
    pins: Pins,
    observer: Observer,
    random: fastrand::Rng,
    pub(super) video: Vec<u8>,
    /// Set by a PWM or a kernel backlight.
    pub(super) dimmer: Option<u32>,
    pub(super) held_lines: Vec<u32>,
    calls: u64,
    wire_ns: u64,
    calls_until_unplugged: Option<u32>,
    must_panic: bool,
}

impl Board {
    pub(super) fn new(harness: Harness, seed: u64) -> Self {
        // Late enough that edges which never happened lie far in the past.
        let now = 1000 * MILLISECOND;
        let mut random = fastrand::Rng::with_seed(seed);
        let module = harness.model.power_up(now, &mut random);
        let mut video = match harness.model {
            Model::WmF3224v4(layout) => vec![0; layout.origin + layout.stride * layout.height],
            _ => Vec::new(),
        };
        random.fill(&mut video);
        let mut board = Self {
            pins: Pins::new(now, module.pulled_high()),
            harness,
            module,
            observer: Observer::default(),
            random,
            video,
            dimmer: None,
            held_lines: Vec::new(),
            calls: 0,
            wire_ns: 0,
            calls_until_unplugged: None,
            must_panic: false,
        };
        board.power_up_backpack();
        board
    }

    /// A PCF8574 starts with every output high. The module, waking with it, sees no edge.
    fn power_up_backpack(&mut self) {
        if self.harness.i2c.is_some() {
            self.pins.levels |= self.backpack_pins(0xFF);
        }
    }

    /// What the module shows.
    pub fn glass(&self) -> Glass {
        self.module.glass(&self.video)
    }

    /// The controller's lasting settings, for comparing two states.
    pub fn settings(&self) -> String {
        self.module.settings()
    }

    /// The brightness of the backlight, 0 to 100.
    pub fn backlight(&self) -> u32 {
        let switched_on = self.pins.is_high(Pin::Backlight) != self.harness.backlight_active_low;
        self.dimmer.unwrap_or(100 * u32::from(switched_on))
    }

    /// The counts so far.
    pub fn tally(&self) -> Tally {
        let Observer { ref breaches, blanks, glyph_swaps, .. } = self.observer;
        Tally {
            breaches: breaches.clone(),
            blanks,
            glyph_swaps,
            calls: self.calls,
            wire_ns: self.wire_ns,
            now_ns: self.pins.now,
        }
    }

    /// Returns each byte taken since the last call, with whether it was data, and goes on recording.
    pub fn transcript(&mut self) -> Vec<(bool, u8)> {
        self.observer.transcript.replace(Vec::new()).unwrap_or_default()
    }

    /// Makes `fault` happen.
    pub fn inject(&mut self, fault: Fault) {
        // Faults come from outside, at a time of their own.
        self.pass(MILLISECOND);
        let jitter = self.random.u64(..MICROSECOND);
        self.pass(jitter);
        match fault {
            Fault::StrayStrobe => self.module.stray_strobe(&self.pins, &mut self.observer),
            Fault::DoubledStrobe(after) => self.observer.pending = Some((after, Glitch::Double)),
            Fault::LostStrobe(after) => self.observer.pending = Some((after, Glitch::Lose)),
            Fault::FlippedBit(after) => {
                self.observer.pending = Some((after, Glitch::Flip(self.random.u8(..9))))
            }
            Fault::RandomCommand => {
                for position in 0..self.random.u8(1..=5) {
                    self.module.take(position > 0, self.random.u8(..), self.pins.now, &mut self.observer);
                }
            }
            Fault::PowerLoss => {
                self.module = self.harness.model.power_up(self.pins.now, &mut self.random);
                self.power_up_backpack();
            }
            Fault::Unplug(after) => self.calls_until_unplugged = Some(after),
            Fault::Plug => self.calls_until_unplugged = None,
            Fault::Panic => self.must_panic = true,
        }
        self.pass(200 * MILLISECOND);
    }

    /// Withdraws a glitch that has not struck yet, and says whether there was one.
    pub fn withdraw_glitch(&mut self) -> bool {
        self.observer.pending.take().is_some()
    }

    pub(super) fn now(&self) -> u64 {
        self.pins.now
    }

    pub(super) fn pass(&mut self, nanoseconds: u64) {
        self.pins.now += nanoseconds;
    }

    pub(super) fn begin_call(&mut self) -> Result<()> {
        assert!(!std::mem::take(&mut self.must_panic), "a simulated panic");
        self.calls += 1;
        match &mut self.calls_until_unplugged {
            Some(0) => return Err(DeviceError("the simulated device is unplugged".to_owned())),
            Some(calls) => *calls -= 1,
            None => {}
        }
        Ok(())
    }

    /// Sets the pins in `mask`, all at the same instant.
    fn drive(&mut self, mask: u32, levels: u32) {
        self.pins.change(self.pins.levels & !mask | levels & mask);
        if self.pins.moved != 0 {
            self.module.sense(&self.pins, &mut self.observer);
        }
    }

    fn drive_pin(&mut self, pin: Pin, high: bool) {
        self.drive(pin.bit(), if high { u32::MAX } else { 0 });
    }

    fn pin_on(&self, line: u32) -> Option<Pin> {
        self.harness.lines.iter().find(|&&(offset, _)| offset == line).map(|&(_, pin)| pin)
    }

    /// Drives one GPIO line. A line that is wired to nothing moves nothing.
    pub fn drive_line(&mut self, line: u32, high: bool) {
        if let Some(pin) = self.pin_on(line) {
            self.pins.driven |= pin.bit();
            self.drive_pin(pin, high);
        }
        self.pass(1);
    }

    /// Stops driving a GPIO line, which stays at its level.
    pub fn float_line(&mut self, line: u32) {
        self.pins.driven &= !self.pin_on(line).map_or(0, Pin::bit);
    }

    fn backpack_pins(&self, byte: u8) -> u32 {
        let outputs = self.harness.backpack.iter().flatten().enumerate();
        outputs.filter(|(output, _)| byte >> output & 1 == 1).filter_map(|(_, pin)| pin.map(Pin::bit)).sum()
    }

    fn latch_backpack(&mut self, byte: u8) {
        self.drive(self.backpack_pins(0xFF), self.backpack_pins(byte));
    }

    /// One I2C message to the PCF8574, whose outputs change as it acknowledges each byte.
    pub fn i2c_message(&mut self, bytes: &[u8], hz: u32) {
        let (start, bit) = (self.pins.now, 1_000_000_000 / u64::from(hz));
        // The start condition, the address and its acknowledge.
        self.pass(10 * bit);
        for &byte in bytes {
            self.pass(9 * bit);
            self.latch_backpack(byte);
        }
        self.pass(bit);
        self.wire_ns += self.pins.now - start;
    }

    /// One SPI transfer between a fall and a rise of chip select.
    pub fn spi_transfer(&mut self, bytes: &[u8], delay_us: u16, clock: SpiClock) {
        let (start, half) = (self.pins.now, 500_000_000_u64.div_ceil(clock.hz.into()));
        if self.harness.backpack.is_some() {
            // A 74HC595 keeps the last eight bits, and chip select latches them.
            self.pass(16 * half * bytes.len() as u64 + u64::from(delay_us) * MICROSECOND);
            if let Some(&byte) = bytes.last() {
                self.latch_backpack(byte);
            }
        } else {
            let (clock_pin, data_pin) = (Pin::Clock.bit(), Pin::SerialData.bit());
            self.drive_pin(Pin::Clock, clock.idles_high);
            self.drive_pin(Pin::ChipSelect, false);
            for &byte in bytes {
                for position in (0..8).rev() {
                    self.pass(half);
                    self.drive(clock_pin | data_pin, data_pin * u32::from(byte >> position & 1));
                    self.pass(half);
                    self.drive(clock_pin, clock_pin);
                }
            }
            self.pass(half + u64::from(delay_us) * MICROSECOND);
            self.drive_pin(Pin::Clock, clock.idles_high);
            self.drive_pin(Pin::ChipSelect, true);
        }
        self.pass(half);
        self.wire_ns += self.pins.now - start;
    }
}
