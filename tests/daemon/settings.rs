//! What clients have set outlives a crash and a reload, but not a stop or a new value in the configuration.

use lcdd_rig::*;

const LIGHT: &str = "backlight = { pwm = 'pwmchip0' }";

fn settings(rig: &Rig) -> String {
    let number = |name| rig.get::<u32>("gray", name);
    let power = rig.get::<bool>("gray", "Power");
    let dither = rig.get::<String>("gray", "Dither");
    format!("{power} {} {} {} {dither}", number("Backlight"), number("Contrast"), number("RefreshRate"))
}

#[test]
fn all_five_outlive_crashes_and_a_stop_ends_them() {
    let mut rig = Rig::start(&[GRAY, LIGHT]);
    let configured = settings(&rig);
    for (name, value) in
        lcdd_rig::options!(Power = false, Backlight = 0, Contrast = 61, RefreshRate = 7, Dither = "none")
    {
        rig.set("gray", name, value);
    }
    for _ in 0..2 {
        rig.restart(Signal::KILL);
        assert_eq!(settings(&rig), "false 0 61 7 none");
        assert_eq!(rig.get::<u32>("gray", "Light"), 0);
    }
    rig.restart(Signal::TERM);
    assert_eq!(settings(&rig), configured);
    rig.restart(Signal::KILL);
    assert_eq!(settings(&rig), configured);
}

#[test]
fn a_new_value_in_the_configuration_wins_and_the_other_choices_stay() {
    let mut rig = Rig::start(&[GRAY, LIGHT, "refresh_hz = 20"]);
    let light_and_rate = |rig: &Rig| ["Light", "RefreshRate"].map(|name| rig.get::<u32>("gray", name));
    let reload = |rig: &Rig, config: &[&str]| {
        rig.configure(config);
        rig.call("", "Manager.Reload", &());
        rig.objects().iter().for_each(|display| rig.flush(display));
    };
    rig.set("gray", "Backlight", 30);
    rig.set("gray", "RefreshRate", 7);
    rig.configure(&[GRAY, LIGHT, "refresh_hz = 25"]);
    rig.restart(Signal::KILL);
    assert_eq!(light_and_rate(&rig), [30, 25]);
    reload(&rig, &[GRAY, LIGHT, "refresh_hz = 20"]);
    assert_eq!(light_and_rate(&rig), [30, 20]);

    reload(&rig, &[SMALL]);
    reload(&rig, &[GRAY, LIGHT, "refresh_hz = 20"]);
    assert_eq!(light_and_rate(&rig), [100, 20]);
    rig.set("gray", "Backlight", 30);
    reload(&rig, &[&MONO.replace("mono", "gray"), LIGHT, "refresh_hz = 20"]);
    assert_eq!(light_and_rate(&rig), [100, 20]);
}

#[test]
fn the_file_of_the_first_release_opens_whole_and_is_written_alike() {
    let mut rig = Rig::prepare(&[GRAY, LIGHT, "refresh_hz = 20\ncontrast = 50\ndither = 'ordered'"]);
    let stored = include_str!("released/gray.settings");
    std::fs::create_dir(rig.path("run")).unwrap();
    std::fs::write(rig.path("run/gray.settings"), stored).unwrap();
    rig.launch(rig.lcdd().arg("--simulate"));
    assert_eq!(settings(&rig), "false 0 61 7 none");
    assert_eq!(std::fs::read_to_string(rig.path("run/gray.settings")).unwrap(), stored);
}

#[test]
fn a_stored_file_is_read_as_far_as_it_makes_sense() {
    let mut rig = Rig::prepare(&[GRAY, LIGHT, "refresh_hz = 20\ncontrast = 50\ndither = 'none'"]);
    std::fs::create_dir(rig.path("run")).unwrap();
    let stored = "lcdd-settings 1 WO24064B\nRefreshRate 20 0\nContrast 50 900\nPower\n\nBacklight 100 40\n";
    std::fs::write(rig.path("run/gray.settings"), stored).unwrap();
    std::fs::write(rig.path("run/editor.settings"), "not the daemon's").unwrap();
    rig.launch(rig.lcdd().arg("--simulate"));
    assert_eq!(settings(&rig), "true 40 50 20 none");
    rig.stop(Signal::TERM);
    assert!(rig.path("run/editor.settings").exists() && !rig.path("run/gray.settings").exists());
}
