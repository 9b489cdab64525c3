//! The built-in values, against the tools that people would check them with.

use std::process::Stdio;

use crate::*;

fn number(text: &str) -> f64 {
    text.trim().parse().unwrap_or_else(|_| panic!("{text:?} is no number"))
}

/// The machine is busy, so the two may differ at any one look.
#[track_caller]
fn agrees(rig: &Rig, name: &str, command: &str, tolerance: f64) {
    let difference = || (number(&rig.value(name)) - number(&rig.shell(command).ok())).abs();
    eventually_eq(|| difference().max(tolerance), tolerance);
}

#[test]
fn figures_are_those_of_free_df_uptime_and_date() {
    let rig = Rig::start(&[]);
    agrees(&rig, "memory", "free | awk '/^Mem/ { print 100 * $3 / $2 }'", 0.3);
    agrees(&rig, "disk", "df --output=pcent / | tr -dc 0-9", 0.0);
    agrees(&rig, "load", "uptime | sed 's/.*average: //; s/,.*//'", 0.0);
    agrees(&rig, "uptime", "echo $(( $(date +%s) - $(date +%s -d \"$(uptime -s)\") ))", 2.0);
    agrees(&rig, "now", "date +%s", 0.0);
}

#[test]
fn the_name_and_the_address_are_those_of_uname_and_ip() {
    let rig = Rig::start(&[]);
    assert_eq!(rig.ctl(&["value", "host"]), rig.shell("uname -n").ok());
    let address = rig.shell(
        "device=$(ip -j route show default | jq -r 'min_by(.metric).dev // empty')
        ip -j -4 address show up ${device:+dev $device} |
            jq -r '[.[] | select(.ifname != \"lo\") | .addr_info[].local][0] // empty'",
    );
    assert_eq!(rig.lcdctl(&["value", "ip"], b"").out, address.ok());
}

#[test]
fn a_busy_processor_counts() {
    let rig = Rig::start(&[]);
    let share = 100.0 / number(&rig.shell("grep -c '^cpu[0-9]' /proc/stat").ok());
    let _busy = Process::spawn(rig.command("yes").stdout(Stdio::null()));
    eventually(|| (0.9 * share..=100.0).contains(&number(&rig.value("cpu"))));
}

#[test]
fn a_temperature_that_cannot_be_had_is_missing_and_not_zero() {
    let rig = showing("{{ temp }}", "");
    let zones =
        rig.shell("cat /sys/class/thermal/thermal_zone*/type 2>/dev/null | grep -v acpi || true").ok();
    if zones.is_empty() {
        assert_eq!((rig.words(), rig.value("temp")), ("--".into(), "".into()));
        assert!(!rig.ctl(&["value"]).contains("temp"));
    } else {
        assert!((1.0..125.0).contains(&number(&rig.value("temp"))));
    }
}

#[test]
fn the_time_is_that_of_date_in_any_zone() {
    for zone in ["Asia/Kathmandu", "America/St_Johns"] {
        let mut rig =
            Rig::prepare(&[FRONT, "pages = ['t']", &page("t", "{{ now|time('%a %H:%M:%S') }}", "")]);
        rig.launch(rig.lcdd().arg("--simulate").env("TZ", zone));
        eventually(|| rig.words() == rig.shell(&format!("TZ={zone} date '+%a %H:%M:%S'")).ok().trim());
    }
}

#[test]
fn the_status_page_is_live_on_an_oled_and_on_cells() {
    let rig = Rig::start(&[OLED, "pages = ['status']", FRONT, "pages = 'status'"]);
    assert_eq!(rig.get::<Vec<String>>("oled", "Pages"), ["status"]);
    let first = rig.picture("oled");
    assert!(first.count(WHITE) > 300);
    assert_eq!(rig.get::<String>("oled", "Page"), "status");
    eventually(|| rig.picture("oled") != first);
    let address = rig.lcdctl(&["value", "ip"], b"").out;
    eventually(|| rig.words().contains(address.trim()) && rig.words().matches('%').count() == 2);
}
