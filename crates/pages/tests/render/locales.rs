//! Dates and fractions in a display's locale.

use lcdd_pages::{Facts, Locale};
use lcdd_values::Json;
use serde_json::{Value, json};

use crate::bench::{at, cells, facts, page};

fn facts_in(locale: &str) -> Facts {
    let mut facts = facts(json!({ "version": "1.10", "state": "21.5", "all": [1.5, 2, 3.25] }));
    facts.set("long", Json::parse("21.456789012345678").unwrap());
    Facts { locale: locale.parse().unwrap(), ..facts }
}

fn first_row(cell: &str, facts: &Facts) -> String {
    cells("40x2", &page(&format!("rows = [{cell}]")), facts)[0][0].trim().to_owned()
}

fn assert_in_german(cases: &[(&str, &str)]) {
    for (template, expected) in cases {
        assert_eq!(
            first_row(&Value::from(*template).to_string(), &facts_in("de_DE")),
            *expected,
            "{template}"
        );
    }
}

#[test]
fn every_figure_has_the_decimal_mark() {
    assert_in_german(&[
        (
            "{{ temp }} {{ temp|degrees(1) }} {{ temp|fahrenheit(1) }} {{ memory|percent(1) }}",
            "48,3 48,3°C 118,9°F 41,2%",
        ),
        ("{{ net.tx|bytes }} {{ state|float }} {{ long }}", "1,3kB 21,5 21,456789012345678"),
        (
            "{{ 'ca. ' ~ load ~ '.' }} {{ 'Nr. %d.%d %6.2f %s'|format(1, 2, temp, load) }}",
            "ca. 0,42. Nr. 1.2  48,30 0,42",
        ),
        ("{{ all|join(' ') }} {{ all|map('degrees', 1)|first }} {{ temp[:3] }}", "1,5 2 3,25 1,5°C 48,"),
        ("{% set t = temp|degrees(1) %}{{ t|replace('C', '') }} {{ gone|default(t)|lower }}", "48,3° 48,3°c"),
    ]);
    let bar = first_row("{ bar = 'load', max = 4 }", &facts_in("de_DE"));
    assert!(bar.ends_with("0,42"), "{bar}");
}

#[test]
fn addresses_versions_and_all_that_is_computed_keep_their_points() {
    assert_in_german(&[
        ("{{ ip }} {{ version }} {{ 1 }}.{{ 2 }} {{ all|tojson }}", "192.168.1.42 1.10 1.2 [1.5,2,3.25]"),
        ("{{ '%.1f'|format(temp) * 2 }} {{ (temp|string).split }} {{ long|round(1) }}", "96,6 -- 21,5"),
        ("{{ temp|string|split('.')|last }} {{ temp|string|replace('.', '°') }}", "3 48°3"),
        (
            "{{ temp|degrees(1) == '48.3°C' }} {{ '.3' in temp ~ '' }} {{ (load ~ '')|tojson }}",
            "True True \"0.42\"",
        ),
    ]);
    // On cells a QR code is its text.
    assert_eq!(first_row("{ qr = 'geo:{{ temp }},{{ load }}' }", &facts_in("de_DE")), "geo:48.3,0.42");
}

#[test]
fn days_and_months_have_their_names() {
    for (locale, format, expected) in [
        ("de_DE", "%a %A %-d. %b %B %x %^B %%a", "Sa Samstag 14. Mär März 14.03.2026 MÄRZ %a"),
        ("de-at", "%X %I %p", "12:30:05 12 PM"),
        ("fr_FR.UTF-8", "%c", "sam. 14 mars 2026 12:30:05 UTC"),
        ("en_US", "%x %X", "03/14/2026 12:30:05 PM"),
        ("ru_RU", "%-d %B, %OB", "14 марта, Март"),
        ("C.UTF-8", "%a %B %OB %x", "Sat March March 03/14/26"),
    ] {
        let locale: Locale = locale.parse().unwrap();
        assert_eq!(locale.strftime(&facts(json!({})).now, format).unwrap(), expected);
    }
    assert_in_german(&[("{{ now|date('%A, %x') }} {{ now|date }}", "Samstag, 14.03.2026 2026-03-14")]);
}

#[test]
fn the_formats_of_every_locale_work() {
    assert!(Locale::all().count() > 300);
    for locale in Locale::all() {
        let text = locale.strftime(&at(0), "%c %x %X %r %a %A %b %B %OB %p");
        assert!(text.as_ref().is_ok_and(|text| !text.contains('%')), "{}: {text:?}", locale.name());
    }
}

#[test]
fn an_unknown_locale_gets_a_hint() {
    for (name, hint) in [
        ("de", "did you mean de_DE or de_AT"),
        ("en_UK", "did you mean en_GB or en_US"),
        ("dk", "did you mean da_DK"),
        ("German", "such as de_DE"),
    ] {
        let error = name.parse::<Locale>().unwrap_err();
        assert!(error.contains(&format!("no locale \"{name}\"")) && error.contains(hint), "{error}");
    }
}
