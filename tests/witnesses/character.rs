//! RPLCD, luma and others on the character controllers and their backpacks.

use lcdd_sim::Breach;
use lcdd_sim::Breach::*;
use lcdd_sim::{Appearance, Cell, CharacterModule, Companion, Expander, Harness, Mask, Model, Pin};
use serde_json::{Value, json};

use crate::link::*;
use crate::picture::{cells, grays, text};

const GLYPH: [u8; 8] = [1, 3, 7, 15, 31, 16, 10, 4];

pub fn module([columns, rows]: [usize; 2]) -> CharacterModule {
    CharacterModule { columns, rows, split: false, mask: Mask::Japanese, oscillator_khz: 270 }
}

pub fn on_backpack(model: Model, expander: Expander) -> Harness {
    use Pin::*;
    let outputs = match expander {
        Expander::Latch => {
            [Select, ReadWrite, Enable, Backlight, Data(4), Data(5), Data(6), Data(7)].map(Some)
        }
        _ => {
            let wired = [Select, Enable, Data(4), Data(5), Data(6), Data(7), Backlight];
            std::array::from_fn(|output| Some(wired[output.checked_sub(1)?]))
        }
    };
    Harness { backpack: Some(outputs), expander, ..on_i2c(model, 0x27) }
}

/// A PCF8574 starts with E high, and the first write of luma and of RPLCD lowers it together with
/// the data and R/W. The module takes the old levels as an address.
fn first_write_breaches(harness: &Harness) -> &'static [(Breach, u64)] {
    let has_pcf8574 = harness.backpack.is_some() && harness.expander == Expander::Latch;
    if has_pcf8574 { &[(DataSetup, 1), (InvalidAddress, 1)] } else { &[] }
}

/// Draws letters, with a custom glyph in the last cell.
#[track_caller]
fn rplcd(harness: &Harness, size: [usize; 2], mut options: Value) -> Testimony {
    let mut rows = text(size);
    let last = rows.last_mut().unwrap();
    last.pop();
    last.push('\u{1}');
    (options["rows"], options["glyph"], options["charmap"]) = (json!(rows), json!(GLYPH), json!("A00"));
    let cell = |character| if character == '\u{1}' { Cell::Custom(GLYPH) } else { Cell::Rom(character) };
    let testimony = witness(harness, "rplcd", &options, &[]);
    testimony.shows(&Appearance::Cells(rows.concat().chars().map(cell).collect()));
    testimony
}

#[test]
fn rplcd_writes_on_the_hd44780_over_gpio() {
    for size in [[8, 2], [16, 1], [16, 2], [16, 4], [20, 2], [20, 4], [40, 2]] {
        for bits in [4, 8] {
            rplcd(&on_gpio(Model::Character(module(size)), bits), size, json!({ "bus": bits }))
                .breaches(&[], &[]);
        }
    }
}

#[test]
fn rplcd_writes_on_a_16x1_in_two_halves_as_an_8x2() {
    let split = CharacterModule { split: true, ..module([16, 1]) };
    rplcd(&on_gpio(Model::Character(split), 8), [8, 2], json!({ "bus": 8 })).breaches(&[], &[]);
}

#[test]
fn rplcd_writes_through_every_expander() {
    let expanders = [
        (Expander::Latch, json!({ "bus": "PCF8574" })),
        (Expander::Mcp23008, json!({ "bus": "MCP23008" })),
        (Expander::Mcp23017A, json!({ "bus": "MCP23017", "expander": { "gpio_bank": "A" } })),
        (Expander::Mcp23017B, json!({ "bus": "MCP23017", "expander": { "gpio_bank": "B" } })),
    ];
    for (expander, options) in expanders {
        for size in [[16, 2], [20, 4]] {
            let harness = on_backpack(Model::Character(module(size)), expander);
            let testimony = rplcd(&harness, size, options.clone());
            testimony.breaches(first_write_breaches(&harness), &[]);
            assert_eq!(testimony.patient.board().backlight(), 100);
        }
    }
}

#[test]
fn rplcd_finds_the_same_characters_in_the_roms() {
    let samples = [("A00", Mask::Japanese, "¥→←ｱﾝαäβμ÷█ΩΣπñö"), ("A02", Mask::European, "\\~БЖЯ²±¿Äßéÿπ♥↑▲")];
    for (charmap, mask, sample) in samples {
        let model = Model::Character(CharacterModule { mask, ..module([16, 1]) });
        let options = json!({ "bus": 8, "rows": [sample], "glyph": GLYPH, "charmap": charmap });
        witness(&on_gpio(model, 8), "rplcd", &options, &[]).shows(&cells(&[sample.to_owned()]));
    }
}

#[test]
fn luma_writes_on_the_hd44780() {
    for size in [[16, 2], [20, 2], [20, 4]] {
        let (model, rows) = (Model::Character(module(size)), text(size));
        let wirings = [
            (on_gpio(model, 4), json!(4)),
            (on_gpio(model, 8), json!(8)),
            (on_backpack(model, Expander::Latch), json!("pcf8574")),
        ];
        for (harness, bus) in wirings {
            witness(&harness, "luma_text", &json!({ "bus": bus, "rows": rows }), &[])
                .shows(&cells(&rows))
                .breaches(first_write_breaches(&harness), &[]);
        }
    }
}

