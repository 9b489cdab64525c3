//! Faults do harm, and the documented sequences, sent by hand, mend it without a blank.

use fastrand::Rng;
use lcdd_sim::{Appearance, Fault, Model, Simulator};
use lcdd_wire::port::Clock;

use crate::character::module;
use crate::hand::Hand;
use crate::link::*;
use crate::picture::{cells, colors, grays};

const CASES: u32 = 300;

fn mends(hand: &Hand, expected: &Appearance, refresh: impl Fn(&Hand)) {
    refresh(hand);
    refresh(hand);
    assert!(hand.glass() == *expected);
    assert_eq!(hand.has(&[]).blanks(), 0);
    let settings = hand.simulator.board().settings();
    let is_right = || hand.glass() == *expected && hand.simulator.board().settings() == settings;
    let (mut random, mut harmed) = (Rng::with_seed(1), 0);
    for case in 0..CASES {
        let soon = random.u32(..400);
        let glitches = [Fault::DoubledStrobe(soon), Fault::LostStrobe(soon), Fault::FlippedBit(soon)];
        let fault =
            random.choice([&glitches[..], &[Fault::RandomCommand, Fault::PowerLoss]].concat()).unwrap();
        hand.simulator.board().inject(fault);
        if glitches.contains(&fault) {
            refresh(hand);
            hand.simulator.board().withdraw_glitch();
        }
        harmed += u32::from(!is_right());
        refresh(hand.wait_ms(200));
        assert!(is_right(), "case {case}, {fault:?}:\n{}\n{settings}", hand.simulator.board().settings());
    }
    assert!(harmed > CASES / 4, "only {harmed} cases did harm");
}

/// Sends a picture of 1 bit by pages.
fn send_pages(hand: &Hand, rgb: &[u8], width: usize, first_column: u8) {
    for (rows, page) in rgb.chunks(3 * 8 * width).zip(0xB0..) {
        let column = |x: usize| (0..8).fold(0, |byte, y| byte | (rows[3 * (y * width + x)] & 1) << y);
        hand.commands(&[page, 0x10 | first_column >> 4, first_column & 15]);
        hand.data(&(0..width).map(column).collect::<Vec<_>>());
    }
}

/// These include the glasses that no witness covers.
#[test]
fn the_page_chips_can_be_mended() {
    let oled = |own: &[u8]| [own, &[0xA1, 0xC8, 0x81, 0x7F, 0xD5, 0x80, 0xD9, 0x22, 0xDB, 0x20]].concat();
    let ssd1306 = [0x2E, 0x20, 0x02, 0x8D, 0x14, 0xAD, 0x30, 0x40, 0xA8, 0x27, 0xDA, 0x12, 0xD3, 0x00];
    let rows = [
        ("SSD1306", [72, 40], 28, oled(&ssd1306)),
        ("SH1107", [64, 128], 0, oled(&[0x20, 0xDC, 0x00, 0xA8, 0x7F, 0xD3, 0x60])),
        ("ST7565", [128, 64], 0, vec![0x40, 0xA2, 0xA1, 0xC0, 0xF8, 0x00, 0x27, 0x81, 0x18, 0x2F]),
        ("LM6059", [128, 64], 1, vec![0x60, 0xA3, 0xA0, 0xC8, 0x27, 0x81, 0x18, 0x2F]),
    ];
    for (name, size, first_column, setup) in rows {
        let picture = grays(size, 1);
        mends(&Hand::ready(name, size), &picture.glass, |hand| {
            hand.commands(&[0xE3; 7]).commands(&setup).commands(&[0xA4, 0xA6, 0xAF]);
            send_pages(hand, &picture.rgb, size[0], first_column);
        });
    }
}

#[test]
fn the_ssd1327_can_be_mended() {
    let picture = grays([128, 128], 4);
    let packed: Vec<u8> = picture.rgb.chunks(6).map(|pair| pair[0] & 0xF0 | pair[3] & 0x0F).collect();
    mends(&Hand::ready("SSD1327", [128, 128]), &picture.glass, |hand| {
        hand.commands(&[0xBB; 15])
            .commands(&[0xFD, 0x12, 0x2E, 0xA0, 0x51, 0xA1, 0, 0xA2, 0, 0xA8, 0x7F, 0xAB, 1]);
        hand.commands(&[
            0x81, 0x80, 0xB1, 0xF1, 0xB3, 0, 0xB9, 0xBC, 8, 0xBE, 7, 0xB6, 15, 0xD5, 0x62, 0xA4, 0xAF,
        ]);
        hand.commands(&[0x15, 0, 63, 0x75, 0, 127]).data(&packed);
    });
}

