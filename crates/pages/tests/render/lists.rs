//! `when`, `each` and `column`.

use serde_json::{Value, json};

use crate::bench::{Live, cells, facts, page, panel};

fn shown(size: &str, rows: &str, values: Value) -> Vec<Vec<String>> {
    cells(size, &page(&format!("rows = {rows}")), &facts(values))
}

fn errors(rows: &str, values: Value) -> Vec<String> {
    let page = page(&format!("rows = {rows}"));
    panel("HD44780", "40x2").show(&page, &facts(values)).unwrap().remove(0).errors
}

#[test]
fn a_cell_is_left_out_while_its_when_is_false_and_an_empty_row_takes_no_room() {
    let page = page("rows = [{ text = 'alarm', when = 'a' }, ['b', { text = 'c', when = 'not a' }]]");
    let mut live = Live::new(&page, panel("HD44780", "8x2").config());
    for (a, rows) in
        [(0, ["b      c", "        "]), (1, ["alarm   ", "b       "]), (0, ["b      c", "        "])]
    {
        live.draw(&facts(json!({ "a": a })), 0, 0);
        assert_eq!([live.row(0), live.row(1)], rows);
        assert!(live.layout.needs().names.contains("a"));
    }
}

#[test]
fn a_page_with_nothing_on_it_has_no_turn() {
    let page = page(
        "rows = [{ text = 'a', when = 'a' }, { each = 'x in list', row = ['{{ x }}'], when = 'x > 1' },
                 { column = [{ picture = 'cover' }] }]",
    );
    assert_eq!(Vec::from_iter(&page.when_needs().names), ["a", "cover", "list"]);
    for (values, is_due) in [
        (json!({}), false),
        (json!({ "list": [0, 1] }), false),
        (json!({ "list": [0, 2] }), true),
        (json!({ "a": 1 }), true),
    ] {
        assert_eq!(page.is_due(&facts(values.clone())), is_due, "{values}");
    }
    let mut with_cover = facts(json!({}));
    with_cover.set_picture("cover", image::DynamicImage::new_rgb8(2, 2));
    assert!(page.is_due(&with_cover));
}

#[test]
fn the_rows_of_a_list_line_up_even_where_a_cell_is_left_out() {
    let list = json!({ "disks": [["sda", "ok", 9], ["nvme0", null, 100], ["md", "bad", 42]] });
    let rows = "[{ each = 'name, state, full in disks',
                   row = ['{{ name }}', { text = '{{ state }}', when = 'state' }, '{{ full }}'] }]";
    assert_eq!(
        shown("16x4", rows, list),
        [["sda    ok      9", "nvme0        100", "md     bad    42", "                "]]
    );
}

#[test]
fn loop_is_as_in_jinja_and_an_item_hides_a_value() {
    let rows = r#"[{ each = "cpu in ['a', 'b', 'c']", row = [
        "{{ loop.index }}/{{ loop.length }}{{ cpu }}{{ loop.cycle('+', '-') }}{{ loop.previtem }}{{ '.' if loop.last else '' }}"
    ] }, "{{ cpu }}"]"#;
    let lines = shown("20x4", rows, json!({})).remove(0);
    assert_eq!(
        lines.iter().map(|line| line.trim()).collect::<Vec<_>>(),
        ["1/3a+--", "2/3b-a", "3/3c+b.", "23.0"]
    );
}

#[test]
fn a_list_needs_its_value_and_follows_it() {
    let page = page("rows = [{ each = 'c in containers', row = ['{{ c.name }}'] }]");
    assert_eq!(Vec::from_iter(&page.cell_needs().names), ["containers"]);
    let mut live = Live::new(&page, panel("HD44780", "8x2").config());
    let mut draw = |names: &[&str]| {
        let list: Vec<Value> = names.iter().map(|name| json!({ "name": name })).collect();
        let drawn = live.draw(&facts(json!({ "containers": list })), 0, 0);
        (
            live.row(0) + &live.row(1),
            drawn.sheets,
            drawn.patches.iter().map(|patch| patch.canvas.size.area()).sum(),
        )
    };
    assert_eq!(draw(&["db", "web"]), ("db      web     ".to_owned(), 1, 16));
    assert_eq!(draw(&["db", "dns"]), ("db      dns     ".to_owned(), 1, 8), "only its row is drawn");
    assert_eq!(draw(&["a", "b", "c"]).1, 2);
    assert_eq!(draw(&[]), (" ".repeat(16), 1, 16));
}

