//! Night, sleep, and the care of OLEDs.

use std::collections::BTreeSet;

use crate::*;

/// A night from and to so many seconds from now, in the machine's zone.
fn night(from: i32, to: i32, keys: &str) -> String {
    let time = |seconds: i32| {
        let shift = format!("{seconds} seconds");
        Ran::of(std::process::Command::new("date").args(["+%T", "-d", &shift]), b"").ok().trim().to_owned()
    };
    format!("night = {{ from = '{}', to = '{}', {keys} }}", time(from), time(to))
}

fn with_pages(keys: &str) -> Rig {
    let pages = [page("a", "A", ""), page("b", "B", ""), page("hot", "Hot", "when = 'hot'\nurgent = true")];
    Rig::start(&[FRONT, "pages = ['a', 'b', 'hot']", keys, &pages.concat()])
}

fn light(rig: &Rig) -> u32 {
    rig.flush("front");
    rig.get("front", "Light")
}

#[test]
fn an_idle_display_sleeps_and_a_key_wakes_it() {
    let rig = with_pages("idle_off = 2");
    eventually(|| rig.get("front", "Asleep"));
    assert_eq!((rig.words(), light(&rig), rig.get("front", "Power")), ("".into(), 0, true));
    assert!(rig.ctl(&["status"]).contains("power on but asleep"));
    // However busy the machine is, one try finds it awake.
    eventually(|| {
        rig.press("front", "Escape");
        rig.words() == "A" && light(&rig) == 100
    });
    eventually(|| rig.get("front", "Asleep"));
}

#[test]
fn the_key_that_wakes_does_nothing_else() {
    let rig = with_pages(&night(-3600, 3600, "power = false"));
    assert_eq!(rig.words(), "");
    let mut keys = rig.listen("Key");
    rig.press("front", "Right");
    assert_eq!(rig.words(), "A");
    rig.press("front", "Down");
    assert_eq!(rig.words(), "B");
    assert_eq!(keys.next().body().deserialize::<(String, bool)>().unwrap(), ("Down".into(), true));
}

#[test]
fn nor_does_the_touch_that_lights_a_dark_one() {
    let rig = with_pages(&night(-3600, 3600, "backlight = 0"));
    assert_eq!((rig.words(), light(&rig), rig.get("front", "Backlight")), ("A".into(), 0, 100_u32));
    let mut touches = rig.listen("Touch");
    rig.tap();
    assert_eq!((rig.words(), light(&rig)), ("A".into(), 100));
    rig.tap();
    assert_eq!(rig.words(), "B");
    assert_eq!(touches.next().body().deserialize::<(String, i32, i32)>().unwrap().0, "down");
}

#[test]
fn an_urgent_page_wakes_it_unless_a_client_has_switched_it_off() {
    let rig = with_pages(&night(-3600, 3600, "power = false"));
    rig.push("hot", "1");
    assert_eq!((rig.words(), light(&rig)), ("Hot".into(), 100));
    rig.set("front", "Power", false);
    assert_eq!(rig.words(), "");
    rig.push("hot", "");
    rig.set("front", "Power", true);
    assert_eq!(rig.words(), "A");
}

#[test]
fn night_falls_and_ends_by_itself_with_no_pages_too() {
    // The second night of each pair spans midnight at any time of day.
    let rig = Rig::start(&[FRONT, &night(2, 3600, "power = false"), OLED, &night(3600, 2, "backlight = 0")]);
    eventually(|| rig.get("front", "Asleep") && !rig.get::<bool>("oled", "Asleep"));
    rig.configure(&[FRONT, OLED, &night(-3600, 3600, "backlight = 0")]);
    rig.ctl(&["reload"]);
    rig.fill("oled", (0, 0, 9, 9), "white");
    assert_eq!((light(&rig), rig.picture("oled").count(WHITE)), (100, 0));
}

#[test]
fn night_dims_an_oled() {
    let registers = |keys: &str| {
        let rig = Rig::start(&[OLED, keys]);
        rig.flush("oled");
        rig.get::<String>("oled", "Registers")
    };
    let dimmed = registers(&night(-3600, 3600, "contrast = 5"));
    assert_eq!(dimmed, registers("contrast = 5"));
    assert_ne!(dimmed, registers(&night(3600, 7200, "contrast = 5")));
}

