//! The input stages of the chips: they turn edges into bytes, and check the timing.

use std::borrow::Cow;

use crate::observer::{Breach, Observer, Strobe, Word};
use crate::pins::{DATA_PINS, Pin, Pins};

/// A datasheet's minimum times, in nanoseconds.
#[derive(Clone, Copy)]
pub(super) struct Minimums {
    pub cycle: u64,
    pub high: u64,
    pub low: u64,
    pub address_setup: u64,
    pub data_setup: u64,
    pub hold: u64,
}

/// Takes the data lines at the end of each strobe.
pub(super) struct Parallel {
    strobe: Pin,
    /// E is active high and R/W marks a read; /WR is active low and /RD marks one.
    active_high: bool,
    minimums: Minimums,
    started: u64,
    ended: u64,
    spoiled: bool,
}

impl Parallel {
    pub fn motorola(strobe: Pin, minimums: Minimums) -> Self {
        Self { strobe, active_high: true, minimums, started: 0, ended: 0, spoiled: false }
    }

    pub fn intel(minimums: Minimums) -> Self {
        Self { active_high: false, ..Self::motorola(Pin::ReadWrite, minimums) }
    }

    /// Calls `take` with the select level and the data lines for each write that the chip accepts.
    pub fn sense(
        &mut self,
        pins: &Pins,
        observer: &mut Observer,
        mut take: impl FnMut(bool, u8, &mut Observer),
    ) {
        let Minimums { cycle, high, low, address_setup, data_setup, hold } = self.minimums;
        let (active_for, idle_for) = if self.active_high { (high, low) } else { (low, high) };
        let active = pins.is_high(self.strobe) == self.active_high;
        let reading =
            if self.active_high { pins.is_high(Pin::ReadWrite) } else { !pins.is_high(Pin::Enable) };
        let read_began =
            pins.just_moved(self.strobe) && active || !self.active_high && pins.just_moved(Pin::Enable);
        if reading && read_began && pins.driven & DATA_PINS != 0 {
            observer.count(Breach::BusContention);
        }
        if !pins.just_moved(self.strobe) {
            if active && pins.just_moved(Pin::Select) {
                observer.count(Breach::AddressSetup);
            } else if !active && pins.moved & (DATA_PINS | Pin::Select.bit()) != 0 {
                observer.require(pins.now - self.ended >= hold, Breach::Hold);
            }
        } else if active {
            observer.require(pins.steady_for(Pin::Select) >= address_setup, Breach::AddressSetup);
            self.spoiled = !observer.require(pins.now - self.started >= cycle, Breach::ClockTooFast)
                || !observer.require(pins.now - self.ended >= idle_for, Breach::ShortPulse);
            self.started = pins.now;
        } else {
            self.ended = pins.now;
            let long_enough = observer.require(pins.now - self.started >= active_for, Breach::ShortPulse);
            if reading || self.spoiled || !long_enough {
                return;
            }
            let unsettled = (0..8)
                .filter(|&bit| pins.steady_for(Pin::Data(bit)) < data_setup)
                .fold(0, |all, bit| all | 1 << bit);
            observer.require(unsettled == 0, Breach::DataSetup);
            let Strobe { times, levels: seen } =
                observer.disturb((pins.levels as u16 & 0x1FF) ^ unsettled, 9);
            for _ in 0..times {
                take(seen & 0x100 != 0, seen as u8, observer);
            }
        }
    }
}

/// Shifts in a bit at each rising clock edge while the chip is selected.
pub(super) struct Serial {
    nine_bit: bool,
    has_chip_select: bool,
    minimums: Minimums,
    select_hold: u64,
    rose: u64,
    fell: u64,
    word: u16,
    bits: u8,
    /// Rising edges since the last that broke the timing.
    clean_edges: u8,
}

impl Serial {
    pub fn new(nine_bit: bool, minimums: Minimums, select_hold: u64) -> Self {
        Self {
            nine_bit,
            has_chip_select: true,
            minimums,
            select_hold,
            rose: 0,
            // A clock that has been low since power-up has had its last pulse long ago.
            fell: minimums.high,
            word: 0,
            bits: 0,
            clean_edges: 0,
        }
    }

