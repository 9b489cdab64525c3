//! Templates, filters and conditions.

use lcdd::front::pages::look::{Page, Tick};
use serde_json::{Value, json};

use crate::bench::{NOON, built_in, cells, facts, page, panel};

fn with_text(template: &str) -> std::sync::Arc<Page> {
    page(&format!("rows = [{}, \"beside\"]", Value::from(template)))
}

fn shown(template: &str, values: Value) -> String {
    let rows = cells("40x2", &with_text(template), &facts(values)).remove(0);
    assert_eq!(rows[1].trim(), "beside");
    rows[0].trim_end().to_owned()
}

fn assert_all(cases: &[(&str, &str)]) {
    for (template, expected) in cases {
        assert_eq!(shown(template, json!({})), *expected, "{template}");
    }
}

#[test]
fn filters_give_units() {
    assert_all(&[
        ("{{ memory|percent }} {{ memory|percent(1) }} {{ 99.5|percent }}", "41% 41.2% 100%"),
        ("{{ temp|degrees }} {{ (-0.2)|degrees }} {{ '-3.14'|degrees(1) }}", "48°C 0°C -3.1°C"),
        (
            "{{ 0|bytes }} {{ 999|bytes }} {{ 1000|bytes }} {{ net.rx|bytes }} {{ (3 * 1024 ** 3)|bytes }}",
            "0B 999B 1.0kB 47kB 3.0GB",
        ),
        (
            "{{ 59|duration }}, {{ 61|duration }}, {{ 3660|duration }}, {{ uptime|duration }}",
            "59s, 1m 1s, 1h 1m, 3d 4h",
        ),
        ("{{ now|time }} {{ now|date }} {{ now|time('%I:%M:%S %p') }}", "12:30 2026-03-14 12:30:05 PM"),
        ("{{ '2026-01-02T03:04:05+01:00'|time }} {{ '2026-01-02'|date('%a') }}", "02:04 Fri"),
        ("{{ 21437 * 0.001 }} {{ 0.1 + 0.2 }} {{ 7 }} {{ '%05.1f'|format(temp) }}", "21.437 0.3 7 048.3"),
    ]);
}

#[test]
fn text_beside_a_number_is_the_number_that_it_spells_or_is_missing() {
    let is_hot = page("when = 't > 75'\nrows = 'hot'");
    for (given, is_due) in [("unavailable", false), ("null", false), ("9", false), ("80.5", true)] {
        assert_eq!(is_hot.is_due(&facts(json!({ "t": given }))), is_due, "{given}");
    }
    assert_all(&[
        (
            "{{ '21.5'|trim * 2 }} {{ '21.46'|round(1) }} {{ '07' + 1 }} {{ 'off' + 1 }} {{ '-' * 3 }}",
            "43.0 21.5 8 -- ---",
        ),
        ("{{ 'late' if now|time('%H') >= 18 else 'early' }} {{ 'a' + 'b' }}", "early ab"),
        ("{{ 1 if '5'|trim == 5 }} {{ 2 if host != 5 }} {{ 3 if 1 < host < 5 }}", "1 2"),
    ]);
}

#[test]
fn the_time_follows_the_zone() {
    let mut facts = facts(json!({}));
    facts.now = facts.now.with_time_zone(jiff::tz::TimeZone::fixed(jiff::tz::offset(-13)));
    assert_eq!(cells("16x2", &with_text("{{ now|date }} {{ now|time }}"), &facts)[0][0], "2026-03-13 23:30");
}

#[test]
fn whatever_is_made_of_a_missing_value_is_dashes() {
    for expression in [
        "gone",
        "gone.a.b",
        "gone[0]",
        "net.gone",
        "gone|percent",
        "gone|time",
        "gone|upper",
        "gone|round(1)",
        "gone|int",
        "gone * 1.8 + 32",
        "-gone",
        "gone[:3]",
        "'%d'|format(gone)",
        "host|degrees",
        "gone ~ 'x'",
    ] {
        assert_eq!(shown(&format!("<{{{{ {expression} }}}}>"), json!({})), "<-->", "{expression}");
    }
    assert_eq!(shown("{{ it.a + 1 }}", json!({ "it": { "a": null } })), "--");
    assert_all(&[
        ("{{ gone|default('none') }} {{ gone or host }} {{ (gone * 2)|default(0) }}", "none raspberrypi 0"),
        ("<{{ 'hot' if gone > 1 }}{% for item in gone %}x{% endfor %}>", "<>"),
        ("{% for n in range(3) if n != 1 %}{{ n + 1 }}{{ ',' if not loop.last }}{% endfor %}", "1,3"),
    ]);
}

