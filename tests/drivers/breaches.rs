//! Each breach that a simulated module counts is committed here by hand, and seen.

use std::time::Duration;

use lcdd_rig::wired::*;
use lcdd_sim::Breach;
use lcdd_sim::Breach::*;
use lcdd_sim::{Appearance, Cell, Pin, Simulator};
use lcdd_wire::port::{Clock, Host, Pull, SpiClock};

const LONG: u64 = 200_000_000;

/// A module on loose wires, which every test first handles well.
struct Hand {
    simulator: Simulator,
    lines: Vec<(u32, Pin)>,
}

impl Hand {
    fn new(keys: &str) -> Self {
        let harness = lcdd_harness::harness(&configure(keys).panel).unwrap();
        Self { lines: harness.lines.clone(), simulator: Simulator::new(harness, 1) }
    }

    fn ready(keys: &str) -> Self {
        let hand = Self::new(keys);
        hand.wait(LONG);
        hand
    }

    fn wait(&self, nanoseconds: u64) -> &Self {
        self.simulator.wait(Duration::from_nanos(nanoseconds));
        self
    }

    fn set(&self, pin: Pin, high: bool) -> &Self {
        let line = self.lines.iter().find(|(_, other)| *other == pin).unwrap().0;
        self.simulator.board().drive_line(line, high);
        self
    }

    fn present(&self, is_data: bool, byte: u8) -> &Self {
        self.set(Pin::Select, is_data);
        (0..8).fold(self, |hand, bit| hand.set(Pin::Data(bit), byte >> bit & 1 == 1))
    }

    fn pulse(&self, nanoseconds: u64) -> &Self {
        self.set(Pin::Enable, true).wait(nanoseconds).set(Pin::Enable, false)
    }

    fn write(&self, is_data: bool, byte: u8) -> &Self {
        self.present(is_data, byte).wait(1000).pulse(1000).wait(2000)
    }

    /// A command and its parameters on a 6800 bus, with ample waits.
    fn send(&self, bytes: &[u8]) -> &Self {
        bytes.iter().enumerate().fold(self, |hand, (at, &byte)| hand.write(at > 0, byte).wait(LONG))
    }

    fn spi(&self, bytes: &[u8], hz: u32) -> &Self {
        self.simulator.board().spi_transfer(bytes, 0, SpiClock { idles_high: true, hz });
        self
    }

    /// One command on the bit-banged 9-bit bus.
    fn word(&self, byte: u8) -> &Self {
        self.set(Pin::ChipSelect, false);
        for bit in (0..9).rev() {
            self.set(Pin::Clock, false).set(Pin::SerialData, u16::from(byte) >> bit & 1 == 1);
            self.wait(500).set(Pin::Clock, true).wait(500);
        }
        self.set(Pin::ChipSelect, true).wait(500)
    }

    #[track_caller]
    fn counted(&self, breaches: &[Breach]) -> &Self {
        assert_eq!(self.simulator.board().tally().breaches.into_keys().collect::<Vec<_>>(), breaches);
        self
    }

    fn first_cell(&self) -> Cell {
        let Appearance::Cells(cells) = self.simulator.board().glass() else {
            panic!("not a character module")
        };
        cells[0]
    }
}

/// An HD44780 on eight lines, cleared and on.
fn character() -> Hand {
    let hand = Hand::ready(CHARACTER[2]);
    hand.send(&[0x38]).send(&[0x0C]).send(&[0x01]).counted(&[]);
    hand
}

/// An ST7586S on the 6800 bus, driving its glass.
fn gray() -> Hand {
    let hand = Hand::ready(ST7586[3]);
    hand.send(&[0xC0, 0xA1, 0]).send(&[0x11]).send(&[0xD0, 0x1D]).send(&[0x29]).counted(&[]);
    hand
}

#[test]
fn a_write_while_busy_is_lost() {
    let hand = character();
    hand.write(false, 0x02).wait(1_000_000).write(true, b'A').counted(&[WriteWhileBusy]);
    assert_eq!(hand.first_cell(), Cell::Rom(' '));
    hand.wait(1_000_000).write(true, b'B');
    assert_eq!(hand.first_cell(), Cell::Rom('B'));
}

#[test]
fn a_write_too_early() {
    Hand::new(CHARACTER[2]).wait(30_000_000).write(false, 0x38).counted(&[WriteTooEarly]);
    Hand::new(ST7586[3]).wait(100_000_000).write(false, 0x20).counted(&[WriteTooEarly]);
    Hand::ready(ST7586[3]).write(false, 0x11).counted(&[]).write(false, 0x20).counted(&[WriteTooEarly]);
    Hand::ready(WINTEK[0]).word(0x11).counted(&[]).word(0x03).counted(&[WriteTooEarly]);
    let hand = Hand::ready(SBN1661[0]);
    hand.set(Pin::Reset, false).wait(LONG).set(Pin::Reset, true).write(false, 0xAF).counted(&[WriteTooEarly]);
}

#[test]
fn a_short_pulse_is_lost() {
    let hand = character();
    hand.present(true, b'A').wait(1000).pulse(100).counted(&[ShortPulse]);
    assert_eq!(hand.first_cell(), Cell::Rom(' '));
    Hand::ready(ST7586[0])
        .spi(&[0x20], 3_570_000)
        .counted(&[])
        .spi(&[0x20, 0], 4_000_000)
        .counted(&[ShortPulse, PartialWord]);
}

