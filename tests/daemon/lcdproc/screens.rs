//! Screens, widgets, turns, the backlight and keys.

use super::*;

#[test]
fn screens_cover_the_canvas_but_not_other_layers_and_cost_nothing_while_still() {
    let (rig, port) = serving(FRONT);
    rig.print("front", "canvas");
    rig.call("front", "Display.AddLayer", &("corner", lcdd_rig::options!(x = 17, height = 1)));
    rig.print("front/corner", "top");
    let mut client = Session::with(port, &screen(&["string 2 1 {21°C Привет}"]));
    eventually_eq(|| rig.text("front").concat(), " 21°C Привет     top");
    client.write(b"widget_set s w0 1 1 Gr\xF6\xDFe\n");
    eventually_eq(|| rig.text("front").concat(), "Größe            top");
    rig.wait_for_rest();
    client.write(b"bye\n");
    eventually_eq(|| rig.text("front").concat(), "canvas           top");
}

#[test]
fn bars_and_big_numbers_on_cells_and_on_pixels() {
    let widgets = screen(&["hbar 1 1 13", "vbar 20 4 19", "num 5 7", "num 8 10", "num 9 0"]);
    let (rig, port) = serving(FRONT);
    let _client = Session::with(port, &widgets);
    eventually_eq(
        || rig.text("front"),
        ["██▋ ▀▀█ █▀█", "      █•█ █        ▃", "      █•█ █        █", "      ▀ ▀▀▀        █"],
    );

    let (rig, port) = serving(GRAY);
    let mut client = Session::with(port, &widgets);
    assert_eq!(
        client.ask("hello"),
        ["connect LCDproc 0.5.9 protocol 0.3 lcd wid 40 hgt 8 cellwid 6 cellhgt 8"]
    );
    eventually_eq(|| rig.picture("gray").crop(0, 0, 24, 64).bounds(WHITE), (0, 0, 13, 8));
    assert_eq!(rig.picture("gray").crop(100, 0, 30, 64).bounds(WHITE), (14, 13, 6, 19));
    eventually_eq(|| rig.picture("gray").crop(24, 0, 70, 64).bounds(WHITE), (0, 18, 39, 27));
}

#[test]
fn every_icon_has_a_glyph() {
    let (rig, port) = serving(FRONT);
    let mut client = Session::with(port, &screen(&["icon 1 1 STOP"]));
    let icons = "BLOCK_FILLED █ HEART_OPEN ♡ HEART_FILLED ♥ ARROW_UP ↑ ARROW_DOWN ↓ ARROW_LEFT ← ARROW_RIGHT → \
        CHECKBOX_OFF □ CHECKBOX_ON ■ CHECKBOX_GRAY ▒ SELECTOR_AT_LEFT > SELECTOR_AT_RIGHT < ELLIPSIS … STOP ■ \
        PAUSE ║ PLAY ▶ PLAYR ◀ FF ▶▶ FR ◀◀ NEXT ▶| PREV |◀ REC ●";
    for pair in icons.split(' ').collect::<Vec<_>>().chunks(2) {
        client.run(&format!("widget_set s w0 1 1 {}", pair[0]));
        eventually_eq(|| rig.text("front").concat(), pair[1]);
    }
}

#[test]
fn screens_take_turns_by_priority_and_time_out_only_while_seen() {
    let (_rig, port) = serving(FRONT);
    let mut client =
        Session::with(port, "screen_add a\nscreen_set a duration 2\nscreen_add b\nscreen_set b duration 2");
    assert_eq!(client.events(5), ["listen a", "ignore a", "listen b", "ignore b", "listen a"]);
    let mut other = Session::with(port, "screen_add alert\nscreen_set alert -priority alert");
    assert_eq!(other.events(1), ["listen alert"]);
    client.run("screen_del a\nscreen_set b -priority background\nscreen_add brief\nscreen_set brief -priority 1 -timeout 2");
    client.events.clear();
    std::thread::sleep(std::time::Duration::from_millis(500));
    drop(other);
    assert_eq!(client.events(3), ["listen brief", "ignore brief", "listen b"]);
    assert_eq!(
        client.ask("screen_del brief\nscreen_set b -priority hidden"),
        ["huh? Unknown screen id", "success"]
    );
    assert_eq!(client.events(1), ["ignore b"]);
}

