//! Values that clients push.

use std::io::Write;
use std::process::Stdio;

use crate::*;

#[test]
fn json_is_data_and_all_else_is_text() {
    let rig = showing("{{ v }}", "");
    for (given, json) in [
        ("42", "42"),
        (" -1.5\n", "-1.5"),
        ("\"42\"", "\"42\""),
        ("[1, 2]", "[1,2]"),
        ("{\"a\": {\"b\": true}}", "{\"a\":{\"b\":true}}"),
        ("true", "\"true\""),
        ("null", "\"null\""),
        ("007", "\"007\""),
        ("{broken", "\"{broken\""),
        ("", ""),
    ] {
        rig.push("v", given);
        assert_eq!(rig.value("v"), json);
    }
    assert_eq!(rig.words(), "--");
    rig.push("v", "{{ 6 * 7 }}");
    assert_eq!(rig.words(), "{{ 6 * 7 }}");
}

#[test]
fn a_value_expires_on_the_glass() {
    let rig = showing("[{{ v }}] [{{ w }}]", "");
    rig.ctl(&["value", "w", "stays", "--ttl", "1"]);
    rig.ctl(&["value", "w", "stays"]);
    rig.ctl(&["value", "v", "goes", "--ttl", "2"]);
    // Waiting for a change, unlike a look at the glass, does not wake the pages.
    let mut seen = 0_u64;
    while rig.words() != "[--] [stays]" {
        seen = rig.call("front", "Display.WaitForChange", &seen).body().deserialize().unwrap();
    }
    assert_eq!(rig.lcdctl(&["value", "v"], b"").code, 1);
}

#[test]
fn values_outlive_a_crash_and_a_stop_but_not_their_time() {
    let mut rig = showing("{{ song.title }} {{ volume }} {{ gone }}", "");
    rig.push("song", "{\"title\": \"So What\"}");
    rig.ctl(&["value", "volume", "70", "--ttl", "3600"]);
    rig.push("gone", "1");
    rig.push("gone", "");
    for signal in [Signal::KILL, Signal::TERM] {
        rig.ctl(&["value", "brief", "1", "--ttl", "2"]);
        rig.restart(signal);
        assert_eq!(rig.words(), "So What 70 --");
        eventually_eq(|| rig.value("brief"), "");
    }
    rig.stop(Signal::KILL);
    std::fs::write(rig.path("run/volume.value"), "lcdd-value 1 rubbish").unwrap();
    rig.launch(rig.lcdd().arg("--simulate"));
    assert_eq!(rig.words(), "So What -- --");
}

#[test]
fn limits_are_refused_and_lose_nothing() {
    let rig = Rig::start(&["[value.room]\nfile = '/nonexistent'"]);
    let refusal = |name: &str, value: &str| rig.refusal("", "Manager.SetValue", &(name, value, 0_u32));
    rig.push("v", "kept");
    refusal("v", &"x".repeat((16 << 10) + 1)).is("LimitExceeded", "16384 bytes in a value");
    for depth in [9, 8000] {
        refusal("v", &("[".repeat(depth) + &"]".repeat(depth))).is("LimitExceeded", "limit of 8 lists");
    }
    for name in ["", "1st", "a-b", "../v", "a.b", "é", &"n".repeat(65)] {
        refusal(name, "1").is("InvalidArgument", "cannot name a value");
    }
    refusal("cpu", "1").is("InvalidArgument", "built in");
    refusal("room", "1").is("InvalidArgument", "[value.room]");
    (0..15).for_each(|index| rig.push(&format!("big{index}"), &"x".repeat(16 << 10)));
    refusal("more", &"x".repeat(16 << 10)).is("LimitExceeded", "bytes in all pushed values");
    (16..256).for_each(|index| rig.push(&format!("small{index}"), "1"));
    refusal("more", "1").is("LimitExceeded", "256 pushed values");
    assert_eq!(rig.value("v"), "\"kept\"");
    rig.push("v", &("[".repeat(8) + &"]".repeat(8)));
    rig.push("v", "");
    rig.push("more", "1");
}

#[test]
fn lcdctl_sets_prints_and_lists() {
    let rig = Rig::start(&[]);
    rig.ctl(&["value", "cold", "-5°C"]);
    rig.ctl(&["value", "version", "1.10", "--text"]);
    rig.ctl(&["value", "sly", "a\x1b[2Jb\u{9b}"]);
    rig.lcdctl(&["value", "weather", "-"], b"{\n \"hours\": [3, 4.5]\n}\n").ok();
    assert_eq!(rig.ctl(&["value", "cold"]), "-5°C\n");
    assert_eq!(rig.ctl(&["value", "version"]), "1.10\n");
    assert_eq!(rig.ctl(&["value", "weather.hours.1"]), "4.5\n");
    let listed = rig.ctl(&["value"]);
    for line in ["version  \"1.10\"\n", "weather  {\"hours\":[3,4.5]}\n", "\ncpu  ", "\nmemory  "] {
        assert!(listed.contains(line), "{line:?} in {listed}");
    }
    assert!(!(listed + &rig.ctl(&["value", "sly"])).contains(['\x1b', '\u{9b}']));
    assert_eq!(rig.lcdctl(&["value", "cold", "--ttl", "5"], b"").code, 2);
    assert_eq!(rig.lcdctl(&["value", "cold", "1", "--follow"], b"").code, 2);
}

#[test]
fn a_followed_pipe_outlasts_a_bad_line_and_a_restart() {
    let mut rig = showing("{{ v }}", "");
    let mut command = rig.command(LCDCTL);
    let mut follower =
        Process::spawn(command.args(["value", "v", "--follow"]).stdin(Stdio::piped()).stderr(Stdio::null()));
    let mut pipe = follower.0.stdin.take().unwrap();
    pipe.write_all(b"one\r\n").unwrap();
    rig.await_words("one");
    pipe.write_all(&[&[b'x'; 100_000][..], b"\nGr\xf6\xdfe\n"].concat()).unwrap();
    rig.await_words("Größe");
    rig.restart(Signal::TERM);
    pipe.write_all(b"\n").unwrap();
    rig.await_words("--");
    pipe.write_all(b"last").unwrap();
    drop(pipe);
    assert!(follower.wait().success());
    assert_eq!(rig.words(), "last");
}

#[test]
fn a_mistyped_option_is_not_taken_for_the_value() {
    let rig = showing("{{ v }}", "");
    let ran = rig.lcdctl(&["value", "v", "--folow"], b"");
    assert!(ran.code == 2 && ran.error.contains("no option --folow"), "{ran:?}");
    assert_eq!(rig.value("v"), "");
    rig.ctl(&["value", "v", "--", "--folow"]);
    assert_eq!(rig.value("v"), "\"--folow\"");
}
