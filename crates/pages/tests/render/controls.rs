//! What controls show, and what a layout tells of them.

use lcdd_pages::{Control, ControlKind, Draft, Facts, Focus, Input, Keys, Layout, Target, Zone};
use serde_json::json;

use crate::bench::{Live, cells, facts, page, panel};
use crate::contact::{ContactSheet, panels, screen};

const ALL: &str = "rows = [
    { label = 'Set', number = 'target', min = 15, max = 26, step = 0.5, action = 'Heat' },
    { label = 'Mode', choice = 'mode', options = ['auto', 'day', 'night'] },
    { label = 'Lamp', switch = 'lamp', action = 'lamp' },
    { button = 'Clock', page = 'clock' },
]";

fn values() -> Facts {
    facts(json!({ "target": 21.5, "mode": "day", "lamp": "ON" }))
}

fn drawn(keys: &str, module: &str, size: &str, facts: &Facts) -> (Live, Vec<Control>) {
    let mut live = Live::new(&page(keys), panel(module, size).config());
    live.draw(facts, 0, 0);
    let controls = live.layout.controls();
    (live, controls)
}

fn focus(control: &Control, edited: Option<&str>) -> Focus {
    Focus { marked: Some(control.id), edited: edited.map(str::to_owned), hit: None }
}

#[test]
fn on_cells_a_sign_says_what_enter_will_do() {
    let (mut live, controls) = drawn(ALL, "HD44780", "16x4", &values());
    assert_eq!(
        [0, 1, 2, 3].map(|y| live.row(y)),
        [" Set      21.5 ↵", " Mode      day  ", " Lamp       on  ", " Clock         →"]
    );
    for (at, edited, row) in [
        (0, None, ">Set      21.5 ✎"),
        (0, Some("16"), ">Set    [ 16.0]✓"),
        (1, Some("night"), ">Mode   [night]✓"),
        (2, None, ">Lamp       on ⇄"),
        (3, None, ">Clock         →"),
    ] {
        live.layout.set_focus(focus(&controls[at], edited));
        live.draw(&values(), 0, 0);
        assert_eq!(live.row(at), row);
    }
}

#[test]
fn each_state_has_a_look_on_every_panel() {
    let mut contact = ContactSheet::default();
    type State = fn(&[Control]) -> Focus;
    let states: [(&str, State); 4] = [
        ("marked", |controls| focus(&controls[2], None)),
        ("edited", |controls| focus(&controls[0], Some("26"))),
        ("a key is hit", |controls| Focus {
            hit: Some(Target::Control(controls[1].id, Zone::More)),
            ..Focus::default()
        }),
        ("hit", |controls| Focus {
            hit: Some(Target::Control(controls[0].id, Zone::Whole)),
            ..Focus::default()
        }),
    ];
    let mut displays = panels();
    displays.pop();
    displays.extend(
        [("SSD1306", "128x32"), ("ST7735 IPS", "160x80")]
            .map(|(module, size)| panel(module, size).config().clone()),
    );
    for (name, state) in states {
        contact.heading(name);
        for display in &displays {
            let mut live = Live::of_layout(Layout::new(page(ALL), screen(display)), display);
            live.draw(&values(), 0, 0);
            let controls = live.layout.controls();
            let focus = state(&controls);
            let sheet =
                controls.iter().find(|control| Some(control.id) == focus.marked).map_or(0, |own| own.sheet);
            live.draw(&values(), sheet, 0);
            let at_rest = live.canvas.clone();
            live.layout.set_focus(focus);
            let patches = live.draw(&values(), sheet, 0).patches;
            let area: usize = patches.iter().map(|patch| patch.canvas.size.area()).sum();
            assert!(
                live.canvas != at_rest && area < at_rest.size.area() * 2 / 3,
                "{name} on {}",
                display.size()
            );
            contact.next_panel();
            contact.add(&live, display);
            live.layout.set_focus(Focus::default());
            live.draw(&values(), sheet, 0);
            assert!(live.canvas == at_rest, "{name} on {}", display.size());
        }
    }
    contact.check("controls");
}

#[test]
fn controls_are_told_in_order_with_their_sheets() {
    let (_, controls) = drawn(ALL, "HD44780", "16x2", &values());
    let told = |control: &Control| {
        let state = &control.state;
        let parts = [&state.value, &state.shown, &state.default, &state.action, &state.page];
        format!("{} {}", control.sheet, parts.map(|part| part.as_deref().unwrap_or("-")).join(" "))
    };
    assert_eq!(
        controls.iter().map(told).collect::<Vec<_>>(),
        ["0 target 21.5 15 Heat -", "0 mode day auto - -", "1 lamp ON off lamp -", "1 - - - - clock"]
    );
    assert_eq!(controls[0].state.kind, ControlKind::Number { range: Some(15.0..=26.0), step: 0.5 });
}

#[test]
fn the_range_of_a_number_may_follow_values_and_its_figure_follows_an_edit() {
    let keys = "rows = [{ number = 'n', min = 'low', max = 30, figure = '{{ n|degrees }}' }]";
    let (_, unbounded) = drawn(keys, "HD44780", "16x2", &values());
    assert_eq!(unbounded[0].state.kind, ControlKind::Number { range: None, step: 1.0 });
    let facts = facts(json!({ "n": 20, "low": 5 }));
    let (mut live, controls) = drawn(keys, "HD44780", "16x2", &facts);
    assert_eq!(controls[0].state.kind, ControlKind::Number { range: Some(5.0..=30.0), step: 1.0 });
    live.layout.set_focus(focus(&controls[0], Some("25")));
    live.draw(&facts, 0, 0);
    assert_eq!(live.row(0), ">    [25°C]    ✓");
}

