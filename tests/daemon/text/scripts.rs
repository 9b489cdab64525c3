//! Other scripts, emoji and symbols.

use lcdd_rig::*;

use super::drawn;
use super::fonts::{by_freetype, by_lcdd, lost};

fn printed(rig: &Rig, display: &str, text: &str) -> Picture {
    rig.print(display, text);
    rig.picture(display)
}

#[test]
fn print_takes_taller_rows_for_a_script_that_needs_them() {
    let rig = Rig::start(&[MONO, GRAY]);
    for text in ["你好世界 温度", "안녕하세요", "สวัสดีครับ", "مرحبا لكم", "हिन्दी", "Tiếng Việt"]
    {
        for display in ["mono", "gray"] {
            let picture = printed(&rig, display, text);
            assert!((10..=20).contains(&picture.bounds(WHITE).3), "{text}: {picture:?}");
            let is_crisp = picture.count(BLACK) + picture.count(WHITE) == picture.pixels.len();
            assert!(is_crisp || text == "हिन्दी" && display == "gray", "{text}: {picture:?}");
        }
    }
    let chinese = by_freetype(&["温度"], "/usr/share/fonts/X11/misc/wenquanyi_10pt.pcf", 13, "BASIC");
    assert_eq!(printed(&rig, "mono", "温度").trimmed(WHITE), chinese[0]);
    // Only the row that needs it grows.
    let (mixed, plain) = (printed(&rig, "mono", "one\n温度\nthree"), printed(&rig, "mono", "one\nthree"));
    assert_eq!(
        [mixed.crop(0, 0, 122, 8), mixed.crop(0, 21, 122, 8)],
        [0, 8].map(|y| plain.crop(0, y, 122, 8))
    );
    rig.call("mono", "Canvas.Clear", &());
    rig.call("mono", "Display.Notify", &("温度", 600_000_u32));
    assert_eq!(rig.picture("mono").crop(4, 9, 114, 13).trimmed(WHITE), chinese[0]);
}

#[test]
fn where_nothing_legible_fits_text_is_transliterated() {
    let rig = Rig::start(&[MONO]);
    assert_eq!(printed(&rig, "mono", "a\nb\nc\n温度"), printed(&rig, "mono", "a\nb\nc\nWenDu"));
    for (text, latin) in [("温度", "WenDu"), ("Tiếng Việt", "Tiêng Viêt"), ("سلام", "slam"), ("21℃", "21°C")]
    {
        assert_eq!(drawn(&rig, "mono", text, options!()), drawn(&rig, "mono", latin, options!()));
    }
}

#[test]
fn hebrew_runs_from_the_right_and_its_numbers_and_brackets_do_not() {
    let rig = Rig::start(&[MONO]);
    rig.call("mono", "Canvas.Clear", &());
    for (letter, column) in "ab (12) םולש".chars().zip(0..) {
        rig.call("mono", "Canvas.DrawText", &(122 - 12 * 6 + 6 * column, 0, letter.to_string(), options!()));
    }
    let expected = rig.picture("mono");
    assert_eq!(printed(&rig, "mono", "שלום (12) ab"), expected);
    // The first word stays on the first row, and a long row loses its end.
    let (long, first) = ("שלום ".to_owned() + &"ת".repeat(18), printed(&rig, "mono", "שלום"));
    assert_eq!(printed(&rig, "mono", &long).crop(0, 0, 122, 8), first.crop(0, 0, 122, 8));
    rig.call("mono", "Canvas.SetLine", &(0_u32, long));
    assert_eq!(rig.picture("mono").crop(98, 0, 24, 8), first.crop(98, 0, 24, 8));
}

