//! Pages under the real unit, while the address, the name, the zone and the clock change beneath them.

use lcdd_sim::Appearance;

use crate::bench;
use crate::machine::{Machine, as_user, assert_mentions, call};
use crate::recording::Recording;

/// `status` on the OLED, and `rows` on the 20x4.
fn serving(rows: &str) -> parking_lot::MutexGuard<'static, Machine> {
    let (oled, front) = (bench::oled().table(), bench::front().table());
    Machine::serving(&format!(
        "{oled}pages = ['status']\n{front}pages = ['own']\n[page.own]\nrows = {rows}\n"
    ))
}

/// Waits until the 20x4 has `text`. A look wakes its pages, so it looks again only after a change.
fn await_text(machine: &mut Machine, text: &str) {
    machine.run(&format!(
        "seen=0
        until lcdctl -d front snapshot --text | grep -F '{text}'; do
            seen=$(busctl call org.lcdd1 /org/lcdd1/front org.lcdd1.Display WaitForChange t $seen | cut -c3-)
        done"
    ));
}

/// The top of the OLED's glass, where the name and the address stand, as replayed from the I2C bus.
fn heading(machine: &mut Machine) -> Vec<u8> {
    machine.run(&call("oled", "Display Flush"));
    let Appearance::Drive(dots) = Recording::take(machine).replay(&bench::oled().harness, None) else {
        panic!()
    };
    dots[..128 * 22].chunks(128).flat_map(|row| &row[..80]).copied().collect()
}

#[test]
fn the_status_follows_the_address_and_the_host_name() {
    let mut machine = serving("['{{ host }}', 'at {{ ip }}']");
    await_text(&mut machine, "at --");
    let before = heading(&mut machine);
    assert!(before.contains(&255));
    machine.run(
        "modprobe dummy numdummies=2
        for each in 0 1; do busybox ip link set dummy$each up; done
        busybox ip address add 192.0.2.7/24 dev dummy0",
    );
    await_text(&mut machine, "at 192.0.2.7");
    machine.run(
        "busybox ip address add 198.51.100.9/24 dev dummy1
        busybox ip route add default via 198.51.100.1
        busybox hostname kitchen",
    );
    await_text(&mut machine, "at 198.51.100.9");
    await_text(&mut machine, "kitchen");
    assert_ne!(heading(&mut machine), before);
    // A dummy interface counts what is sent to it, and drops it.
    machine.run(
        "(while :; do echo traffic >/dev/udp/198.51.100.1/9; sleep 0.05; done) & sender=$!
        is_sending() { [ \"$(lcdctl value net.tx)\" -gt 100 ]; }
        eventually is_sending
        kill $sender
        [ \"$(lcdctl value net.rx)\" = 0 ]
        [ \"$(lcdctl value disk)\" = \"$(df --output=pcent / | tr -dc 0-9)\" ]
        for name in cpu memory load uptime; do lcdctl value $name; done
        rmmod dummy",
    );
    await_text(&mut machine, "at --");
    assert!(!machine.log().contains("WARN"));
}

#[test]
fn a_clock_of_minutes_follows_a_jump_and_a_new_zone_at_once() {
    let mut machine = serving("[\"{{ now|time('%Y %H:%M') }}\"]");
    machine.put("zone", &std::fs::read("/usr/share/zoneinfo/Asia/Kathmandu").unwrap());
    machine.run("ln -sfn /share/none /etc/localtime; date +%s >/run/true-time");
    // A look at the panel would wake the pages. The count of frames does not, and no minute passes meanwhile.
    let after = |change: &str| {
        format!(
            "frames() {{ lcdctl -d front get statistics | grep -o ' frames=[0-9]*'; }}
            before=$(frames); {change}
            has_changed() {{ [ \"$(frames)\" != \"$before\" ]; }}
            eventually has_changed
            lcdctl -d front snapshot --text"
        )
    };
    machine.run("date -u -s '2031-05-04 10:20:00'");
    await_text(&mut machine, "2031 10:20");
    let new_zone = "cp /share/zone /etc/zone; ln -sfn /etc/zone /etc/localtime";
    assert_mentions(&machine.run(&after(new_zone)), &["2031 16:05"]);
    machine.run("date -u -s '2031-05-04 11:20:00'");
    await_text(&mut machine, "2031 17:05");
    // A clock that slept out its minute would wake to the next one.
    assert_mentions(&machine.run(&after("date -u -s '2030-05-04 08:00:20'")), &["2030 13:45"]);
    machine.run("rm /etc/localtime /etc/zone; date -s @$(cat /run/true-time)");
}

#[test]
fn only_those_who_may_draw_set_or_read_values_and_they_outlive_a_restart() {
    let mut machine = serving("['{{ secret }}']");
    machine.run(&as_user("member", "lcdctl value secret swordfish"));
    for command in ["value secret", "value secret other", "value", "-d front page own"] {
        assert_mentions(
            &machine.refuse(&as_user("outsider", &format!("lcdctl {command}"))),
            &["access denied"],
        );
    }
    assert_mentions(
        &machine.refuse(&as_user("outsider", "cat /run/lcdd/secret.value")),
        &["Permission denied"],
    );
    assert!(!machine.run(&as_user("outsider", "lcdctl status --json")).contains("swordfish"));
    machine.run("systemctl restart lcdd");
    await_text(&mut machine, "swordfish");
}