#[test]
fn a_clock_too_fast() {
    let hand = Hand::ready(SBN1661[0]);
    hand.write(false, 0xAF)
        .pulse(300)
        .wait(1700)
        .pulse(300)
        .counted(&[])
        .wait(1000)
        .pulse(300)
        .counted(&[ClockTooFast]);
    Hand::ready(ST7586[0]).spi(&[0x20], 8_000_000).counted(&[ClockTooFast, PartialWord]);
}

#[test]
fn data_that_moves_with_the_strobe_is_read_as_it_was() {
    let hand = character();
    hand.present(true, b'A').wait(1000).set(Pin::Enable, true).wait(1000);
    hand.set(Pin::Data(1), true).set(Pin::Enable, false).counted(&[DataSetup]);
    assert_eq!(hand.first_cell(), Cell::Rom('A'));
}

#[test]
fn a_register_select_that_moves_with_or_during_the_strobe() {
    character().set(Pin::Select, true).pulse(1000).counted(&[AddressSetup]);
    character().set(Pin::Enable, true).wait(1000).set(Pin::Select, true).counted(&[AddressSetup]);
}

#[test]
fn data_that_is_not_held() {
    character().pulse(1000).set(Pin::Data(7), true).counted(&[Hold]);
}

#[test]
fn a_read_against_driven_lines() {
    character().set(Pin::ReadWrite, true).wait(1000).pulse(1000).counted(&[BusContention]);
    Hand::ready(SBN1661[0]).write(false, 0xAF).counted(&[]).set(Pin::Reset, false).counted(&[BusContention]);
}

#[test]
fn a_word_cut_short() {
    Hand::ready(ST7586[1])
        .spi(&[0; 9], 1_000_000)
        .counted(&[])
        .spi(&[0; 2], 1_000_000)
        .counted(&[PartialWord]);
}

#[test]
fn a_short_reset() {
    for keys in [SBN1661[0], ST7586[0], WINTEK[0]] {
        let hand = Hand::ready(keys);
        hand.set(Pin::Reset, false).wait(10_000).set(Pin::Reset, true).counted(&[]);
        hand.set(Pin::Reset, false).wait(5_000).set(Pin::Reset, true).counted(&[ShortReset]);
    }
}

#[test]
fn an_address_outside_the_ram() {
    character().send(&[0x80 | 0x27]).counted(&[]).send(&[0x80 | 0x28]).counted(&[InvalidAddress]);
    Hand::ready(SBN1661[0]).send(&[0x4F, 1]).counted(&[]).write(true, 1).counted(&[InvalidAddress]);
    gray().send(&[0x2A, 0, 0, 0, 127]).counted(&[]).send(&[0x2A, 0, 0, 0, 128]).counted(&[InvalidAddress]);
}

#[test]
fn a_command_that_is_in_no_sheet() {
    character().send(&[0x00]).counted(&[InvalidCommand]);
    Hand::ready(SBN1661[0]).send(&[0xFF]).counted(&[InvalidCommand]);
    gray().send(&[0x55]).counted(&[InvalidCommand]);
    Hand::ready(WINTEK[0]).word(0x55).counted(&[InvalidCommand]);
}

#[test]
fn programming_the_one_time_memory() {
    gray().send(&[0xE0, 0x00]).counted(&[]).send(&[0xE2]).counted(&[OtpBurn]);
}

#[test]
fn a_voltage_too_high() {
    gray().send(&[0xC0, 0xB9, 0]).counted(&[]).send(&[0xC0, 0xA1, 1]).counted(&[VoltageTooHigh]);
}

#[test]
fn power_in_the_wrong_order() {
    gray().send(&[0x10]).counted(&[PowerOrder]);
    Hand::ready(SBN1661[0]).send(&[0xAF]).send(&[0xA5]).counted(&[PowerOrder]);
    Hand::ready(WINTEK[0]).word(0x29).word(0x10).counted(&[PowerOrder]);
}

#[test]
fn a_driver_with_a_typical_chips_waits_garbles_a_slow_one() {
    let mut wired = Wired::altered(&format!("{FOUR_BIT}\ninstruction_wait_us = 50"), 1, |harness| {
        if let lcdd_sim::Model::Character(module) = &mut harness.model {
            module.oscillator_khz = 140;
        }
    });
    wired.write(0, 0, "AbQ7z");
    wired.show();
    assert!(wired.tally().breaches.contains_key(&WriteWhileBusy) && !wired.is_right());
}

#[test]
fn a_chip_drives_an_input_line_and_the_pull_decides_while_it_does_not() {
    let hand = character();
    let db7 = hand.lines.iter().find(|(_, pin)| *pin == Pin::Data(7)).unwrap().0;
    // Clearing takes 1.52 ms.
    hand.write(false, 0x01);
    let data_lines: Vec<u32> =
        hand.lines.iter().filter(|(_, pin)| matches!(pin, Pin::Data(_))).map(|&(line, _)| line).collect();
    hand.simulator.float_lines(None, &data_lines).unwrap();
    let mut busy = hand.simulator.input_line(None, db7, Pull::Down).unwrap();
    assert!(hand.simulator.input_line(None, db7, Pull::Down).is_err(), "a line has one holder");
    assert_eq!(busy.is_high(), Ok(false));
    hand.set(Pin::ReadWrite, true).wait(1000).set(Pin::Enable, true).wait(1000);
    assert_eq!(busy.is_high(), Ok(true));
    drop(busy);
    let mut busy = hand.simulator.input_line(None, db7, Pull::Up).unwrap();
    hand.wait(2_000_000);
    assert_eq!(busy.is_high(), Ok(false));
    hand.set(Pin::Enable, false).counted(&[]);
    assert_eq!(busy.is_high(), Ok(true));
}