#[test]
fn a_long_line_of_hebrew_starts_at_the_right_and_moves_rightwards() {
    use lcdd::scene::live_canvas::LiveCanvas;
    use lcdd_draw::Line;
    let page = super::fonts::one_bit_page(60, 8);
    let text = "אבגדהוזחטיכלמנסע";
    let Line::Moving(ticker) = page.scroll_line(0, text).unwrap() else { panic!("it fits") };
    let mut live_canvas = LiveCanvas::new(page.clear().canvas);
    let step = ticker.step;
    live_canvas.scroll(ticker.clone());
    let mut resting = page.clear().canvas;
    resting.apply(&ticker.strip);
    assert_eq!(resting, page.set_line(0, text).unwrap().canvas);
    // After six steps the first letter has left.
    let moved = live_canvas.next_step(live_canvas.scrolls_at().unwrap() + 5 * step).unwrap();
    assert_eq!(moved.canvas, page.set_line(0, text.strip_prefix('א').unwrap()).unwrap().canvas);
}

#[test]
fn shaped_words_look_as_harfbuzz_sets_them() {
    for (script, size, em, words) in [
        ("Arabic", 51, 24, ["سلام", "مرحبا", "می\u{200c}شود"]),
        ("Devanagari", 31, 24, ["हिन्दी", "किताब", "क्षत्रिय"]),
        ("Thai", 36, 24, ["ที่นี่", "น้ำ", "ครับ"]),
        ("Hebrew", 33, 24, ["שלום", "שָׁלוֹם", "אב גד"]),
    ] {
        let path = format!("/usr/share/fonts/truetype/noto/NotoSans{script}-Regular.ttf");
        for (word, reference) in words.iter().zip(by_freetype(&words, &path, em, "RAQM")) {
            let ours = by_lcdd(word, &format!("Noto Sans {script}"), size);
            let strays = lost(&reference, &ours, 1) + lost(&ours, &reference, 1);
            assert!(strays * 20 <= reference.count(BLACK), "{word}: {strays}: {ours:?}\n{reference:?}");
        }
    }
}

#[test]
fn a_bitmap_font_joins_arabic_through_its_presentation_forms() {
    for font in ["Unifont", "unifont_csur"] {
        assert_eq!(by_lcdd("سلام", font, 16), by_lcdd("\u{feb3}\u{fefc}\u{fee1}", font, 16), "{font}");
    }
}

#[test]
fn a_grapheme_takes_one_cell_and_common_symbols_have_glyphs() {
    let rig = Rig::start(&[FRONT, MONO]);
    for (text, shown) in [
        ("a🇩🇪b👍🏽c", "a⚑b👍c"),
        ("a👨\u{200d}👩\u{200d}👧b🧑🏿\u{200d}🚀c", "a\u{fffd}b\u{fffd}c"),
        ("1\u{fe0f}\u{20e3}x\u{301}\u{302}❤\u{fe0f}", "1x❤"),
        ("♪♫☀☁🌧🔔✓🔋", "♪♫☀☁🌧🔔✓🔋"),
        ("21℃ 70℉", "21°C 70°F"),
        ("♪♫☀☁🌧🔔✓🔋┌─┐│", "♪♫☀☁🌧🔔✓🔋+-+|"),
    ] {
        rig.print("front", text);
        assert_eq!(rig.text("front")[0], shown);
    }
    for font in ["5x8", "6x8", "6x10", "6x13", "9x15", "10x20"] {
        let signs =
            ["\u{fffd}", "?", "♪", "☀", "☁", "🌧", "🔔", "✓", "🔋", "Е", "Ё", "І", "Ї", "ｼ", "ﾂ", "ｿ", "ﾝ"];
        let pictures = signs.map(|sign| by_lcdd(sign, font, 1));
        (0..signs.len())
            .for_each(|at| assert!(!pictures[..at].contains(&pictures[at]), "{font} lacks {}", signs[at]));
        assert!(by_lcdd("ﾎ", font, 1).width >= 5, "{font}");
    }
}

#[test]
fn past_eight_glyphs_whole_words_are_transliterated() {
    let rig = Rig::start(&[FRONT]);
    for (text, shown) in [
        ("Лучшая музыка", "Лучшая музыка"),
        ("♪ Лучшая музыка", "♪ Лучшая muzyka"),
        ("♪Электрификация да", "♪Elektrifikatsiia да"),
    ] {
        rig.print("front", text);
        assert_eq!(rig.text("front")[0], shown);
    }
}
