//! The unit: its sandbox, and its life from start through reload and crash to stop.

use lcdd_sim::{Appearance, Cell};

use crate::bench::{self, configuration};
use crate::machine::{Machine, as_user, assert_mentions, call};
use crate::recording::Recording;
use crate::scene;

const AWAIT_RESTART: &str = "
    restarted() { [ $(systemctl show --value -p NRestarts lcdd) = 1 ] && systemctl is-active lcdd; }
    eventually restarted";

#[test]
fn the_daemon_runs_confined() {
    let mut machine = Machine::serving(&bench::small().table());
    let pid = machine.unit("MainPID");
    assert_eq!(machine.run(&format!("stat --format=%U /proc/{pid}")), "lcdd");
    let status = machine.run(&format!("cat /proc/{pid}/status"));
    assert_mentions(&status, &["CapBnd:\t0000000000000000", "NoNewPrivs:\t1", "Seccomp:\t2"]);
    assert_eq!(machine.run("systemd-analyze verify --man=no lcdd.service"), "");
    // The threshold is in tenths.
    let report = machine.run("systemd-analyze security --threshold=20 lcdd.service");
    println!("{}", report.lines().last().unwrap());
}

#[test]
fn the_picture_returns_after_a_kill() {
    let displays = bench::five_modules();
    let mut machine = Machine::serving(&configuration(&displays));
    scene::draw(&mut machine, &displays);
    scene::flush(&mut machine, &displays);
    let pid = machine.unit("MainPID");
    // With the record and the framebuffer wiped, only the new daemon can account for the picture.
    machine.run(&format!(
        "kill -STOP {pid}
        echo >/proc/wires
        head -c 153600 /dev/zero >/dev/fb0
        kill -9 {pid}
        {AWAIT_RESTART}"
    ));
    scene::assert_shown(&mut machine, &displays);
}

#[test]
fn the_picture_returns_after_a_clean_stop() {
    let displays = [bench::small(), bench::wide()];
    let mut machine = Machine::serving(&configuration(&displays));
    scene::draw(&mut machine, &displays);
    machine.run("systemctl stop lcdd");
    assert_eq!(machine.unit("Result"), "success");
    machine.run("systemctl start lcdd");
    scene::assert_shown(&mut machine, &displays);
}

#[test]
fn a_call_starts_the_service() {
    let displays = [bench::small()];
    let mut machine = Machine::stopped();
    machine.configure(&configuration(&displays));
    machine.run(&as_user("member", &call("small", "Canvas Clear")));
    scene::draw(&mut machine, &displays);
    scene::assert_shown(&mut machine, &displays);
}

#[test]
fn the_watchdog_ends_a_hang_in_the_kernel() {
    let displays = [bench::small()];
    let mut machine = Machine::stopped();
    assert_eq!(machine.run("systemctl cat lcdd | grep ^WatchdogSec"), "WatchdogSec=60");
    machine.override_unit("WatchdogSec=16");
    machine.configure(&configuration(&displays));
    machine.run("systemctl start lcdd");
    scene::draw(&mut machine, &displays);
    scene::flush(&mut machine, &displays);
    let invocation = machine.unit("InvocationID");
    machine.run(&format!(
        "echo 1 >/sys/module/wires/parameters/hang
        busctl call --expect-reply=no org.lcdd1 /org/lcdd1/small org.lcdd1.Display Reinitialize
        {AWAIT_RESTART}"
    ));
    // The daemon says this only after several periods, through which it has fed the watchdog.
    let journal = machine.run(&format!(
        "journalctl --sync; journalctl _SYSTEMD_INVOCATION_ID={invocation} + INVOCATION_ID={invocation}"
    ));
    assert_mentions(&journal, &["small: its refresh thread has stopped", "Watchdog timeout"]);
    scene::assert_shown(&mut machine, &displays);
}

#[test]
fn a_reload_adds_a_display_and_leaves_the_other_alone() {
    let displays = [bench::small(), bench::front()];
    let (old, new) = displays.split_at(1);
    let mut machine = Machine::serving(&configuration(old));
    scene::draw(&mut machine, old);
    scene::flush(&mut machine, old);
    let edges = Recording::take(&mut machine).all("line").len();
    machine.put("front.toml", configuration(new).as_bytes());
    machine.run("cat /share/front.toml >/etc/lcdd/conf.d/front.toml; systemctl reload lcdd");
    scene::draw(&mut machine, new);
    scene::assert_shown(&mut machine, &displays);
    assert_eq!(Recording::take(&mut machine).all("line").len(), edges);
}

