//! `lcdctl doctor` against real device nodes.

use crate::bench::{self, configuration};
use crate::machine::{Machine, as_user, assert_mentions};
use crate::recording::Recording;
use crate::scene;

#[track_caller]
fn assert_finds(machine: &mut Machine, words: &[&str]) {
    let outcome = machine.attempt("lcdctl doctor");
    assert_eq!(outcome.status, 1, "{}", outcome.output);
    assert_mentions(&outcome.output, words);
}

#[test]
fn healthy_displays_pass_and_are_not_disturbed() {
    let displays = bench::five_modules();
    let mut machine = Machine::serving(&configuration(&displays));
    scene::draw(&mut machine, &displays);
    scene::flush(&mut machine, &displays);
    let events = Recording::take(&mut machine).events.len();
    machine.run("lcdctl doctor");
    machine.run(&as_user("member", "lcdctl doctor"));
    assert_eq!(Recording::take(&mut machine).events.len(), events);
    scene::assert_shown(&mut machine, &displays);
}

#[test]
fn a_missing_spidev_is_named() {
    let mut machine = Machine::serving(&bench::wide().table().replace("spidev0.0", "spidev1.0"));
    assert_finds(&mut machine, &["/dev/spidev1.0", "dtparam=spi=on"]);
}

#[test]
fn a_held_line_is_named_with_its_holder() {
    let mut machine = Machine::stopped();
    machine.configure(&bench::small().table());
    machine.run(
        "systemd-run --unit=fixture-holder gpioset --mode=signal gpiochip1 17=1
        eventually grep -q 'line 17 1' /proc/wires
        systemctl start lcdd",
    );
    assert_finds(&mut machine, &["line 17", "gpioset"]);
}

#[test]
fn a_wrong_backpack_address_is_named() {
    let mut machine = Machine::serving(&bench::front().table().replace("0x27", "0x3f"));
    assert_finds(&mut machine, &["nothing answers", "0x3f", "0x27"]);
}

#[test]
fn a_framebuffer_of_the_wrong_size_is_named() {
    let mut machine = Machine::stopped();
    machine.configure(&bench::tft().table());
    machine.run("fbset -g 640 480 640 480 16; systemctl start lcdd");
    assert_finds(&mut machine, &["/dev/fb0", "640x480", "320x240"]);
}
