//! Touches and keys, from uinput devices and GPIO lines to signals.

use crate::bench;
use crate::machine::{Machine, as_user, assert_mentions};

const EV_KEY: u8 = 1;
const EV_REL: u8 = 2;
const EV_ABS: u8 = 3;

/// An input device: its name, the codes that it has of each type of event, and the ranges of its axes.
pub struct Device {
    name: &'static str,
    codes: &'static [(u8, &'static [usize])],
    axes: &'static str,
}

/// ABS_X and ABS_Y, neither starting at 0, and BTN_TOUCH.
pub const PANEL: Device = Device {
    name: "panel",
    codes: &[(EV_KEY, &[0x14A]), (EV_ABS, &[0, 1])],
    axes: "A: 00 100 4100 0 0 0\nA: 01 200 2200 0 0 0\n",
};

/// KEY_ENTER, KEY_UP, and a knob on REL_X.
pub const BUTTONS: Device =
    Device { name: "buttons", codes: &[(EV_KEY, &[28, 103]), (EV_REL, &[0])], axes: "" };

impl Device {
    /// In evemu's format, where the codes of a type are a bit mask in lines of eight bytes.
    fn description(&self) -> String {
        let mut text =
            format!("# EVEMU 1.3\nN: {}\nI: 0019 0001 0001 0001\nP:{}\n", self.name, " 00".repeat(8));
        for &(kind, codes) in self.codes {
            let mut mask = vec![0_u8; (codes.iter().max().unwrap() / 64 + 1) * 8];
            codes.iter().for_each(|code| mask[code / 8] |= 1 << (code % 8));
            for line in mask.chunks(8) {
                let bytes: String = line.iter().map(|byte| format!(" {byte:02x}")).collect();
                text += &format!("B: {kind:02x}{bytes}\n");
            }
        }
        text + self.axes
    }

    /// Creates it, with a link /tmp/NAME to its node.
    pub fn plug(&self, machine: &mut Machine) {
        let name = self.name;
        machine.put(name, self.description().as_bytes());
        machine.run(&format!(
            "systemd-run --unit=fixture-{name} evemu-device /share/{name}
            exists() {{ grep -qsx {name} /sys/class/input/event*/device/name; }}
            eventually exists
            ln -sf /dev/input/$(grep -lx {name} /sys/class/input/event*/device/name | cut -d/ -f5) /tmp/{name}"
        ));
    }

    /// Sends events such as "EV_KEY KEY_UP 1" as one report.
    pub fn send(&self, machine: &mut Machine, events: &[&str]) {
        let commands: Vec<String> = events
            .iter()
            .map(|event| {
                let [kind, code, value] = event.split(' ').collect::<Vec<_>>()[..] else { panic!("{event}") };
                format!("evemu-event /tmp/{} --type {kind} --code {code} --value {value}", self.name)
            })
            .collect();
        machine.run(&format!("{} --sync", commands.join("\n")));
    }
}

/// Waits until the daemon has opened input devices `count` times.
pub fn await_readers(machine: &mut Machine, count: usize) {
    let invocation = machine.unit("InvocationID");
    machine.run(&format!(
        "reading() {{ [ $(journalctl _SYSTEMD_INVOCATION_ID={invocation} | grep -c 'reading input') = {count} ]; }}
        eventually reading"
    ));
}

/// Starts a program whose output goes to /tmp/NAME.heard, and waits for its first line.
pub fn start(machine: &mut Machine, name: &str, user: &str, command: &str) {
    machine.run(&format!(
        "rm -f /tmp/{name}.heard
        systemd-run --unit=fixture-{name} --uid={user} -p StandardOutput=file:/tmp/{name}.heard {command}
        eventually test -s /tmp/{name}.heard"
    ));
}

/// Waits until a program has printed `count` lines after its first, and returns all of those.
pub fn heard(machine: &mut Machine, name: &str, count: usize) -> Vec<String> {
    let output = machine.run(&format!(
        "enough() {{ [ $(wc -l </tmp/{name}.heard) -gt {count} ]; }}
        eventually enough
        tail -n +2 /tmp/{name}.heard"
    ));
    output.lines().map(str::to_owned).collect()
}

