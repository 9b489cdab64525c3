//! Any text, on cells and on pixels.

mod fonts;
mod scripts;

use lcdd_rig::*;

const WIDE_CYRILLIC: &str =
    "[display.wide]\nmodule = 'WH2004A-YGH-CT'\nbus = 'spi'\ndevice = '/dev/spidev0.1'";

fn drawn(rig: &Rig, display: &str, text: &str, options: Options) -> Picture {
    rig.call(display, "Canvas.Clear", &());
    rig.call(display, "Canvas.DrawText", &(0, 0, text, options));
    rig.picture(display)
}

#[test]
fn the_examples_come_out_right_on_both_modules() {
    let rig = Rig::start(&[SMALL, FRONT]);
    for (text, on_small) in [
        ("21°C", ["21°C", ""]),
        (r"C:\tmp ~ {a|b}", [r"C:\tmp ~", "{a|b}"]),
        ("Größe", ["Größe", ""]),
        ("Привет", ["Привет", ""]),
        ("5 € ±2 µs", ["5 € ±2", "µs"]),
        ("æøå", ["æøå", ""]),
    ] {
        ["small", "front"].iter().for_each(|display| rig.print(display, text));
        assert_eq!(rig.text("small"), on_small);
        assert_eq!(rig.text("front"), [text, "", "", ""]);
    }
}

#[test]
fn kana_take_the_japanese_roms_glyphs() {
    let rig = Rig::start(&[FRONT]);
    rig.print("front", "カタカナ\nガス\nﾃｽﾄ\nカ\u{3099}");
    assert_eq!(rig.text("front"), ["カタカナ", "カ゛ス", "ﾃｽﾄ", "カ゛"]);
}

#[test]
fn decomposed_text_and_the_cyrillic_rom() {
    let rig = Rig::start(&[WIDE_CYRILLIC]);
    rig.print("wide", "Съешь же ещё этих\nмягких французских\nGro\u{308}ße и\u{306}");
    assert_eq!(rig.text("wide"), ["Съешь же ещё этих", "мягких французских", "Größe й", ""]);
}

#[test]
fn the_ninth_glyph_is_spelt_and_no_character_is_dropped() {
    let rig = Rig::start(&[FRONT]);
    for (text, shown) in [("ąćęłśźżőű", "ąćęłśźżőu"), ("北京", "BeiJing"), ("\u{10FFFF}x", "\u{FFFD}x")]
    {
        rig.print("front", text);
        assert_eq!(rig.text("front")[0].replace(' ', ""), shown);
    }
}

#[test]
fn lines_break_once_and_never_wrap_back() {
    let rig = Rig::start(&[FRONT]);
    let full = "0123456789abcdefghij";
    for ending in ["\n", "\r\n"] {
        rig.print("front", &format!("{full}{ending}next{ending}"));
        assert_eq!(rig.text("front"), [full, "next", "", ""]);
    }
    rig.print("front", &(full.repeat(4) + "OVER"));
    assert_eq!(rig.text("front"), [full; 4]);
    rig.call("front", "Canvas.SetLine", &(1_u32, "cut off at the edge, not wrapped"));
    assert_eq!(rig.text("front"), [full, "cut off at the edge,", full, full]);
    rig.refusal("front", "Canvas.SetLine", &(4_u32, "x")).is("InvalidArgument", "the rows are 0 to 3");
    rig.call("front", "Canvas.Clear", &());
    assert_eq!(rig.text("front"), [""; 4]);
}

#[test]
fn controls_and_escapes_never_reach_the_controller() {
    let rig = Rig::start(&[FRONT]);
    rig.print("front", "a\x01\x07\x08b\x1b[31mc\x1b[0m\td\u{feff}\u{202e}e");
    assert_eq!(rig.text("front")[0], "abc de");
}

#[test]
fn placed_text_is_aligned_and_clipped() {
    let rig = Rig::start(&[FRONT]);
    for (x, y, text, options) in [
        (-2, 0, "clipped", options!()),
        (17, 0, "clipped", options!()),
        (0, 1, "mid", options!(align = "center")),
        (2, 2, "one two", options!(width = 5, align = "right")),
    ] {
        rig.call("front", "Canvas.DrawText", &(x, y, text, options));
    }
    assert_eq!(rig.text("front"), ["ipped            cli", "        mid", "    one", "    two"]);
}

#[test]
fn a_defined_glyph_shows_on_cells_and_on_pixels_and_can_be_forgotten() {
    let rig = Rig::start(&[SMALL, MONO]);
    for display in ["small", "mono"] {
        rig.print(display, "A");
        let own = rig.picture(display);
        rig.call(display, "Display.DefineGlyph", &("A", &[16_u8, 8, 4, 2, 1, 0, 31][..]));
        rig.print(display, "A");
        let art = ["#....", ".#...", "..#..", "...#.", "....#", ".....", "#####", "....."];
        assert_eq!(rig.picture(display).crop(0, 0, 5, 8).art(), art);
        rig.call(display, "Display.DefineGlyph", &("A", &[0_u8; 0][..]));
        rig.print(display, "A");
        assert_eq!(rig.picture(display), own);
    }
    rig.refusal("small", "Display.DefineGlyph", &("AB", &[0_u8; 8][..]))
        .is("InvalidArgument", "one character");
    rig.refusal("small", "Display.DefineGlyph", &("A", &[32_u8; 8][..])).is("InvalidArgument", "0 to 31");
}

