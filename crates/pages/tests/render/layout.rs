//! The rules of layout.

use lcdd_panel::modules::Catalogue;
use lcdd_preview::Preview;
use serde_json::json;

use crate::bench::{built_in, cells, facts, page, panel, picture};

fn rows(size: &str, rows: &str) -> Vec<Vec<String>> {
    cells(size, &page(&format!("rows = {rows}")), &facts(json!({})))
}

#[test]
fn status_on_cells() {
    let shown = |size| cells(size, &built_in("status"), &facts(json!({})));
    assert_eq!(
        shown("16x2"),
        [["raspberrypi 48°C", "192.168.1.42    "], ["CPU █▋       23%", "RAM ██▊      41%"]]
    );
    assert_eq!(
        shown("20x4"),
        [["raspberrypi     48°C", "192.168.1.42   12:30", "CPU ██▋          23%", "RAM ████▋        41%"]]
    );
    assert_eq!(shown("8x2"), [["raspberr", "48°C    "], ["192.168.", "        "], ["CPU  23%", "RAM  41%"]]);
}

#[test]
fn cells_go_left_between_and_right_in_columns() {
    assert_eq!(
        rows("16x2", r#"[["a", "b", "c"], ["aaaa", "b", "cc"]]"#),
        [["a       b      c", "aaaa    b     cc"]]
    );
}

#[test]
fn align_moves_a_cell_or_joins_it_to_its_neighbour() {
    let shown = rows(
        "20x4",
        r#"[{ text = "a", align = "right" },
            ["a", { text = "b", align = "left" }, "c"],
            ["a", { text = "b", align = "right" }, "c"],
            [{ text = "ab", align = "center" }, { text = "c", align = "centre" }]]"#,
    );
    assert_eq!(
        shown,
        [["                   a", "a b                c", "a                b c", "        ab c        "]]
    );
}

#[test]
fn labels_bars_and_figures_line_up() {
    let shown = rows(
        "20x4",
        r#"[{ label = "A", bar = "100" },
            { label = "Heat", bar = "temp", min = 30, max = 85, figure = "{{ temp|degrees(1) }}" },
            { label = "IP", text = "{{ ip }}" },
            { label = "Load", text = "{{ load }}" }]"#,
    );
    assert_eq!(
        shown,
        [["A    ████████   100%", "Heat ██▋      48.3°C", "IP   192.168.1.42   ", "Load            0.42"]]
    );
}

#[test]
fn a_bar_keeps_to_its_range_and_is_empty_without_a_value() {
    let shown = rows(
        "20x4",
        r#"[{ bar = "250" }, { bar = "-3" }, { bar = "gone" }, { bar = "50", figure = false }]"#,
    );
    assert_eq!(
        shown,
        [["███████████████ 250%", "                 -3%", "                  --", "██████████          "]]
    );
}

#[test]
fn optional_things_go_from_the_end_before_sheets_are_made() {
    let optional = |text: &str| format!("{{ text = \"{text}\", optional = true }}");
    let row = format!("[[\"one\", {}, {}]]", optional("two"), optional("three"));
    assert_eq!(rows("16x1", &row), [["one  two   three"]]);
    assert_eq!(rows("8x2", &row), [["one  two", "        "]]);
    let column = format!("[{}, {}, \"c\"]", optional("a"), optional("b"));
    assert_eq!(rows("8x2", &column), [["a       ", "c       "]]);
    let long = format!("[\"a\", {}, \"c\", \"d\"]", optional("b"));
    assert_eq!(rows("8x2", &long), [["a       ", "c       "], ["d       ", "        "]]);
}

