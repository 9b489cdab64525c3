//! One module on its wires, with simulated time and injected faults.

mod buses;

use std::collections::{BTreeMap, BTreeSet};

use lcdd_wire::port::{DeviceError, Result};

use crate::companion::Device;
use crate::expander::Outputs;
use crate::harness::Harness;
use crate::module::{Appearance, MICROSECOND, MILLISECOND, Module};
use crate::observer::{Breach, Coming, Glitch, Observer, Word};
use crate::pins::{Pin, Pins};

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
    expander: Outputs,
    companions: Vec<Box<dyn Device>>,
    pins: Pins,
    observer: Observer,
    random: fastrand::Rng,
    pub(super) video: Vec<u8>,
    /// Set by a PWM or a kernel backlight.
    pub(super) dimmer: Option<u32>,
    pub(super) held_lines: Vec<u32>,
    lines_driven_high: BTreeSet<u32>,
    held_keys: u8,
    calls: u64,
    wire_ns: u64,
    calls_until_unplugged: Option<u32>,
    must_panic: bool,
    has_had_fault: bool,
}

impl Board {
    pub(super) fn new(harness: Harness, seed: u64) -> Self {
        // Late enough that edges which never happened lie far in the past.
        let now = 1000 * MILLISECOND;
        let mut random = fastrand::Rng::with_seed(seed);
        let module = harness.model.power_up(now, &mut random);
        let mut video = match harness.model.framebuffer() {
            Some(layout) => vec![0; layout.origin + layout.stride * layout.height],
            None => Vec::new(),
        };
        random.fill(&mut video);
        let mut board = Self {
            pins: Pins::new(now, module.pulled_high()),
            expander: Outputs::new(harness.expander),
            companions: Vec::new(),
            harness,
            module,
            observer: Observer::default(),
            random,
            video,
            dimmer: None,
            held_lines: Vec::new(),
            lines_driven_high: BTreeSet::new(),
            held_keys: 0,
            calls: 0,
            wire_ns: 0,
            calls_until_unplugged: None,
            must_panic: false,
            has_had_fault: false,
        };
        board.power_up_neighbours();
        board
    }

    /// Starts the expander and the companions. The module, waking with them, sees no edge.
    fn power_up_neighbours(&mut self) {
        self.companions = self.harness.companions.iter().map(|companion| companion.power_up()).collect();
        if self.harness.i2c.is_some() {
            self.expander = Outputs::new(self.harness.expander);
            let (reached, high) = self.expander_pins();
            self.pins.levels = self.pins.levels & !reached | high;
        }
    }

    /// Whether a fault has ever been injected.
    pub fn has_had_fault(&self) -> bool {
        self.has_had_fault
    }

    /// What the module shows.
    pub fn glass(&self) -> Appearance {
        self.module.glass(&self.video)
    }

    /// The controller's lasting settings, for comparing two states.
    pub fn settings(&self) -> String {
        self.module.settings() + &self.expander.settings()
    }

    /// The brightness of the backlight, 0 to 100.
    pub fn backlight(&self) -> u32 {
        if let Some([red, green, blue]) = self.colored_light() {
            return (u32::from(red.max(green).max(blue)) * 100 + 127) / 255;
        }
        let switched_on = self.pins.is_high(Pin::Backlight) != self.harness.backlight_active_low;
        self.dimmer.unwrap_or(100 * u32::from(switched_on))
    }

    /// The backlight's red, green and blue. A plain one is white.
    pub fn backlight_color(&self) -> [u8; 3] {
        self.colored_light().unwrap_or([(self.backlight() * 255 / 100) as u8; 3])
    }

    /// The most current that the backlight's driver allows each LED, if a register sets that.
    pub fn backlight_microamperes(&self) -> Option<u32> {
        self.companions.iter().find_map(|companion| companion.microamperes())
    }

    fn colored_light(&self) -> Option<[u8; 3]> {
        self.expander.light().or_else(|| self.companions.iter().find_map(|companion| companion.light()))
    }

    /// Holds down a key of the plate (0 to 4: select, right, down, up, left) or of the CAP1166 (0 to 5).
    pub fn press_key(&mut self, key: u8) {
        self.hold_keys(self.held_keys | 1 << (key & 7));
    }

    /// Lets go of a key.
    pub fn release_key(&mut self, key: u8) {
        self.hold_keys(self.held_keys & !(1 << (key & 7)));
    }

