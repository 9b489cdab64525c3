//! What nobody can see costs nothing. Wake-ups are counted, not timed.

use std::time::Duration;

use lcdd_rig::*;

const QUIET: &str = "heal_interval = 0";
const LONG: &str = "A line that is far too long for the row of a small display";
const ALWAYS_NIGHT: &str = "night = { from = '0:00:01', to = '0:00' }";

/// Waits for a span without a wake-up, which is longer than a scrolling line's pause and a mirror's retry.
#[track_caller]
fn rests(rig: &Rig) {
    eventually(|| {
        let before = rig.wake_ups();
        std::thread::sleep(Duration::from_millis(1600));
        rig.wake_ups() == before
    });
}

#[test]
fn lines_that_cannot_be_seen_rest_and_then_scroll_on() {
    let rig = Rig::start(&[SMALL, QUIET, FRONT, QUIET, MONO, QUIET, ALWAYS_NIGHT]);
    rig.call("front", "Display.AddLayer", &("hidden", options!(visible = false)));
    for canvas in ["small", "front/hidden", "mono"] {
        rig.call(canvas, "Canvas.ScrollLine", &(0_u32, LONG));
    }
    rig.set("small", "Power", false);
    rests(&rig);
    rig.set("small", "Power", true);
    rig.set("front/hidden", "Visible", true);
    for display in ["small", "front"] {
        let first = rig.text(display);
        eventually(|| rig.text(display) != first);
    }
}

#[test]
fn a_mirror_rests_while_the_panel_is_off() {
    let mut rig = Rig::prepare(&[]);
    rig.configure(&[GRAY, QUIET, &format!("mirror = {:?}", rig.path("absent"))]);
    rig.launch(rig.lcdd().arg("--simulate"));
    let complaints = |rig: &Rig| rig.log().matches("cannot mirror").count();
    eventually_eq(|| complaints(&rig), 1);
    rig.set("gray", "Power", false);
    rests(&rig);
    // Another cause makes another complaint, which shows that it looks again.
    std::fs::write(rig.path("absent"), "no framebuffer").unwrap();
    rig.set("gray", "Power", true);
    eventually_eq(|| complaints(&rig), 2);
    rig.set("gray", "Power", false);
    assert!(rig.stop(Signal::TERM).success());
}
