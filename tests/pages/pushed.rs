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
fn lists_of_tiny_objects_take_little_more_memory_than_their_text() {
    let rig = showing("{{ v0|length }}", "");
    rig.push("v0", "[]");
    assert_eq!(rig.words(), "0");
    let before = rig.figure("RssAnon");
    let list = format!("[{}{{}}]", "{\"a\":1},".repeat(2000));
    for index in 0..16 {
        rig.push(&format!("v{index}"), &list);
    }
    assert_eq!(rig.words(), "2001");
    // As trees they would take over 16 MB.
    eventually(|| rig.figure("RssAnon") < before + 6000);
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
    let mut command = rig.command(lcdctl_path());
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

#[test]
fn a_number_keeps_its_spelling_on_the_glass_and_is_a_number_to_programs() {
    let mut rig = showing("{{ v }} {{ w.t }} {{ w.h }}", "");
    rig.push("v", "12E3");
    rig.push("w", "{\"t\": 17, \"h\": NaN}");
    rig.restart(Signal::KILL);
    assert_eq!(rig.words(), "12E3 17 --");
    assert_eq!([rig.value("v"), rig.value("w")], ["12000.0", "{\"h\":null,\"t\":17}"]);
}

#[test]
fn text_that_is_nearly_json_gets_a_warning() {
    let rig = Rig::start(&[]);
    let warns = |text: &str| rig.lcdctl(&["value", "v", text], b"").error.contains("not valid JSON");
    for text in ["{'t': 17}", "{\"on\": True}", "{\"t\": 17,}", "[1, 2", "{t: 17}"] {
        assert!(warns(text), "{text}");
    }
    assert_eq!(rig.log().matches("the value v is taken as text").count(), 1, "{}", rig.log());
    for text in ["[Live] One, Two", "[12:30]", "{{ 6 * 7 }}", "{\"t\": nan}", "é"] {
        assert!(!warns(text), "{text}");
    }
    assert_eq!(rig.lcdctl(&["value", "v", "{t: 17}", "--text"], b"").error, "");
}

#[test]
fn a_followed_pipe_may_hold_json_that_spans_lines() {
    let rig = Rig::start(&[]);
    let too_long = format!("1\n[\n{}  1\n]\n", format!("  \"{}\",\n", "x".repeat(1000)).repeat(20));
    for (input, json) in [
        ("{\n  \"t\": 1\n}\n{\n  \"t\": [\n    2\n  ],\n  \"h\": NaN\n}\n", "{\"h\":null,\"t\":[2]}"),
        ("{\"t\":\n3}", "{\"t\":3}"),
        ("{\"cut\": 1\n{\"t\": 4}\n", "{\"t\":4}"),
        ("{\n  't': 5,\n  'h': 6\n}\n", "\"{\\n't': 5,\\n'h': 6\\n}\""),
        ("[\nplain\n", "\"plain\""),
        (&too_long, "1"),
    ] {
        rig.lcdctl(&["value", "v", "--follow"], input.as_bytes());
        assert_eq!(rig.value("v"), json, "{input}");
    }
}

#[test]
fn a_value_that_could_not_be_saved_is_saved_once_it_can_be() {
    let mut rig = showing("{{ v }}", "");
    rig.push("v", "old");
    // Like a full folder, this makes every write fail.
    std::fs::create_dir(rig.path("run/v.value.new")).unwrap();
    rig.push("v", "new");
    assert_eq!(rig.words(), "new");
    assert!(rig.log().contains("will not be right after a restart") && !rig.path("run/v.value").exists());
    std::fs::remove_dir(rig.path("run/v.value.new")).unwrap();
    eventually(|| rig.path("run/v.value").exists());
    rig.restart(Signal::KILL);
    assert_eq!(rig.words(), "new");
}

#[test]
fn files_of_the_first_format_open() {
    let mut rig = showing("{{ song.title }} {{ n }} {{ old }}", "");
    rig.stop(Signal::KILL);
    for (name, content) in [
        ("song", "lcdd-value 1 81250 0\n{\"title\":\n \"So What\"}"),
        ("n", "lcdd-value 1 1 4000000000000\n1.10"),
        ("old", "lcdd-value 1 1 2\ngone"),
    ] {
        std::fs::write(rig.path(&format!("run/{name}.value")), content).unwrap();
    }
    rig.launch(rig.lcdd().arg("--simulate"));
    assert_eq!(rig.words(), "So What 1.1 --");
}