fn refresh_tft(hand: &Hand, madctl: u8, window: [[u8; 4]; 2], rgb: &[u8]) {
    hand.commands(&[0x11])
        .wait_ms(120)
        .send(0x3A, &[0x66])
        .send(0x36, &[madctl])
        .commands(&[0x21, 0x13, 0x38]);
    hand.send(0x2A, &window[0]).send(0x2B, &window[1]).send(0x2C, rgb).commands(&[0x29]);
}

#[test]
fn a_colour_chip_can_be_mended() {
    let picture = colors([160, 80], [6; 3]);
    mends(&Hand::ready("Enviro+", [160, 80]), &picture.glass, |hand| {
        refresh_tft(hand, 0xA8, [[0, 1, 0, 160], [0, 26, 0, 105]], &picture.rgb);
        hand.send(0xC5, &[0x0E]);
    });
}

#[test]
fn without_chip_select_only_the_reset_pin_mends_a_stray_edge() {
    let picture = colors([240, 240], [6; 3]);
    let mut hand = Hand::warm(on_spi(product("ST7789", [240, 240]).without_chip_select()));
    hand.clock.idles_high = true;
    let shows = || {
        refresh_tft(&hand, 0, [[0, 0, 0, 239]; 2], &picture.rgb);
        hand.glass() == picture.glass
    };
    // The clock's first rise to its idle level is itself a stray edge.
    hand.reset();
    assert!(!shows());
    hand.reset();
    assert!(shows());
    hand.simulator.board().inject(Fault::StrayStrobe);
    hand.send(0x2C, &[0; 30]);
    assert!(!shows() && !shows());
    hand.reset();
    assert!(shows());
}

#[test]
fn a_transfer_taken_at_once_ends_as_one_taken_edge_by_edge() {
    let noise = colors([40, 40], [8; 3]).rgb;
    for stray_edges in 0..8 {
        let [at_once, by_edges] = [None, Some(Fault::FlippedBit(u32::MAX))].map(|pending| {
            let mut hand = Hand::warm(on_spi(product("ST7735", [128, 160]).without_chip_select()));
            hand.clock.idles_high = true;
            hand.commands(&[0]).reset().commands(&[0x11]).wait_ms(120).commands(&[0x29, 0x2C]).data(&[0]);
            (0..stray_edges).for_each(|_| hand.simulator.board().inject(Fault::StrayStrobe));
            pending.into_iter().for_each(|glitch| hand.simulator.board().inject(glitch));
            noise.chunks(1001).for_each(|chunk| _ = hand.data(chunk));
            (hand.glass(), hand.simulator.board().tally().wire_ns)
        });
        assert!(at_once == by_edges, "after {stray_edges} stray edges");
    }
}

#[test]
fn blanks_are_counted() {
    let oled = Hand::ready("SSD1306", [128, 64]);
    for (blanking, count) in [&[0xAE][..], &[0xA5], &[0x8D, 0x10]].into_iter().zip(1..) {
        assert_eq!(oled.commands(&[0x8D, 0x14, 0xA4, 0xAF]).commands(blanking).blanks(), count);
    }
    let tft = Hand::ready("ST7789", [240, 240]);
    let light = || tft.wait_ms(120).commands(&[0x11]).wait_ms(120).commands(&[0x29]);
    for (blanking, count) in [0x28, 0x10, 0x01].into_iter().zip(1..) {
        assert_eq!(light().commands(&[blanking]).blanks(), count);
    }
    assert_eq!(light().reset().blanks(), 4);
}

#[test]
fn five_zeros_realign_a_ws0010_and_the_hd44780s_sequence_does_not() {
    let nibbles = |module: &Simulator, select: bool, nibbles: &[u8]| {
        for nibble in nibbles {
            let data = (0..4).map(|bit| (FIRST_DATA + 4 + bit, nibble >> bit & 1 == 1));
            for (line, level) in data.chain([(SELECT, select), (ENABLE, true), (ENABLE, false)]) {
                module.wait(std::time::Duration::from_millis(10));
                module.board().drive_line(line, level);
            }
        }
    };
    for (start, realigns) in [(&[0, 0, 0, 0, 0, 2][..], true), (&[3, 3, 3, 2], false)] {
        for pending in 0..16 {
            let oled = Hand::warm(on_gpio(Model::Ws0010(module([2, 1])), 4));
            nibbles(&oled.simulator, false, &[2, pending]);
            nibbles(&oled.simulator, false, &[start, &[2, 9, 1, 7, 0, 6, 0, 1, 0, 12]].concat());
            nibbles(&oled.simulator, true, &[9, 6, 13, 2]);
            assert_eq!(oled.glass() == cells(&["é°".to_owned()]), realigns, "{start:?} after {pending}");
        }
    }
}
