//! Modules as files, and start sequences, as a user adds them.

use lcdd_rig::*;

const SHED: &str = "based_on = 'HD44780'\nsize = '16x2'\nbus = 'i2c'\naddress = 0x3F\n";
const ANY_CHIP: &str = "[display.it]\nmodule = 'MIPI-DBI'\nsize = '240x320'\npins = { dc = 25, reset = 27 }";

fn add_file(rig: &Rig, name: &str, bytes: impl AsRef<[u8]>) {
    std::fs::create_dir_all(rig.path("modules")).unwrap();
    std::fs::write(rig.path(name), bytes).unwrap();
}

fn check(rig: &Rig, flag: &str) -> Ran {
    Ran::of(rig.lcdd().arg(flag), b"")
}

#[track_caller]
fn assert_refused(ran: &Ran, parts: &[&str]) {
    assert!(ran.code == 1 && parts.iter().all(|part| ran.error.contains(part)), "{parts:?} in {ran:?}");
}

#[test]
fn a_new_module_file_works_after_a_reload() {
    let rig = Rig::start(&[SMALL]);
    add_file(&rig, "modules/shed.toml", SHED);
    rig.configure(&[SMALL, "[display.door]\nmodule = 'shed'"]);
    rig.lcdctl(&["reload"], b"").ok();
    rig.print("door", "Sixteen columns, two rows");
    assert_eq!(rig.text("door"), ["Sixteen columns,", "two rows"]);
    assert!(check(&rig, "--wiring").ok().contains("door: shed on bus i2c at address 0x3f"));

    add_file(&rig, "modules/shed.toml", SHED.replace("16x2", "20x4"));
    rig.lcdctl(&["reload"], b"").ok();
    assert_eq!(rig.text("door").len(), 4);
}

#[test]
fn a_bad_module_file_is_named_and_leaves_the_running_displays_alone() {
    let rig = Rig::start(&[SMALL]);
    rig.print("small", "running");
    let refusal = |parts: &[&str]| {
        assert_refused(&rig.lcdctl(&["reload"], b""), parts);
        assert_eq!(rig.text("small"), ["running", ""]);
        std::fs::remove_dir_all(rig.path("modules")).unwrap();
    };
    add_file(&rig, "modules/hen.toml", "based_on = 'egg'");
    add_file(&rig, "modules/egg.toml", "based_on = 'hen'");
    refusal(&["modules/hen.toml", "based_on", "circle", "egg is based on hen is based on egg"]);
    add_file(&rig, "modules/self.toml", "based_on = 'self'");
    refusal(&["modules/self.toml", "circle"]);
    add_file(&rig, "modules/shed.toml", [SHED, "adress = 0x27"].concat());
    refusal(&["modules/shed.toml", "adress", "did you mean \"address\""]);
    add_file(&rig, "modules/shed.toml", "based_on = 'SSD1360'");
    refusal(&["modules/shed.toml", "based_on", "did you mean SSD1306"]);
    add_file(&rig, "modules/shed.toml", "size = ");
    refusal(&["modules/shed.toml", "line 1"]);
    // Permissions would not stop root.
    std::fs::create_dir(rig.path("modules")).unwrap();
    std::os::unix::fs::symlink("nowhere", rig.path("modules/gone.toml")).unwrap();
    refusal(&["modules/gone.toml", "cannot"]);
}

#[test]
fn the_display_wins_then_the_users_module_then_the_built_in_one() {
    let mut rig = Rig::prepare(&["[display.it]\nmodule = 'ssd 1306'\nrefresh_hz = 7"]);
    add_file(&rig, "modules/SSD1306.toml", "based_on = 'SSD1306'\nsize = '128x32'\nrefresh_hz = 9");
    rig.launch(rig.lcdd().arg("--simulate"));
    assert_eq!(["RefreshRate", "Height", "Contrast"].map(|name| rig.get::<u32>("it", name)), [7, 32, 56]);
}

#[test]
fn one_line_is_a_whole_configuration() {
    for (module, width, height) in [("SSD1306", 128, 64), ("Pirate Audio", 240, 240), ("framebuffer", 48, 32)]
    {
        let only_here = if module == "framebuffer" { "size = '48x32'" } else { "" };
        let rig = Rig::start(&["[display.it]", &format!("module = '{module}'"), only_here]);
        rig.busctl("it", "Canvas.Fill", &["iiuus", "3", "5", "7", "13", "ink"]).ok();
        let is_ink = |x, y| (3..10).contains(&x) && (5..18).contains(&y);
        let expected = Picture::new(width, height, |x, y| if is_ink(x, y) { WHITE } else { BLACK });
        assert_eq!(rig.picture("it"), expected, "{module}");
    }
}