#[test]
fn luma_is_wrong_about_the_16x4() {
    // It starts rows 3 and 4 where a 20x4 has them, four cells too far on.
    let mut rows = text([16, 4]);
    let harness = on_gpio(Model::Character(module([16, 4])), 8);
    let testimony = witness(&harness, "luma_text", &json!({ "bus": 8, "rows": rows }), &[]);
    rows[2..].iter_mut().for_each(|row| *row = format!("    {}", &row[..12]));
    testimony.shows(&cells(&rows));
}

#[test]
fn luma_writes_on_the_aip31068_and_colours_its_light() {
    let rows = text([16, 2]);
    let harness =
        Harness { companions: vec![Companion::Pca9633], ..on_i2c(Model::Aip31068(module([16, 2])), 0x3E) };
    let options = json!({ "bus": "aip31068", "rows": rows, "color": [200, 100, 30] });
    let testimony = witness(&harness, "luma_text", &options, &[]);
    testimony.shows(&cells(&rows)).breaches(&[], &[]);
    assert_eq!(testimony.patient.board().backlight_color(), [200, 100, 30]);
}

#[test]
fn lcd_st7032_writes_on_the_st7032() {
    for size in [[8, 2], [16, 2]] {
        let rows = text(size);
        witness(&on_i2c(Model::St7032(module(size)), 0x3E), "st7032", &json!({ "rows": rows }), &[])
            .shows(&cells(&rows))
            .breaches(&[], &[]);
    }
}

#[test]
fn adafruit_writes_on_its_backpack() {
    let rows = text([20, 4]);
    let harness = on_backpack(Model::Character(module([20, 4])), Expander::Mcp23008);
    witness(&harness, "adafruit_backpack", &json!({ "rows": rows }), &[])
        .shows(&cells(&rows))
        .breaches(&[], &[]);
}

#[test]
fn adafruit_writes_on_its_plate_colours_it_and_reads_its_keys() {
    let rows = text([16, 2]);
    let harness =
        Harness { expander: Expander::AdafruitPlate, ..on_i2c(Model::Character(module([16, 2])), 0x27) };
    for (asked, lit) in [([100, 0, 0], [255, 0, 0]), ([0, 0, 100], [0, 0, 255])] {
        let testimony = witness(&harness, "adafruit_plate", &json!({ "rows": rows, "color": asked }), &[]);
        testimony.shows(&cells(&rows)).breaches(&[], &[]);
        assert_eq!(testimony.patient.board().backlight_color(), lit);
        assert_eq!(testimony.said, ["select", "right", "down", "up", "left"]);
    }
}

#[test]
fn luma_draws_on_the_ws0010() {
    for (width, height) in [40, 60, 80, 100].into_iter().flat_map(|width| [(width, 8), (width, 16)]) {
        let picture = grays([width, height], 1);
        let dot = |x: usize, y: usize| picture.rgb[3 * (y * width + x)] & 1;
        let cell = |cell: usize| {
            let (left, top) = (cell % (width / 5) * 5, cell / (width / 5) * 8);
            Cell::Custom(std::array::from_fn(|y| (0..5).fold(0, |row, x| row << 1 | dot(left + x, top + y))))
        };
        let expected = Appearance::Cells((0..width * height / 40).map(cell).collect());
        for bits in [4, 8] {
            let harness = on_gpio(Model::Ws0010(module([width / 5, height / 8])), bits);
            let options = json!({ "device": "oled.ws0010", "size": [width, height], "bus": bits });
            witness(&harness, "luma_pixels", &options, &picture.rgb).shows(&expected).breaches(&[], &[]);
        }
    }
}

#[test]
fn luma_names_the_same_latin_letters_in_the_ws0010s_fonts() {
    let fonts = [Mask::WinstarEuropeanOne, Mask::WinstarRussian, Mask::WinstarEuropeanTwo];
    let mut differences = Vec::new();
    for (mask, font) in fonts.into_iter().zip(1..) {
        let harness = Harness::new(Model::Ws0010(module([16, 2])));
        let mut letters = 0;
        for pair in witness(&harness, "luma_fonts", &json!({ "font": font }), &[]).said {
            let (code, character) = pair.split_once(' ').unwrap();
            let (code, character) =
                (code.parse().unwrap(), char::from_u32(character.parse().unwrap()).unwrap());
            if ('À'..='ÿ').contains(&character) {
                letters += 1;
                if mask.character(code) != character {
                    differences.push((font, code));
                }
            }
        }
        assert!(letters > 30, "font {font}");
    }
    differences.sort_unstable();
    // There luma's names go against its own bitmaps, or the bitmap is not clearly that letter.
    assert_eq!(differences, [(1, 0x98), (2, 0x84), (2, 0x85), (2, 0x86), (3, 0xDC)]);
}
