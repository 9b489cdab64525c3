//! Templates, filters and conditions.

use lcdd_pages::{Page, Tick};
use lcdd_values::Json;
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
        ("{{ 1 if '5' == 5 }} {{ 2 if 'off' != 5 }} {{ 3 if 1 < 'off' < 5 }}", "1 2"),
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
        "{% for a in range(9999) %}{{ 1 if -1 in range(99999) }}{% endfor %}",
        "{% for a in range(9999) %}{{ range(99999)[99998] }}{% endfor %}",
        "{{ range(999)|map('indent', 99999, true)|list }}",
        "{{ range(9999)|join('x' * 99999) }}",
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
    assert_eq!(shown(&format!("{{{{ {}n }}}}", "-".repeat(1016)), json!({ "n": 1 })), "1");
    let brackets = format!("{{{{ {}n{} }}}}", "(".repeat(60), ")".repeat(60));
    assert_eq!(shown(&brackets, json!({ "n": 1 })), "1");
}

#[test]
fn a_page_says_what_it_needs() {
    let names = |needs: &lcdd_pages::Needs| needs.names.iter().cloned().collect::<Vec<_>>().join(" ");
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

/// Each case is what is pushed as `v`, an expression, and what that shows.
fn assert_pushed(cases: &[(&str, &str, &str)]) {
    for (pushed, expression, expected) in cases {
        let mut facts = facts(json!({}));
        facts.set("v", Json::parse(pushed).unwrap());
        let rows = cells("40x2", &with_text(&format!("{{{{ {expression} }}}}")), &facts).remove(0);
        assert_eq!(rows[0].trim_end(), *expected, "{expression} with {pushed}");
    }
}

#[test]
fn a_word_where_a_number_is_wanted_is_missing() {
    for expression in [
        "v * 100",
        "100 * v",
        "v|default('n/a') * 100",
        "'#' * v",
        "v|float",
        "v|int",
        "'%.1f'|format(v)",
        "'%(t)d'|format(t=v)",
        "v ** 2",
        "v + v",
        "range(v)|list",
        "host[:v]",
        "temp|degrees(v)",
        "v|sum",
        "v|max",
        "v|map(attribute='u')|join",
        "['1', v]|sum",
        "['1', v]|max",
        "'1.5'|trim + v",
        "1 / 0",
        "1 // 0",
        "1.5 % 0",
        "0 ** -1",
        "1e308 * 10",
    ] {
        assert_pushed(&[("unknown", expression, "--")]);
    }
    assert_pushed(&[("unknown", "v|float(0) + v|int(default=2)", "2"), ("unknown", "v", "unknown")]);
}

#[test]
fn texts_that_spell_numbers_are_numbers_among_themselves() {
    let pair = r#"{"a": "1.5", "b": "2", "c": "10"}"#;
    assert_pushed(&[
        (pair, "v.a + v.b", "3.5"),
        (pair, "v.a - v.b", "-0.5"),
        (pair, "v.b < v.c", "True"),
        (pair, "'5' == 5 < v.c", "True"),
        (pair, "v.a ~ v.b", "1.52"),
        (pair, "[v.a, v.b]|sum", "3.5"),
        (pair, "[v.b, v.c]|max", "10"),
        (pair, "[v.c, v.b, v.a]|sort|join(' ')", "1.5 2 10"),
        (pair, "v|dictsort(by='value', reverse=true)|map('first')|join", "cba"),
        (pair, "[v.b, 2, 2.0]|unique|length", "1"),
        (pair, "v.b in [1, 2]", "True"),
        (pair, "['x', 'y', 'z'][v.b] ~ {2: 'two'}[v.b] ~ {'2': '!'}[2]", "ztwo!"),
        (pair, "range(v.b)|join", "01"),
        (pair, "v.b is even and v.c is divisibleby(5) and v.a is float", "True"),
        (pair, "[v.a, v.c]|map('round')|join(' ')", "2.0 10"),
        ("\"0\"", "'on' if v else 'off'", "off"),
        ("ff", "v|int(base=16)", "255"),
    ]);
}

#[test]
fn text_that_is_written_in_the_template_still_joins_and_repeats() {
    assert_all(&[
        ("{{ now|time('%H') + ':' + now|time('%M') }} {{ host + host[:1] }}", "12:30 raspberrypir"),
        ("{{ '#' * (cpu / 10) }}{{ 3 * '-' }}{{ ('<' if cpu else '>') * '2' }}", "##---<<"),
        ("{% set block = '=' %}{{ block * 3 }} {{ ([1] * 2 + [3])|join }}", "=== 113"),
    ]);
}

#[test]
fn written_text_before_a_percent_sign_is_a_format() {
    assert_pushed(&[
        ("21.46", "'%.1f' % v", "21.5"),
        ("\"75\"", "'%d:%02d' % (v // 60, v % 60) + ' left'", "1:15 left"),
        ("unknown", "'%.1f' % v", "--"),
        ("%d", "v % 5", "--"),
    ]);
}

#[test]
fn a_slice_and_a_range_drop_the_fraction_of_a_bound() {
    assert_pushed(&[
        ("47", "'##########'[:v / 10]", "####"),
        ("47", "range(v / 10)|join", "0123"),
        ("\"2.5\"", "host[v:none]", "spberrypi"),
    ]);
}

#[test]
fn two_failed_sensors_have_no_sum_and_no_order() {
    for word in ["nan", "NaN", "-nan", "inf", "None", "null", "N/A", "Unavailable"] {
        assert_pushed(&[(word, "v + v", "--"), (word, "v >= v", "--"), (word, "v", word)]);
    }
}

#[test]
fn an_unavailable_sensor_raises_no_alarm() {
    let values = facts(json!({ "high": "unavailable", "other": "unknown", "t": "21.5", "low": 5 }));
    let holds = |when: &str| page(&format!("when = \"{when}\"\nrows = ['x']")).is_due(&values);
    for when in [
        "high > t > low",
        "high > t",
        "high is gt(t)",
        "high is not lt(t)",
        "other > high",
        "high >= high",
        "[high, t]|select('gt', 30)|list",
        "[high, t]|max > 30",
        "gone not in ['ok', 'idle']",
        "(gone) not in ['ok']",
        "gone != none",
        "[1] > 5",
    ] {
        assert!(!holds(when), "{when}");
    }
    for when in [
        "high == 'unavailable'",
        "high != 5",
        "high != none",
        "not gone in ['ok']",
        "not (gone is gt(5))",
        "gone is not defined",
        "high is not number",
    ] {
        assert!(holds(when), "{when}");
    }
}

#[test]
fn filters_take_keywords() {
    let list = r#"[{"n": "b", "u": "9", "k": 1}, {"n": "A", "u": "10", "k": 1}, {"n": "c", "k": 2}]"#;
    assert_pushed(&[
        (list, "v|map(attribute='u')|join(' ')", "9 10 --"),
        (list, "v|map(attribute='u', default=0)|sum(start=1)", "20"),
        (list, "v|map(attribute='n')|sort(reverse=true)|join", "cbA"),
        (list, "v|sort(attribute='k,n')|join(d='/', attribute='n')", "A/b/c"),
        (list, "(v|selectattr('u')|max(attribute='u')).n", "A"),
        (list, "v|rejectattr('u', 'gt', 9)|join(attribute='n')", "bc"),
        (list, "v|groupby(attribute='k')|map(attribute='list')|map('length')|join", "21"),
        (list, "v|unique(attribute='k')|length ~ v|sum(attribute='k')", "24"),
        ("[1.26, 2]", "v|map('round', precision=1, method='floor')|join(' ')", "1.2 2"),
        ("[1, 2, 3]", "v|batch(2, fill_with=0)|last|join", "30"),
        ("a-b-c", "v|replace(old='-', new='+', count=1)|trim(chars='a')", "+b-c"),
        ("21.46", "v|degrees(decimals=1) ~ now|time(format=' %H')", "21.5°C 12"),
        ("7", "'%(n)03d%%'|format(n=v) ~ dict(a=v).a", "007%7"),
    ]);
}

#[test]
fn a_number_is_its_text_where_text_is_wanted() {
    assert_pushed(&[
        ("12E3", "v", "12E3"),
        ("12E3", "v + 1", "12001.0"),
        ("1.10", "v", "1.1"),
        ("21.400000000000002", "v ~ '°'", "21.4°"),
        ("18446744073709551615", "v", "18446744073709551615"),
        ("89490200001234567890123", "v", "89490200001234567890123"),
        ("3.14159265358979323846", "v ~ ' ' ~ v|round(2)", "3.14159265358979323846 3.14"),
        (r#"{"id": 7e10, "at": 1773491405.123456}"#, "v.id ~ ' ' ~ v.at", "7e10 1773491405.123456"),
        ("123456789012345", "v[:12] ~ ' ' ~ v[-1] ~ ' ' ~ v|length", "123456789012 5 15"),
        ("1234", "v|reverse ~ v|first ~ v|split(2)|last ~ (23 in v)", "4321134True"),
        ("0.1", "[v + 0.2]|join ~ (v + 0.2)|string", "0.30.3"),
        ("-0.03", "v|round(1) ~ ' ' ~ '%.1f'|format(v) ~ ' ' ~ v * 0", "0.0 0.0 0.0"),
    ]);
}

#[test]
fn a_number_that_is_none_is_a_missing_member() {
    for word in ["nan", "-nan", "NaN", "inf", "Infinity", "-Infinity"] {
        let pushed = format!(r#"{{"t": 17, "h": {word}, "s": "\"{word}"}}"#);
        assert_pushed(&[(&pushed, "v.t", "17"), (&pushed, "v.h", "--"), (&pushed, "v.s[1:]", word)]);
    }
}

#[test]
fn formats_of_the_locale_are_those_of_c() {
    assert_all(&[("{{ now|date('%x') }} {{ now|date('%c') }}", "03/14/26 Sat Mar 14 12:30:05 2026")]);
}

#[test]
fn a_filter_that_is_misused_says_what_it_takes() {
    for (expression, cause) in [
        ("temp|degrees('F')", "degrees takes decimals (a whole number)"),
        ("gone|percent(1, 2)", "percent takes decimals (a whole number)"),
        ("temp|bytes(1)", "bytes takes nothing"),
        ("temp|round(digits=1)", "round takes precision (a whole number), method"),
        ("host|replace('a')", "replace takes old, new, count (a whole number)"),
    ] {
        let page = with_text(&format!("{{{{ {expression} }}}}"));
        let glasses = panel("HD44780", "40x2").show(&page, &facts(json!({}))).unwrap();
        assert_eq!(glasses[0].errors, [format!("Error: {cause}")]);
    }
}

#[test]
fn statements_and_a_value_called_range_work() {
    assert_all(&[
        (
            "{{ range }} {% with a = '1' %}{{ a + a }}{% endwith %} {% filter upper %}a{% endfilter %}",
            "-- 2 A",
        ),
        (
            "{% set a | trim %} b {% endset %}{{ a }}{% for k, n in net|items %} {{ k }}{% endfor %}",
            "b rx tx",
        ),
        ("{% for a in [[1], 2] recursive %}{{ loop(a) if a is sequence else a }}{% endfor %}", "12"),
        ("{% for a in 'xyz' %}{{ loop.cycle(1, 2) }}{% endfor %}{% if '0' %}!{% endif %}", "121"),
        ("{% for digit in 42 %}{{ digit }}.{% endfor %}", "4.2."),
    ]);
}

#[test]
fn the_status_leaves_out_a_thermometer_that_there_is_not() {
    let first_row = |values| cells("20x4", &built_in("status"), &facts(values))[0][0].clone();
    assert_eq!(first_row(json!({})), "raspberrypi     48°C");
    assert_eq!(first_row(json!({ "temp": null })).trim_end(), "raspberrypi");
}
