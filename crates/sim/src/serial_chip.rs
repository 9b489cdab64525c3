//! What the page, gray and colour chips have in common: a reset pin, 4-line SPI, and perhaps I2C.

use crate::module::{Appearance, Module};
use crate::observer::{Breach, Observer, Word};
use crate::pins::{Pin, Pins};
use crate::receiver::{Minimums, ResetPin, Serial};
use crate::view::Area;

/// The facts about a chip's inputs.
#[derive(Clone, Copy)]
pub(super) struct Inputs {
    pub spi_khz: u64,
    pub has_i2c: bool,
    /// The shortest reset pulse, in nanoseconds.
    pub reset_pulse: u64,
    pub parameters_are_data: bool,
}

/// A controller behind its input stage.
pub(super) trait Chip: Send {
    fn inputs(&self) -> Inputs;
    /// The reset pin has been pulsed.
    fn reset(&mut self, now: u64);
    fn take(&mut self, is_data: bool, byte: u8, now: u64, observer: &mut Observer);
    /// Whether the glass shows the RAM.
    fn is_lit(&self) -> bool;
    /// The picture at the chip's first orientation.
    fn glass(&self) -> Appearance;
    fn settings(&self) -> String;

    /// Whether data now goes to [`Chip::take_pixels`].
    fn expects_pixels(&self) -> bool {
        false
    }

    fn take_pixels(&mut self, _bytes: &[u8]) {}

    /// What an I2C read returns.
    fn status(&self) -> Option<u8> {
        None
    }
}

/// What a module's maker put between the header and the chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Framing {
    Bytes,
    /// Chip select is tied low.
    AlwaysSelected,
    /// Shift registers gather 16 bits for the chip's parallel bus.
    Words,
}

pub(super) struct SerialChip<C> {
    chip: C,
    area: Area,
    quarters: u8,
    framing: Framing,
    inputs: Inputs,
    receiver: Serial,
    reset: ResetPin,
    high_byte: Option<u8>,
    /// Whether the clock was high when the host began the transfer.
    clock_idled_high: bool,
}

impl<C: Chip> SerialChip<C> {
    pub fn new(chip: C, area: Area, quarters: u8, framing: Framing) -> Self {
        let inputs = chip.inputs();
        let half = 500_000_u64.div_ceil(inputs.spi_khz);
        // Only the clock rate is known; the other times are taken as a part of its period.
        let edge = half / 2;
        let minimums = Minimums {
            cycle: 2 * half,
            high: edge,
            low: edge,
            address_setup: edge,
            data_setup: edge,
            hold: edge,
        };
        let mut receiver = Serial::new(false, minimums, edge);
        if framing == Framing::AlwaysSelected {
            receiver = receiver.always_selected();
        }
        let reset = ResetPin::default();
        Self {
            chip,
            area,
            quarters,
            framing,
            inputs,
            receiver,
            reset,
            high_byte: None,
            clock_idled_high: true,
        }
    }

    fn take_from_wire(&mut self, is_data: bool, byte: u8, now: u64, observer: &mut Observer) {
        if self.framing == Framing::AlwaysSelected
            && !observer.require(self.clock_idled_high, Breach::ClockPolarity)
        {
            return;
        }
        if self.framing == Framing::Words {
            let Some(high) = self.high_byte.take() else {
                self.high_byte = Some(byte);
                return;
            };
            // Commands and parameters use only the low lines of the bus.
            if is_data && self.chip.expects_pixels() {
                self.take(true, high, now, observer);
            }
        }
        self.take(is_data, byte, now, observer);
    }
}

impl<C: Chip> Module for SerialChip<C> {
    fn pulled_high(&self) -> u32 {
        Pin::Reset.bit() | Pin::ChipSelect.bit()
    }

    fn sense(&mut self, pins: &Pins, observer: &mut Observer) {
        if self.reset.released(pins, self.inputs.reset_pulse, observer) {
            observer.blanks += u64::from(self.chip.is_lit());
            self.chip.reset(pins.now);
            self.receiver.clear();
        }
        if pins.just_moved(Pin::ChipSelect) {
            self.clock_idled_high = pins.is_high(Pin::Clock);
            observer.require(self.high_byte.take().is_none(), Breach::PartialWord);
        }
        if let Some(Word { is_data, byte }) = self.receiver.sense(pins, observer)
            && pins.is_high(Pin::Reset)
        {
            self.take_from_wire(is_data, byte, pins.now, observer);
        }
    }

    fn stray_strobe(&mut self, pins: &Pins, observer: &mut Observer) {
        if (self.framing == Framing::AlwaysSelected || !pins.is_high(Pin::ChipSelect))
            && let Some(Word { is_data, byte }) =
                self.receiver.shift(pins.is_high(Pin::SerialData).into(), pins)
        {
            self.take_from_wire(is_data, byte, pins.now, observer);
        }
    }

    fn take(&mut self, is_data: bool, byte: u8, now: u64, observer: &mut Observer) {
        if self.reset.is_held() {
            return;
        }
        let was_lit = self.chip.is_lit();
        self.chip.take(is_data, byte, now, observer);
        observer.blanks += u64::from(was_lit && !self.chip.is_lit());
    }

    fn take_burst(&mut self, bytes: &[u8], duration: u64, pins: &Pins, observer: &mut Observer) -> bool {
        let Some(bytes) = self.receiver.shift_bytes(bytes, pins.now + duration) else {
            return false;
        };
        let is_data = pins.is_high(Pin::Select);
        let is_heard =
            !self.reset.is_held() && (self.clock_idled_high || self.framing != Framing::AlwaysSelected);
        let mut taken = 0;
        while let Some(&byte) = bytes.get(taken) {
            let whole_words = (bytes.len() - taken) & !1;
            if is_data
                && is_heard
                && whole_words > 0
                && self.high_byte.is_none()
                && self.chip.expects_pixels()
            {
                let pixels = &bytes[taken..taken + whole_words];
                observer.record_data(pixels);
                self.chip.take_pixels(pixels);
                taken += whole_words;
            } else {
                taken += 1;
                let now = pins.now + duration * taken as u64 / bytes.len() as u64;
                self.take_from_wire(is_data, byte, now, observer);
            }
        }
        true
    }

    fn glass(&self, _video: &[u8]) -> Appearance {
        match self.chip.glass() {
            Appearance::Drive(pixels) => Appearance::Drive(self.area.turn(pixels, self.quarters)),
            Appearance::Colors(pixels) => Appearance::Colors(self.area.turn(pixels, self.quarters)),
            cells => cells,
        }
    }

    fn settings(&self) -> String {
        self.chip.settings()
    }

    fn parameters_are_data(&self) -> bool {
        self.inputs.parameters_are_data
    }

    fn has_i2c(&self) -> bool {
        self.inputs.has_i2c
    }

    fn read_i2c(&mut self, observer: &mut Observer) -> Option<u8> {
        let status = self.chip.status();
        observer.require(status.is_some(), Breach::InvalidRead);
        status
    }
}
