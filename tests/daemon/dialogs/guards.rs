//! Bad input, and too much of it.

use super::*;

#[test]
fn a_display_with_no_input_refuses_questions() {
    let rig = Rig::start(&[CELLS]);
    for arguments in [&["ask", "Sure?"][..], &["choose", "Which?", "a"], &["number", "How many?", "1"]] {
        let ran = rig.lcdctl(arguments, b"");
        assert!(ran.code == 1 && ran.error.contains("front has no input"), "{ran:?}");
    }
}

#[test]
fn what_nobody_could_answer_is_refused_with_its_cause() {
    let rig = Rig::start(&[CELLS, KEYS]);
    for (script, code, cause) in [
        ("lcdctl choose Which </dev/null", 1, "no options"),
        ("seq 10000 | lcdctl choose Which", 1, "200 options"),
        ("yes | lcdctl choose Which", 1, "over the limit"),
        ("lcdctl ask \"$(seq 1000)\"", 1, "1024 bytes"),
        ("lcdctl number N 5 --min 9 --max 1", 1, "above the max"),
        ("lcdctl number N 200", 1, "to the max of 100"),
        ("lcdctl number N 5 --step 0", 1, "above 0"),
        ("lcdctl number N nan", 1, "finite"),
        ("lcdctl ask Sure --timeout=-1", 2, "give seconds"),
    ] {
        let ran = Script::start(&rig, script).finish();
        assert!(ran.code == code && ran.error.contains(cause), "{script}: {ran:?}");
    }
    rig.refusal("front", "Display.Choose", &("Which", 0_u32, vec![""; 20_000]))
        .is("LimitExceeded", "200 options");
    rig.refusal("front", "Display.Choose", &("Which", 0_u32, vec!["x".repeat(2000)]))
        .is("LimitExceeded", "1024");
    assert_eq!(rig.words(), "");
}

#[test]
fn a_flood_meets_its_limit_and_delays_another_client_by_one_dialog() {
    let rig = Rig::start(&[CELLS, KEYS]);
    let flooder = rig.connect();
    let ask = |number| Client::message("front", "Display.Ask", &(format!("Flood {number}"), 0_u32));
    flooder.send(&(0..300).map(ask).collect::<Vec<_>>());
    flooder
        .refusal("front", "Display.Ask", &("More", 0_u32))
        .is("LimitExceeded", "8 dialogs from one client");
    ask_aside(&rig, "Mine?");
    assert!(rig.words().contains("Flood 0"));
    rig.press("front", "Enter");
    assert!(rig.words().contains("Mine?"));
    rig.press("front", "Enter");
    assert!(rig.words().contains("Flood 1"));
    drop(flooder);
    rig.await_words("");
}

#[test]
fn text_stays_text() {
    let rig = Rig::start(&[CELLS, KEYS]);
    for (script, shown, answer) in [
        ("lcdctl choose '{{ 6*7 }}' '{% if %}'", ["{{ 6*7 }}", "{% if %}"], &b"{% if %}\n"[..]),
        ("lcdctl choose '-5°C?' '-1 or less'", ["-5°C?", "-1 or less"], b"-1 or less\n"),
        (
            "printf '\\n\\e[1m$(id) \\xfc\\r\\n' | lcdctl choose $'a\\e[2Jb'",
            ["ab", "$(id) ü"],
            b"\x1b[1m$(id) \xfc\n",
        ),
    ] {
        let script = Script::show(&rig, script);
        let words = rig.words();
        assert!(shown.iter().all(|part| words.contains(part)), "{words}");
        rig.press("front", "Enter");
        assert_eq!(script.finish().bytes, answer);
    }
}

#[test]
fn odd_texts_and_numbers_can_be_answered_on_any_glass() {
    for display in [CELLS, COLOR] {
        let rig = Rig::start(&[display, KEYS]);
        for (script, code, out) in [
            ("lcdctl ask ''", 7, "no\n"),
            ("lcdctl ask \"$(yes x | head -c 1024)\"", 7, "no\n"),
            ("lcdctl choose \"$(printf 'W%.0s' {1..1024})\" '' '' '温度'", 0, "\n"),
            ("lcdctl number N 0 --max 1e300 --step 1e-300", 0, "0\n"),
        ] {
            let script = Script::show(&rig, script);
            rig.press("front", "Enter");
            script.ends_with(code, out);
        }
    }
}
