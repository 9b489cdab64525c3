//! luma and Pimoroni's library on the page and gray chips.

use lcdd_sim::Breach::*;
use lcdd_sim::{Companion, Harness, Model, Product};
use serde_json::json;

use crate::link::*;
use crate::picture::grays;

#[derive(Clone, Copy)]
enum Bus {
    I2c,
    Spi,
}

const BOTH: [Bus; 2] = [Bus::I2c, Bus::Spi];

/// luma's own 8 MHz is too fast for half of these chips, so it is asked for 4.
fn draw(device: &str, product: Product, bus: Bus, bits: u32) -> Testimony {
    let (harness, bus) = match bus {
        Bus::I2c => (on_i2c(Model::Panel(product), 0x3C), "i2c"),
        Bus::Spi => (on_spi(product), "spi"),
    };
    let options = json!({ "device": device, "size": product.size(), "bus": bus, "hz": 4_000_000 });
    witness(&harness, "luma_pixels", &options, &grays(product.size(), bits).rgb)
}

#[track_caller]
fn luma(device: &str, product: Product, bus: Bus, bits: u32) -> Testimony {
    let testimony = draw(device, product, bus, bits);
    testimony.shows(&grays(product.size(), bits).glass);
    testimony
}

const SSD1306_SIZES: [[usize; 2]; 5] = [[128, 64], [128, 32], [96, 16], [64, 48], [64, 32]];

#[test]
fn luma_draws_on_every_ssd1306() {
    for (size, bus) in SSD1306_SIZES.into_iter().flat_map(|size| BOTH.map(|bus| (size, bus))) {
        luma("oled.ssd1306", product("SSD1306", size), bus, 1).breaches(&[], &[]);
    }
}

#[test]
fn luma_draws_on_the_ssd1315_and_the_ssd1309() {
    // It drives both as an SSD1306, and so sends 8D to an SSD1309, which has no charge pump.
    for (device, name, breaches) in
        [("oled.ssd1315", "SSD1315", &[][..]), ("oled.ssd1309", "SSD1309", &[(InvalidCommand, 1)])]
    {
        for bus in BOTH {
            luma(device, product(name, [128, 64]), bus, 1).breaches(breaches, &[]);
        }
        // Sizes that it accepts only by that descent.
        for size in &SSD1306_SIZES[1..] {
            let offset = [if size[0] == 64 { 32 } else { 0 }, 0];
            luma(device, Product::unlisted(name, *size, offset).unwrap(), Bus::I2c, 1)
                .breaches(breaches, &[]);
        }
    }
}

#[test]
fn luma_draws_on_the_ssd1305() {
    for (size, bus) in [[128, 64], [128, 32]].into_iter().flat_map(|size| BOTH.map(|bus| (size, bus))) {
        // 8D again.
        luma("oled.ssd1305", product("SSD1305", size), bus, 1).breaches(&[(InvalidCommand, 1)], &[]);
    }
}

#[test]
fn luma_draws_on_the_sh1106() {
    // It sends the SSD1306's 20 and 8D. Their parameters pass as column addresses.
    let foreign = [(InvalidCommand, 2)];
    for bus in BOTH {
        luma("oled.sh1106", product("SH1106", [128, 64]), bus, 1).breaches(&foreign, &[]);
    }
    let short = Product::unlisted("SH1106", [128, 32], [2, 0]).unwrap();
    luma("oled.sh1106", short, Bus::I2c, 1).breaches(&foreign, &[]);
}

#[test]
fn the_sh1106_of_128x128_that_luma_offers_cannot_exist() {
    // The chip has 64 rows: pages B8 to BF are refused in each of the three frames.
    let tall = Product::unlisted("SH1106", [128, 128], [2, 0]).unwrap();
    let testimony = draw("oled.sh1106", tall, Bus::I2c, 1);
    assert_ne!(testimony.glass(), grays([128, 128], 1).glass);
    testimony.breaches(&[(InvalidCommand, 2 + 3 * 8)], &[]);
}

