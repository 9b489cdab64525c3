//! The configuration as people type it, through the real `lcdd --check` and `--wiring`.

use lcdd_rig::*;

fn run(file: impl AsRef<[u8]>, flag: &str) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("my.toml"), file).unwrap();
    Ran::of(
        std::process::Command::new(lcdd_path()).args([flag, "--config", "my.toml"]).current_dir(&folder),
        b"",
    )
}

#[test]
fn every_way_of_typing_it_gives_the_same_wiring() {
    let clean = [FRONT, SMALL].concat().replace("100", "17");
    let utf16 = |order: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{clean}").encode_utf16().flat_map(order).collect::<Vec<u8>>()
    };
    let changes = [
        ("[display.front]", "\u{feff}[Display.front]"),
        ("\n", "\r\n"),
        ("module", "MODULE"),
        ("'i2c'", "'I2C'"),
        ("WH2004A-TMI-JT#", "wh2004a-tmi-jt"),
        ("0x27", "'0x27'"),
        ("0x27", "39"),
        ("= 17", "= '17'"),
        ("= 17", "= 'GPIO17'"),
        ("= 17", "= 'gpio 17'"),
    ];
    let expected = run(&clean, "--wiring").ok();
    assert!(expected.contains("GPIO17") && expected.contains("address 0x27"), "{expected}");
    let variants = changes.map(|(old, new)| clean.replace(old, new).into_bytes());
    for variant in variants.into_iter().chain([utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)]) {
        assert_eq!(run(variant, "--wiring").ok(), expected);
    }
}

#[test]
fn a_mistake_names_the_file_the_key_and_what_would_be_right() {
    for (file, parts) in [
        ([GRAY, "refresh = 3"].concat(), &["display.gray.refresh", "did you mean \"refresh_hz\""][..]),
        (
            [GRAY, "dither = 'floyd'"].concat(),
            &["display.gray.dither", "blue-noise, diffusion, ordered, none"],
        ),
        ([GRAY, "contrast = 101"].concat(), &["display.gray.contrast", "from 0 to 100"]),
        ([GRAY, "speed_hz = 99000000"].concat(), &["display.gray.speed_hz", "from 10000 to"]),
        ([GRAY, "lcdproc = 'everyone'"].concat(), &["display.gray.lcdproc", "127.0.0.1:13666"]),
        (GRAY.replace("WO24064B", "W024064B"), &["display.gray.module", "did you mean WO24064B"]),
        (GRAY.replace("spi4", "i2c"), &["display.gray.bus", "spi4, spi3, 8080, 6800"]),
        (GRAY.replace("dc = 130, ", ""), &["display.gray.pins.dc", "missing"]),
        (GRAY.replace("display.", "displays."), &["displays", "did you mean \"display\""]),
        (
            [SMALL, GRAY].concat().replace("130", "101"),
            &["GPIO101 is used twice", "small.pins.e", "gray.pins.dc"],
        ),
        (FRONT.replace("0x27", "0x27 0x3f"), &["line 5"]),
    ] {
        let ran = run(&file, "--check");
        assert!(
            ran.code == 1 && ["my.toml"].iter().chain(parts).all(|part| ran.error.contains(part)),
            "{ran:?}"
        );
    }
}

#[test]
fn files_in_conf_d_add_displays_and_override_keys() {
    let mut rig = Rig::prepare(&[SMALL]);
    std::fs::create_dir(rig.path("conf.d")).unwrap();
    std::fs::write(rig.path("conf.d/more.toml"), [MONO, "[display.small]\nrefresh_hz = 7"].concat()).unwrap();
    std::fs::write(rig.path("conf.d/more.toml.dpkg-old"), "nonsense").unwrap();
    rig.launch(rig.lcdd().arg("--simulate"));
    assert_eq!((rig.objects().len(), rig.get::<u32>("small", "RefreshRate")), (2, 7));
}

/// Uncomments each example of a packaged file in turn, and requires it to run. Returns their number.
fn run_examples(packaged: &str, check: impl Fn(&Rig, &str)) -> usize {
    assert!(run(packaged, "--check").ok().contains("no display"));
    let examples: Vec<&str> = packaged.split("\n\n").filter(|part| part.contains("#[display.")).collect();
    for example in &examples {
        let lines: Vec<&str> =
            example.lines().filter(|line| !line.starts_with("# ")).map(|line| &line[1..]).collect();
        let rig = Rig::start(&lines);
        let name = rig.objects().remove(0);
        assert_eq!(rig.get::<String>(&name, "State"), "running");
        check(&rig, &name);
    }
    examples.len()
}

#[test]
fn each_example_in_the_packaged_file_runs() {
    let shows_status = |rig: &Rig, name: &str| eventually_eq(|| rig.get::<String>(name, "Page"), "status");
    assert_eq!(run_examples(include_str!("../../etc/lcdd.toml"), shows_status), 11);
}

#[test]
fn the_files_of_the_first_release_still_run_and_start_blank() {
    let is_blank = |rig: &Rig, name: &str| {
        let picture = rig.picture(name);
        assert_eq!(rig.get::<u32>(name, "Backlight"), 100);
        match rig.get::<String>(name, "SurfaceFormat").as_str() {
            "utf32" => assert_eq!(rig.text(name).concat(), ""),
            _ => assert_eq!(picture.count(picture.at(0, 0)), picture.pixels.len()),
        }
    };
    assert_eq!(run_examples(include_str!("released/lcdd.toml"), is_blank), 7);
    let rig = Rig::start(&[include_str!("released/demo.toml")]);
    assert_eq!(rig.objects(), ["front", "small", "strip", "tft", "wide"]);
    rig.objects().iter().for_each(|name| is_blank(&rig, name));
}
