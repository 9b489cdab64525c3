//! What boards have beside their glass: lights, and keys behind a chip or on bouncing contacts.

use std::time::Duration;

use fastrand::Rng;
use lcdd::front::input::contacts::{Debouncer, Edge, Encoder, SETTLING, Turn};
use lcdd::panel::backlight::Light;

use crate::wired::*;

fn light_of(module: &str, light: Light) -> [u8; 3] {
    let mut wired = Wired::new(&format!("module = '{module}'"), 1);
    wired.driver().set_backlight(light).unwrap();
    wired.try_heal().unwrap();
    wired.assert_no_breach();
    wired.simulator.board().backlight_color()
}

#[test]
fn each_backlight_takes_its_colour_and_its_level() {
    let orange = Light { percent: 50, color: [200, 120, 0] };
    for module in [
        "Grove RGB LCD",
        "Grove RGB LCD v5",
        "Waveshare LCD1602 RGB",
        "DFRobot RGB LCD",
        "DFRobot RGB LCD 0x30",
        "DFRobot RGB LCD 0x6B",
        "GFX HAT",
    ] {
        assert_eq!(light_of(module, orange), [100, 60, 0], "{module}");
        assert_eq!(light_of(module, Light::OFF), [0; 3], "{module}");
    }
    assert_eq!(light_of("Adafruit RGB LCD Plate", orange), [255, 255, 0]);
    assert_eq!(light_of("Waveshare LCD1602 I2C", Light { percent: 20, color: [255; 3] }), [51; 3]);
    for module in ["Pirate Audio", "Whisplay", "LCD1602"] {
        assert_eq!([light_of(module, orange), light_of(module, Light::OFF)], [[255; 3], [0; 3]], "{module}");
    }
}

#[test]
fn keys_behind_a_chip_are_read_without_disturbing_the_picture() {
    for module in ["Adafruit RGB LCD Plate", "GFX HAT"] {
        let mut wired = Wired::new(&format!("module = '{module}'"), 1);
        let hardware = wired.config.panel.hardware.clone();
        let keypad = hardware.keypad.unwrap();
        let mut reader = keypad.open(&hardware.link, &wired.simulator).unwrap();
        let mut random = Rng::with_seed(1);
        for key in 0..keypad.keys().len() as u8 {
            wired.simulator.board().press_key(key);
            assert_eq!(reader.read(wired.driver().controller.bus()).unwrap(), 1 << key, "{module}");
            wired.scribble(&mut random);
            wired.show();
            wired.simulator.board().release_key(key);
            // The CAP1166 lists a touch until it has been read once more.
            reader.read(wired.driver().controller.bus()).unwrap();
            assert_eq!(reader.read(wired.driver().controller.bus()).unwrap(), 0, "{module}");
            assert!(wired.is_right(), "{module}");
        }
        wired.assert_no_breach();
    }
}

#[test]
fn a_bouncing_button_gives_each_press_once_however_late_its_edges_are_read() {
    let mut random = Rng::with_seed(1);
    let mut contact = Debouncer::new(true);
    let mut at = Duration::ZERO;
    let mut heard = Vec::new();
    let levels = [false, true].repeat(500);
    for &level in &levels {
        for bounce in 0..2 * random.usize(..5) + 1 {
            at += Duration::from_micros(random.u64(1..3000));
            heard.extend(contact.edge(Edge { is_high: level == (bounce % 2 == 0), at }));
        }
        at += SETTLING;
        if random.bool() {
            heard.extend(contact.settle(level));
        }
    }
    heard.extend(contact.settle(true));
    assert_eq!(heard, levels);
}

#[test]
fn a_spike_is_no_press() {
    let mut contact = Debouncer::new(true);
    assert_eq!(contact.edge(Edge { is_high: false, at: Duration::from_millis(100) }), None);
    assert_eq!(contact.edge(Edge { is_high: true, at: Duration::from_millis(101) }), None);
    assert_eq!(contact.settle(true), None);
}

#[test]
fn a_key_does_not_stick_when_its_last_edge_is_lost() {
    let mut contact = Debouncer::new(false);
    assert_eq!(contact.edge(Edge { is_high: true, at: Duration::from_millis(100) }), None);
    assert_eq!(contact.edge(Edge { is_high: false, at: Duration::from_millis(101) }), None);
    assert_eq!(contact.settle(true), Some(true));
}

#[test]
fn a_bouncing_knob_gives_one_turn_a_detent_and_none_for_a_wiggle() {
    let mut random = Rng::with_seed(1);
    let mut encoder = Encoder::new([true; 2]);
    for _ in 0..1000 {
        let (lines, expected) = random
            .choice([
                ([0, 1, 0, 1], Some(Turn::Clockwise)),
                ([1, 0, 1, 0], Some(Turn::Anticlockwise)),
                ([0, 1, 1, 0], None),
            ])
            .unwrap();
        let mut turns = Vec::new();
        for (line, level) in lines.into_iter().zip([false, false, true, true]) {
            for bounce in 0..2 * random.usize(..3) + 1 {
                turns.extend(encoder.edge(line, level == (bounce % 2 == 0)));
            }
        }
        assert_eq!(turns, Vec::from_iter(expected));
    }
}
