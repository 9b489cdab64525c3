//! Keys that `on` binds to actions, the question before an action, and mistakes in either.

use crate::*;

/// The actions that are announced from now on.
pub struct Heard<'a>(Signals<'a>);

impl<'a> Heard<'a> {
    pub fn on(rig: &'a Rig) -> Self {
        Self(rig.listen("Action"))
    }

    /// The name of the next, and its argument if it has one.
    #[track_caller]
    pub fn next(&mut self) -> String {
        let (name, argument): (String, String) = self.0.next().body().deserialize().unwrap();
        format!("{name} {argument}").trim_end().to_owned()
    }
}

/// Presses each of `keys`, which stand apart by spaces.
pub fn press(rig: &Rig, display: &str, keys: &str) {
    for key in keys.split_whitespace() {
        rig.press(display, key);
    }
}

/// Waits for a question, moves from no to yes, and answers.
pub fn say_yes(rig: &Rig, question: &str) {
    eventually(|| rig.words().contains(question));
    press(rig, "front", "Down Enter");
}

fn two_pages(on: &str, more: &str) -> Rig {
    let pages = [page("a", "A", ""), page("b", "B", "on.Enter = 'own'")].concat();
    Rig::start(&[FRONT, "pages = ['a', 'b']", on, &pages, more])
}

#[test]
fn a_bound_key_starts_its_action_once_and_turns_no_page() {
    let rig = two_pages("on = { Enter = 'play', Down = 'Next-Track' }", "");
    let mut heard = Heard::on(&rig);
    for is_pressed in [true, true, false] {
        rig.key("front", "Down", is_pressed);
    }
    press(&rig, "front", "Enter");
    rig.call("front", "Simulator.InjectKnob", &1);
    assert_eq!([heard.next(), heard.next(), heard.next()], ["Next-Track", "play", "Next-Track"]);
    assert_eq!((rig.words(), rig.get("front", "PageHeld")), ("A".to_owned(), false));
    press(&rig, "front", "Right Enter Left Enter");
    assert_eq!([heard.next(), heard.next()], ["own", "play"]);
}

#[test]
fn a_key_with_a_long_binding_gives_its_short_press_on_release() {
    let rig = two_pages("on = { 'Right long' = 'off', Menu = 'end' }", "");
    let mut heard = Heard::on(&rig);
    rig.key("front", "Right", true);
    assert_eq!(heard.next(), "off");
    rig.key("front", "Right", false);
    assert_eq!(rig.words(), "A");
    press(&rig, "front", "Right Menu");
    assert_eq!((heard.next(), rig.words()), ("end".to_owned(), "B".to_owned()));
}

#[test]
fn the_displays_keys_work_under_a_cover_but_not_under_a_layer_that_takes_them() {
    let rig = two_pages("on = { Enter = 'play', Menu = 'end' }", "");
    let mut heard = Heard::on(&rig);
    press(&rig, "front", "Right");
    rig.print("front", "Canvas");
    assert_eq!(rig.words(), "Canvas");
    press(&rig, "front", "Enter");
    assert_eq!(heard.next(), "play");
    rig.call("front", "Display.AddLayer", &("keys", options!(input = true)));
    press(&rig, "front", "Enter");
    rig.call("front/keys", "Layer.Remove", &());
    press(&rig, "front", "Menu");
    assert_eq!(heard.next(), "end");
}

#[test]
fn a_question_starts_on_no_and_keeps_the_argument_and_the_value_until_yes() {
    let rig = Rig::start(&[
        FRONT,
        "pages = ['p']\non.Menu = 'end'",
        "[page.p]\nrows = [{ button = 'Wipe', action = 'wipe', argument = '{{ drive }}' }, { switch = 'lock', action = 'lock' }]",
        "[action.wipe]\nconfirm = 'Erase {{ argument }}?'\n[action.LOCK]\nconfirm = 'Lock up?'",
    ]);
    let mut heard = Heard::on(&rig);
    rig.push("drive", "sda");
    press(&rig, "front", "Enter Enter");
    eventually(|| rig.words().contains("Erase sda?"));
    press(&rig, "front", "Menu Enter");
    eventually(|| rig.words().contains("Wipe"));
    rig.push("drive", "sdb");
    assert!(rig.words().contains("Wipe"));
    press(&rig, "front", "Enter");
    eventually(|| rig.words().contains("Erase sdb?"));
    rig.push("drive", "sdc");
    say_yes(&rig, "Erase sdb?");
    assert_eq!(heard.next(), "wipe sdb");

    eventually(|| rig.words().contains("Wipe"));
    press(&rig, "front", "Down Enter");
    eventually(|| rig.words().contains("Lock up?"));
    assert_eq!(rig.value("lock"), "\"off\"");
    say_yes(&rig, "Lock up?");
    assert_eq!((heard.next(), rig.value("lock")), ("lock on".to_owned(), "\"on\"".to_owned()));
}

#[test]
fn lcdctl_prints_actions_of_a_display_without_pages_and_a_reload_rebinds_them() {
    let rig = Rig::start(&[FRONT, "on.A = 'old'"]);
    rig.call("front", "Display.AddLayer", &("witness", options!()));
    rig.configure(&[FRONT, "on.A = 'new'"]);
    rig.ctl(&["reload"]);
    assert_eq!(rig.objects(), ["front", "front/witness"]);
    let script = |option: &str| {
        format!(
            "rm -f ready; lcdctl events --count 3 {option} 2>ready & until [ -s ready ]; do sleep 0.05; done
            lcdctl inject key A; wait"
        )
    };
    assert!(rig.shell(&script("")).ok().lines().any(|line| line == "front action new"));
    let json = r#"{"action":"new","argument":"","display":"front","event":"action"}"#;
    assert!(rig.shell(&script("--json")).ok().lines().any(|line| line == json));
}

#[test]
fn check_names_the_place_and_the_cause() {
    let check = |config: &str| {
        let rig = Rig::prepare(&["[display.hat]\nmodule = 'Pirate Audio'\npages = ['p']", config]);
        let ran = Ran::of(rig.lcdd().arg("--check"), b"");
        (ran.code, ran.out + &ran.error)
    };
    let page = "\n[page.p]\nrows = ['x', { button = 'Go', page = 'q' }]\n[page.q]\nrows = ['y']\n";
    for (config, expected) in [
        (
            format!("on.Left = 'x'{page}"),
            "display.hat.on.left: there is no key \"left\"; hat has Down, Enter",
        ),
        (format!("{page}on.'F1 long' = 'x'"), "there is no key \"f1\""),
        (format!("on.'Up twice' = 'x'{page}"), "as in Enter or \"Enter long\""),
        (format!("on.Up = 'rm -rf'{page}"), "is not the name of an action"),
        (format!("{page}[action.off]\ncommand = 'true'"), "action.off.command: unknown key"),
        (format!("{page}[action.off]\nconfirm = true"), "a question"),
        (page.replace("'q'", "'gone'"), "page.p, row 2"),
    ] {
        let (code, text) = check(&config);
        assert!(code == 1 && text.contains(expected), "{config}: {text}");
    }
    assert_eq!(check(&format!("input = 'Keyboard'\non.Left = 'x'{page}")).0, 0);
    let (code, text) = check(&format!("on.Up = 'off'{page}[action.of]\nconfirm = 'Sure?'"));
    assert!(code == 0 && text.contains("action.of: no key or control starts"), "{text}");
}
