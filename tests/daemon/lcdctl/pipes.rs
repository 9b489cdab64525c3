//! Text as other programs write it.

use std::io::Write;
use std::process::Stdio;

use lcdd_rig::*;

#[test]
fn a_cut_character_is_dropped_and_latin_1_stays_latin_1() {
    let rig = Rig::start(&[FRONT]);
    rig.shell("echo Температура | cut -b1-15 | lcdctl print").ok();
    assert_eq!(rig.text("front")[0], "Темпера");
    for (input, shown) in [
        (&b"caf\xC3\n21\xC2\n5 \xE2\x82"[..], ["caf", "21", "5", ""]),
        (b"\xB6\xC3\x9Fe\n", ["ße", "", "", ""]),
        (b"caf\xE9\n\xB5s\nIRM\xC3\n", ["café", "µs", "IRMÃ", ""]),
        (b"Copying\n10%\r20%\r100%\n", ["Copying", "100%", "", ""]),
        (b"Downloading\r\x1b[KDone\r\nnext\r\n", ["Done", "next", "", ""]),
        (b"one\rtwo\rthree\r", ["one", "two", "three", ""]),
        (b"_\x082_\x081 b\x08b\n10%\x08\x08\x0899%\n", ["21 b", "99%", "", ""]),
    ] {
        rig.lcdctl(&["print"], input).ok();
        assert_eq!(rig.text("front"), shown, "{input:?}");
    }
    rig.lcdctl(&["print", "--follow"], b"one\rtwo\r").ok();
    assert_eq!(rig.text("front"), ["one", "two", "", ""]);
}

#[test]
fn text_may_start_with_a_dash_and_a_mistyped_option_is_still_an_error() {
    let rig = Rig::start(&[FRONT]);
    for (arguments, shown) in [
        (&["print", "-5°C"][..], "-5°C"),
        (&["print", "--- MENU ---"], "--- MENU ---"),
        (&["print", "->", "-x", "-1", "- go", "-d", "front"], "> - goNU ---"),
        (&["line", "0", "-.5 V"], "-.5 V"),
    ] {
        rig.lcdctl(arguments, b"").ok();
        assert_eq!(rig.text("front")[0], shown);
    }
    rig.lcdctl(&["notify", "-12%", "--ms", "600000"], b"").ok();
    assert_eq!(rig.text("front")[1].trim(), "-12%");
    for arguments in [&["print", "--folow"][..], &["print", "-5°C", "--colr=red"], &["notify", "-q", "x"]] {
        assert_eq!(rig.lcdctl(arguments, b"").code, 2, "{arguments:?}");
    }
}

#[test]
fn follow_shows_progress_and_a_prompt_at_once() {
    let rig = Rig::start(&[FRONT]);
    for (arguments, row) in [(&["print", "--follow"][..], 1), (&["line", "3", "--follow"], 3)] {
        let mut follower = Process::spawn(rig.command(lcdctl_path()).args(arguments).stdin(Stdio::piped()));
        let mut pipe = follower.0.stdin.take().unwrap();
        for (input, expected) in [
            (&b"dd\n\r1000 bytes copied"[..], "1000 bytes copied"),
            (b"\r2 kB\r", "2 kB"),
            (b"Enter PIN: \xC2", "Enter PIN:"),
            (b"\xB5", "Enter PIN: µ"),
        ] {
            pipe.write_all(input).unwrap();
            eventually_eq(|| rig.text("front")[row].clone(), expected);
        }
        drop(pipe);
        assert!(follower.wait().success());
    }
}
