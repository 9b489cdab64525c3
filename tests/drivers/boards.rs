//! What boards have beside their glass: lights, and keys behind a chip or on bouncing contacts.

use std::time::Duration;

use fastrand::Rng;
use lcdd::display::Click;
use lcdd::front::input::contacts::{Debouncer, Edge, Encoder, SETTLING};
use lcdd_config::buttons::Steps;
use lcdd_panel::backlight::Light;
use lcdd_rig::wired::*;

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
fn gpio_18_is_never_driven_high_where_a_key_may_join_it_to_ground() {
    for (module, is_driven) in [("PiTFT 2.8", false), ("PiTFT 2.8 original", false), ("PiTFT Plus 2.8", true)]
    {
        let mut wired = Wired::new(&format!("module = '{module}'"), 1);
        for percent in [100, 0, 100] {
            wired.driver().set_backlight(Light { percent, color: [255; 3] }).unwrap();
            if wired.config.panel.hardware.backlight.is_some() {
                assert_eq!(wired.simulator.board().backlight(), percent, "{module}");
            }
        }
        assert_eq!(wired.simulator.board().has_driven_high(18), is_driven, "{module}");
    }
    let original = parse("[display.it]\nmodule = 'PiTFT 2.8 original'").unwrap().displays.remove(0);
    let mut lines: Vec<u32> = original.front.buttons.keys.iter().map(|key| key.line).collect();
    lines.sort_unstable();
    assert_eq!(lines, [18, 22, 23, 27]);
    let warnings = parse("[display.it]\nmodule = 'adafruit pitft 2.8'").unwrap().all_warnings().concat();
    assert!(warnings.contains("PiTFT Plus 2.8") && warnings.contains("PiTFT 2.8 original"), "{warnings}");
}

#[test]
fn each_sn3193_allows_its_leds_the_current_that_its_maker_does() {
    for (module, microamperes) in [("DFRobot RGB LCD 0x6B", 10_000), ("Waveshare LCD1602 I2C", 42_000)] {
        let mut wired = Wired::new(&format!("module = '{module}'"), 1);
        wired.driver().set_backlight(Light { percent: 100, color: [255; 3] }).unwrap();
        assert_eq!(wired.simulator.board().backlight_microamperes(), Some(microamperes), "{module}");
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
                ([0, 1, 0, 1], Some(Click::Clockwise)),
                ([1, 0, 1, 0], Some(Click::Anticlockwise)),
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

#[test]
fn every_click_of_every_kind_of_knob_is_one_turn() {
    const CLOCKWISE: [[bool; 2]; 4] = [[true, true], [false, true], [false, false], [true, false]];
    let mut random = Rng::with_seed(1);
    for (edges, steps) in [(4, Steps::Four), (2, Steps::Two), (1, Steps::One)] {
        let keys = format!("[display.it]\n{OLED}\nknob = [22, 23]\nknob_steps = {edges}");
        assert_eq!(parse(&keys).unwrap().displays[0].front.buttons.knob.unwrap().steps, steps);
        let mut encoder = Encoder::new(CLOCKWISE[0]).with_steps(steps);
        let (mut at, mut made, mut heard) = (0, Vec::new(), Vec::new());
        for _ in 0..300 {
            let (turn, stride) = random.choice([(Click::Clockwise, 1), (Click::Anticlockwise, 3)]).unwrap();
            let clicks = random.usize(1..=10);
            made.extend(vec![turn; clicks]);
            for _ in 0..clicks * edges {
                let next = (at + stride) % 4;
                let line = usize::from(CLOCKWISE[at][0] == CLOCKWISE[next][0]);
                for bounce in 0..2 * random.usize(..3) + 1 {
                    heard.extend(encoder.edge(line, CLOCKWISE[next][line] == (bounce % 2 == 0)));
                }
                at = next;
            }
            heard.extend(encoder.settle());
        }
        assert_eq!(heard, made, "{edges}");
    }
    let refusal = parse(&format!("[display.it]\n{OLED}\nknob = [22, 23]\nknob_steps = 3")).unwrap_err();
    assert!(refusal.to_string().contains("knob_steps: 3 is not one of [4, 2, 1]"), "{refusal}");
}
