//! Each question, with each kind of input.

use super::*;

const ASK: &str = "lcdctl ask 'Shut down?'";
const CHOOSE: &str = "lcdctl choose 'Back up to' USB NAS Cloud";
const NUMBER: &str = "lcdctl number 'Set point' 21 --min 15 --max 22 --step 0.5";

#[test]
fn four_keys_answer_each_question_on_cells_and_in_colour() {
    for display in [CELLS, COLOR] {
        let rig = Rig::start(&[display, KEYS]);
        rig.print("front", "beneath");
        let beneath = rig.picture("front");
        for (script, keys, code, out) in [
            (ASK, "Enter", 7, "no\n"),
            (ASK, "Down Enter", 0, "yes\n"),
            (ASK, "Down Escape", 6, ""),
            (CHOOSE, "Enter", 0, "USB\n"),
            (CHOOSE, "Up Enter", 0, "Cloud\n"),
            ("seq 200 | lcdctl choose Track", "Up Up Enter", 0, "199\n"),
            (NUMBER, "Enter", 0, "21\n"),
            (NUMBER, "Up Up Up Down Enter", 0, "21.5\n"),
            (NUMBER, "Up Escape", 6, ""),
            ("lcdctl number Offset -0.1 --min -1 --max 1 --step 0.1", "Down Down Enter", 0, "-0.3\n"),
        ] {
            let script = Script::show(&rig, script);
            press_all(&rig, keys);
            script.ends_with(code, out);
            assert_eq!(rig.picture("front"), beneath);
        }
    }
}

#[test]
fn cells_show_the_question_and_what_enter_would_answer() {
    let rig = Rig::start(&[CELLS, KEYS]);
    for (script, question, first, key, second) in [
        (ASK, "Shut down?", "No", "Down", "Yes"),
        (CHOOSE, "Back up to", "USB", "Down", "NAS"),
        (NUMBER, "Set point", "21", "Up", "21.5"),
    ] {
        let script = Script::show(&rig, script);
        let before = rig.words();
        rig.press("front", key);
        let after = rig.words();
        assert!(before.contains(question) && before.contains(first), "{before}");
        assert!(after != before && after.contains(question) && after.contains(second), "{after}");
        rig.press("front", "Escape");
        script.ends_with(6, "");
    }
}

#[test]
fn a_knob_with_one_button_is_enough() {
    let rig = Rig::start(&[CELLS, "knob = [22, 23]\nkeys = { Enter = 27 }"]);
    for (script, clicks, out) in
        [(ASK, 1, "yes\n"), (CHOOSE, 2, "Cloud\n"), (NUMBER, 1, "21.5\n"), (NUMBER, -50, "15\n")]
    {
        let script = Script::show(&rig, script);
        rig.call("front", "Simulator.InjectKnob", &clicks);
        rig.press("front", "Enter");
        script.ends_with(0, out);
    }
    let script = Script::show(&rig, ASK);
    rig.key("front", "Enter", true);
    script.ends_with(6, "");
}

#[test]
fn one_or_two_keys_are_enough() {
    for (keys, script, presses, out) in [
        ("keys = { Down = 5 }", ASK, "Down", "yes\n"),
        ("keys = { Down = 5 }", NUMBER, "Down Down Down", "15\n"),
        ("keys = { Up = 6, Down = 5 }", CHOOSE, "Up", "Cloud\n"),
    ] {
        let rig = Rig::start(&[CELLS, keys]);
        let script = Script::show(&rig, script);
        press_all(&rig, presses);
        rig.key("front", "Down", true);
        script.ends_with(0, out);
    }
}

#[test]
fn a_no_stays_a_no_when_nobody_reads_the_output() {
    let rig = Rig::start(&[CELLS, KEYS]);
    let mut script = Script::show(&rig, ASK);
    script.0.0.stdout = None;
    rig.press("front", "Enter");
    assert_eq!(script.0.wait().code(), Some(7));
}

#[test]
fn the_manuals_calls_work_with_busctl() {
    let rig = Rig::start(&[CELLS, KEYS]);
    let (_, block) = include_str!("../../../docs/dialogs.md").split_once("```sh\nfront=").unwrap();
    let script = Script::start(&rig, &format!("set -e; front={}", block.split_once("```").unwrap().0));
    await_text(&rig, "Shut down?");
    press_all(&rig, "Down Enter");
    await_text(&rig, "Back up to");
    press_all(&rig, "Down Enter");
    script.ends_with(0, "b true\nu 1\n");
    assert_eq!(rig.words(), "");
}

#[test]
fn the_manual_page_and_the_completions_have_the_dialogs() {
    let rig = Rig::prepare(&[]);
    let (manual, completions) = (rig.ctl(&["manual"]), rig.ctl(&["completions", "fish"]));
    for word in ["ask", "choose", "number", "progress", "timeout", "step"] {
        assert!(manual.contains(word) && completions.contains(word), "{word}");
    }
}