#[test]
fn a_wrong_size_bus_or_pin_gets_the_valid_values() {
    for (keys, parts) in [
        ("module = 'SSD1306'\nsize = '128x46'", &["display.it.size", "128x64, 128x32", "offset"][..]),
        ("module = 'SSD1306'\nsize = '128x64'\noffset = [2, 0]", &["does not fit the chip's 128x64"]),
        ("module = 'SSD1306'\nbus = '8080'", &["display.it.bus", "i2c, spi4"]),
        ("module = 'SSD1306'\nbus = 'spi'", &["display.it.pins.dc", "missing"]),
        ("module = 'ST7789'\nbus = 'i2c'", &["display.it.bus", "spi4"]),
        ("module = 'ST7789'\npins = { dc = 25, rst = 27 }", &["display.it.pins.rst", "reset"]),
        ("module = 'PCD8544'\npins = { dc = 25 }", &["display.it.pins.reset", "missing"]),
        (
            "module = 'ST7789'\npins = { dc = 25, reset = 27 }\nchip_select = false\n[display.hat]\nmodule = 'Pirate Audio'",
            &["display.it.chip_select", "the bus of /dev/spidev0.0 is used twice", "display.hat.device"],
        ),
        ("module = 'Pirate Audio'\nknob = [5, 26]", &["GPIO5 is used twice", "keys.Up"]),
        ("module = 'WO24064B'\npins = { dc = 25 }\nspi_mode = 1", &["display.it.spi_mode", "0, 3"]),
        ("module = 'UC1701'\npins = { dc = 25 }\nratio = 7\ncontrast_range = [0, 30, 63]", &["from 0 to 37"]),
    ] {
        assert_refused(&check(&Rig::prepare(&["[display.it]", keys]), "--check"), parts);
    }
}

#[test]
fn a_start_sequence_is_the_same_as_lines_as_text_and_compiled() {
    let lines = ["command 0x11", "delay 120", "command 0xC5 0x3E 40  # VCOM", "command 0x29"];
    let compiled = b"MIPI DBI\0\0\0\0\0\0\0\x01\x11\x00\x00\x01\x78\xC5\x02\x3E\x28\x29\x00";
    let registers =
        [format!("init = {lines:?}"), "init_file = 'it.txt'".into(), "init_file = 'it.bin'".into()].map(
            |key| {
                let mut rig = Rig::prepare(&[ANY_CHIP, &key]);
                add_file(&rig, "it.txt", lines.join("\r\n"));
                add_file(&rig, "it.bin", compiled);
                rig.launch(rig.lcdd().arg("--simulate"));
                rig.fill("it", (1, 2, 3, 4), "red");
                assert_eq!(rig.picture("it").bounds(BLACK), (1, 2, 3, 4), "{key}");
                assert_eq!(rig.picture("it").count(0xFF_0000), 12, "{key}");
                rig.get::<String>("it", "Registers")
            },
        );
    assert!(registers.iter().all(|each| *each == registers[0]), "{registers:#?}");
}

#[test]
fn a_broken_or_oversized_start_sequence_is_refused_with_its_cause() {
    let rig = Rig::prepare(&[ANY_CHIP, "init_file = 'panel.txt'"]);
    assert_refused(&check(&rig, "--check"), &["display.it.init_file", "panel.txt", "cannot read"]);
    for (bytes, cause) in [
        (b"command 0x11\ncomand 0x29".to_vec(), "line 2: \"comand 0x29\" is neither"),
        (b"command 0x11 0x100".to_vec(), "\"0x100\" is not a number from 0 to 255"),
        (b"# nothing".to_vec(), "no command"),
        (b"command 1\ndelay 3000\ndelay 3000".to_vec(), "5000 ms"),
        (b"command 1\n".repeat(513), "limit of 512"),
        (b"#".repeat(70_000), "limit of 64 KiB"),
        (b"MIPI DBI\0\0\0\0\0\0\0\x02".to_vec(), "version 1"),
        (b"MIPI DBI\0\0\0\0\0\0\0\x01\x3A\x05\x55".to_vec(), "ends in the middle"),
    ] {
        add_file(&rig, "panel.txt", bytes);
        assert_refused(&check(&rig, "--check"), &["lcdd.toml", "panel.txt", cause]);
    }
}

#[test]
fn an_oled_and_a_colour_board_do_not_wake_at_rest() {
    let rig = Rig::start(&[
        "[display.oled]\nmodule = 'SSD1306'\nheal_interval = 0",
        "[display.hat]\nmodule = 'Pirate Audio'\nheal_interval = 0",
    ]);
    ["oled", "hat"].iter().for_each(|display| rig.print(display, "Ready"));
    rig.wait_for_rest();
}
