//! Controls and menus on the 20x4, worked by keys.

use crate::actions::{Heard, press};
use crate::*;

fn with_rows(display_keys: &str, rows: &str, more: &str) -> Rig {
    Rig::start(&[FRONT, "pages = ['p']", display_keys, &format!("[page.p]\nrows = [{rows}]"), more])
}

/// The words of the row that has the mark.
fn marked(rig: &Rig) -> Option<String> {
    let rows = rig.text("front");
    let row = rows.iter().find_map(|row| row.strip_prefix(['>', '*', '↕']))?;
    Some(row.split_whitespace().collect::<Vec<_>>().join(" "))
}

#[test]
fn the_keys_of_controls_win_over_on_only_while_they_work_them() {
    let rig = with_rows(
        "on = { Enter = 'play', Up = 'louder', Menu = 'menu' }",
        "{ label = 'N', number = 'n', max = 1, step = 0.1, action = 'set' }",
        "",
    );
    let mut heard = Heard::on(&rig);
    press(&rig, "front", "Up Enter Enter Up Up Up Menu Enter Enter Up Escape Escape Up");
    assert_eq!(
        [heard.next(), heard.next(), heard.next(), heard.next()],
        ["louder", "menu", "set 0.3", "louder"]
    );
    assert_eq!((rig.value("n"), marked(&rig)), ("0.3".to_owned(), None));
}

#[test]
fn pages_do_not_turn_while_someone_is_inside() {
    let pages = "[page.p]\nseconds = 1\nrows = [{ button = 'Go', action = 'go' }]";
    let rig =
        Rig::start(&[FRONT, "pages = ['q', 'p']\non.'Menu long' = 'second'", pages, &page("q", "Q", "")]);
    let mut heard = Heard::on(&rig);
    rig.pipeline(
        &[("Right", true), ("Right", false), ("Enter", true), ("Enter", false), ("Menu", true)]
            .map(|stroke| Client::message("front", "Simulator.InjectKey", &stroke)),
    );
    assert_eq!(heard.next(), "second");
    std::thread::sleep(std::time::Duration::from_millis(200));
    assert!(marked(&rig).unwrap().starts_with("Go"));
    press(&rig, "front", "Escape");
    rig.await_words("Q");
}

#[test]
fn the_mark_stays_with_its_item_and_enter_spares_one_that_slid_under_it() {
    let list =
        "{ each = 'c in list', row = [{ button = '{{ c }}', action = 'stop', argument = '{{ c }}' }] }";
    let rig = with_rows("on.Menu = 'end'", list, "");
    let mut heard = Heard::on(&rig);
    rig.push("list", r#"["web", "db", "dns"]"#);
    rig.flush("front");
    press(&rig, "front", "Enter Down");
    assert!(marked(&rig).unwrap().starts_with("db"));
    rig.push("list", r#"["new", "web", "db", "dns"]"#);
    assert!(marked(&rig).unwrap().starts_with("db"));
    press(&rig, "front", "Enter");
    assert_eq!(heard.next(), "stop db");

    // The press began while db was there.
    rig.key("front", "Enter", true);
    rig.push("list", r#"["new", "web", "dns"]"#);
    assert!(marked(&rig).is_none_or(|row| row.starts_with("dns")));
    rig.key("front", "Enter", false);
    press(&rig, "front", "Menu");
    assert_eq!(heard.next(), "end");
}

#[test]
fn an_opened_page_has_a_way_back_and_outlasts_an_urgent_one() {
    let more = [page("net", "Address", "when = 'never'"), page("hot", "Hot", "when = 'hot'\nurgent = true")];
    let rig = Rig::start(&[
        FRONT,
        "pages = ['p', 'hot']\n[page.p]\nrows = [{ button = 'A', action = 'a' }, { button = 'Net', page = 'NET' }]",
        &more.concat(),
    ]);
    press(&rig, "front", "Enter Down Enter");
    assert!(rig.words().starts_with("Address") && marked(&rig).unwrap().contains("Back"), "{}", rig.words());
    assert_eq!(rig.get::<String>("front", "Page"), "net");
    rig.push("hot", "1");
    assert_eq!(rig.words(), "Hot");
    rig.push("hot", "");
    assert!(rig.words().starts_with("Address"));
    press(&rig, "front", "Enter");
    assert!(marked(&rig).unwrap().starts_with("Net"));
}

#[test]
fn one_key_moves_the_mark_and_its_long_press_is_enter() {
    let rig =
        with_rows("keys.Down = 17", "{ button = 'A', action = 'a' }, { switch = 's', action = 's' }", "");
    let mut heard = Heard::on(&rig);
    rig.key("front", "Down", true);
    eventually(|| marked(&rig).is_some());
    rig.key("front", "Down", false);
    press(&rig, "front", "Down");
    rig.key("front", "Down", true);
    assert_eq!(heard.next(), "s on");
}

#[test]
fn what_a_person_set_outlives_a_restart_and_nothing_wakes_afterwards() {
    let mut rig =
        with_rows("heal_interval = 0", "{ choice = 'mode', options = ['a', 'b', 'c'], default = 'b' }", "");
    assert_eq!(rig.value("mode"), "\"b\"");
    press(&rig, "front", "Enter Enter Down Enter Escape");
    rig.flush("front");
    rig.wait_for_rest();
    rig.restart(Signal::TERM);
    assert_eq!(rig.value("mode"), "\"c\"");
}

#[test]
fn an_opened_page_has_its_pictures() {
    let pages = "[page.p]\nrows = [{ button = 'Go', page = 'q' }]\n[page.q]\nrows = [{ image = 'red.png' }]";
    let mut rig = Rig::prepare(&["[display.it]\nmodule = 'Pirate Audio'\npages = ['p']", pages]);
    std::fs::write(rig.path("red.png"), Picture::new(40, 40, |_, _| 0xFF_0000).png()).unwrap();
    rig.launch(rig.lcdd().arg("--simulate"));
    assert_eq!(rig.picture("it").count(0xFF_0000), 0);
    press(&rig, "it", "Enter Enter");
    eventually(|| rig.picture("it").count(0xFF_0000) >= 40 * 40);
}

#[test]
fn an_empty_page_has_no_turn_and_each_unknown_icon_is_logged_once() {
    let empty = "[page.empty]\nrows = [{ text = 'x', when = 'never' }]";
    let icon = "[page.icon]\nrows = [[{ icon = '{{ sky }}' }, 'Sky']]";
    let rig = Rig::start(&[FRONT, "pages = ['empty', 'icon']", empty, icon]);
    for sky in ["sleety", "sunny", "sleety", "frogs"] {
        rig.push("sky", sky);
        press(&rig, "front", "Right");
        assert!(rig.words().ends_with("Sky"));
    }
    assert_eq!(["sleety", "frogs"].map(|name| rig.log().matches(name).count()), [1, 1]);
}
