//! When a dialog comes and goes, and what it keeps from others meanwhile.

use std::time::Duration;

use super::*;

#[test]
fn a_dialog_goes_with_its_caller_and_keeps_its_keys_to_their_end() {
    let rig = Rig::start(&[CELLS, KEYS]);
    rig.print("front", "beneath");
    let mut keys = rig.listen("Key");
    for (script, signal) in [("lcdctl ask Sure?", Signal::KILL), ("lcdctl progress Copy", Signal::INT)] {
        let script = Script::show(&rig, script);
        rig.key("front", "Down", true);
        script.0.signal(signal);
        rig.await_words("beneath");
        rig.key("front", "Down", false);
    }
    let script = Script::show(&rig, "lcdctl ask Sure?");
    rig.key("front", "Escape", true);
    script.ends_with(6, "");
    rig.key("front", "Escape", true);
    rig.key("front", "Escape", false);

    rig.press("front", "Up");
    assert_eq!(keys.next().body().deserialize::<(&str, bool)>().unwrap(), ("Up", true));
    rig.wait_for_rest();
}

#[test]
fn it_lies_above_layers_and_messages_and_rests_while_it_waits() {
    let rig = Rig::start(&[CELLS, KEYS]);
    let script = Script::show(&rig, "lcdctl ask Sure?");
    let shown = rig.words();
    rig.wait_for_rest();
    rig.call("front", "Display.AddLayer", &("top", options!(z = i32::MAX, input = true)));
    rig.print("front/top", "layer");
    rig.ctl(&["notify", "Bell", "--ms", "600000"]);
    assert_eq!(rig.words(), shown);
    rig.press("front", "Enter");
    script.ends_with(7, "no\n");
    assert_eq!(rig.words(), "Bell");
}

#[test]
fn a_second_waits_for_the_first_and_its_time_starts_when_it_shows() {
    let rig = Rig::start(&[CELLS, KEYS]);
    let first = Script::show(&rig, "lcdctl ask First?");
    let mut second = Script::start(&rig, "lcdctl ask Second? --timeout 0.05");
    std::thread::sleep(Duration::from_millis(700));
    assert!(second.is_running() && rig.words().contains("First?"));
    rig.press("front", "Enter");
    first.ends_with(7, "no\n");
    second.ends_with(6, "");
}

#[test]
fn a_key_that_is_down_for_one_dialog_does_not_answer_the_next() {
    let rig = Rig::start(&[CELLS, KEYS]);
    let first = Script::show(&rig, "lcdctl ask First?");
    ask_aside(&rig, "Second?");
    rig.key("front", "Enter", true);
    rig.key("front", "Escape", true);
    first.ends_with(6, "");
    rig.key("front", "Escape", true);
    rig.key("front", "Enter", false);
    assert!(rig.words().contains("Second?"));
    rig.call("front", "Display.CancelDialogs", &());
    assert_eq!(rig.words(), "");
}

#[test]
fn it_wakes_the_display_and_keeps_it_awake() {
    let rig = Rig::start(&[CELLS, KEYS, "idle_off = 1\nscreensaver = 1"]);
    eventually(|| rig.get("front", "Asleep"));
    let script = Script::start(&rig, "lcdctl ask Sure?");
    await_text(&rig, "Sure?");
    std::thread::sleep(Duration::from_millis(1500));
    assert!(!rig.get::<bool>("front", "Asleep") && rig.words().contains("Sure?"));
    press_all(&rig, "Down Enter");
    script.ends_with(0, "yes\n");
    eventually(|| rig.get("front", "Asleep"));
}

#[test]
fn only_a_reload_that_restarts_the_display_ends_its_dialogs() {
    let rig = Rig::start(&[CELLS, KEYS]);
    for command in ["lcdctl ask Sure?", "lcdctl progress Sure?"] {
        rig.configure(&[CELLS, KEYS]);
        rig.ctl(&["reload"]);
        let script = Script::show(&rig, command);
        rig.ctl(&["reload"]);
        assert!(rig.words().contains("Sure?"));
        rig.configure(&[CELLS, KEYS, "refresh_hz = 20\nknob = [22, 23]"]);
        rig.ctl(&["reload"]);
        let ran = script.finish();
        assert!(ran.code == 1 && ran.error.contains("stopped or restarted"), "{ran:?}");
        assert_eq!(rig.words(), "");
    }
}

#[test]
fn a_question_outlasts_the_patience_of_the_bus_but_not_the_daemon() {
    let mut rig = Rig::prepare_on_bus(&[CELLS, KEYS], "<limit name='reply_timeout'>1500</limit>");
    rig.launch(rig.lcdd().arg("--simulate"));
    let script = Script::show(&rig, "lcdctl ask Sure?");
    rig.press("front", "Down");
    std::thread::sleep(Duration::from_millis(1900));
    rig.press("front", "Enter");
    script.ends_with(0, "yes\n");

    let script = Script::show(&rig, "lcdctl ask Again?");
    rig.stop(Signal::KILL);
    assert_eq!(script.finish().code, 3);
}
