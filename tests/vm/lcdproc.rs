//! LCDproc clients, through the sandbox's address filter.

use lcdd_sim::{Appearance, Cell};

use crate::machine::{Machine, as_user, assert_mentions, call};
use crate::{bench, scene};

#[test]
fn a_client_on_loopback_reaches_the_glass() {
    let display = bench::front();
    let mut machine = Machine::serving(&format!("{}lcdproc = 13666", display.table()));
    let session = "hello\nscreen_add s\nscreen_set s -heartbeat off\nwidget_add s w string\nwidget_set s w 1 1 loopback\n";
    machine.put("session", session.as_bytes());
    // The protocol has no login, so any local user may.
    machine.run(&format!(
        "systemd-run --unit=fixture-client --uid=outsider \
            bash -c 'exec 4<>/dev/tcp/127.0.0.1/13666; cat /share/session >&4; cat <&4'
        shown() {{ [[ $({}) = *'\"loopback            \"'* ]]; }}
        eventually shown",
        call("front", "Display ReadText")
    ));
    let cells = format!("{:80}", "loopback").chars().map(Cell::Rom).collect();
    scene::assert_shows(&mut machine, &display, &Appearance::Cells(cells));
}

#[test]
fn another_address_needs_the_administrators_consent() {
    // The guest has no network. This is a second address of its own.
    const ADDRESS: &str = "192.168.1.1";
    let mut machine = Machine::serving(&format!("{}lcdproc = '0.0.0.0:13666'", bench::front().table()));
    machine.run(&format!("busybox ip address replace {ADDRESS}/32 dev lo"));
    let greet = |address: &str| format!("exec 4<>/dev/tcp/{address}/13666; echo hello >&4; head -n 1 <&4");
    assert_mentions(&machine.run(&as_user("outsider", &greet("127.0.0.1"))), &["connect LCDproc"]);
    // The filter drops packets in silence.
    assert_eq!(machine.attempt(&format!("timeout 2 bash -c '{}'", greet(ADDRESS))).status, 124);
    machine.override_unit("IPAddressAllow=192.168.1.0/24");
    machine.run("systemctl restart lcdd");
    assert_mentions(&machine.run(&greet(ADDRESS)), &["connect LCDproc", "wid 20 hgt 4"]);
}