#[test]
fn the_columns_of_a_list_are_equally_wide_and_become_rows_where_they_are_too_high() {
    let days = json!({ "days": [["Mo", "sunny", 9], ["Tu", "cloudy", 11], ["We", "clear-night", -12]] });
    let rows = "[{ each = 'd in days', column = ['{{ d[0] }}', { icon = '{{ d[1] }}' }, '{{ d[2] }}'] }]";
    assert_eq!(
        shown("20x4", rows, days.clone()),
        [["  Mo     Tu     We  ", "  ☀      ☁      ☾   ", "  9      11    -12  ", "                    "]]
    );
    assert_eq!(shown("16x2", rows, days)[0], ["Mo         ☀ 9  ", "Tu         ☁ 11 "]);
}

#[test]
fn columns_stand_side_by_side_and_lists_nest() {
    let columns = "[[{ column = ['a', 'b'] }, { column = ['c', 'd'], align = 'right' }]]";
    assert_eq!(shown("8x2", columns, json!({})), [[" a     c", " b     d"]]);
    let nested =
        "[{ each = 'line in table', row = [{ each = 'n in line', column = ['{{ n }}{{ loop.index }}'] }] }]";
    assert_eq!(
        shown("8x2", nested, json!({ "table": [["a", "b"], ["c", "d"]] })),
        [["a1   b2 ", "c1   d2 "]]
    );
}

#[test]
fn a_value_that_is_no_list_says_so_and_a_missing_one_is_empty() {
    let rows = "[{ each = 'x in v', row = ['{{ x }}'] }]";
    assert_eq!(errors(rows, json!({ "v": 5 })), ["Error: v is a number, not a list"]);
    assert_eq!(errors(rows, json!({ "v": "abc" })), ["Error: v is text, not a list"]);
    assert!(errors(rows, json!({})).is_empty() && errors(rows, json!({ "v": "unavailable" })).is_empty());
}

#[test]
fn long_and_nested_lists_are_cut_at_the_limits() {
    let long = json!({ "v": vec![0; 10_000] });
    let rows = "[{ each = 'x in v', row = ['{{ loop.index }}/{{ loop.length }}'] }]";
    let sheets = shown("16x2", rows, long.clone());
    assert_eq!((sheets.len(), sheets[31][1].trim()), (32, "64/10000"));
    assert_eq!(errors(rows, long), ["v has over 64 items, and the rest is left out"]);

    for when in ["true", "false"] {
        let nested = format!(
            "[{{ each = 'x in v', row = [{{ each = 'y in v', column = ['a'], when = '{when}' }}] }}]"
        );
        let errors = errors(&nested, json!({ "v": vec![0; 64] }));
        assert_eq!(errors, ["its lists make over 512 cells, and the rest is left out"]);
    }
}

#[test]
fn an_icon_stays_beside_its_text_and_an_unknown_one_is_a_blank() {
    let rows = "[[{ icon = '{{ i }}' }, 'Sun'], ['a', { icon = 'heart' }, '7']]";
    assert_eq!(shown("16x2", rows, json!({ "i": "sunny" })), [["☀ Sun           ", "a            ❤ 7"]]);
    assert_eq!(shown("16x2", rows, json!({ "i": "sunnny" }))[0][0], "  Sun           ");
    assert_eq!(errors(rows, json!({ "i": "sunnny" })), ["unknown icon \"sunnny\"; did you mean \"sunny\"?"]);
    assert!(errors(rows, json!({})).is_empty());
}

#[test]
fn every_weather_of_home_assistant_has_an_icon_on_cells() {
    let names = "clear-night cloudy exceptional fog hail lightning lightning-rainy partlycloudy pouring rainy snowy \
                 snowy-rainy sunny windy windy-variant fan lamp power";
    let all = include_str!("../../../../assets/pages/icons.txt");
    for name in names.split(' ').chain(all.lines().filter_map(|line| line.split(' ').next())) {
        let mut live =
            Live::new(&page(&format!("rows = [{{ icon = '{name}' }}]")), panel("HD44780", "8x2").config());
        live.draw(&facts(json!({})), 0, 0);
        let icon = live.row(0).chars().next().unwrap();
        assert!(
            !icon.is_ascii() && lcdd_draw::font::cell::dots(icon).is_some() && icon != '\u{fffd}',
            "{name}"
        );
    }
}
