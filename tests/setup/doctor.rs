//! What `lcdctl doctor` tells a newcomer. tests/vm tries it on device nodes.

use std::path::Path;

use lcdd_rig::*;
use lcdd_wire::port::linux::Missing;

use crate::terminal::{assert_mentions, script};

fn doctor(rig: &Rig) -> Ran {
    rig.lcdctl(&["doctor", "--config", "lcdd.toml"], b"")
}

#[test]
fn with_no_display_it_points_at_setup() {
    let ran = doctor(&Rig::start(&[]));
    assert_eq!(ran.code, 1);
    assert_mentions(&ran.out, &["has no display", "sudo lcdctl setup"]);
}

#[test]
fn it_says_why_a_healthy_display_shows_no_page() {
    let rig = Rig::start(&[
        "[display.covered]\nmodule = 'SSD1306'\npages = ['status']",
        "[display.idle]\nmodule = 'LCD1602'\npages = ['status']\nidle_off = 1",
        "[display.bare]\nmodule = 'SSD1306'\naddress = 0x3D",
    ]);
    rig.call("covered", "Display.ShowTestCard", &());
    eventually(|| rig.get("covered", "PagesCovered") && rig.get("idle", "Asleep"));
    assert_mentions(
        &doctor(&rig).ok(),
        &[
            "bare: it is blank until a program draws",
            "lcdctl -d covered clear",
            "idle: it is dark, as `night` or `idle_off`",
        ],
    );
}

#[test]
fn a_modules_note_is_printed_by_doctor_setup_and_modules() {
    for (module, advice) in [
        ("Pironman 5", "pironman5 -oe false"),
        ("Argon EON", "`enabled=N` in /etc/argoneonoled.conf"),
        ("Argon ONE V5", "`enabled=N` in /etc/argoneonoled.conf"),
        ("Display HAT Mini", "gpio=17,22,27=op,dh"),
        ("Whisplay", "gpio=23,24,25=op,dh"),
    ] {
        let rig = Rig::start(&[]);
        let setup = script(&rig, &format!("module = '{module}'"), &["--module", module, "--yes"]);
        let details = rig.lcdctl(&["modules", "--config", "lcdd.toml", module], b"").ok();
        for said in [setup.error, details, doctor(&rig).ok()] {
            assert_mentions(&said, &[advice]);
        }
    }
}

#[test]
fn sysfs_tells_why_a_node_is_missing() {
    let rig = Rig::prepare(&[]);
    let sys = rig.path("sys");
    let make = |folder: &str| std::fs::create_dir_all(sys.join(folder)).unwrap();
    let why = |node: &str| Missing::by_sysfs(&sys, &Path::new("/dev").join(node)).to_string();
    assert_mentions(&why("spidev0.0"), &["SPI is off", "dtparam=spi=on"]);
    assert_mentions(&why("i2c-1"), &["I2C is off", "dtparam=i2c_arm=on"]);

    make("class/spi_master/spi0");
    assert_mentions(&why("spidev1.0"), &["dtoverlay=spi1-2cs"]);
    assert_mentions(&why("spidev0.2"), &["SPI is on", "Check `device`"]);

    make("bus/spi/devices/spi0.1");
    let driver = sys.join("bus/spi/devices/spi0.1/driver");
    std::os::unix::fs::symlink("../../../bus/spi/drivers/ads7846", driver).unwrap();
    assert_mentions(&why("spidev0.1"), &["SPI is on", "to the kernel driver ads7846"]);
    assert_mentions(&why("spidev0.0"), &["SPI is on", "ads7846 may have removed it", "input.md"]);

    make("bus/spi/devices/spi0.0");
    for (alias, words) in [("spi:ili9486\n", "kernel driver ili9486."), ("spi:spidev\n", "modprobe spidev")] {
        std::fs::write(sys.join("bus/spi/devices/spi0.0/modalias"), alias).unwrap();
        assert_mentions(&why("spidev0.0"), &[words]);
    }

    make("bus/i2c/devices/i2c-1");
    assert_mentions(&why("i2c-1"), &["modprobe i2c-dev"]);
    assert_mentions(&why("i2c-22"), &["an overlay of its own"]);
    assert_mentions(&why("spi0"), &["check `device`"]);
}
