//! `lcdctl watch` follows the panels, and sleeps while they stay as they are.

use std::fs::File;
use std::time::Duration;

use lcdd_rig::*;

const STILL: &str = "heal_interval = 0";

fn start_watching(rig: &Rig) -> Process {
    let mut command = rig.command(lcdctl_path());
    command.args(["watch", "--interval-ms", "10"]).stdout(File::create(rig.path("watched")).unwrap());
    Process::spawn(command.stderr(File::create(rig.path("complaint")).unwrap()))
}

/// Each screen of these tests has one row of frames.
fn last_screen(rig: &Rig) -> String {
    let watched = std::fs::read_to_string(rig.path("watched")).unwrap_or_default();
    watched.rsplit("\n┌").next().unwrap().to_owned()
}

#[track_caller]
fn see(rig: &Rig, text: &str) {
    eventually(|| last_screen(rig).contains(text));
}

#[test]
fn it_follows_every_panel_and_wakes_nothing_in_between() {
    let rig = Rig::start(&[SMALL, STILL, FRONT, STILL]);
    let mut watcher = start_watching(&rig);
    for (display, text) in [("small", "one"), ("front", "two"), ("small", "three")] {
        rig.print(display, text);
        see(&rig, text);
    }
    let switches = || {
        let status = std::fs::read_to_string(format!("/proc/{}/status", watcher.0.id())).unwrap();
        status.lines().find(|line| line.starts_with("voluntary_ctxt_switches")).unwrap().to_owned()
    };
    eventually(|| {
        let before = (switches(), rig.wake_ups());
        std::thread::sleep(Duration::from_millis(300));
        (switches(), rig.wake_ups()) == before
    });
    watcher.signal(Signal::INT);
    assert!(watcher.wait().success());
}

#[test]
fn it_notices_a_new_display_a_failure_and_the_end_of_the_daemon() {
    let mut rig = Rig::start(&[SMALL, STILL]);
    let mut watcher = start_watching(&rig);
    see(&rig, "small");
    rig.configure(&[SMALL, STILL, FRONT, STILL]);
    rig.call("", "Manager.Reload", &());
    rig.print("front", "added");
    see(&rig, "added");
    rig.inject("small", "unplug");
    rig.print("small", "back");
    see(&rig, "failed; see lcdctl status");
    rig.inject("small", "plug");
    see(&rig, "back");
    rig.stop(Signal::KILL);
    assert_eq!(watcher.wait().code(), Some(3));
    assert!(std::fs::read_to_string(rig.path("complaint")).unwrap().contains("lcdd is not running"));
}

#[test]
fn it_shows_what_a_fault_does_to_the_glass_and_that_healing_mends_it() {
    let mut rig = Rig::start(&[SMALL, STILL]);
    rig.expects_faults = true;
    rig.print("small", "whole");
    let _watcher = start_watching(&rig);
    see(&rig, "whole");
    rig.inject("small", "power-loss");
    eventually(|| !last_screen(&rig).contains("whole"));

    rig.configure(&[FRONT, "heal_interval = 1"]);
    rig.call("", "Manager.Reload", &());
    rig.print("front", "mended");
    see(&rig, "mended");
    // Healing may come before the watcher's next look, so it can take more than one fault to see one.
    eventually(|| {
        rig.inject("front", "power-loss");
        !last_screen(&rig).contains("mended")
    });
    eventually(|| rig.text("front")[0] == "mended");
    see(&rig, "mended");
}
