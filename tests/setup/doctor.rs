//! What `lcdctl doctor` tells a newcomer. tests/vm tries it on device nodes.

use crate::rig::*;
use crate::terminal::assert_mentions;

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