#[test]
fn touches_and_keys_reach_only_those_who_may_draw() {
    let mut machine = Machine::stopped();
    [PANEL, BUTTONS].iter().for_each(|device| device.plug(&mut machine));
    let buttons = machine.run("readlink /tmp/buttons");
    machine.configure(&format!("{}input = ['panel', '{buttons}']", bench::tft().table()));
    machine.run("systemctl start lcdd");
    await_readers(&mut machine, 2);
    for user in ["root", "member", "outsider"] {
        start(&mut machine, user, user, "client listen tft");
    }

    PANEL.send(&mut machine, &["EV_ABS ABS_X 1100", "EV_ABS ABS_Y 1200", "EV_KEY BTN_TOUCH 1"]);
    PANEL.send(&mut machine, &["EV_ABS ABS_X 3100"]);
    PANEL.send(&mut machine, &["EV_KEY BTN_TOUCH 0"]);
    // Two devices have no order between them.
    heard(&mut machine, "member", 6);
    BUTTONS.send(&mut machine, &["EV_KEY KEY_UP 1"]);
    BUTTONS.send(&mut machine, &["EV_KEY KEY_UP 0"]);
    BUTTONS.send(&mut machine, &["EV_REL REL_X 1"]);
    heard(&mut machine, "member", 10);
    // Everybody hears of this, and after all the input.
    machine.run("lcdctl set refresh-rate 50");

    let expected = [
        "Touch down 80 120",
        "RawTouch down 0.25 0.5",
        "Touch move 240 120",
        "RawTouch move 0.75 0.5",
        "Touch up 240 120",
        "RawTouch up 0.75 0.5",
        "Key Up True",
        "Key Up False",
        "Key Down True",
        "Key Down False",
        "end",
    ];
    assert_eq!(heard(&mut machine, "member", expected.len()), expected);
    assert_eq!(heard(&mut machine, "root", expected.len()), expected);
    assert_eq!(heard(&mut machine, "outsider", 1), ["end"]);
    assert_eq!(machine.attempt(&as_user("outsider", "lcdctl events")).status, 4);
}

#[test]
fn a_device_may_come_and_go() {
    let mut machine = Machine::serving(&format!("{}input = 'buttons'", bench::small().table()));
    start(&mut machine, "events", "member", "lcdctl events");
    for round in 1..=2 {
        BUTTONS.plug(&mut machine);
        await_readers(&mut machine, round);
        BUTTONS.send(&mut machine, &["EV_KEY KEY_ENTER 1"]);
        heard(&mut machine, "events", 2 * round - 1);
        // It goes with the key still down.
        machine.run("systemctl stop fixture-buttons");
        let expected = ["small key Enter down", "small key Enter up"].repeat(round);
        assert_eq!(heard(&mut machine, "events", 2 * round), expected);
    }
}

/// Closes (1) or opens (0) buttons to ground, one after another.
fn move_buttons(machine: &mut Machine, moves: &[&str]) {
    let command = |text: &&str| format!("echo {text} >/sys/module/wires/parameters/button; sleep 0.3\n");
    machine.run(&moves.iter().map(command).collect::<String>());
}

#[test]
fn a_boards_buttons_and_a_knob_are_read_by_their_edges() {
    let mut machine = Machine::stopped();
    // Another program has the line of one key.
    machine.run(
        "systemd-run --unit=fixture-holder gpioset --mode=signal gpiochip1 24=1
        is_held() { gpioinfo gpiochip1 | grep gpioset; }
        eventually is_held",
    );
    machine.configure(&format!("{}knob = [17, 27]\nkeys = {{ Menu = 22 }}", bench::hat().table()));
    machine.run(
        "systemctl start lcdd
        has_all() { [ $(gpioinfo gpiochip1 | grep -c 'lcdd:hat.*input.*pull-up') = 6 ]; }
        eventually has_all",
    );
    assert_mentions(&machine.log(), &["the key Escape cannot be read", "gpioset"]);
    start(&mut machine, "events", "member", "lcdctl events");
    move_buttons(&mut machine, &["5 1", "5 0", "22 1", "22 0"]);
    move_buttons(&mut machine, &["17 1", "27 1", "17 0", "27 0"]);
    let expected = ["Up down", "Up up", "Menu down", "Menu up", "Down down", "Down up"];
    assert_eq!(heard(&mut machine, "events", 6), expected.map(|event| format!("hat key {event}")));
    assert_eq!(machine.run("lcdctl get state"), "running");

    // Once it has given up on the held line, the daemon sleeps but for the watchdog.
    machine.run(
        "wakes() { cat /proc/$(systemctl show --value -p MainPID lcdd)/task/*/status | grep ^voluntary; }
        rests() { before=$(wakes); sleep 1; [ \"$(wakes)\" = \"$before\" ]; }
        eventually rests",
    );
}
