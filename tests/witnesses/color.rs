//! luma and Adafruit's library on the colour chips.

use lcdd_sim::Breach::*;
use lcdd_sim::Product;
use serde_json::{Value, json};

use crate::link::*;
use crate::picture::colors;

fn luma_options(device: &str, product: Product, with: Value) -> Value {
    json!({ "device": device, "size": product.size(), "bus": "spi", "hz": 16_000_000, "with": with })
}

#[track_caller]
fn luma(device: &str, product: Product, with: Value) -> Testimony {
    let picture = colors(product.size(), [6; 3]);
    let testimony =
        witness(&on_spi(product), "luma_pixels", &luma_options(device, product, with), &picture.rgb);
    testimony.shows(&picture.glass);
    testimony
}

#[track_caller]
fn adafruit(device: &str, product: Product, with: Value) -> Testimony {
    let picture = colors(product.size(), [5, 6, 5]);
    let options = json!({ "device": device, "size": product.size(), "with": with });
    let testimony = witness(&on_spi(product), "adafruit_pixels", &options, &picture.rgb);
    testimony.shows(&picture.glass);
    testimony
}

// No witness waits the 120 ms after the reset pin, and luma has no waits at all on the ST chips.

#[test]
fn luma_draws_on_the_st7789() {
    let turned = [[240, 240], [240, 320]].map(|size| product("ST7789", size).turned(1));
    for glass in turned.into_iter().chain([product("Waveshare 1.3 LCD HAT", [240, 240])]) {
        luma("lcd.st7789", glass, json!({})).breaches(&[], &[WriteTooEarly]);
    }
}

#[test]
fn luma_draws_on_every_st7735() {
    let turned = |name, size| product(name, size).turned(1);
    let glasses = [
        (turned("ST7735", [128, 160]), json!({})),
        (turned("ST7735 red tab", [128, 160]), json!({ "bgr": true })),
        (turned("ST7735 green tab", [128, 160]), json!({ "bgr": true, "h_offset": 1, "v_offset": 2 })),
        (turned("ST7735", [128, 128]), json!({ "bgr": true, "h_offset": 1, "v_offset": 2 })),
        (product("Waveshare 1.44 LCD HAT", [128, 128]), json!({ "bgr": true, "h_offset": 1, "v_offset": 2 })),
        (turned("ST7735", [80, 160]), json!({ "v_offset": 24 })),
        (
            turned("ST7735 IPS", [80, 160]),
            json!({ "bgr": true, "inverse": true, "h_offset": 1, "v_offset": 26 }),
        ),
    ];
    for (glass, with) in glasses {
        luma("lcd.st7735", glass, with).breaches(&[], &[WriteTooEarly]);
    }
}

#[test]
fn a_wrong_offset_order_or_inversion_gives_a_wrong_picture() {
    let glass = product("ST7735", [128, 160]).turned(1);
    let picture = colors(glass.size(), [6; 3]);
    for with in [json!({ "bgr": true }), json!({ "inverse": true }), json!({ "h_offset": 1 })] {
        let testimony =
            witness(&on_spi(glass), "luma_pixels", &luma_options("lcd.st7735", glass, with), &picture.rgb);
        assert!(testimony.glass() != picture.glass);
    }
}

#[test]
fn luma_draws_on_the_ili9341() {
    let part = |size, offset| Product::unlisted("ILI9341", size, offset).unwrap().turned(1);
    for glass in [product("PiTFT 2.8", [320, 240]), part([240, 240], [0, 0]), part([180, 320], [60, 0])] {
        // EF is in no datasheet.
        luma("lcd.ili9341", glass, json!({})).breaches(&[(InvalidCommand, 1)], &[WriteTooEarly]);
    }
}

#[test]
fn luma_draws_on_the_ili9488() {
    luma("lcd.ili9488", product("ILI9488", [320, 480]).turned(1), json!({})).breaches(&[], &[WriteTooEarly]);
}

/// luma pads an ILI9486's parameters to 16 bits but not its commands, which suits neither the
/// plain chip nor the shift registers as they are documented. So each gets its half put right.
#[test]
fn luma_draws_on_the_ili9486_once_its_padding_is_consistent() {
    let plain = product("ILI9486", [320, 480]).turned(2);
    let shifted = product("Waveshare 3.5 B", [480, 320]).turned(1);
    let picture = colors([320, 480], [6; 3]);
    let run = |glass, invert: bool, alter: &mut dyn FnMut(&str) -> String| {
        let options = luma_options("lcd.ili9486", glass, json!({ "invert": invert }));
        witness_through(&on_spi(glass), "luma_pixels", &options, &picture.rgb, alter)
    };
    assert!(run(plain, false, &mut str::to_owned).glass() != picture.glass);
    assert!(run(shifted, true, &mut str::to_owned).glass() != picture.glass);

    let mut bytes = Bytes::default();
    let mut unpad = |line: &str| match bytes.sort(line) {
        Some((Sent::Parameters, start, hex)) => {
            let low_bytes: String = (2..hex.len()).step_by(4).map(|at| &hex[at..at + 2]).collect();
            format!("{start} {low_bytes}")
        }
        _ => line.to_owned(),
    };
    run(plain, false, &mut unpad).shows(&picture.glass).breaches(&[], &[WriteTooEarly]);

    let mut bytes = Bytes::default();
    let mut pad = |line: &str| match bytes.sort(line) {
        Some((Sent::Command, start, hex)) => format!("{start} 00{hex}"),
        _ => line.to_owned(),
    };
    run(shifted, true, &mut pad).shows(&picture.glass);
}

enum Sent {
    Command,
    Parameters,
    Pixels,
}

/// Follows the calls of a driver that sends each command by itself.
#[derive(Default)]
struct Bytes {
    is_data: bool,
    follows_2c: bool,
}

impl Bytes {
    /// For a transfer: what it holds, the start of its line, and its bytes.
    fn sort<'a>(&mut self, line: &'a str) -> Option<(Sent, &'a str, &'a str)> {
        let (start, last) = line.rsplit_once(' ')?;
        if start == format!("line {SELECT}") {
            self.is_data = last == "1";
        }
        if !start.starts_with("spi") {
            return None;
        }
        let sent = match (self.is_data, self.follows_2c) {
            (true, true) => Sent::Pixels,
            (true, false) => Sent::Parameters,
            (false, _) => {
                self.follows_2c = last == "2c";
                Sent::Command
            }
        };
        Some((sent, start, last))
    }
}

#[test]
fn adafruit_draws_16_bits_on_every_st7789() {
    // It runs at MADCTL C0.
    let offsets = [([240, 320], [0, 0]), ([240, 240], [0, 80]), ([135, 240], [53, 40])];
    let centred = [([240, 280], [0, 20]), ([172, 320], [34, 0]), ([170, 320], [35, 0])];
    for (size, [x, y]) in offsets.into_iter().chain(centred) {
        adafruit("st7789.ST7789", product("ST7789", size).turned(2), json!({ "x_offset": x, "y_offset": y }))
            .breaches(&[], &[WriteTooEarly]);
    }
}

#[test]
fn adafruit_draws_on_the_ili9341_and_the_gc9a01() {
    adafruit("ili9341.ILI9341", product("ILI9341", [240, 320]), json!({}))
        .breaches(&[(InvalidCommand, 1)], &[WriteTooEarly]);
    adafruit("gc9a01a.GC9A01A", product("GC9A01", [240, 240]), json!({})).breaches(&[], &[WriteTooEarly]);
}
