//! Flags in place of a person, and what stands in the way of a panel.

use std::process::Stdio;

use lcdd_rig::*;

use crate::eyes;
use crate::terminal::*;

const OLED: &str = "module = 'SSD1306'";

#[test]
fn flags_answer_every_question() {
    let rig = Rig::start(&[]);
    let wired = "module = 'SH1106'\nbus = 'spi'\npins = { dc = 24, reset = 25 }\nrotation = 180";
    let flags = "-d case --module ssd1306 --set bus=spi --set pins={dc=24,reset=25} --set keys.Up=5 \
                 --set pages=['clock'] --seen edge,upside-down --yes";
    let printed = script(&rig, wired, &flags.split(' ').collect::<Vec<_>>()).ok();
    let expected = "[display.case]\nmodule = \"SH1106\"\nbus = \"spi\"\nkeys.Up = 5\n\
                    pins.dc = 24\npins.reset = 25\nrotation = 180\npages = [\"clock\"]\n";
    assert_eq!([&printed, &files(&rig)["case.toml"]], [expected; 2]);
    assert_eq!(eyes::glass(&std::fs::read(rig.path("glass")).unwrap()), "right");
    assert_eq!(rig.get::<String>("case", "State"), "running");
}

#[test]
fn a_named_module_is_found_at_its_other_address() {
    let rig = Rig::start(&[]);
    let printed = script(&rig, "module = 'LCD2004'\naddress = 0x3F", &["--module", "2004", "--yes"]).ok();
    assert_mentions(&printed, &["module = \"LCD2004\"\naddress = 0x3f\n"]);
}

#[test]
fn contrast_and_colour_order_follow_the_answers() {
    let rig = Rig::prepare(&[]);
    let keys = |module: &str, seen: &str| {
        let wired = format!("module = '{module}'\npins = {{ dc = 25, reset = 27 }}");
        rig.lcdctl(&["setup", "--simulate", &wired, "--module", module, "--seen", seen, "--yes"], b"").ok()
    };
    assert_mentions(&keys("PCD8544", "pale,pale,strong"), &["contrast = 65"]);
    assert_mentions(&keys("ILI9341", "swapped"), &["bgr = false"]);
    assert!(!keys("ILI9341", "swapped,swapped").contains("bgr"));
    assert_eq!(files(&rig).len(), 1);
}

#[test]
fn with_no_terminal_it_names_the_flag_and_never_waits() {
    let rig = Rig::prepare(&[]);
    for (arguments, flag) in [(&[][..], "--module"), (&["--module", "SSD1306", "--seen", "right"], "--yes")] {
        // Its input stays open, and says nothing.
        let mut command = rig.command(lcdctl_path());
        let command =
            simulating(&mut command, OLED).args(arguments).stdin(Stdio::piped()).stderr(Stdio::piped());
        let mut process = Process::spawn(command);
        let _input = process.0.stdin.take();
        assert_eq!(process.wait().code(), Some(2));
        let said = std::io::read_to_string(process.0.stderr.take().unwrap()).unwrap();
        assert_mentions(&said, &[&format!("give {flag}"), UNTOUCHED]);
    }
    assert_eq!(files(&rig).len(), 1);
}

#[test]
fn a_bus_that_is_off_gets_its_line_and_its_command() {
    let rig = Rig::prepare(&[]);
    let i2c = ["I2C is off", "dtparam=i2c_arm=on", "raspi-config nonint do_i2c 0"];
    let spi = ["SPI is off", "dtparam=spi=on", "raspi-config nonint do_spi 0"];
    let wired = "module = 'SSD1306'\nbuses_off = ['i2c', 'spi']";
    let mut terminal = Terminal::open(&rig, wired, &[]);
    assert_mentions(&terminal.answer("Which module", "quit"), &[i2c, spi].concat());
    for (module, words) in [("SSD1306", i2c), ("Pirate Audio", spi)] {
        let ran = script(&rig, wired, &["--module", module, "--yes"]);
        assert_eq!(ran.code, 5);
        assert_mentions(&ran.error, &[&words[..], &[UNTOUCHED]].concat());
    }
}

#[test]
fn what_a_kernel_driver_holds_is_left_alone() {
    let rig = Rig::prepare(&[]);
    for arguments in [&["--yes"][..], &["--yes", "--module", "SSD1306"]] {
        let ran = script(&rig, "module = 'SSD1306'\nkernel_holds = [0x3C]", arguments);
        assert_ne!(ran.code, 0);
        assert_mentions(&ran.error, &["0x3c: held by a kernel driver", UNTOUCHED]);
    }
}

