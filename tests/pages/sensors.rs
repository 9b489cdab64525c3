//! Values from files that are slow, hang, vanish or hold rubbish.

use std::fs;
use std::io::Write;

use crate::*;

/// A page that shows `room`, which is read from `file` in the rig's folder, and the pushed value `v`.
fn reading(file: &str, more_keys: &str) -> Rig {
    let mut rig = Rig::prepare(&[]);
    let sensor = format!("[value.room]\nfile = '{}'\n{more_keys}", rig.path(file).display());
    rig.configure(&[FRONT, "pages = ['only']", &page("only", "{{ room }} {{ v }}", ""), &sensor]);
    rig.launch(rig.lcdd().arg("--simulate"));
    rig
}

/// The threads that are reading files.
fn readers(rig: &Rig) -> usize {
    let tasks = fs::read_dir(rig.proc("task")).unwrap().flatten();
    tasks
        .filter(|task| fs::read_to_string(task.path().join("comm")).is_ok_and(|name| name == "sensor\n"))
        .count()
}

#[test]
fn a_file_may_come_go_and_hold_rubbish() {
    let rig = reading("28-*/temperature", "scale = 0.001\noffset = -1\nevery = 1");
    assert_eq!(rig.words(), "-- --");
    fs::create_dir(rig.path("28-0316")).unwrap();
    let file = rig.path("28-0316/temperature");
    for rubbish in [&b"crc=NO"[..], b"\xff\xfe\0\x01", b"nan", &[b'1'; 20_000]] {
        fs::write(&file, "22437\n").unwrap();
        eventually_eq(|| rig.value("room"), "21.437");
        fs::write(&file, rubbish).unwrap();
        rig.await_words("-- --");
    }
    fs::write(&file, "-4500").unwrap();
    rig.await_words("-5.5 --");
    fs::remove_dir_all(rig.path("28-0316")).unwrap();
    rig.await_words("-- --");
    assert!(rig.log().contains("temperature: \"crc=NO\" is not a number"), "{}", rig.log());
}

#[test]
fn without_a_scale_a_file_holds_json_or_text() {
    let rig = reading("state", "every = 1");
    for (content, json) in
        [("Raspberry Pi 4\0", "\"Raspberry Pi 4\""), ("{\"a\": 1}\n", "{\"a\":1}"), ("", "")]
    {
        fs::write(rig.path("state"), content).unwrap();
        eventually_eq(|| rig.value("room"), json);
    }
}

#[test]
fn a_file_that_is_slow_or_hangs_stalls_nothing() {
    let mut rig = reading("pipe", "every = 1");
    rig.shell("mkfifo pipe; exec 3>pipe; sleep 0.75; echo 21 >&3").ok();
    rig.await_words("21 --");
    // From here on nobody writes, and each reading hangs.
    eventually_eq(|| readers(&rig), 1);
    rig.push("v", "live");
    assert!(rig.words().ends_with(" live"));
    rig.await_words("-- live");
    eventually_eq(|| readers(&rig), 1);
    assert_eq!(rig.log().matches("does not answer").count(), 1, "{}", rig.log());
    rig.shell("echo 22 >new; mv pipe old; mv new pipe").ok();
    rig.await_words("22 live");
    rig.shell("mv old pipe").ok();
    eventually_eq(|| readers(&rig), 1);
    assert!(rig.stop(Signal::TERM).success());
}

#[test]
fn a_file_may_stand_in_for_a_built_in_value_and_a_name_keeps_its_case() {
    let rig = showing(
        "{{ temp }} {{ Kernel }}",
        "[value.temp]\nfile = '/proc/sys/kernel/ostype'\n[value.Kernel]\nfile = '/proc/sys/kernel/ostype'",
    );
    rig.await_words("Linux Linux");
}

#[test]
fn a_pipe_whose_writer_stays_gives_its_newest_value() {
    let rig = reading("pipe", "every = 1");
    rig.shell("mkfifo pipe").ok();
    let mut writer = fs::File::options().write(true).open(rig.path("pipe")).unwrap();
    // Each write would fail if the daemon had closed the pipe after a reading.
    for (written, shown) in [("20", "20"), ("21\n22\n2", "22"), ("3\n", "23"), ("[\n  24\n]\n", "[24]")] {
        writer.write_all(written.as_bytes()).unwrap();
        rig.await_words(&format!("{shown} --"));
    }
}

#[test]
fn reloads_leave_no_threads_behind_a_silent_file() {
    let rig = reading("pipe0", "");
    for round in 0..10 {
        let file = rig.path(&format!("pipe{}", round / 2));
        rig.shell(&format!("test -p {0} || mkfifo {0}", file.display())).ok();
        let sensor = format!("[value.room]\nfile = '{}'\nevery = {}", file.display(), round + 1);
        rig.configure(&[FRONT, "pages = ['only']", &page("only", "{{ room }}", ""), &sensor]);
        rig.ctl(&["reload"]);
        assert_eq!(rig.words(), "--");
        eventually_eq(|| readers(&rig), 1);
    }
}
