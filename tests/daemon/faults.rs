//! Damage to the glass is healed, and a failed device comes back.

use lcdd_rig::*;

fn state(rig: &Rig, display: &str) -> String {
    rig.get(display, "State")
}

fn faulty(config: &[&str]) -> Rig {
    let mut rig = Rig::start(config);
    rig.expects_faults = true;
    rig
}

#[test]
fn reinitialize_and_the_interval_heal_every_module() {
    let by_call = faulty(&ALL.map(|display| [display, "heal_interval = 0"]).concat());
    let by_time = faulty(&ALL.map(|display| [display, "heal_interval = 1"]).concat());
    for name in NAMES {
        [&by_call, &by_time].iter().for_each(|rig| rig.print(name, "Größe 5€"));
        let right = by_call.picture(name);
        [&by_call, &by_time].iter().for_each(|rig| rig.inject(name, "power-loss"));
        assert_ne!(by_call.picture(name), right);
        by_call.call(name, "Display.Reinitialize", &());
        assert_eq!(by_call.picture(name), right);
        eventually_eq(|| by_time.picture(name), right);
    }
}

#[test]
fn reinitialize_pulses_a_reset_line_and_never_blanks_a_panel_without_one() {
    let oled = "[display.oled]\nmodule = 'SSD1306'";
    let rig = Rig::start(&[FRONT, MONO, GRAY, TFT, oled]);
    for (name, has_reset) in
        [("front", false), ("mono", true), ("gray", true), ("tft", true), ("oled", false)]
    {
        rig.print(name, "kept");
        let right = rig.picture(name);
        rig.call(name, "Display.Reinitialize", &());
        assert_eq!(rig.counts(name, "Counters")["blanks"] > 0, has_reset, "{name}");
        assert_eq!(rig.picture(name), right);
    }
}

#[test]
fn an_unplugged_display_fails_alone_logs_once_and_returns_with_what_was_drawn() {
    let rig = faulty(&[FRONT, SMALL]);
    let mut changes = rig.listen("PropertiesChanged");
    rig.inject("front", "unplug");
    rig.print("front", "first");
    rig.refusal("front", "Display.Flush", &()).is("DeviceFailed", "unplugged");
    assert_eq!(changes.next().header().path().unwrap().as_str(), "/org/lcdd1/front");
    for _ in 0..5 {
        rig.refusal("front", "Display.Reinitialize", &())
            .is("DeviceFailed", &rig.get::<String>("front", "LastError"));
    }
    ["front", "small"].iter().for_each(|display| rig.print(display, "second"));
    assert_eq!((state(&rig, "front").as_str(), rig.text("small")[0].as_str()), ("failed", "second"));
    assert_eq!(rig.log().matches("ERROR").count(), 1, "{}", rig.log());
    rig.inject("front", "plug");
    eventually_eq(|| state(&rig, "front"), "running");
    assert_eq!(rig.text("front")[0], "second");
    assert_eq!([rig.statistic("front", "failures"), rig.statistic("small", "failures")], [1, 0]);
}

#[test]
fn a_panic_in_a_refresh_thread_is_contained() {
    let rig = faulty(&[GRAY, SMALL]);
    rig.inject("gray", "panic");
    rig.fill("gray", (0, 0, 3, 3), "ink");
    eventually(|| rig.statistic("gray", "failures") == 1 && state(&rig, "gray") == "running");
    assert!(rig.get::<String>("gray", "LastError").contains("a bug in lcdd"));
    assert_eq!((rig.picture("gray").count(BLACK), rig.statistic("small", "failures")), (9, 0));
}

#[test]
fn two_thousand_recoveries_leak_nothing() {
    let rig = faulty(&[MONO, "refresh_hz = 120"]);
    let recover = |count: usize| {
        for _ in 0..count {
            for fault in ["unplug", "plug"] {
                rig.inject("mono", fault);
                assert_eq!(rig.try_call("mono", "Display.Reinitialize", &()).is_ok(), fault == "plug");
            }
        }
        (rig.descriptors(), rig.figure("RssAnon"))
    };
    rig.print("mono", "steady");
    let (right, before, after) = (rig.picture("mono"), recover(100), recover(2000));
    assert!(after.0 == before.0 && after.1 < before.1 + 128, "{before:?} to {after:?}");
    assert_eq!((rig.picture("mono"), rig.statistic("mono", "failures")), (right, 2100));
}

#[test]
fn a_device_that_is_missing_is_named_with_its_cure_and_drawing_is_kept() {
    let mut rig = Rig::prepare(&[]);
    let device = rig.path("i2c-1").display().to_string();
    rig.configure(&[&FRONT.replace("/dev/i2c-1", &device)]);
    rig.expects_faults = true;
    rig.launch(&mut rig.lcdd());
    rig.print("front", "k");
    rig.refusal("front", "Display.Flush", &()).is("DeviceFailed", &device);
    assert!(rig.get::<String>("front", "LastError").contains("dtparam=i2c_arm=on"));
    assert_eq!(std::fs::read(rig.surface("front")).unwrap()[0], b'k');
    rig.refusal("front", "Simulator.InjectKey", &("A", true)).is("UnknownInterface", "Simulator");
    assert_eq!(rig.lcdctl(&["print", "x"], b"").code, 5);
    let doctor = rig.lcdctl(&["doctor", "--config", "lcdd.toml"], b"");
    assert!(doctor.code == 1 && doctor.out.contains("dtparam=i2c_arm=on"), "{doctor:?}");
}