#[test]
fn a_reload_of_a_bad_file_fails_and_changes_nothing() {
    let displays = [bench::small()];
    let mut machine = Machine::serving(&configuration(&displays));
    let pid = machine.unit("MainPID");
    machine.configure(&configuration(&displays).replace("WH0802A", "WH9999Z"));
    machine.refuse("systemctl reload lcdd");
    assert_mentions(&machine.log(), &["WH9999Z"]);
    assert_eq!((machine.unit("ActiveState").as_str(), machine.unit("MainPID")), ("active", pid));
    scene::draw(&mut machine, &displays);
    scene::assert_shown(&mut machine, &displays);
}

#[test]
fn the_documented_command_starts_the_service_after_a_bad_file_at_boot() {
    let displays = [bench::small()];
    let mut machine = Machine::stopped();
    machine.configure(&configuration(&displays).replace("WH0802A", "WH9999Z"));
    // A slow machine might never start it often enough to reach systemd's limit.
    machine.override_unit("Restart=no");
    machine.refuse("systemctl start lcdd");
    assert_eq!(machine.unit("ActiveState"), "failed");
    assert_mentions(&machine.log(), &["WH9999Z"]);
    machine.configure(&configuration(&displays));
    machine.refuse("systemctl reload lcdd");
    machine.run("systemctl reload-or-restart lcdd");
    assert_eq!(machine.unit("ActiveState"), "active");
    scene::draw(&mut machine, &displays);
    scene::assert_shown(&mut machine, &displays);

    let pid = machine.unit("MainPID");
    machine.run("systemctl reload-or-restart lcdd");
    assert_eq!(machine.unit("MainPID"), pid);
}

#[test]
fn the_sandbox_lets_the_system_fonts_be_read() {
    let mut machine = Machine::serving(&bench::wide().table());
    let blank = machine.fetch("/run/lcdd/wide.fb");
    let text = call("wide", "Canvas DrawText 'iisa{sv}' 0 0 Hello 2 font s 'DejaVu Serif' size u 30");
    machine.run(&as_user("member", &format!("{text}; {}", call("wide", "Display Flush"))));
    assert!(machine.fetch("/run/lcdd/wide.fb") != blank);
}

#[test]
fn a_stop_leaves_each_glass_as_on_exit_says() {
    let displays = [bench::wide(), bench::small(), bench::front()];
    let endings = ["", "\non_exit = 'keep'\n", "\non_exit = 'clear'\n"];
    let tables = displays.iter().zip(endings).map(|(display, ending)| display.table() + ending);
    let mut machine = Machine::serving(&tables.collect::<String>());
    scene::draw(&mut machine, &displays);
    scene::flush(&mut machine, &displays);
    let glass = |machine: &mut Machine| {
        let recording = Recording::take(machine);
        displays.each_ref().map(|display| recording.replay(&display.harness, display.chip_select))
    };
    let [_, kept, _] = glass(&mut machine);
    machine.run("systemctl stop lcdd");
    let expected = [Appearance::Drive(vec![0; 240 * 64]), kept, Appearance::Cells(vec![Cell::Rom(' '); 80])];
    assert!(glass(&mut machine) == expected);
}

#[test]
fn a_second_daemon_on_the_same_devices_refuses_to_start() {
    let displays = [bench::small(), bench::front(), bench::wide()];
    let mut machine = Machine::serving(&configuration(&displays));
    scene::draw(&mut machine, &displays);
    machine.run(
        "systemd-run --unit=fixture-bus dbus-daemon --system --nofork --nopidfile --address=unix:path=/tmp/other
        eventually test -S /tmp/other",
    );
    for display in [bench::small(), bench::front(), bench::three_line()] {
        machine.put("other.toml", display.table().as_bytes());
        let output = machine
            .refuse("lcdd --config /share/other.toml --bus unix:path=/tmp/other --runtime-dir /tmp/run");
        assert_mentions(&output, &["another lcdd already uses"]);
    }
    scene::assert_shown(&mut machine, &displays);
}
