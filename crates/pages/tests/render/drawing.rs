//! A page over time.

use std::time::Duration;

use serde_json::json;

use crate::bench::{Live, NOON, at, built_in, cells, facts, page, panel};

#[test]
fn only_what_changed_is_drawn_again() {
    for (module, size) in [("HD44780", "20x4"), ("SSD1306", "128x64"), ("ST7789", "240x240")] {
        let (mut live, mut facts) =
            (Live::new(&built_in("status"), panel(module, size).config()), facts(json!({})));
        let whole = live.draw(&facts, 0, 0).patches[0].canvas.size;
        assert_eq!(whole, live.canvas.size);

        facts.now = at(NOON + 1);
        facts.set("temp", json!(48.4));
        let drawn = live.draw(&facts, 0, 1000);
        assert!(drawn.patches.is_empty() && drawn.next.is_none(), "{module}");

        for memory in [5, 100, 60] {
            facts.set("memory", json!(memory));
            let patches = live.draw(&facts, 0, 2000).patches;
            assert_eq!(patches.len(), 2, "{module}: the bar and its figure");
            assert!(patches.iter().map(|patch| patch.canvas.size.area()).sum::<usize>() < whole.area() / 4);
        }
        live.layout.forget();
        assert_eq!(live.draw(&facts, 0, 0).patches[0].canvas.size, whole);
    }
}