#[test]
fn luma_draws_on_the_sh1107() {
    for glass in [64, 80, 128].map(|width| product("SH1107", [width, 128])) {
        for bus in BOTH {
            // It leaves A0 C0, and so holds the glass upside down; and it sends DA, which this chip lacks.
            luma("oled.sh1107", glass.turned(2), bus, 1).breaches(&[(InvalidCommand, 1)], &[]);
        }
    }
}

#[test]
fn a_driver_for_another_glass_gives_a_wrong_picture() {
    let wrong = [
        ("oled.ssd1306", product("SH1106", [128, 64])),
        ("oled.sh1106", product("SSD1306", [128, 64])),
        ("oled.sh1106", product("Waveshare 1.3 OLED HAT", [128, 64])),
        ("oled.ssd1305", product("SSD1306", [128, 32])),
        ("oled.ssd1306", product("SSD1305", [128, 32])),
        ("lcd.st7567", product("UC1701", [128, 64]).turned(2)),
    ];
    for (device, glass) in wrong {
        assert!(
            draw(device, glass, Bus::Spi, 1).glass() != grays(glass.size(), 1).glass,
            "{device} on {glass:?}"
        );
    }
}

#[test]
fn luma_draws_on_the_lcds() {
    luma("lcd.pcd8544", product("PCD8544", [84, 48]), Bus::Spi, 1).breaches(&[], &[]);
    // Both with A1 C0 and from column 4, which is upside down.
    luma("lcd.st7567", product("ST7567", [128, 64]).turned(2), Bus::Spi, 1).breaches(&[], &[]);
    // It does not wait the 5 ms after the reset.
    luma("lcd.uc1701x", product("UC1701", [128, 64]).turned(2), Bus::Spi, 1).breaches(&[], &[WriteTooEarly]);
}

#[test]
fn luma_draws_on_the_ssd1322() {
    // Its reset pulse lasts only as long as a call.
    luma("oled.ssd1322", product("SSD1322", [256, 64]), Bus::Spi, 4).breaches(&[], &[ShortReset]);
    for size in [[256, 48], [256, 32], [128, 64], [128, 48], [128, 32], [64, 64], [64, 48], [64, 32]] {
        let centred = Product::unlisted("SSD1322", size, [(480 - size[0]) / 2, 0]).unwrap();
        luma("oled.ssd1322", centred, Bus::Spi, 4).breaches(&[], &[ShortReset]);
    }
}

#[test]
fn luma_draws_on_the_ssd1327() {
    // It gives B8 eight of its fifteen bytes. The next seven make the table fall, and 08 is left over.
    let short_table = [(InvalidCommand, 2)];
    luma("oled.ssd1327", product("SSD1327", [128, 128]), Bus::I2c, 4).breaches(&short_table, &[]);
    luma("oled.ssd1327", product("SSD1327", [128, 128]), Bus::Spi, 4).breaches(&short_table, &[ShortReset]);
}

#[test]
fn pimoroni_draws_on_the_gfx_hat_lights_it_and_reads_its_keys() {
    let companions = vec![Companion::Sn3218, Companion::Cap1166];
    let harness = Harness { companions, ..on_spi(product("ST7567", [128, 64])) };
    let picture = grays([128, 64], 1);
    let testimony =
        witness(&harness, "gfx_hat", &json!({ "size": [128, 64], "color": [255, 0, 200] }), &picture.rgb);
    testimony.shows(&picture.glass).breaches(&[], &[]);
    // After the library's gamma curve, 255 to the power of (level - 1) / 255.
    assert_eq!(testimony.patient.board().backlight_color(), [249, 0, 75]);
    assert_eq!(testimony.said, ["up", "", "down", "", "back", "", "minus", "", "select", "", "plus", ""]);
}
