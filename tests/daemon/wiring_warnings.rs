//! Settings that are valid but probably not what was meant still load, with a warning wherever a person looks.

use lcdd_rig::*;

const BACKPACK: &str = "module = 'WH2004A'\nbus = 'i2c'\ndevice = '/dev/i2c-1'\n";
const DIRECT: &str =
    "module = 'WH2004A'\nbus = 'parallel'\npins = { rs = 25, e = 24, data = [23, 17, 18, 22] }\n";
const SERIAL: &str =
    "module = 'WO24064B'\nbus = 'spi4'\ndevice = '/dev/spidev0.0'\npins = { dc = 25, reset = 24 }\n";

fn said(ran: Ran) -> String {
    ran.out + &ran.error
}

#[test]
fn a_likely_slip_is_named_by_check_the_log_and_doctor() {
    for (keys, key, meaning) in [
        ([BACKPACK, "address = 27"].concat(), "address", "you may mean 0x27"),
        ([BACKPACK, "address = 0x4E"].concat(), "address", "you mean 0x27"),
        ([DIRECT, "backlight = 80"].concat(), "backlight", "`brightness = 80`"),
        ([DIRECT, "backlight = 0"].concat(), "backlight", "`brightness = 0`"),
        (DIRECT.replace("25", "37"), "pins.rs", "header pin 37 is GPIO26"),
        (DIRECT.replace("e = 24", "e = 4, rw = 27"), "pins.e", "pull it down"),
        (SERIAL.replace("25", "10"), "pins.dc", "also MOSI of /dev/spidev0.0"),
        (SERIAL.replace(", reset = 24", ""), "pins.reset", "requires a pulse on RSTB"),
        (SERIAL.replace("0.0", "1.0") + "spi_mode = 3", "spi_mode", "SPI1 has no mode 3"),
        (BACKPACK.replace("i2c-1", "spidev0.0") + "address = 0x27", "device", "`bus = \"spi\"`"),
    ] {
        let rig = Rig::start(&["[display.it]", &keys]);
        let checked = Ran::of(rig.lcdd().arg("--check"), b"");
        assert_eq!(checked.code, 0, "{checked:?}");
        for text in [said(checked), rig.log(), said(rig.lcdctl(&["doctor", "--config", "lcdd.toml"], b""))] {
            let names_it = |line: &str| line.contains(&format!("display.it.{key}")) && line.contains(meaning);
            assert!(text.lines().any(names_it), "{key} and {meaning} in:\n{text}");
        }
    }
}

#[test]
fn a_right_configuration_gets_no_warning() {
    for keys in [&[BACKPACK, "address = 0x27"].concat(), DIRECT, SERIAL] {
        let rig = Rig::prepare(&["[display.it]", keys]);
        let text = said(Ran::of(rig.lcdd().arg("--check"), b""));
        assert!(text.contains("valid") && !text.contains("display.it"), "{text}");
    }
}

#[test]
fn cols_suggests_columns_and_a_missing_file_is_called_missing() {
    let rig = Rig::prepare(&["[display.it]\nmodule = 'HD44780'\ncols = 16\nrows = 2\nbus = 'i2c'"]);
    let text = said(Ran::of(rig.lcdd().arg("--check"), b""));
    assert!(text.contains("is \"cols\" meant to be \"columns\""), "{text}");
    rig.configure(&["[display.it]\nmodule = 'LCD2004'\ncols = 16"]);
    let text = said(Ran::of(rig.lcdd().arg("--check"), b""));
    assert!(text.contains("did you mean \"columns\""), "{text}");
    std::fs::remove_file(rig.path("lcdd.toml")).unwrap();
    let text = said(Ran::of(rig.lcdd().arg("--check"), b""));
    assert!(text.contains("No such file") && !text.contains("no display"), "{text}");
}

#[test]
fn the_wiring_has_the_parts_that_protect_the_pi() {
    for (keys, parts) in [
        (DIRECT.replace("e = 24", "e = 24, rw = 27"), ["GPIO27 (header pin 13), with a pull-down", "15   A"]),
        (
            [BACKPACK, "address = 0x27"].concat(),
            ["SDA, through a level shifter", "SCL, through a level shifter"],
        ),
    ] {
        let wiring = Ran::of(Rig::prepare(&["[display.it]", &keys]).lcdd().arg("--wiring"), b"").ok();
        assert!(parts.iter().all(|part| wiring.contains(part)), "{wiring}");
    }
}