#[test]
fn a_page_moves_on_an_oled_however_its_figures_tick() {
    let ticking = "[page.a]\nrows = ['Label', '{{ v }}']";
    let rig = Rig::start(&[OLED, "screensaver = 1", "pages = ['a']", ticking]);
    let (mut corners, mut count) = (BTreeSet::new(), 0);
    eventually(|| {
        count += 1;
        rig.push("v", ["1", "7"][count % 2]);
        let (x, y, ..) = rig.picture("oled").crop(0, 0, 128, 28).bounds(BLACK);
        corners.insert((x, y));
        corners.len() == 4
    });
}

#[test]
fn moving_cuts_nothing_off_the_built_in_pages() {
    let rig = Rig::start(&[OLED, "pages = ['status', 'clock']"]);
    for name in ["status", "clock"] {
        rig.ctl(&["page", name]);
        let (x, y, width, height) = rig.picture("oled").bounds(BLACK);
        assert!(x + width < 128 && y + height < 64, "{name}");
    }
}

#[test]
fn a_message_wakes_it_for_as_long_as_it_shows() {
    for keys in ["idle_off = 1", &night(-3600, 3600, "power = false"), &night(-3600, 3600, "backlight = 0")] {
        let rig = with_pages(keys);
        eventually_eq(|| light(&rig), 0);
        rig.ctl(&["notify", "Bell", "--ms", "600000"]);
        assert_eq!((rig.words(), light(&rig), rig.get("front", "Asleep")), ("Bell".into(), 100, false));
        rig.ctl(&["notify", "Brief", "--ms", "100"]);
        eventually_eq(|| light(&rig), 0);
    }
}

#[test]
fn a_message_leaves_a_dim_night_dim_and_a_display_off_that_a_client_has_switched_off() {
    let rig = Rig::start(&[SMALL, "backlight = { pwm = 'pwmchip0' }", &night(-3600, 3600, "backlight = 5")]);
    rig.ctl(&["notify", "Bell", "--ms", "600000"]);
    assert_eq!(rig.get::<u32>("small", "Light"), 5);
    rig.set("small", "Power", false);
    rig.ctl(&["notify", "Bell", "--ms", "600000"]);
    assert_eq!(rig.text("small"), ["", ""]);
}

#[test]
fn the_same_message_again_ends_a_blank_screensaver() {
    let rig = Rig::start(&[FRONT, "screensaver = 1"]);
    rig.ctl(&["notify", "Bell", "--ms", "600000"]);
    rig.await_words("");
    eventually(|| {
        rig.call("front", "Display.Notify", &("Bell", 600_000_u32));
        rig.words() == "Bell"
    });
}

#[test]
fn a_long_press_that_wakes_it_reaches_programs_and_keeps_it_awake() {
    let rig = with_pages("idle_off = 1\nscreensaver = 1");
    eventually(|| rig.get("front", "Asleep"));
    let mut keys = rig.listen("Key");
    let mut next_key = || keys.next().body().deserialize::<(String, bool)>().unwrap();
    rig.key("front", "Right", true);
    rig.key("front", "Right", true);
    assert_eq!(next_key(), ("Right".into(), true));
    // By now the key has been down for longer than either timer runs.
    std::thread::sleep(std::time::Duration::from_millis(300));
    assert_eq!((rig.words(), rig.get("front", "Asleep")), ("A".into(), false));
    rig.key("front", "Right", false);
    assert_eq!(next_key(), ("Right".into(), false));
    eventually(|| rig.get("front", "Asleep"));
}

#[test]
fn it_does_not_sleep_under_a_finger() {
    let rig = with_pages("idle_off = 1");
    rig.call("front", "Simulator.InjectTouch", &("down", 0.5, 0.5));
    std::thread::sleep(std::time::Duration::from_millis(1300));
    assert!(!rig.get::<bool>("front", "Asleep"));
    rig.call("front", "Simulator.InjectTouch", &("up", 0.5, 0.5));
    eventually(|| rig.get("front", "Asleep"));
}
