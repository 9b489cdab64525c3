//! The expanders' register pointers, and the LED drivers that no witness covers.

use lcdd_sim::Breach::*;
use lcdd_sim::{Companion, Expander, Fault, Harness, Model};

use crate::character::{module, on_backpack};
use crate::hand::Hand;
use crate::link::on_i2c;

fn expander(expander: Expander) -> Hand {
    Hand::warm(on_backpack(Model::Character(module([16, 2])), expander))
}

fn read(hand: &Hand, registers: [u8; 2]) -> [u8; 2] {
    registers.map(|register| hand.chip(0x27).read_register(register).unwrap())
}

#[test]
fn a_stream_to_an_mcp23008_runs_into_iodir_unless_seqop_is_set() {
    let (stream, iodir_and_latch) = ([0x09, 0x01, 0x02, 0x80], [0x00, 0x0A]);
    assert_eq!(read(expander(Expander::Mcp23008).i2c(0x27, &stream), iodir_and_latch), [0x80, 0x02]);
    let steady = expander(Expander::Mcp23008);
    assert_eq!(read(steady.i2c(0x27, &[0x05, 0x20]).i2c(0x27, &stream), iodir_and_latch), [0xFF, 0x80]);
}

#[test]
fn a_stream_to_an_mcp23017_alternates_unless_its_banks_are_apart() {
    let chip = expander(Expander::Mcp23017B);
    assert_eq!(read(chip.i2c(0x27, &[0x0A, 0x20]).i2c(0x27, &[0x13, 1, 2, 3]), [0x14, 0x15]), [2, 3]);
    assert_eq!(read(chip.i2c(0x27, &[0x0A, 0xA0]).i2c(0x27, &[0x19, 4, 5]), [0x0A, 0x1A]), [2, 5]);
    assert_eq!(read(chip.i2c(0x27, &[0x05, 0x00]), [0x14, 0x15]), [2, 5]);
}

#[test]
fn each_backlight_takes_its_makers_sequence_and_forgets_it_with_the_power() {
    let pca9633: &[[u8; 2]] = &[[0, 0], [8, 0xFF], [1, 0x20], [4, 10], [3, 20], [2, 51]];
    let lights: [(u16, &[[u8; 2]]); 5] = [
        (0x62, pca9633),
        (0x60, pca9633),
        (0x30, &[[0, 7], [4, 0x15], [6, 10], [7, 20], [8, 51]]),
        (0x6B, &[[0, 0x20], [2, 0], [3, 0], [6, 10], [5, 20], [4, 51], [7, 0]]),
        (0x2D, &[[1, 10], [2, 20], [3, 51]]),
    ];
    for (address, writes) in lights {
        let companions = vec![Companion::at(address).unwrap()];
        let hand = Hand::warm(Harness { companions, ..on_i2c(Model::Aip31068(module([16, 2])), 0x3E) });
        let color = || hand.simulator.board().backlight_color();
        for write in writes {
            assert_ne!(color(), [10, 20, 51], "{address:#x} is lit before {write:?}");
            hand.i2c(address, write).has(&[]);
        }
        assert_eq!(color(), [10, 20, 51], "{address:#x}");
        assert_eq!(hand.simulator.board().backlight(), 20);
        assert!(hand.chip(address + 1).write(&[0]).is_err());
        hand.i2c(address, &[0x1F, 0]).has(&[InvalidAddress]);
        hand.simulator.board().inject(Fault::PowerLoss);
        assert_eq!(color(), [0; 3]);
    }
}
