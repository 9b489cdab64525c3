//! The filters for moments, for a player's clock, and for the states that other programs report.

use serde_json::{Value, json};

use crate::bench::{Live, NOON, at, cells, facts, page, panel};

fn assert_all(cases: &[(&str, Value, &str)]) {
    for (expression, value, expected) in cases {
        let page = page(&format!("rows = [{}]", Value::from(format!("{{{{ {expression} }}}}"))));
        let row = cells("40x2", &page, &facts(json!({ "v": value })))[0][0].clone();
        assert_eq!(row.trim(), *expected, "{expression} of {value}");
    }
}

#[test]
fn clock_and_fahrenheit_take_numbers() {
    assert_all(&[
        ("v|clock", json!(0), "0:00"),
        ("v|clock", json!("185.9"), "3:05"),
        ("v|clock", json!(4483), "1:14:43"),
        ("v|clock", json!(-65), "-1:05"),
        ("v|clock", json!("unavailable"), "--"),
        ("v|fahrenheit", json!(100), "212°F"),
        ("v|fahrenheit(1)", json!("21.5"), "70.7°F"),
        ("v|fahrenheit", json!(-17.8), "0°F"),
        ("v|fahrenheit", json!(null), "--"),
    ]);
}

#[test]
fn a_moment_may_come_as_any_program_gives_it() {
    for value in [
        json!(NOON - 300),
        json!((NOON - 300) * 1000 + 250),
        json!(((NOON - 300) * 1000).to_string()),
        json!("2026-03-14T13:25:05.123456+01:00"),
        json!("2026-03-14T12:25:05.123456789Z"),
        json!("2026-03-14 13:25:05 +0100 CET"),
        json!("2026-03-14 12:25:05"),
    ] {
        assert_all(&[("v|date('%F %T') ~ ', ' ~ v|ago", value, "2026-03-14 12:25:05, 5m ago")]);
    }
    for never in [json!(null), json!("unknown"), json!(0), json!("0001-01-01T00:00:00Z"), json!(1e30)] {
        assert_all(&[("v|ago", never, "--")]);
    }
    assert_all(&[
        ("v|ago('vor %s')", json!(NOON - 7300), "vor 2h"),
        ("v|ago(future='%s left')", json!(NOON + 3 * 86_400), "3d left"),
    ]);
}

#[test]
fn an_age_says_when_it_next_changes() {
    let page = page("rows = ['{{ v|ago }}']");
    let mut live = Live::new(&page, panel("HD44780", "8x2").config());
    let mut look = |age: i64| {
        let mut facts = facts(json!({ "v": NOON }));
        facts.now = at(NOON + age);
        live.draw(&facts, 0, 0);
        (live.row(0).trim().to_owned(), facts.next_age.second().unwrap() - NOON)
    };
    for (age, text, next) in [
        (-7200, "in 2h", -7199),
        (-7199, "in 1h", -3599),
        (-60, "in 1m", -59),
        (-1, "in 1s", 0),
        (0, "0s ago", 1),
        (59, "59s ago", 60),
        (61, "1m ago", 120),
        (3599, "59m ago", 3600),
        (3600, "1h ago", 7200),
        (90_000, "1d ago", 172_800),
    ] {
        assert_eq!(look(age), (text.to_owned(), next));
    }
}

#[test]
fn on_and_off_are_known_by_many_words() {
    let both = "('on' if v is on) ~ ('off' if v is off)";
    for on in json!([true, "True", "ON", "yes", "Open", 1, "1", 1.0]).as_array().unwrap() {
        assert_all(&[(both, on.clone(), "on")]);
    }
    for off in json!([false, "FALSE", "off", "No", "closed", 0, "0"]).as_array().unwrap() {
        assert_all(&[(both, off.clone(), "off")]);
    }
    for neither in json!([null, "", "unavailable", "opening", 2, [1]]).as_array().unwrap() {
        assert_all(&[(both, neither.clone(), "")]);
    }
    assert_all(&[("v is not on", json!(null), "--"), ("v|select('on')|length", json!(["on", 0, true]), "2")]);
}

#[test]
fn tojson_gives_json() {
    assert_all(&[
        ("v|tojson", json!("a \"b\"\n\\"), r#""a \"b\"\n\\""#),
        ("v|tojson", json!({ "a": [1, 2.5, null], "b": true }), r#"{"a":[1,2.5,null],"b":true}"#),
        ("{'t': v * 3, 'x': gone}|tojson", json!(0.1), r#"{"t":0.3,"x":null}"#),
        ("v|tojson", json!(null), "--"),
    ]);
}