#[test]
fn figures_keep_their_width() {
    let page = page(r#"rows = [["a", "{{ n }}", "b"], { bar = "n", max = 2000 }]"#);
    let mut live = Live::new(&page, panel("HD44780", "16x2").config());
    let mut shown = |n: i32| {
        live.draw(&facts(json!({ "n": n })), 0, 0);
        [live.row(0), live.row(1)]
    };
    assert_eq!(shown(1000), ["a     1000     b", "█████▋      1000"]);
    assert_eq!(shown(999), ["a      999     b", "█████▍       999"]);
    assert_eq!(shown(9), ["a        9     b", "               9"]);
}

#[test]
fn text_that_is_too_wide_rests_scrolls_and_starts_again() {
    let mut live = Live::new(&page("rows = ['{{ song }}']"), panel("HD44780", "8x2").config());
    let (mut ms, mut seen, song) = (0, Vec::new(), facts(json!({ "song": "abcdefghijk" })));
    for _ in 0..5 {
        let drawn = live.draw(&song, 0, ms);
        assert_eq!(drawn.reading_time, Duration::from_millis(3600));
        seen.push(format!("{ms} {}", live.row(0)));
        ms += drawn.next.unwrap().as_millis() as u64;
    }
    assert_eq!(seen, ["0 abcdefgh", "1500 bcdefghi", "1800 cdefghij", "2100 defghijk", "3600 abcdefgh"]);
    live.draw(&facts(json!({ "song": "ABCDEFGHIJKL" })), 0, 5500);
    assert_eq!(live.row(0), "ABCDEFGH", "another text starts at its start");
    assert_eq!(live.draw(&facts(json!({ "song": "short" })), 0, 5600).next, None);
}

#[test]
fn what_has_no_room_is_not_needed() {
    let needed = |module, size| {
        let mut live = Live::new(&built_in("status"), panel(module, size).config());
        live.draw(&facts(json!({})), 0, 0);
        let needs = live.layout.needs();
        (
            needs.names.iter().cloned().collect::<Vec<_>>().join(" "),
            needs.clock.is_some(),
            live.layout.graphs().count(),
        )
    };
    assert_eq!(needed("HD44780", "16x2"), ("cpu host ip memory temp".to_owned(), false, 0));
    assert_eq!(needed("SSD1306", "128x64"), ("cpu disk host ip memory temp".to_owned(), true, 1));
}

#[test]
fn a_graph_grows_from_the_right_with_gaps_for_missing_values() {
    let page = page("rows = [{ graph = 'n' }]");
    let (mut live, mut facts) = (Live::new(&page, panel("HD44780", "8x2").config()), facts(json!({})));
    for n in [json!(0), json!(25), json!(null), json!(75), json!(100)] {
        facts.set("n", n);
        facts.record(&page.graphs()[0]);
    }
    live.draw(&facts, 0, 0);
    assert_eq!([live.row(0), live.row(1)], ["      ▄█", "   ▂▄ ██"]);
    (0..500).for_each(|_| facts.record(&page.graphs()[0]));
    assert_eq!(facts.history["n"].len(), lcdd_pages::HISTORY);
}

#[test]
fn the_built_in_pages_hold_still_at_their_widest() {
    let mut widest =
        facts(json!({ "ip": "192.168.178.100", "cpu": 100, "net": { "rx": 999e6, "tx": 999e6 } }));
    // A Wednesday in September, at 20:58.
    widest.now = at(1_790_801_880);
    for (module, size) in [
        ("HD44780", "16x2"),
        ("HD44780", "20x4"),
        ("PCD8544", "84x48"),
        ("WG12232A", "122x32"),
        ("SSD1306", "128x32"),
        ("SSD1306", "128x64"),
        ("ST7735", "128x160"),
        ("ST7789", "135x240"),
        ("ST7789", "240x240"),
        ("GC9A01", "240x240"),
    ] {
        for name in ["status", "clock"] {
            let drawn = Live::new(&built_in(name), panel(module, size).config()).draw(&widest, 0, 0);
            assert!(
                drawn.next.is_none() && (drawn.sheets == 1 || size == "16x2"),
                "{name} on {module} {size}"
            );
        }
    }
}

#[test]
fn new_text_starts_at_its_start_when_the_layout_changes_too() {
    let mut live = Live::new(&page("rows = [['{{ a }}', '{{ b }}']]"), panel("HD44780", "16x2").config());
    live.draw(&facts(json!({ "a": "short", "b": "x" })), 0, 0);
    let long = facts(json!({ "a": "abcdefghijklmnopqrst", "b": "yy" }));
    live.draw(&long, 0, 4000);
    assert_eq!(live.row(0), "abcdefghijklm yy");
    live.draw(&long, 0, 0);
    live.draw(&long, 0, 1500);
    assert_eq!(live.row(0), "bcdefghijklmn yy", "it scrolls on when its sheet's time starts again");
}

/// The first row of a 16x2 at every tenth of a second for five minutes, while `v` changes every two seconds.
fn rows_while_changing(rows: &str, values: &[serde_json::Value]) -> Vec<String> {
    let mut live = Live::new(&page(&format!("rows = {rows}")), panel("HD44780", "16x2").config());
    let all: Vec<_> = values.iter().map(|value| facts(json!({ "v": value }))).collect();
    let row_at = |tenth: usize| {
        live.draw(&all[tenth / 20 % all.len()], 0, 100 * tenth as u64);
        live.row(0)
    };
    (0..3000).map(row_at).collect()
}

#[test]
fn scrolling_text_reaches_its_end_while_values_change() {
    let washer = "['Washer is running and draws {{ v }} W right now']";
    for (rows, values) in [
        (washer, vec![json!(95), json!(120)]),
        (washer, vec![json!(-0.5), json!(null), json!("1,200")]),
        (washer, vec![json!("few"), json!("many more")]),
        (
            "['Washer is running and draws power right now', ['{{ v }}', 'b']]",
            vec![json!("a"), json!("long")],
        ),
    ] {
        let mut shown = rows_while_changing(rows, &values);
        shown.dedup_by_key(|row| (row.starts_with("Washer"), row.ends_with("right now")));
        let count = |is_wanted: fn(&str) -> bool| shown.iter().filter(|row| is_wanted(row)).count();
        let (starts, ends) =
            (count(|row| row.starts_with("Washer")), count(|row| row.ends_with("right now")));
        assert!(ends >= 20 && starts >= 20, "{rows} with {values:?}: {starts} starts and {ends} ends");
    }
}

#[test]
fn a_page_that_is_first_drawn_late_in_its_turn_starts_at_its_start() {
    let mut live = Live::new(&page("rows = ['{{ song }}']"), panel("HD44780", "8x2").config());
    let song = facts(json!({ "song": "abcdefghijklmnop" }));
    live.draw(&song, 0, 2500);
    assert_eq!(live.row(0), "abcdefgh");
    live.layout.forget();
    live.draw(&facts(json!({ "song": "ABCDEFGHIJKLMNOP" })), 0, 5000);
    assert_eq!(live.row(0), "ABCDEFGH");
}

#[test]
fn the_next_song_of_an_album_starts_at_its_start() {
    let mut live = Live::new(&page("rows = ['Miles Davis: {{ song }}']"), panel("HD44780", "8x2").config());
    for (song, ms) in [("Milestones", 0), ("Milestones", 60_000), ("Sid", 61_000)] {
        live.draw(&facts(json!({ "song": song })), 0, ms);
    }
    assert_eq!(live.row(0), "Miles Da");
}

/// The first and the last column that are not paper.
fn inked_columns(live: &Live) -> (usize, usize) {
    let canvas = &live.canvas;
    let paper = canvas.get(canvas.size.width - 1, canvas.size.height - 1);
    let is_inked = |&x: &usize| (0..canvas.size.height).any(|y| canvas.get(x, y) != paper);
    ((0..canvas.size.width).find(is_inked).unwrap(), (0..canvas.size.width).rfind(is_inked).unwrap())
}

#[test]
fn text_that_is_read_from_the_right_starts_there_and_moves_rightwards() {
    // A word, a gap that is wider than the glass, and a word.
    let apart = |word: &str, gap: usize| format!("{word}{}{word}", " ".repeat(gap));
    for (module, size, text, starts_right) in [
        ("SSD1306", "128x32", apart("שלום", 60), true),
        ("ST7789", "240x240", apart("שלום", 60), true),
        ("ST7789", "240x240", apart("שלום", 900), true),
        ("ST7789", "240x240", apart("abcd", 90), false),
    ] {
        let mut live = Live::new(&page("rows = ['{{ t }}']"), panel(module, size).config());
        let facts = facts(json!({ "t": text }));
        live.draw(&facts, 0, 0);
        let (left, right) = inked_columns(&live);
        assert_eq!(left > live.canvas.size.width / 2, starts_right, "{module}: {left} to {right}");
        live.draw(&facts, 0, 1600);
        let (moved_left, moved_right) = inked_columns(&live);
        assert!(if starts_right { moved_left > left } else { moved_right < right }, "{module}");
    }
    let mut live = Live::new(&page("rows = ['1 שלום שלום שלום']"), panel("HD44780", "8x2").config());
    live.draw(&facts(json!({})), 0, 0);
    assert!(live.row(0).starts_with("1 "), "a transliteration starts at the left");
}

#[test]
fn a_twelve_hour_clock_has_one_size_all_day() {
    for size in ["16x2", "20x4"] {
        for format in ["%-I:%M %p", "%-I:%M%P", "%l:%M %p", "%I:%M %p", "%-I:%M", "%-I:%M:%S", "%-H.%M"] {
            let page = page(&format!("rows = [{{ big = \"{{{{ now|time('{format}') }}}}\" }}]"));
            let rows_at = |minutes_before_noon: i64| {
                let mut facts = facts(json!({}));
                facts.now = at(NOON - 60 * (30 + minutes_before_noon));
                cells(size, &page, &facts)[0].iter().filter(|row| !row.trim().is_empty()).count()
            };
            let (at_9_59, at_10_00) = (rows_at(121), rows_at(120));
            assert_eq!(at_9_59, at_10_00, "{format} on {size}");
            assert_eq!(at_10_00 > 1, !format.ends_with("%S"), "{format} on {size}");
        }
    }
}
