//! Turning pages by time, key and tap, and holding them.

use std::collections::HashMap;

use zbus::OwnedVariant;

use crate::*;

fn three_pages() -> Rig {
    let pages = [page("a", "A", ""), page("b", "B", "when = 'flag'"), page("c", "C", "")].concat();
    Rig::start(&[FRONT, "pages = ['a', 'b', 'c']", &pages])
}

fn after(rig: &Rig, key: &str) -> String {
    rig.press("front", key);
    rig.words()
}

/// The next `count` values that `Page` is signalled to have.
fn next_pages(signals: &mut Signals<'_>, count: usize) -> Vec<String> {
    let changes = std::iter::repeat_with(|| {
        let (_, mut changed, _): (String, HashMap<String, OwnedVariant>, Vec<String>) =
            signals.next().body().deserialize().unwrap();
        changed.remove("Page").map(|page| page.try_into().unwrap())
    });
    changes.flatten().take(count).collect()
}

#[test]
fn time_turns_the_pages_that_are_due_until_one_is_held() {
    let pages = [page("a", "A", ""), page("b", "B", "when = 'flag'"), page("c", "C", "")].concat();
    let rig =
        Rig::start(&[FRONT, "pages = ['a', 'b', 'c']", "heal_interval = 0", &pages.replace("3600", "1")]);
    let mut signals = rig.listen("PropertiesChanged");
    assert!(["aca", "cac"].contains(&next_pages(&mut signals, 3).concat().as_str()));
    rig.press("front", "Enter");
    assert!(rig.get::<bool>("front", "PageHeld"));
    let held = rig.words();
    std::thread::sleep(std::time::Duration::from_millis(1500));
    assert_eq!(rig.words(), held);
    rig.push("flag", "1");
    rig.press("front", "Enter");
    let mut signals = rig.listen("PropertiesChanged");
    assert!("abcab".contains(&next_pages(&mut signals, 3).concat()));
}

#[test]
fn keys_and_taps_turn_both_ways() {
    let rig = three_pages();
    assert_eq!(["Escape", "Right", "Down", "Left"].map(|key| after(&rig, key)), ["A", "C", "A", "C"]);
    rig.push("flag", "1");
    assert_eq!(["Up", "Up"].map(|key| after(&rig, key)), ["B", "A"]);
    rig.tap();
    assert_eq!(after(&rig, "Enter"), "B ⏸");
    rig.push("flag", "0");
    assert_eq!(rig.words(), "C");
    assert!(!rig.get::<bool>("front", "PageHeld"));
}

#[test]
fn the_sheets_of_a_long_page_take_turns() {
    let long = "[page.long]\nseconds = 3600\nrows = ['1', '2', '3', '4', '5', '6', '7', '8']";
    let rig = Rig::start(&[FRONT, "pages = ['long', 'z']", long, &page("z", "Z", "")]);
    assert_eq!(rig.words(), "1 2 3 4");
    assert_eq!(
        ["Right", "Right", "Left", "Left"].map(|key| after(&rig, key)),
        ["5 6 7 8", "Z", "5 6 7 8", "1 2 3 4"]
    );
    rig.configure(&[FRONT, "pages = ['long']", &long.replace("3600", "1")]);
    rig.ctl(&["reload"]);
    rig.await_words("5 6 7 8");
    rig.await_words("1 2 3 4");
}

#[test]
fn show_page_holds_until_it_lets_go() {
    let rig = three_pages();
    assert_eq!(rig.ctl(&["page"]), "* a\n  b\n  c\n");
    rig.ctl(&["page", "b"]);
    assert_eq!(["Right", "Enter", "Enter"].map(|key| after(&rig, key)), ["B"; 3]);
    assert_eq!(rig.ctl(&["page"]), "  a\n* b (held)\n  c\n");
    assert!(rig.ctl(&["status"]).contains("pages      a, b, c: holding b"));
    rig.refusal("front", "Display.ShowPage", &"clock").is("InvalidArgument", "[a, b, c]");
    rig.ctl(&["page", ""]);
    assert_eq!([rig.words(), after(&rig, "Right")], ["C", "A"]);
}

#[test]
fn with_no_page_due_or_listed_the_panel_is_blank() {
    let rig = Rig::start(&[OLED, FRONT, "pages = ['b']", &page("b", "B", "when = 'flag'")]);
    assert_eq!((rig.words(), rig.get::<String>("front", "Page")), ("".into(), "".into()));
    rig.push("flag", "yes");
    assert_eq!(rig.words(), "B");
    rig.push("flag", "");
    assert_eq!(rig.words(), "");
    assert_eq!(rig.picture("oled").count(WHITE), 0);
    assert!(rig.get::<Vec<String>>("oled", "Pages").is_empty());
    rig.call("oled", "Display.ShowPage", &"");
    rig.refusal("oled", "Display.ShowPage", &"status").is("InvalidArgument", "are []");
}
