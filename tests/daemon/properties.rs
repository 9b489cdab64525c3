//! The properties of a display, and what they do to the module.

use std::collections::HashMap;

use lcdd_rig::*;
use zbus::OwnedVariant;

#[test]
fn each_display_says_what_it_is() {
    let rig = Rig::start(&ALL);
    let describe = |name: &str| {
        let [module, kind, state, error] =
            ["Module", "Kind", "State", "LastError"].map(|property| rig.get::<String>(name, property));
        let [width, height, rate] =
            ["Width", "Height", "RefreshRate"].map(|property| rig.get::<u32>(name, property));
        format!("{module} {kind} {width}x{height} {rate} {state}{error}")
    };
    let expected = [
        "WH0802A character 8x2 30 running",
        "WH2004A character 20x4 30 running",
        "WG12232A pixel 122x32 30 running",
        "WO24064B pixel 240x64 30 running",
        "WM-F3224V4 pixel 320x240 60 running",
    ];
    assert_eq!(NAMES.map(describe), expected);
    assert_eq!(rig.get::<String>("", "Version"), env!("CARGO_PKG_VERSION"));
}

#[test]
fn a_change_is_signalled_and_a_refusal_changes_nothing() {
    let rig = Rig::start(&[GRAY, "backlight = { pwm = 'pwmchip0' }", SMALL]);
    let mut changes = rig.listen("PropertiesChanged");
    for (name, value) in lcdd_rig::options!(
        Backlight = 40_u32,
        Contrast = 60_u32,
        RefreshRate = 10_u32,
        Dither = "ordered",
        Power = false
    ) {
        rig.set("gray", name, value.try_clone().unwrap());
        let (interface, changed, _): (String, HashMap<String, OwnedVariant>, Vec<String>) =
            changes.next().body().deserialize().unwrap();
        assert_eq!((interface.as_str(), changed.len(), &*changed[name]), ("org.lcdd1.Display", 1, &value));
    }
    let refusal = |display, name, value: u32| rig.try_set(display, name, value).unwrap_err();
    refusal("gray", "Contrast", 101).is("InvalidArgument", "from 0 to 100");
    refusal("gray", "RefreshRate", 0).is("InvalidArgument", "from 1 to");
    refusal("gray", "Power", 1).is("InvalidArgument", "a boolean");
    refusal("gray", "SurfaceStride", 1).is("PropertyReadOnly", "read-only");
    refusal("small", "Contrast", 1).is("NotSupported", "no contrast");
    refusal("small", "Backlight", 1).is("NotSupported", "give `backlight`");
    rig.try_set("gray", "Dither", "x")
        .unwrap_err()
        .is("InvalidArgument", "blue-noise, diffusion, ordered, none");
    assert_eq!([rig.get::<u32>("gray", "Contrast"), rig.get("gray", "RefreshRate")], [60, 10]);
}

#[test]
fn every_kind_of_backlight_follows_the_property_and_the_power() {
    for (config, dimmed) in [
        ([FRONT, ""], 100),
        ([SMALL, "backlight = 4"], 100),
        ([SMALL, "backlight = { pin = 4, active_low = true }"], 100),
        ([SMALL, "backlight = { pwm = 'pwmchip0', channel = 1 }"], 40),
        ([SMALL, "backlight = { kernel = 'lcd' }"], 40),
    ] {
        let rig = Rig::start(&config);
        let name = rig.objects().remove(0);
        let light_after = |property, value: zbus::Variant<'static>| {
            rig.set(&name, property, value);
            rig.flush(&name);
            rig.get::<u32>(&name, "Light")
        };
        assert_eq!(rig.get::<u32>(&name, "Light"), 100);
        let lights = [
            light_after("Backlight", 0.into()),
            light_after("Backlight", 40.into()),
            light_after("Power", false.into()),
            light_after("Power", true.into()),
        ];
        assert_eq!(lights, [0, dimmed, 0, dimmed], "{config:?}");
    }
}

#[test]
fn a_panel_that_is_off_is_blank_and_wakes_to_what_was_drawn_meanwhile() {
    let rig = Rig::start(&ALL);
    for name in NAMES {
        rig.print(name, "new");
        let expected = rig.picture(name);
        rig.print(name, "old");
        rig.set(name, "Power", false);
        rig.print(name, "new");
        let off = rig.picture(name);
        assert_eq!(off.count(off.at(0, 0)), off.pixels.len(), "{name}");
        rig.set(name, "Power", true);
        assert_eq!(rig.picture(name), expected);
    }
}

