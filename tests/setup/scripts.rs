//! Flags in place of a person, and what stands in the way of a panel.

use std::process::Stdio;

use crate::eyes;
use crate::rig::*;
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
        let mut command = rig.command(LCDCTL);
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
