//! From a user's program through the kernel's device nodes to the glass.

use lcdd::sim::Glass;

use crate::bench::{self, configuration};
use crate::machine::{Machine, as_user};
use crate::recording::Recording;
use crate::scene;

#[test]
fn a_member_of_video_draws_on_all_five_modules() {
    let displays = bench::five_modules();
    let mut machine = Machine::serving(&configuration(&displays));
    scene::draw(&mut machine, &displays);
    scene::assert_shown(&mut machine, &displays);
}

#[test]
fn the_other_buses_carry_the_picture_too() {
    let displays = [bench::shift_register(), bench::three_line(), bench::intel()];
    let mut machine = Machine::serving(&configuration(&displays));
    scene::draw(&mut machine, &displays);
    scene::assert_shown(&mut machine, &displays);
}

#[test]
fn the_sandbox_lets_backlights_be_dimmed() {
    let displays = [bench::small(), bench::wide()];
    let mut machine = Machine::serving(&format!(
        "{}backlight = {{ pwm = 'pwmchip0', channel = 1, frequency_hz = 1000 }}\n\
         {}backlight = {{ kernel = 'panel' }}",
        displays[0].table(),
        displays[1].table()
    ));
    for (percent, duty_ns, brightness) in [(100, 1_000_000, 200), (0, 0, 0)] {
        for name in ["small", "wide"] {
            let set = format!(
                "busctl set-property org.lcdd1 /org/lcdd1/{name} org.lcdd1.Display Backlight u {percent}"
            );
            machine.run(&as_user("member", &set));
        }
        scene::flush(&mut machine, &displays);
        let recording = Recording::take(&mut machine);
        assert_eq!(recording.all("pwm").last().unwrap(), &[1, 1_000_000, duty_ns]);
        assert_eq!(recording.all("light").last().unwrap(), &[brightness]);
    }
}

#[test]
fn the_text_console_is_off_the_tft_while_the_service_runs() {
    const IS_BOUND: &str = "cat $(dirname $(grep -l 'frame buffer' /sys/class/vtconsole/*/name))/bind";
    let displays = [bench::tft()];
    let mut machine = Machine::stopped();
    assert_eq!(machine.run(IS_BOUND), "1");
    machine.configure(&configuration(&displays));
    machine.run("systemctl start lcdd");
    scene::draw(&mut machine, &displays);
    scene::flush(&mut machine, &displays);
    machine.run("echo 'A message on the console' >/dev/tty1");
    scene::assert_shown(&mut machine, &displays);
    machine.run("systemctl stop lcdd");
    assert_eq!(machine.run(IS_BOUND), "1");
}

#[test]
fn a_framebuffer_program_appears_on_a_mirroring_display() {
    let display = bench::wide();
    let mut random = fastrand::Rng::with_seed(3);
    let drive: Vec<u8> = (0..240 * 64).map(|_| random.u8(..4)).collect();
    let gray: Vec<u8> = drive.iter().map(|drive| 255 - 85 * drive).collect();
    let pixels = gray.iter().flat_map(|&value| [value; 3]);

    let mut machine = Machine::stopped();
    machine.put("picture.ppm", &b"P6\n240 64\n255\n".iter().copied().chain(pixels).collect::<Vec<u8>>());
    machine.put("picture.gray", &gray);
    machine.configure(&format!("{}mirror = '/dev/fb0'", display.table()));
    machine.run(
        "fbset -g 240 64 240 64 32
        systemctl start lcdd
        systemd-run --unit=fixture-fbi -p TTYPath=/dev/tty1 -p StandardInput=tty -p StandardOutput=journal \
            fbi --device /dev/fb0 --noverbose /share/picture.ppm
        eventually cmp --silent /share/picture.gray /run/lcdd/wide.fb",
    );
    scene::flush(&mut machine, std::slice::from_ref(&display));
    scene::assert_glass(&Recording::take(&mut machine), &display, &Glass::Drive(drive));
}