#[test]
fn a_missing_value_shows_as_dashes_and_a_preview_shows_the_default() {
    let (live, _) = drawn(ALL, "HD44780", "16x4", &facts(json!({ "lamp": "unavailable" })));
    assert!((0..3).all(|y| live.row(y).contains("--")));
    let preview = cells("16x4", &page(ALL), &facts(json!({}))).remove(0);
    assert!(
        preview[0].contains("15.0") && preview[1].contains("auto") && preview[2].contains("off"),
        "{preview:?}"
    );
}

#[test]
fn controls_in_a_list_have_their_own_values_and_arguments() {
    let keys = "rows = [{ each = 'l in lamps', row = [{ label = '{{ l }}', switch = 'lamp_{{ l }}' }] },
                        { each = 'l in lamps', row = [{ button = '{{ l }}', action = 'blink', argument = '{{ loop.index }}:{{ l }}' }] }]";
    let mut facts = facts(json!({ "lamps": ["hall", "desk"] }));
    let (mut live, controls) = drawn(keys, "HD44780", "16x4", &facts);
    assert_eq!(
        (controls[1].state.value.as_deref(), &*controls[3].state.argument),
        (Some("lamp_desk"), "2:desk")
    );
    assert!(live.layout.needs().names.contains("lamp_desk"));
    facts.set("lamp_desk", json!("on"));
    live.draw(&facts, 0, 0);
    assert_eq!(live.row(1), " desk       on  ");
    facts.set("lamps", json!(["hall", "a b"]));
    live.draw(&facts, 0, 0);
    assert_eq!(live.layout.errors().next(), Some("Error: \"lamp_a b\" is not the name of a value"));
    assert_eq!(live.layout.controls()[2].id, controls[3].id);
}

#[test]
fn every_zone_is_large_enough_for_a_finger_and_holds_still() {
    for (module, size, finger) in [
        ("ST7789", "240x240", 38),
        ("GC9A01", "240x240", 38),
        ("WM-F3224V4", "320x240", 38),
        ("Waveshare 3.5 A", "480x320", 44),
    ] {
        let (mut live, controls) = drawn(ALL, module, size, &values());
        for control in &controls {
            live.draw(&values(), control.sheet, 0);
            for area in &control.areas {
                assert!(area.rect.width >= finger && area.rect.height >= finger, "{module}: {area:?}");
                let x = area.rect.x + if area.zone == Zone::Whole { 4 } else { area.rect.width / 2 };
                let target = live.layout.target_at(x, area.rect.y + area.rect.height / 2);
                assert_eq!(target, Some(Target::Control(control.id, area.zone)), "{module}");
            }
        }
        live.draw(&facts(json!({ "target": 15, "mode": "night", "lamp": "off" })), 0, 0);
        let areas =
            |controls: &[Control]| controls.iter().map(|control| control.areas.clone()).collect::<Vec<_>>();
        assert_eq!(areas(&live.layout.controls()), areas(&controls), "{module}");
    }
}

#[test]
fn a_finger_can_turn_the_sheets_of_a_long_menu() {
    let page = page("rows = [{ each = 'n in range(20)', row = [{ button = '{{ n }}', action = 'go' }] }]");
    let display = panel("WM-F3224V4", "320x240").config().clone();
    let touch = display.screen().with_input(Input { keys: Keys::None, has_touch: true });
    let mut live = Live::of_layout(Layout::new(page, touch), &display);
    assert!(live.draw(&values(), 0, 0).sheets > 1);
    let targets = [2, 160, 317].map(|x| live.layout.target_at(x, 237));
    assert_eq!(targets, [Some(Target::PreviousSheet), None, Some(Target::NextSheet)]);
}

#[test]
fn a_mistake_in_a_control_is_named() {
    for (cell, cause) in [
        ("{ button = 'a', page = 'clok' }", "page: there is no page \"clok\"; did you mean \"clock\"?"),
        ("{ button = 'a' }", "needs an `action` or a `page`"),
        ("{ button = 'a', page = 'clock', argument = 'b' }", "needs an `action`"),
        ("{ button = 'a', action = '{{ b }}' }", "is not the name of an action"),
        ("{ number = 'a', min = 9, max = 1 }", "9 is not less than max"),
        ("{ number = 'a', step = 0 }", "step: 0 is less than"),
        ("{ number = 'a', default = 101 }", "101 is not from 0 to 100"),
        ("{ number = 'a', max = 'auto' }", "cannot be \"auto\""),
        ("{ number = 'cpu' }", "cpu is built in, and cannot be changed"),
        ("{ choice = 'a' }", "options: missing"),
        ("{ choice = 'a', options = ['b', 'B'] }", "is there twice"),
        ("{ choice = 'a', options = ['b', 'c'], default = 'd' }", "not one of the options"),
        ("{ switch = 'a', default = 'maybe' }", "not on or off"),
        ("{ switch = 'a.b' }", "is not the name of a value"),
        ("{ each = 'a in b', row = [{ switch = 'a' }] }", "a is the item of a list"),
    ] {
        let mistake = Draft::read(&format!("[page.a]\nrows = ['fine',\n{cell}]")).unwrap_err();
        assert!(
            mistake.message.starts_with("page.a, row 2") && mistake.message.contains(cause),
            "{mistake:?}"
        );
        assert_eq!(mistake.line, Some(3), "{cell}");
    }
}
