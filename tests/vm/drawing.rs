//! From a user's program through the kernel's device nodes to the glass.

use crate::bench::{self, configuration};
use crate::machine::{CONSOLE_SWITCH, Machine, as_user, call};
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
fn one_line_each_drives_an_oled_on_i2c_and_a_colour_board_on_spi() {
    let displays = [bench::oled(), bench::hat()];
    let mut machine = Machine::serving(&configuration(&displays));
    scene::draw(&mut machine, &displays);
    scene::assert_shown(&mut machine, &displays);
}

#[test]
fn a_restart_lets_go_of_the_data_lines_before_it_resets_the_wg12232a() {
    let displays = [bench::strip()];
    let mut machine = Machine::serving(&configuration(&displays));
    scene::flush(&mut machine, &displays);
    machine.run("systemctl restart lcdd");
    scene::draw(&mut machine, &displays);
    scene::assert_shown(&mut machine, &displays);
}

#[test]
fn the_sandbox_lets_backlights_be_dimmed() {
    let displays = [bench::small(), bench::front(), bench::wide()];
    let mut machine = Machine::stopped();
    // Another program has left the second output inverted. The first is not exported yet.
    machine.run(
        "cd /sys/class/pwm/pwmchip0
        echo 1 >export; echo 5000000 >pwm1/period; echo 4000000 >pwm1/duty_cycle; echo inversed >pwm1/polarity",
    );
    machine.configure(&format!(
        "{}backlight = {{ pwm = 'wires', channel = 0, frequency_hz = 1000 }}\n\
         {}backlight = {{ pwm = 'pwmchip0', channel = 1, frequency_hz = 1000 }}\n\
         {}backlight = {{ kernel = 'panel' }}",
        displays[0].table(),
        displays[1].table(),
        displays[2].table()
    ));
    machine.run("systemctl start lcdd");
    for (percent, duty_ns, brightness) in [(100, 1_000_000, 200), (30, 300_000, 60), (0, 0, 0)] {
        let set = |display: &bench::Display| format!("lcdctl -d {} set backlight {percent}\n", display.name);
        machine.run(&as_user("member", &displays.iter().map(set).collect::<String>()));
        scene::flush(&mut machine, &displays);
        let recording = Recording::take(&mut machine);
        for channel in [0, 1] {
            let last = recording.all("pwm").into_iter().rfind(|values| values[0] == channel);
            assert_eq!(last.unwrap(), [channel, 1_000_000, duty_ns]);
        }
        assert_eq!(recording.all("light").last().unwrap(), &[brightness]);
    }
}

#[test]
fn the_text_console_is_off_the_tft_while_the_service_runs() {
    let is_bound = format!("cat {CONSOLE_SWITCH}");
    let displays = [bench::tft()];
    let mut machine = Machine::stopped();
    assert_eq!(machine.run(&is_bound), "1");
    machine.configure(&configuration(&displays));
    machine.run("systemctl start lcdd");
    scene::draw(&mut machine, &displays);
    scene::flush(&mut machine, &displays);
    machine.run("echo 'A message on the console' >/dev/tty1");
    scene::assert_shown(&mut machine, &displays);
    machine.run("systemctl stop lcdd");
    assert_eq!(machine.run(&is_bound), "1");
}

#[test]
fn a_kernel_framebuffer_is_a_display_of_its_own_size() {
    let mut machine = Machine::stopped();
    machine.run("fbset -a -g 160 128 160 128 16 -rgba 5,6,5,0");
    machine.configure("[display.any]\nmodule = 'framebuffer'\nframebuffer = '/dev/fb0'");
    machine.run("systemctl start lcdd");
    assert_eq!(machine.run("lcdctl get width; lcdctl get height"), "160\n128");
    machine
        .run(&[call("any", "Canvas Fill iiuus 159 127 1 1 green"), call("any", "Display Flush")].join("\n"));
    let mut expected = vec![0; 2 * 160 * 128 - 2];
    expected.extend(0x07E0_u16.to_le_bytes());
    assert!(machine.fetch("/dev/fb0").starts_with(&expected));
}
