//! Injected touches and keys. The virtual machine tests the kernel's input devices.

use std::io::{BufRead, BufReader, Read};
use std::process::Stdio;

use lcdd_rig::*;

fn tap(rig: &Rig, x: f64, y: f64) {
    rig.lcdctl(&["inject", "touch", &x.to_string(), &y.to_string()], b"").ok();
}

#[test]
fn a_touch_is_calibrated_and_turned() {
    for (keys, expected) in [
        ("", (80, 60)),
        ("rotation = 90", (60, 239)),
        ("rotation = 180\ncalibration = [-1, 0, 1, 0, 2, 0]", (79, 119)),
    ] {
        let rig = Rig::start(&[TFT, keys]);
        let mut touches = rig.listen("Touch");
        tap(&rig, 0.25, 0.25);
        for phase in ["down", "up"] {
            assert_eq!(
                touches.next().body().deserialize::<(String, i32, i32)>().unwrap(),
                (phase.into(), expected.0, expected.1)
            );
        }
    }
}

#[test]
fn lcdctl_prints_events() {
    let rig = Rig::start(&[TFT]);
    let mut events = Process::spawn(
        rig.command(lcdctl_path())
            .args(["events", "--count", "3"])
            .stdout(Stdio::piped())
            .stderr(Stdio::piped()),
    );
    BufReader::new(events.0.stderr.as_mut().unwrap()).lines().next();
    rig.lcdctl(&["inject", "key", "Enter"], b"").ok();
    tap(&rig, 0.5, 0.5);
    assert_eq!(
        std::io::read_to_string(events.0.stdout.take().unwrap()).unwrap(),
        "tft key Enter down\ntft key Enter up\ntft touch down 160 120\n"
    );
    assert!(events.wait().success());
}

#[test]
fn lcdctl_prints_events_as_json() {
    let rig = Rig::start(&[TFT]);
    let mut command = rig.command(lcdctl_path());
    command.args(["events", "--json", "--count", "3"]).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut events = Process::spawn(&mut command);
    BufReader::new(events.0.stderr.as_mut().unwrap()).lines().next();
    rig.lcdctl(&["inject", "key", "Enter"], b"").ok();
    tap(&rig, 0.5, 0.5);
    let printed = std::io::read_to_string(events.0.stdout.take().unwrap()).unwrap();
    assert_eq!(
        printed.lines().map(|line| line.parse().unwrap()).collect::<Vec<serde_json::Value>>(),
        [
            serde_json::json!({ "display": "tft", "event": "key", "key": "Enter", "pressed": true }),
            serde_json::json!({ "display": "tft", "event": "key", "key": "Enter", "pressed": false }),
            serde_json::json!({ "display": "tft", "event": "touch", "phase": "down", "x": 160, "y": 120 }),
        ]
    );
}

#[test]
fn a_key_ends_the_screensaver_and_holds_it_off() {
    let rig = Rig::start(&[GRAY, "screensaver = 2"]);
    eventually(|| rig.picture("gray").at(0, 0) == BLACK);
    for _ in 0..30 {
        rig.press("gray", "Enter");
        assert_eq!(rig.picture("gray").at(0, 0), WHITE);
        std::thread::sleep(std::time::Duration::from_millis(100));
    }
}

#[test]
fn calibrating_a_skewed_panel_makes_touches_land_where_the_finger_is() {
    let rig = Rig::start(&[TFT, "rotation = 90"]);
    // The panel's axes are swapped, one runs backwards, and neither spans its range.
    let touch_glass = |x: usize, y: usize| {
        tap(&rig, 0.1 + 0.8 * (y as f64 + 0.5) / 240.0, 0.95 - 0.85 * (x as f64 + 0.5) / 320.0)
    };
    let mut calibrate = Process::spawn(
        rig.command(lcdctl_path()).arg("calibrate").stdout(Stdio::piped()).stderr(Stdio::piped()),
    );
    let mut prompts = BufReader::new(calibrate.0.stderr.take().unwrap()).lines();
    for _ in 0..4 {
        assert!(prompts.next().unwrap().unwrap().starts_with("Touch the middle"));
        let (x, y, width, height) = rig.picture("tft").bounds(BLACK);
        touch_glass(x + width / 2, y + height / 2);
    }
    let mut line = String::new();
    calibrate.0.stdout.take().unwrap().read_to_string(&mut line).unwrap();
    rig.configure(&[TFT, &line]);
    rig.call("", "Manager.Reload", &());
    let mut touches = rig.listen("Touch");
    touch_glass(200, 33);
    assert_eq!(touches.next().body().deserialize::<(String, i32, i32)>().unwrap(), ("down".into(), 200, 33));
}

#[test]
fn keys_behind_a_chip_are_polled_between_slow_frames() {
    let rig =
        Rig::start(&["[display.it]\nmodule = 'Adafruit RGB LCD Plate'\nrefresh_hz = 1\nheal_interval = 0"]);
    let calls = || rig.counts("it", "Counters")["calls"];
    let mut number = 0;
    let mut change = || {
        number += 1;
        rig.call("it", "Canvas.Print", &number.to_string());
    };
    eventually(|| {
        let frames = rig.statistic("it", "frames");
        eventually(|| {
            change();
            rig.statistic("it", "frames") > frames
        });
        change();
        let before = calls();
        eventually(|| calls() >= before + 5);
        rig.statistic("it", "frames") == frames + 1
    });
}
