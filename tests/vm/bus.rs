//! Heavy clients on the system bus, whose limits are tighter than a session bus's.

use lcdd_sim::Appearance;

use crate::machine::{Machine, as_user, assert_mentions};
use crate::{bench, scene};

/// How many unanswered calls dbus-daemon allows a connection to the system bus.
const PENDING_CALLS: usize = 128;

/// The WO24064B with its first `count` pixels black.
fn dots(count: usize) -> Appearance {
    Appearance::Drive((0..240 * 64).map(|index| if index < count { 255 } else { 0 }).collect())
}

#[test]
fn a_thousand_calls_pass_if_few_enough_await_a_reply() {
    let display = bench::wide();
    let mut machine = Machine::serving(&display.table());
    let command = format!("client dots_with_replies wide 1000 {PENDING_CALLS}");
    assert_eq!(machine.run(&as_user("member", &command)), "sent\ndone 1000");
    scene::assert_shows(&mut machine, &display, &dots(1000));
    machine.run(&as_user("member", "client dots_without_replies wide 2000"));
    scene::assert_shows(&mut machine, &display, &dots(2000));
}

#[test]
fn the_bus_refuses_the_calls_beyond_that() {
    let display = bench::wide();
    let mut machine = Machine::serving(&display.table());
    let (pid, client) = (machine.unit("MainPID"), as_user("member", "client dots_with_replies wide 200 200"));
    // The daemon is held until the bus has dealt with every call. It deals with them as it reads them.
    let output = machine.run(&format!(
        "kill -STOP {pid}
        since=$(journalctl --show-cursor --lines=0 | sed -n 's/^-- cursor: //p')
        {client} &
        refused() {{ journalctl --after-cursor=$since | grep -c max_replies_per_connection >/dev/null; }}
        eventually refused
        kill -CONT {pid}
        wait $!"
    ));
    assert_mentions(&output, &["org.freedesktop.DBus.Error.LimitsExceeded"]);
}

#[test]
fn a_picture_of_20_megabytes_passes() {
    let (display, (width, height)) = (bench::wide(), (240 * 21, 64 * 21));
    let row = |y: usize| vec![if y < height / 2 { 0 } else { 255 }; 3 * width];
    let file = [format!("P6\n{width} {height}\n255\n").into_bytes()].into_iter().chain((0..height).map(row));
    let file: Vec<u8> = file.flatten().collect();
    assert!(file.len() > 20_000_000);
    let mut machine = Machine::serving(&display.table());
    machine.put("large.ppm", &file);
    machine.run(&as_user("member", "lcdctl image /share/large.ppm"));
    scene::assert_shows(&mut machine, &display, &dots(240 * 32));
}

#[test]
fn the_daemon_learns_from_the_bus_that_a_client_does_not_read() {
    let displays = [bench::tft()];
    let mut machine = Machine::serving(&displays[0].table());
    // Noise makes large replies.
    scene::draw(&mut machine, &displays);
    let invocation = machine.unit("InvocationID");
    machine.run(&format!(
        "systemd-run --unit=fixture-deaf --uid=member client unread_snapshots tft 80
        noticed() {{ journalctl _SYSTEMD_INVOCATION_ID={invocation} | grep -c 'does not read' >/dev/null; }}
        eventually noticed"
    ));
    scene::assert_shown(&mut machine, &displays);
}

#[test]
fn a_layer_buffer_crosses_the_bus() {
    let display = bench::wide();
    let mut machine = Machine::serving(&display.table());
    let (gray, glass) = scene::grays(5);
    machine.put("picture", &gray);
    machine.run(&as_user("member", "client present wide /share/picture"));
    scene::assert_shows(&mut machine, &display, &glass);
}