    pub fn always_selected(self) -> Self {
        Self { has_chip_select: false, ..self }
    }

    /// Returns a word once it is complete.
    pub fn sense(&mut self, pins: &Pins, observer: &mut Observer) -> Option<Word> {
        let Minimums { cycle, high, low, address_setup, data_setup, hold } = self.minimums;
        let since_rise = pins.now - self.rose;
        if pins.just_moved(Pin::Clock) && !pins.is_high(Pin::Clock) {
            self.fell = pins.now;
        }
        if self.has_chip_select && pins.is_high(Pin::ChipSelect) {
            if pins.just_moved(Pin::ChipSelect) {
                observer.require(since_rise >= self.select_hold, Breach::Hold);
                observer.require(self.bits == 0, Breach::PartialWord);
                self.bits = 0;
            }
            return None;
        }
        if !pins.just_moved(Pin::Clock) {
            if pins.moved & (Pin::SerialData.bit() | Pin::Select.bit()) != 0 {
                observer.require(since_rise >= hold, Breach::Hold);
            }
            return None;
        }
        if !pins.is_high(Pin::Clock) {
            return None;
        }
        let was_high_for = self.fell.saturating_sub(self.rose);
        self.rose = pins.now;
        if self.has_chip_select {
            observer.require(pins.steady_for(Pin::ChipSelect) >= address_setup, Breach::AddressSetup);
        }
        if !observer.require(since_rise >= cycle, Breach::ClockTooFast)
            || !observer.require(was_high_for >= high && pins.now - self.fell >= low, Breach::ShortPulse)
        {
            self.clean_edges = 0;
            return None;
        }
        let settled = observer.require(pins.steady_for(Pin::SerialData) >= data_setup, Breach::DataSetup);
        self.clean_edges = if settled { self.clean_edges.saturating_add(1) } else { 0 };
        let Strobe { times, levels: bit } =
            observer.disturb(u16::from(pins.is_high(Pin::SerialData) == settled), 1);
        (0..times).fold(None, |word, _| self.shift(bit, pins).or(word))
    }

    /// The 8-bit words that `bytes` complete, unless the last byte's timing was at fault.
    /// Their last edge is at `end`.
    pub fn shift_bytes<'a>(&mut self, bytes: &'a [u8], end: u64) -> Option<Cow<'a, [u8]>> {
        if self.clean_edges < 8 {
            return None;
        }
        self.rose = end;
        if self.bits == 0 {
            return Some(bytes.into());
        }
        let shifted = bytes.iter().map(|&byte| {
            self.word = self.word << 8 | u16::from(byte);
            (self.word >> self.bits) as u8
        });
        Some(shifted.collect())
    }

    /// Forgets the bits of an unfinished word.
    pub fn clear(&mut self) {
        self.bits = 0;
    }

    pub fn shift(&mut self, bit: u16, pins: &Pins) -> Option<Word> {
        self.word = self.word << 1 | bit;
        self.bits += 1;
        if self.bits < 8 + u8::from(self.nine_bit) {
            return None;
        }
        self.bits = 0;
        let is_data = if self.nine_bit { self.word & 0x100 != 0 } else { pins.is_high(Pin::Select) };
        Some(Word { is_data, byte: self.word as u8 })
    }
}

/// Watches an active-low reset pin.
#[derive(Default)]
pub(super) struct ResetPin {
    fell: u64,
    is_low: bool,
}

impl ResetPin {
    pub fn is_held(&self) -> bool {
        self.is_low
    }

    /// True at the end of a pulse of at least `minimum` nanoseconds.
    pub fn released(&mut self, pins: &Pins, minimum: u64, observer: &mut Observer) -> bool {
        if !pins.just_moved(Pin::Reset) {
            return false;
        }
        self.is_low = !pins.is_high(Pin::Reset);
        if self.is_low {
            self.fell = pins.now;
            return false;
        }
        observer.require(pins.now - self.fell >= minimum, Breach::ShortReset)
    }
}
