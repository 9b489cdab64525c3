//! Who may do what on the system bus and with the surfaces.

use crate::bench::{self, configuration};
use crate::input::{BUTTONS, PANEL, await_readers, heard, start};
use crate::machine::{Machine, as_user, assert_mentions, call};
use crate::scene;

#[test]
fn an_outsider_can_neither_change_nor_read_the_picture() {
    let displays = [bench::small()];
    let mut machine = Machine::serving(&configuration(&displays));
    scene::draw(&mut machine, &displays);
    let owner =
        machine.run("busctl call org.freedesktop.DBus / org.freedesktop.DBus GetNameOwner s org.lcdd1");
    let unique_name = owner.split('"').nth(1).unwrap();
    for command in [
        &call("small", "Canvas Print s outsider"),
        &call("small", "Display ReadText"),
        &format!("busctl call {unique_name} /org/lcdd1/small org.lcdd1.Canvas Clear"),
        "busctl set-property org.lcdd1 /org/lcdd1/small org.lcdd1.Display Power b false",
        "busctl call org.lcdd1 /org/lcdd1 org.lcdd1.Manager Reload",
    ] {
        assert_mentions(&machine.refuse(&as_user("outsider", command)), &["Access denied"]);
    }
    for command in ["echo text >/run/lcdd/small.fb", "cat /run/lcdd/small.fb", "rm -f /run/lcdd/small.fb"] {
        assert_mentions(&machine.refuse(&as_user("outsider", command)), &["Permission denied"]);
    }
    scene::assert_shown(&mut machine, &displays);
}

#[test]
fn an_outsider_can_see_which_displays_there_are() {
    let mut machine = Machine::serving(&bench::small().table());
    for (command, answer) in [
        ("get-property org.lcdd1 /org/lcdd1/small org.lcdd1.Canvas Columns", "u 8"),
        ("introspect org.lcdd1 /org/lcdd1/small", "WH0802A"),
        (
            "call org.lcdd1 /org/lcdd1 org.freedesktop.DBus.ObjectManager GetManagedObjects",
            "/org/lcdd1/small",
        ),
    ] {
        assert_mentions(&machine.run(&as_user("outsider", &format!("busctl {command}"))), &[answer]);
    }
}

#[test]
fn what_a_layer_takes_reaches_only_those_who_may_draw() {
    let mut machine = Machine::stopped();
    for device in [PANEL, BUTTONS] {
        device.plug(&mut machine);
    }
    machine.configure(&format!("{}input = ['panel', 'buttons']", bench::tft().table()));
    machine.run("systemctl start lcdd");
    await_readers(&mut machine, 2);
    machine.run("lcdctl layer add pad --input -x 30 -y 20");
    for user in ["root", "member", "outsider"] {
        start(&mut machine, user, user, "client listen tft");
    }

    PANEL.send(&mut machine, &["EV_ABS ABS_X 1100", "EV_ABS ABS_Y 1200", "EV_KEY BTN_TOUCH 1"]);
    // Two devices have no order between them.
    heard(&mut machine, "member", 1);
    BUTTONS.send(&mut machine, &["EV_KEY KEY_UP 1"]);
    heard(&mut machine, "member", 2);
    // Everybody hears of this, and after all the input.
    machine.run("lcdctl set refresh-rate 50");

    let expected = ["Touch down 50 100", "Key Up True", "end"];
    assert_eq!(heard(&mut machine, "member", expected.len()), expected);
    assert_eq!(heard(&mut machine, "root", expected.len()), expected);
    assert_eq!(heard(&mut machine, "outsider", 1), ["end"]);
}