#[test]
fn bad_flags_are_refused_with_their_cause() {
    let rig = Rig::prepare(&[]);
    let cases: [(&[&str], &str); 9] = [
        (&["--module", "SSD1360"], "did you mean SSD1306"),
        (&["--module", "LCD1602"], "nothing answers at address 0x27"),
        (&["--set", "size=99x99"], "128x32"),
        (&["--set", "rotaton=90"], "did you mean \"rotation\""),
        (&["--set", "size"], "is not KEY=VALUE"),
        (&["--set", "font=a\n[display.b]"], "is not KEY=VALUE"),
        (&["--set", "pins.reset=2"], "also SDA"),
        (&["--set", "\x1b[2J=1"], "is not KEY=VALUE"),
        (&["-d", "../up"], "letters, digits and underscores"),
    ];
    for (arguments, cause) in cases {
        let ran = script(&rig, OLED, &[arguments, &["--yes"]].concat());
        assert!(ran.code != 0 && !ran.error.contains('\x1b'), "{ran:?}");
        assert_mentions(&ran.error, &[cause]);
        assert!(!rig.path("glass").exists());
    }
    assert_mentions(
        &script(&rig, OLED, &["--seen", "swapped", "--yes"]).error,
        &["give one of right, nothing"],
    );
    assert_mentions(&script(&rig, OLED, &["--seen", "nothing", "--yes"]).error, &["nothing more to try"]);
    assert_eq!(files(&rig).len(), 1);
}

#[test]
fn a_users_module_brings_its_own_hints() {
    let rig = Rig::start(&[]);
    let module = "based_on = 'SSD1306'\nsize = '64x48'\n[setup]\nusual_at = 0x3A\n";
    std::fs::create_dir(rig.path("modules")).unwrap();
    std::fs::write(rig.path("modules/mine.toml"), module).unwrap();
    let wired = "module = 'mine'\naddress = 0x3A";
    assert_mentions(&script(&rig, wired, &["--yes"]).ok(), &["module = \"mine\"\naddress = 0x3a"]);
    std::fs::write(rig.path("modules/mine.toml"), module.replace("usual_at", "usual")).unwrap();
    assert_mentions(&script(&rig, wired, &["--yes"]).error, &["mine.toml", "did you mean \"usual_at\""]);
}

/// What setup says before it asks which module it is.
fn survey(wired: &str) -> String {
    Terminal::open(&Rig::prepare(&[]), wired, &[]).answer("Which module", "quit")
}

#[test]
fn both_modules_with_an_sn3193_are_offered_and_the_lower_current_comes_first() {
    for module in ["Waveshare LCD1602 I2C", "DFRobot RGB LCD 0x6B"] {
        let said = survey(&format!("module = '{module}'"));
        assert_mentions(&said, &["1  DFRobot RGB LCD 0x6B", "2  Waveshare LCD1602 I2C"]);
    }
}

#[test]
fn what_the_adapter_cannot_ask_is_not_taken_for_absent() {
    let wired = format!("{OLED}\nempty_writes = false");
    assert_mentions(&survey(&wired), &["cannot ask at 0x3c", "SSD1306"]);
    assert_mentions(&script(&Rig::start(&[]), &wired, &["--module", "SSD1306", "--yes"]).ok(), &["SSD1306"]);
    let backpack = "module = 'LCD1602'\nempty_writes = false";
    assert_mentions(&script(&Rig::start(&[]), backpack, &["--yes"]).ok(), &["LCD1602"]);
}

#[test]
fn a_hats_name_counts_only_in_whole_words() {
    let said = |name: &str| survey(&format!("module = 'Pirate Audio'\nhat_name = '{name}'"));
    for name in
        ["Adafruit 16-Channel PWM HAT", "WM8960 Audio", "WM-8960", "Environment Sensor", "Rev 2004 FB"]
    {
        assert!(!said(name).contains("  1  "), "{name}");
    }
    for (name, module) in [
        ("Pimoroni Ltd. Pirate-Audio: Speaker", "Pirate Audio"),
        ("Pimoroni Enviro+", "Enviro+"),
        ("Adafruit PiTFT Plus 2.8", "PiTFT Plus 2.8"),
    ] {
        assert_mentions(&said(name), &[&format!("1  {module}")]);
    }
}

#[test]
fn a_chip_select_that_a_kernel_driver_has_is_not_blamed_on_the_bus() {
    let wired = "module = 'Waveshare 3.5 A'\nspi_driver = 'fb_ili9486'";
    let ran = script(&Rig::prepare(&[]), wired, &["--module", "Waveshare 3.5 A", "--yes"]);
    assert_mentions(&ran.error, &["SPI is on", "fb_ili9486", "dtoverlay", UNTOUCHED]);
    assert!(!ran.error.contains("dtparam"), "{ran:?}");
}

#[test]
fn an_ssd1306_that_stays_pale_at_full_contrast_is_taken_for_an_ssd1315() {
    let wired = "module = 'SSD1315'\nsize = '128x32'";
    let keys =
        |seen| script(&Rig::start(&[]), wired, &["--set", "size=128x32", "--seen", seen, "--yes"]).ok();
    assert_mentions(&keys("pale,pale,pale"), &["SSD1306", "contrast = 100"]);
    assert_mentions(&keys("pale,pale,pale,pale"), &["module = \"SSD1315\"\nsize = \"128x32\"\npages"]);
}