#[test]
fn a_label_with_no_room_beside_its_figure_stands_above_it() {
    assert_eq!(rows("8x2", r#"[{ label = "Room", text = "21.4°C" }]"#), [["Room    ", "21.4°C  "]]);
}

#[test]
fn what_cells_cannot_show_becomes_its_text() {
    let shown = rows(
        "20x4",
        r#"[{ qr = "{{ ip }}" }, { image = "art/logo.png" }, { big = "Hello" }, { icon = "music" }]"#,
    );
    assert_eq!(
        shown[0].iter().map(|row| row.trim()).collect::<Vec<_>>(),
        ["192.168.1.42", "logo", "Hello", "♪"]
    );
}

#[test]
fn big_digits_on_cells_take_the_spare_rows() {
    let shown = rows("20x4", r#"[{ big = "10" }, "below"]"#).remove(0);
    assert!(shown[..2].iter().all(|row| row.contains('█')) && shown[3].starts_with("below"), "{shown:#?}");
}

#[test]
fn a_big_point_stands_clear_of_the_digits_and_a_unit_stays_small() {
    assert_eq!(
        rows("20x4", r#"[{ big = "20.5 kW" }]"#),
        [["▀▀█ █▀█ █▀▀         ", "▄▄█ █ █ █▄▄         ", "█   █ █   █         ", "▀▀▀ ▀▀▀.▀▀▀ kW      "]]
    );
    let clock = rows("16x2", r#"[{ big = "10:00 PM" }]"#).remove(0);
    assert!(clock[0].ends_with("█P") && clock[1].ends_with("█M"), "{clock:#?}");
}

#[test]
fn a_temperature_stays_big_when_it_gains_a_digit() {
    for (size, text) in [("16x2", "21.5°C"), ("16x2", "-12.5°C"), ("20x4", "-12.5°C"), ("20x4", "100.4°F")]
    {
        let shown = rows(size, &format!("[{{ big = '{text}' }}]")).remove(0);
        let [.., upper, lower] = shown.as_slice() else { panic!("{shown:#?}") };
        assert!(shown[0].contains('█') && upper.trim_end().ends_with('°'), "{shown:#?}");
        assert!(lower.contains('.') && lower.trim_end().ends_with(['C', 'F']), "{shown:#?}");
    }
}

/// How many rows of pixels have ink.
fn inked_rows(rows: &str) -> usize {
    let glasses =
        panel("SSD1306", "128x64").show(&page(&format!("rows = {rows}")), &facts(json!({}))).unwrap();
    assert_eq!(glasses.len(), 1);
    picture(&glasses[0]).rows().filter(|row| row.clone().any(|pixel| pixel[0] > 0)).count()
}

#[test]
fn plain_text_takes_the_largest_font_that_fits() {
    assert!(inked_rows(r#"["HI"]"#) > 32);
    assert!((9..16).contains(&inked_rows(r#"["HELLO THERE"]"#)));
    assert_eq!(inked_rows(r#"["A", "B", "C", "D", "E", "F", "H", "K"]"#), 8 * 7);
}

#[test]
fn a_qr_code_has_every_module_dark_on_light() {
    let code = qrcodegen::QrCode::encode_text("http://192.168.1.42", qrcodegen::QrCodeEcc::Low).unwrap();
    for (module, size, scale) in [("SSD1306", "128x64", 2), ("PCD8544", "84x48", 1), ("ST7789", "240x240", 7)]
    {
        let glass =
            panel(module, size).show(&page(r#"rows = [{ qr = "http://{{ ip }}" }]"#), &facts(json!({})));
        let shown = picture(&glass.unwrap()[0]);
        let is_at = |left: u32, top: u32| {
            (-1..=code.size()).flat_map(|y| (-1..=code.size()).map(move |x| (x, y))).all(|(x, y)| {
                let pixel =
                    shown.get_pixel_checked(left + (x + 1) as u32 * scale, top + (y + 1) as u32 * scale);
                pixel.is_some_and(|pixel| pixel[0] == if code.get_module(x, y) { 0 } else { 255 })
            })
        };
        assert!(shown.enumerate_pixels().any(|(x, y, _)| is_at(x, y)), "{module}");
    }
}

#[test]
fn a_qr_code_of_a_missing_value_is_text() {
    let shown = |cell: &str| {
        let glasses = panel("SSD1306", "128x64").show(&page(&format!("rows = [{cell}]")), &facts(json!({})));
        glasses.unwrap().remove(0).png
    };
    assert_eq!(shown(r#"{ qr = "http://{{ gone }}" }"#), shown(r#""http://--""#));
}

#[test]
fn a_colour_may_follow_a_value() {
    let page = page(r#"rows = [{ big = "8", color = "{{ 'red' if temp > 70 else '#00ff00' }}" }]"#);
    for (temp, color) in [(80, [255, 0, 0]), (50, [0, 255, 0])] {
        let glasses = panel("ST7789", "240x240").show(&page, &facts(json!({ "temp": temp }))).unwrap();
        assert!(picture(&glasses[0]).pixels().filter(|pixel| pixel.0 == color).count() > 1000);
    }
}

#[test]
fn every_module_shows_the_clock_without_being_wired() {
    let catalogue = Catalogue::built_in();
    for module in catalogue.all() {
        let preview = Preview::of_module(&catalogue, &module.name, None)
            .unwrap_or_else(|error| panic!("{}: {error}", module.name));
        let mut live = crate::bench::Live::new(&built_in("clock"), preview.config());
        let drawn = live.draw(&facts(json!({})), 0, 0);
        assert!(
            drawn.next.is_none() && live.canvas.values().any(|value| value != live.canvas.get(0, 0)),
            "{}",
            module.name
        );
    }
}

#[test]
fn a_larger_font_does_not_cost_a_bar() {
    let page =
        page(r#"rows = ["Blue in Green", { label = "Vol", bar = "60" }, { label = "CPU", bar = "100" }]"#);
    let mut live = crate::bench::Live::new(&page, panel("ST7789", "320x240").config());
    live.draw(&facts(json!({})), 0, 0);
    let second_color = 0xFFA7_8BFA;
    let longest = (0..240).map(|y| (0..320).filter(|&x| live.canvas.get(x, y) == second_color).count()).max();
    assert!(longest > Some(100), "{longest:?}");
}

/// How many separate patches of ink a picture has.
fn patches_of_ink(picture: &image::RgbImage) -> usize {
    let inked = picture.enumerate_pixels().filter(|(.., pixel)| pixel[1] > 150);
    let mut left: std::collections::BTreeSet<(u32, u32)> = inked.map(|(x, y, _)| (x, y)).collect();
    let mut patches = 0;
    while let Some(first) = left.pop_first() {
        patches += 1;
        let mut waiting = vec![first];
        while let Some((x, y)) = waiting.pop() {
            waiting.extend((0..9).filter_map(|at| left.take(&(x + at % 3 - 1, y + at / 3 - 1))));
        }
    }
    patches
}

#[test]
fn arabic_keeps_the_dots_below_and_the_marks_above() {
    // Each body, dot, hamza and vowel is a patch of its own.
    for text in ["أ ي ب", "أَ يِ"] {
        for rows in 1..=6 {
            let others = ", ' '".repeat(rows - 1);
            let page = page(&format!("rows = ['{text}'{others}]"));
            let glasses = panel("ST7789", "240x240").show(&page, &facts(json!({}))).unwrap();
            assert_eq!(patches_of_ink(&picture(&glasses[0])), 7, "{text} in one of {rows} rows");
        }
    }
}