#[test]
fn a_missing_value_is_false_in_every_comparison() {
    let holds = |when: &str| page(&format!("when = \"{when}\"\nrows = ['x']")).is_due(&facts(json!({})));
    for when in [
        "gone",
        "gone < 5",
        "gone <= 5",
        "5 > gone",
        "gone != 5",
        "gone == gone",
        "gone < 5 < 9",
        "1 < 5 > gone",
        "gone + 1 < 5",
        "gone is lt(5)",
        "gone in [1]",
        "gone|int == 0",
        "temp > 75",
        "host.a.b",
        "host / 2",
    ] {
        assert!(!holds(when), "{when}");
    }
    for when in
        ["not gone", "gone > 5 or temp > 40", "40 < temp < 50", "gone is undefined", "now|time >= '12:00'"]
    {
        assert!(holds(when), "{when}");
    }
}

#[test]
fn a_value_is_data() {
    assert_eq!(shown("{{ it }}", json!({ "it": "{{ host }} {% if %} <b>" })), "{{ host }} {% if %} <b>");
    assert_eq!(shown("{{ it }}", json!({ "it": "a\u{1b}[31mb\nc\u{7}\n" })), "ab c");
    assert_eq!(shown("{{ it }}", json!({ "it": "x".repeat(10_000) })), "x".repeat(40));
}

#[test]
fn a_runaway_is_an_error_in_its_own_cell() {
    let doubling = format!("{{% set a = host %}}{}{{{{ a }}}}", "{% set a = a ~ a %}".repeat(50));
    let branching = format!("{{% set a = 1 %}}{}{{{{ a }}}}", "{% set a = dict(l=a, r=a) %}".repeat(35));
    let fanning = format!("{{% set a = [1] %}}{}{{{{ a }}}}", "{% set a = [a, a] %}".repeat(48));
    for template in [
        "{% for a in range(99999) %}{% for b in range(99999) %}{% endfor %}{% endfor %}",
        "{{ range(10 ** 12)|list }}",
        "{{ 'x' * 99999999 }}",
        "{{ 'x' * 99999 }}",
        "{{ ([1] * 99999999)|join }}",
        "{{ '%999999999d'|format(1) }}",
        "{{ host|indent(999999999, true) }}",
        "{{ [1]|batch(999999999, 0)|list }}",
        "{{ 9 ** 9 ** 9 ** 9 }}",
        "{% for a in [1] recursive %}{{ loop([[a]]) }}{% endfor %}",
        "{{ [[[[[[1] * 99] * 99] * 99] * 99] * 99] * 99 }}",
        "{{ (((((((1,) * 30,) * 30,) * 30,) * 30,) * 30,) * 30,)|string }}",
        "{{ [1]|batch(99, [1]|batch(99, [1]|batch(99, [1]|batch(99, [1]|batch(99, 1))))) }}",
        &branching,
        &doubling,
        &fanning,
    ] {
        assert!(shown(template, json!({})).starts_with("Error: "), "{template}");
        let glasses = panel("HD44780", "16x2").show(&with_text(template), &facts(json!({}))).unwrap();
        assert_eq!(glasses[0].errors.len(), 1);
    }
}

#[test]
fn the_deepest_templates_fit_a_threads_stack() {
    let sum = format!("{{{{ 1{} }}}}", "+n".repeat(505));
    assert_eq!(shown(&sum, json!({ "n": 1 })), "506");
    let brackets = format!("{{{{ {}n{} }}}}", "(".repeat(60), ")".repeat(60));
    assert_eq!(shown(&brackets, json!({ "n": 1 })), "1");
}

#[test]
fn a_page_says_what_it_needs() {
    let names =
        |needs: &lcdd::front::pages::look::Needs| needs.names.iter().cloned().collect::<Vec<_>>().join(" ");
    let page = page("when = 'song'\nrows = ['{{ net.rx }}', { graph = 'cpu / 2', label = '{{ host }}' }]");
    assert_eq!(
        [page.when_needs(), page.cell_needs(), page.graphs()[0].needs()].map(names),
        ["song", "cpu host net", "cpu"]
    );
    for (template, tick) in [
        ("{{ host }}", None),
        ("{{ now|time }} {{ now|date('%A') }}", Some(Tick::Minute)),
        ("{{ now|time('%T') }}", Some(Tick::Second)),
        ("{{ (now - started)|duration }}", Some(Tick::Second)),
        ("{{ now|time('%S' if a else '%H') }}", Some(Tick::Second)),
    ] {
        assert_eq!(with_text(template).cell_needs().clock, tick, "{template}");
    }
    assert_eq!(built_in("clock").cell_needs().clock, Some(Tick::Minute));
    assert_eq!(shown("{{ (now - started)|duration }}", json!({ "started": NOON - 90 })), "1m 30s");
}