#[test]
fn the_default_fonts_are_crisp_and_suit_their_panels() {
    let rig = Rig::start(&[MONO, GRAY, TFT]);
    for (display, columns, rows, paper) in
        [("mono", 20, 4, WHITE), ("gray", 40, 8, WHITE), ("tft", 32, 12, BLACK)]
    {
        assert_eq!([rig.get::<u32>(display, "Columns"), rig.get(display, "Rows")], [columns, rows]);
        rig.call(display, "Canvas.SetLine", &(rows - 1, "Größe Привет"));
        let picture = rig.picture(display);
        assert_eq!(picture.count(BLACK) + picture.count(WHITE), picture.pixels.len());
        assert_eq!(picture.bounds(paper).1 * rows as usize / picture.height, rows as usize - 1);
    }
    rig.print("mono", "HL");
    let art = [
        "#...#.#....",
        "#...#.#....",
        "#...#.#....",
        "#####.#....",
        "#...#.#....",
        "#...#.#....",
        "#...#.#####",
    ];
    assert_eq!(rig.picture("mono").crop(0, 0, 11, 7).art(), art);
    rig.refusal("mono", "Display.ReadText", &()).is("NotSupported", "use Snapshot");
}

#[test]
fn every_built_in_font_has_its_own_glyphs_for_four_scripts() {
    let rig = Rig::start(&[GRAY]);
    for font in ["5x8", "6x8", "6x10", "6x13", "9x15", "10x20"] {
        // A transliteration or a replacement mark would equal one of the plain ones.
        let letters = ["", "?", "\u{fffd}", "e", "é", "Zh", "Ж", "ps", "ψ", "ka", "カ"];
        let pictures = letters.map(|letter| drawn(&rig, "gray", letter, options!(font = font)));
        for (index, picture) in pictures.iter().enumerate() {
            assert!(!pictures[..index].contains(picture), "{font} lacks {}", letters[index]);
            assert_eq!(picture.count(BLACK) + picture.count(WHITE), picture.pixels.len());
        }
    }
}

#[test]
fn an_installed_font_is_smooth_where_the_panel_has_shades_and_stands_in_for_other_scripts() {
    let rig = Rig::start(&[MONO, TFT]);
    for size in [20, 60] {
        let picture = drawn(&rig, "tft", "Hg", options!(font = "dejavu sans", size = size));
        assert!((size * 2 / 3..=size).contains(&(picture.bounds(BLACK).3 as i32)));
        assert!(picture.pixels.iter().any(|&pixel| pixel != BLACK && pixel != WHITE));
    }
    let stem = drawn(&rig, "mono", "l", options!(font = "DejaVu Sans", size = 30));
    let (_, _, width, height) = stem.bounds(WHITE);
    assert!(stem.count(BLACK) >= width * (height - 1) && height >= 18, "{stem:?}");
    let georgian = drawn(&rig, "tft", "ქ", options!());
    assert!(georgian.pixels.iter().any(|&pixel| pixel != BLACK && pixel != WHITE));
    rig.refusal("tft", "Canvas.DrawText", &(0, 0, "x", options!(font = "Nope")))
        .is("InvalidArgument", "DejaVu Sans");
}

#[test]
fn text_on_pixels_wraps_aligns_and_takes_colours() {
    let rig = Rig::start(&[TFT]);
    let picture = drawn(
        &rig,
        "tft",
        "HH HH",
        options!(width = 40, align = "right", color = "red", background = "blue"),
    );
    assert_eq!(picture.bounds(BLACK), (0, 0, 40, 40));
    assert_eq!(picture.crop(0, 0, 20, 40).count(0x0000FF), 800);
    assert_eq!(picture.crop(20, 0, 20, 20), picture.crop(20, 20, 20, 20));
    assert!(picture.count(0xFF0000) > 100);
    rig.refusal("tft", "Canvas.DrawText", &(0, 0, "x", options!(colour = "red")))
        .is("InvalidArgument", "font, size, color");
}

#[test]
fn big_digits_on_every_kind_of_display() {
    let rig = Rig::start(&ALL);
    rig.call("front", "Canvas.DrawText", &(0, 0, "10:42", options!(font = "big")));
    let expected = ["  █ █▀█ █ █ ▀▀█", "  █ █ █•█▄█ ▄▄█", "  █ █ █•  █ █", "  ▀ ▀▀▀   ▀ ▀▀▀"];
    assert_eq!(rig.text("front"), expected);
    for (display, paper) in NAMES.into_iter().zip([WHITE, BLACK, WHITE, WHITE, BLACK]) {
        let digits: Vec<Picture> =
            (0..10).map(|digit| drawn(&rig, display, &digit.to_string(), options!(font = "big"))).collect();
        assert!((0..10).all(|digit| !digits[..digit].contains(&digits[digit])), "{display}");
        assert!(digits[8].bounds(paper).3 >= 16, "{display}");
    }
}

#[test]
fn a_long_line_scrolls_until_its_row_is_replaced() {
    let rig = Rig::start(&[SMALL, "heal_interval = 0", MONO, "heal_interval = 0"]);
    rig.call("small", "Canvas.ScrollLine", &(0_u32, "fits"));
    rig.call("small", "Canvas.ScrollLine", &(1_u32, "0123456789"));
    rig.call("mono", "Canvas.ScrollLine", &(1_u32, "a line that is too long for the panel"));
    let start = rig.picture("mono");
    eventually_eq(|| rig.text("small"), ["fits", "23456789"]);
    eventually(|| rig.picture("mono") != start);
    ["small", "mono"].iter().for_each(|display| drop(rig.call(display, "Canvas.SetLine", &(1_u32, "still"))));
    rig.wait_for_rest();
    assert_eq!(rig.text("small"), ["fits", "still"]);
}