    fn hold_keys(&mut self, keys: u8) {
        self.held_keys = keys;
        self.expander.hold_keys(keys);
        for companion in self.companions.iter_mut() {
            companion.hold_keys(keys);
        }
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

    /// Returns each byte taken since the last call, and goes on recording.
    pub fn transcript(&mut self) -> Vec<Word> {
        self.observer.transcript.replace(Vec::new()).unwrap_or_default()
    }

    /// Makes `fault` happen.
    pub fn inject(&mut self, fault: Fault) {
        self.has_had_fault = true;
        // Faults come from outside, at a time of their own.
        self.pass(MILLISECOND);
        let jitter = self.random.u64(..MICROSECOND);
        self.pass(jitter);
        self.observer.has_seen_noise |=
            !matches!(fault, Fault::PowerLoss | Fault::Unplug(_) | Fault::Plug | Fault::Panic);
        match fault {
            Fault::StrayStrobe => self.module.stray_strobe(&self.pins, &mut self.observer),
            Fault::DoubledStrobe(after) => {
                self.observer.pending = Some(Coming { strobes_before: after, glitch: Glitch::Double })
            }
            Fault::LostStrobe(after) => {
                self.observer.pending = Some(Coming { strobes_before: after, glitch: Glitch::Lose })
            }
            Fault::FlippedBit(after) => {
                self.observer.pending =
                    Some(Coming { strobes_before: after, glitch: Glitch::Flip(self.random.u8(..9)) })
            }
            Fault::RandomCommand => {
                for position in 0..self.random.u8(1..=5) {
                    let is_data = position > 0 && self.module.parameters_are_data();
                    self.module.take(is_data, self.random.u8(..), self.pins.now, &mut self.observer);
                }
            }
            Fault::PowerLoss => {
                self.module = self.harness.model.power_up(self.pins.now, &mut self.random);
                self.power_up_neighbours();
                self.hold_keys(self.held_keys);
                // The slowest chip needs half a second in all.
                self.pass(300 * MILLISECOND);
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
            Some(0) => return Err(DeviceError::new("the simulated device is unplugged".to_owned())),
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

    pub(super) fn hold_lines(&mut self, lines: &[u32]) -> Result<()> {
        if let Some(line) = lines.iter().find(|line| self.held_lines.contains(line)) {
            return Err(DeviceError::new(format!("simulated line {line} is already held")));
        }
        self.held_lines.extend(lines);
        Ok(())
    }

    /// The level to which the module drives a GPIO line, if it does.
    pub(super) fn level_from_module(&self, line: u32) -> Option<bool> {
        self.module.output(self.pin_on(line)?, &self.pins)
    }

    /// Drives one GPIO line. A line that is wired to nothing moves nothing.
    pub fn drive_line(&mut self, line: u32, high: bool) {
        if high {
            self.lines_driven_high.insert(line);
        }
        if let Some(pin) = self.pin_on(line) {
            self.pins.driven |= pin.bit();
            self.drive_pin(pin, high);
        }
        self.pass(1);
    }

    /// Whether the host has ever driven `line` high, which a key to ground would turn into a short.
    pub fn has_driven_high(&self, line: u32) -> bool {
        self.lines_driven_high.contains(&line)
    }

    /// Stops driving a GPIO line that has a pull-up.
    pub(super) fn leave_to_pull_up(&mut self, line: u32) {
        self.float_line(line);
        if let Some(pin) = self.pin_on(line) {
            self.drive_pin(pin, true);
        }
    }

    /// Stops driving a GPIO line, which stays at its level.
    pub fn float_line(&mut self, line: u32) {
        self.pins.driven &= !self.pin_on(line).map_or(0, Pin::bit);
    }

    /// The module pins that the expander reaches, and the levels that it gives them.
    fn expander_pins(&self) -> (u32, u32) {
        let mut reached = 0;
        let mut high = 0;
        for (output, pin) in self.harness.expander.wiring(self.harness.backpack).into_iter().enumerate() {
            let Some(pin) = pin else { continue };
            reached |= pin.bit();
            high |= match self.expander.level(output) {
                Some(level) => pin.bit() * u32::from(level),
                None => pin.bit() & self.module.pulled_high(),
            };
        }
        (reached, high)
    }

    fn follow_expander(&mut self) {
        let (reached, high) = self.expander_pins();
        self.drive(reached, high);
    }
}
