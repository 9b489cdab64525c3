//! `lcdctl doctor` against real device nodes.

use crate::bench::{self, configuration};
use crate::machine::{Machine, as_user, assert_mentions};
use crate::recording::Recording;
use crate::scene;

#[track_caller]
fn assert_finds(machine: &mut Machine, words: &[&str]) {
    // This returns once the daemon has tried the panel.
    machine.refuse("lcdctl reinitialize");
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
    assert_finds(&mut machine, &["/dev/spidev1.0", "dtoverlay=spi1-2cs"]);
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
    assert_finds(&mut machine, &["nothing answers at address 0x3f", "does answer at 0x27"]);
}

#[test]
fn a_framebuffer_of_the_wrong_size_is_named() {
    let mut machine = Machine::stopped();
    machine.configure(&bench::tft().table());
    machine.run("fbset -g 240 64 240 64 16; systemctl start lcdd");
    assert_finds(&mut machine, &["/dev/fb0", "240x64", "320x240", "hactive=320"]);
    // A Pi 4 shares a larger one with HDMI, so that is worth only a note.
    machine.run("fbset -g 640 480 640 480 16; lcdctl reinitialize");
    assert_mentions(&machine.run("lcdctl doctor"), &["note", "640x480", "HDMI"]);
}

#[test]
fn a_missing_i2c_bus_is_named() {
    let mut machine = Machine::serving(&bench::front().table().replace("i2c-1", "i2c-7"));
    assert_finds(&mut machine, &["/dev/i2c-7", "dtparam=i2c_arm=on"]);
}

#[test]
fn a_device_that_the_daemon_may_not_open_is_named() {
    let mut machine = Machine::stopped();
    machine.configure(&bench::wide().table());
    machine.run("chmod 600 /dev/spidev0.0; systemctl start lcdd");
    assert_finds(&mut machine, &["/dev/spidev0.0", "Permission denied", "group `spi`"]);
    machine.run("udevadm trigger --settle /dev/spidev0.0; lcdctl reinitialize; lcdctl doctor");
}

#[test]
fn a_stopped_service_and_an_empty_configuration_are_named() {
    let mut machine = Machine::stopped();
    machine.configure("");
    let outcome = machine.attempt("lcdctl doctor");
    assert_eq!(outcome.status, 1);
    assert_mentions(&outcome.output, &["systemctl start lcdd", "/etc/lcdd/lcdd.toml has no display"]);
    assert_eq!(machine.unit("ActiveState"), "inactive");
}
