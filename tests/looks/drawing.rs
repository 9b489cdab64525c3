//! A page over time.

use std::time::Duration;

use serde_json::json;

use crate::bench::{Live, NOON, at, built_in, facts, page, panel};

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
    assert_eq!(facts.history["n"].len(), lcdd::front::pages::look::HISTORY);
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