#[test]
fn contrast_reaches_the_chip() {
    let rig = Rig::start(&[GRAY]);
    let registers = [0, 50, 100].map(|percent| {
        rig.set("gray", "Contrast", percent);
        rig.flush("gray");
        rig.get::<String>("gray", "Registers")
    });
    assert!(registers[0] != registers[1] && registers[1] != registers[2], "{registers:?}");
}

#[test]
fn rotation_turns_the_canvas_on_the_glass() {
    for (rotation, width, mark) in [
        (0, 240, (0, 0, 5, 2)),
        (90, 64, (238, 0, 2, 5)),
        (180, 240, (235, 62, 5, 2)),
        (270, 64, (0, 59, 2, 5)),
    ] {
        let rig = Rig::start(&[GRAY, &format!("rotation = {rotation}")]);
        rig.fill("gray", (0, 0, 5, 2), "ink");
        assert_eq!(
            (rig.get::<u32>("gray", "SurfaceStride"), rig.picture("gray").bounds(WHITE)),
            (width, mark)
        );
    }
}

#[test]
fn only_what_changed_is_sent_and_the_statistics_count_it() {
    let rig = Rig::start(&[MONO]);
    let sent = || {
        rig.fill("mono", (70, 12, 1, 1), "ink");
        rig.flush("mono");
        ["frames", "bytes", "bytes_per_frame"].map(|name| rig.statistic("mono", name))
    };
    assert_eq!([sent(), sent()], [[1, 3, 3]; 2]);
}

#[test]
fn the_screensaver_inverts_a_still_picture_for_a_while_and_gives_it_back() {
    let rig = Rig::start(&[GRAY, "screensaver = 2"]);
    rig.fill("gray", (0, 0, 10, 10), "ink");
    for black in [100, 240 * 64 - 100, 100] {
        eventually_eq(|| rig.picture("gray").count(BLACK), black);
    }
    let source = lcdd_base::table::files::Source { name: String::new(), text: ALL.concat() };
    let catalogue = lcdd_panel::modules::Catalogue::built_in();
    let config = lcdd_config::Config::from_sources(&[source], &catalogue).unwrap();
    let minutes: Vec<_> = config
        .displays
        .iter()
        .filter_map(|entry| {
            Some((entry.display.name.as_str(), entry.display.screensaver?.allowed.as_secs() / 60))
        })
        .collect();
    assert_eq!(minutes, [("gray", 30), ("tft", 60)]);
}

#[test]
fn a_still_oled_is_dimmed_and_moved_and_never_inverted() {
    let rig = Rig::start(&["[display.it]\nmodule = 'SSD1306'\nscreensaver = 1"]);
    rig.fill("it", (0, 0, 10, 10), "ink");
    for corner in [(1, 0), (1, 1), (0, 1)] {
        eventually(|| {
            let picture = rig.picture("it");
            assert_eq!(picture.count(WHITE), 100);
            picture.bounds(BLACK) == (corner.0, corner.1, 10, 10)
        });
    }
    let unprotected = Rig::start(&["[display.it]\nmodule = 'SSD1306'\nscreensaver = 0\ncontrast = 21"]);
    assert_eq!(rig.get::<u32>("it", "Contrast"), 81);
    eventually_eq(|| rig.get::<String>("it", "Registers"), unprotected.get::<String>("it", "Registers"));
}

#[test]
fn the_configuration_can_start_a_display_dark() {
    let rig = Rig::start(&[FRONT, "brightness = 0", TFT, "power = false"]);
    assert_eq!([rig.get::<u32>("front", "Light"), rig.get("tft", "Light")], [0, 0]);
    assert_eq!((rig.get::<u32>("front", "Backlight"), rig.get::<bool>("tft", "Power")), (0, false));
    rig.set("tft", "Power", true);
    rig.flush("tft");
    assert_eq!(rig.get::<u32>("tft", "Light"), 100);
}

#[test]
fn a_coloured_backlight_follows_its_property() {
    let rig = Rig::start(&["[display.it]\nmodule = 'Grove RGB LCD'\nbacklight_color = '#330000'"]);
    assert_eq!(rig.get::<u32>("it", "Light"), 20);
    rig.set("it", "BacklightColor", "#006600");
    rig.flush("it");
    assert_eq!(rig.get::<u32>("it", "Light"), 40);
}