#[test]
fn the_backlight_the_cursor_and_the_heartbeat() {
    let (rig, port) = serving(&[SMALL, "backlight = { pwm = 'pwmchip0' }"].concat());
    rig.set("small", "Backlight", 60);
    let mut client = Session::with(port, &screen(&["string 1 1 abc"]));
    for (command, lights) in [
        ("screen_set s -backlight off", &[0][..]),
        ("backlight on", &[60]),
        ("backlight blink", &[0, 60, 0]),
        ("backlight off", &[0]),
    ] {
        client.run(command);
        lights.iter().for_each(|&light| eventually_eq(|| rig.get::<u32>("small", "Light"), light));
    }
    for (options, rows) in
        [("cursor under cursor_x 2", ["a_c", "abc"]), ("cursor off heartbeat on", ["abc    ♥", "abc    ♡"])]
    {
        client.run(&format!("screen_set s {options}"));
        rows.into_iter().cycle().take(3).for_each(|row| eventually_eq(|| rig.text("small").concat(), row));
    }
    drop(client);
    eventually_eq(|| rig.get::<u32>("small", "Light"), 60);
}

#[test]
fn a_key_goes_to_its_exclusive_holder_or_to_the_visible_client_or_turns_the_screens() {
    let (rig, port) = serving(FRONT);
    let mut first = Session::with(port, "client_add_key A\nscreen_add a\nscreen_set a -duration 9999");
    assert_eq!(first.events(1), ["listen a"]);
    let mut second = Session::with(
        port,
        "client_add_key -shared A\nclient_add_key -exclusively B\nscreen_add b\nscreen_set b -duration 9999",
    );
    assert_eq!(first.ask("client_add_key B"), ["huh? Could not reserve key \"B\"", "success"]);
    ["A", "B", "Right"].iter().for_each(|key| rig.press("front", key));
    assert_eq!([first.events(2), second.events(2)], [["key A", "ignore a"], ["key B", "listen b"]]);
    second.run("client_del_key B");
    ["B", "A", "Left"].iter().for_each(|key| rig.press("front", key));
    assert_eq!(
        (first.events(1).concat().as_str(), second.events(2).join(", ").as_str()),
        ("listen a", "key A, ignore b")
    );
}

#[test]
fn the_digits_of_a_clock_stay_apart_and_fit_the_custom_glyphs() {
    let (rig, port) = serving(FRONT);
    let _client = Session::with(port, &screen(&["num 1 1", "num 4 3", "num 7 10", "num 8 2", "num 11 8"]));
    eventually_eq(|| rig.text("front"), ["  ▍ 🮂▍  🮂▍▐🮂▍", "  ▍ ▂▍• ▂▍▐▂▍", "  ▍  ▍•▐  ▐ ▍", "  ▍ ▂▍ ▐▂ ▐▂▍"]);
}

#[test]
fn a_backlight_that_a_screen_has_darkened_is_lit_after_a_crash() {
    let (mut rig, port) = serving(&[SMALL, "backlight = { pwm = 'pwmchip0' }"].concat());
    rig.set("small", "Backlight", 60);
    let _client = Session::with(port, "screen_add s\nbacklight off");
    eventually_eq(|| rig.get::<u32>("small", "Light"), 0);
    rig.restart(Signal::KILL);
    assert_eq!(rig.get::<u32>("small", "Light"), 60);
}

#[test]
fn a_scroller_rests_while_the_panel_is_off() {
    let (rig, port) = serving(SMALL);
    let _session = Session::with(port, &screen(&["scroller 1 1 8 1 m 1 {Far too long for this row}"]));
    eventually(|| !rig.text("small")[0].is_empty());
    rig.set("small", "Power", false);
    rig.wait_for_rest();
    rig.set("small", "Power", true);
    let first = rig.text("small");
    eventually(|| rig.text("small") != first);
}
