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

/// `ip` on a network of the test's own, where `link NAME ADDRESS` adds an interface with a cable to `NAME-end`.
fn address_after(commands: &str) -> String {
    let rig = Rig::prepare(&[&page("ip", "{{ ip }}", "")]);
    let script = format!(
        "link() {{
            ip link add $1 type veth peer name $1-end; ip link set $1 up; ip link set $1-end up
            ip address add $2 dev $1 $3
            until ip link show $1 | grep -q 'state UP'; do sleep 0.01; done
        }}
        unplug() {{ ip link set $1-end down; while ip link show $1 | grep -q 'state UP'; do sleep 0.01; done; }}
        link docker0 172.17.0.1/16
        {commands}
        lcdctl preview --config lcdd.toml --module HD44780 --size 40x2 ip"
    );
    std::fs::write(rig.path("network.sh"), script).unwrap();
    rig.shell("unshare --map-root-user --net sh -e network.sh").ok().trim().to_owned()
}

#[test]
fn the_address_is_the_one_to_reach_the_machine_by() {
    let both =
        "link eth9 10.0.0.2/24; link wlan9 192.168.4.1/24; ip route add default via 10.0.0.1 metric 100";
    let by_air = "ip route add default via 192.168.4.254 metric 600";
    for (commands, address) in [
        ("link wg0 10.8.0.2/24; link wlan9 192.168.4.1/24", "192.168.4.1"),
        (&format!("{both}; {by_air}"), "10.0.0.2"),
        (&format!("{both}; unplug eth9"), "192.168.4.1"),
        (&format!("link usb9 10.55.0.1/24; {both}; {by_air}; unplug eth9"), "192.168.4.1"),
        (
            "link eth9 2001:db8::1/64 nodad; ip address add 2001:db8::2/64 dev eth9 nodad preferred_lft 0",
            "2001:db8::1",
        ),
    ] {
        assert_eq!(address_after(commands), address, "{commands}");
    }
}

#[test]
fn an_age_keeps_itself_true() {
    let rig = showing("{{ v|ago }}", "");
    let now: u64 = rig.value("now").parse().unwrap();
    rig.push("v", &(now - 7197).to_string());
    // Waiting for a change, unlike a look at the glass, does not wake the pages.
    let mut seen = 0_u64;
    while rig.words() != "2h ago" {
        seen = rig.call("front", "Display.WaitForChange", &seen).body().deserialize().unwrap();
    }
}

#[test]
fn each_display_has_its_locale_and_a_reload_changes_it() {
    let shown = page("only", "{{ 864000|date('%B') }} {{ 1.5 }}", "");
    let rig = Rig::start(&[FRONT, "pages = ['only']\nlocale = 'it_IT'", SMALL, "pages = ['only']", &shown]);
    assert_eq!(rig.words(), "gennaio 1,5");
    assert!(rig.text("small")[0].contains("uary"));
    rig.configure(&[FRONT, "pages = ['only']", &shown]);
    rig.ctl(&["reload"]);
    assert_eq!(rig.words(), "January 1.5");
}
