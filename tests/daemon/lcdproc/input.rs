//! Which keys LCDproc gets beside pages, layers and messages, and what a knob does.

use super::*;

const PAGES: &str = "
    [page]
    a = { rows = 'A', seconds = 3600 }
    b = { rows = 'B', seconds = 3600 }
    hot = { rows = 'Hot', when = 'hot', urgent = true }";

const MENU: &str = r#"client_set -name Power
    client_add_key -exclusively Mute
    menu_add_item "" off action "Shut down"
    menu_add_item "" stay action Stay"#;

/// Puts something over the display, or takes it away.
type Switch = fn(&Rig, bool);

fn with_pages() -> (Rig, u16) {
    let port = free_port();
    let rig = Rig::start(&[FRONT, &format!("lcdproc = {port}"), "pages = ['a', 'b', 'hot']", PAGES]);
    eventually(|| rig.log().contains("listening for LCDproc clients"));
    (rig, port)
}

fn press(rig: &Rig, keys: &str) {
    for key in keys.split(' ') {
        rig.press("front", key);
    }
}

#[test]
fn a_menu_that_cannot_be_seen_gets_no_key() {
    let (mut rig, port) = with_pages();
    let mut client = Session::with(port, MENU);
    rig.call("front", "Display.AddLayer", &("cover", options!(visible = false)));
    rig.print("front/cover", "Cover");
    let covers: [(&str, Switch); 5] = [
        ("an urgent page", |rig, is_on| rig.push("hot", if is_on { "1" } else { "" })),
        ("a layer", |rig, is_on| rig.set("front/cover", "Visible", is_on)),
        ("a message", |rig, is_on| {
            rig.call("front", "Display.Notify", &(if is_on { "Bell" } else { "" }, 600_000_u32));
        }),
        ("no power", |rig, is_on| rig.set("front", "Power", !is_on)),
        ("a failed panel", |rig, is_on| {
            rig.inject("front", if is_on { "unplug" } else { "plug" });
            assert_eq!(rig.try_call("front", "Display.Reinitialize", &()).is_err(), is_on);
        }),
    ];
    rig.expects_faults = true;
    for (name, cover) in covers {
        // Once with the menu closed, and once with it open on "Shut down".
        for (keys, events) in [
            ("Escape Enter", "menuevent enter _client_menu_"),
            ("Escape Escape", "menuevent leave _client_menu_"),
        ] {
            cover(&rig, true);
            press(&rig, "Escape Enter Enter Mute Enter Enter");
            cover(&rig, false);
            press(&rig, &format!("{keys} Mute"));
            assert_eq!(client.events(2), [events, "key Mute"], "under {name}");
        }
        rig.await_words("A");
    }
}

#[test]
fn the_key_that_ends_a_blank_screensaver_chooses_nothing() {
    let (rig, port) = serving(&[FRONT, "screensaver = 2"].concat());
    let mut client = Session::with(port, &format!("{MENU}\nmenu_goto off"));
    assert_eq!(client.events(1), ["menuevent enter _client_menu_"]);
    eventually(|| rig.words().contains("Shut down"));
    rig.await_words("");
    rig.key("front", "Enter", true);
    eventually(|| rig.words().contains("Shut down"));
    press(&rig, "Mute");
    assert_eq!(client.events(1), ["key Mute"]);
}

#[test]
fn keys_that_lcdproc_takes_leave_the_pages_alone_and_the_others_turn_them() {
    let (rig, port) = with_pages();
    let mut client =
        Session::with(port, "client_add_key -exclusively Enter Down\nclient_add_key -shared Right");
    let mut signals = rig.listen("Key");
    press(&rig, "Enter Down");
    assert_eq!(client.events(2), ["key Enter", "key Down"]);
    rig.ctl(&["inject", "knob", "1"]);
    assert_eq!(client.events(1), ["key Down"]);
    assert_eq!((rig.words(), rig.get("front", "PageHeld")), ("A".to_owned(), false));
    assert_eq!(signals.next().body().deserialize::<(String, bool)>().unwrap(), ("Enter".to_owned(), true));
    press(&rig, "Right");
    assert_eq!(rig.words(), "B");
    client.run("client_del_key Down");
    press(&rig, "Down");
    assert_eq!(rig.words(), "A");
}

#[test]
fn a_layer_that_takes_input_lies_above_or_beneath_a_screen_by_its_z() {
    let (rig, port) = serving(FRONT);
    let mut client = Session::with(port, "client_add_key A B\nscreen_add s");
    assert_eq!(client.events(1), ["listen s"]);
    rig.call("front", "Display.AddLayer", &("keys", options!(input = true)));
    press(&rig, "A");
    rig.set("front/keys", "Z", -2);
    press(&rig, "B");
    assert_eq!(client.events(1), ["key B"]);
}

#[test]
fn clockwise_goes_down_a_list_and_raises_every_kind_of_value() {
    let (rig, port) = serving(FRONT);
    let turn = |clicks: i32| rig.call("front", "Simulator.InjectKnob", &clicks);
    let mut client =
        Session::with(port, &format!("{MENU}\nmenu_add_item {{}} last action Last\nmenu_goto off"));
    turn(1);
    press(&rig, "Enter Escape Escape");
    assert_eq!(client.events(3)[1], "menuevent select stay");
    for (item, clicks, keys, event) in [
        ("slider V -value 50", 1, "Enter", "plus it 51"),
        ("slider V -value 50", -1, "Enter", "minus it 49"),
        ("numeric N -value 4", 2, "Enter Enter", "update it 6"),
        ("alpha A -value B", -1, "Enter Enter", "update it A"),
        ("ip I -value 10.0.0.1", 1, &format!("{}Enter", "Right ".repeat(11)), "update it 110.0.0.1"),
    ] {
        client.run(&format!("menu_add_item {{}} it {item} -next _quit_\nmenu_goto it"));
        turn(clicks);
        press(&rig, keys);
        assert_eq!(client.events(3)[1], format!("menuevent {event}"));
        client.run("menu_del_item {} it");
    }
}
