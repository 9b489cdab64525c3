//! Programs that draw on a kernel framebuffer, followed by the WO24064B.

use lcdd_sim::Appearance;
use parking_lot::MutexGuard;

use crate::machine::{CONSOLE_SWITCH, Machine, as_user};
use crate::{bench, scene};

/// FBIOPAN_DISPLAY, without the wrapping mode that fbset leaves on and that forbids panning sideways.
const PAN: &str = "
import array, fcntl, sys
device, mode = open(\"/dev/fb0\"), array.array(\"I\", [0] * 40)
fcntl.ioctl(device, 0x4600, mode)
mode[4], mode[5], mode[33] = int(sys.argv[1]), int(sys.argv[2]), 0
fcntl.ioctl(device, 0x4606, mode)";

fn mirroring(settings: &str) -> MutexGuard<'static, Machine> {
    Machine::serving(&format!("{}mirror = '/dev/fb0'\n{settings}", bench::wide().table()))
}

/// Waits until the mirror has brought `surface` to the canvas.
fn await_surface(machine: &mut Machine, surface: &[u8]) {
    machine.put("expected", surface);
    machine.run(
        "for _ in {1..100}; do cmp --silent /share/expected /run/lcdd/wide.fb && exit; sleep 0.2; done
        cmp -l /share/expected /run/lcdd/wide.fb | awk 'NR < 9; END { print NR, \"bytes differ\" }'",
    );
}

fn assert_mirrored(machine: &mut Machine, gray: &[u8]) {
    await_surface(machine, gray);
    let glass = Appearance::Drive(gray.iter().map(|value| 255 - value).collect());
    scene::assert_shows(machine, &bench::wide(), &glass);
}

#[test]
fn fbi_appears_on_the_glass() {
    let (gray, _) = scene::grays(3);
    let pixels = gray.iter().flat_map(|&value| [value; 3]);
    let mut machine = mirroring("");
    machine.put("picture.ppm", &b"P6\n240 64\n255\n".iter().copied().chain(pixels).collect::<Vec<u8>>());
    machine.run(
        "fbset -g 240 64 240 64 32
        systemd-run --unit=fixture-fbi -p TTYPath=/dev/tty1 -p StandardInput=tty -p StandardOutput=journal \
            fbi --device /dev/fb0 --noverbose /share/picture.ppm",
    );
    assert_mirrored(&mut machine, &gray);
}

#[test]
fn the_text_console_appears_on_the_glass() {
    let mut machine = mirroring("");
    // Two spaces of the 8x8 font on a gray background, with no cursor.
    machine.run(
        r"fbset -a -g 240 64 240 64 32
        con2fbmap 1 0
        printf '\e[?25l\e[2J\e[H\e[47m  \e[0m' >/dev/tty1",
    );
    let block = |index: usize| if index % 240 < 16 && index / 240 < 8 { 170 } else { 0 };
    assert_mirrored(&mut machine, &(0..240 * 64).map(block).collect::<Vec<u8>>());
}

#[test]
fn every_depth_is_followed_through_panning() {
    // An odd width makes vfb pad its rows.
    const VIRTUAL: (usize, usize) = (301, 150);
    let mut machine = mirroring("");
    machine.run(&format!("echo 0 >{CONSOLE_SWITCH}"));
    for bytes in 1..=4 {
        // Each gray with its index in the console's palette. 16 bits hold only black and white exactly.
        let shades: &[(u8, u8)] =
            if bytes == 2 { &[(0, 0), (255, 15)] } else { &[(0, 0), (85, 8), (170, 7), (255, 15)] };
        let mut random = fastrand::Rng::with_seed(bytes as u64);
        let whole: Vec<_> =
            (0..VIRTUAL.0 * VIRTUAL.1).map(|_| shades[random.usize(..shades.len())]).collect();
        let mut memory = Vec::new();
        for row in whole.chunks(VIRTUAL.0) {
            memory.extend(
                row.iter().flat_map(|&(gray, index)| vec![if bytes == 1 { index } else { gray }; bytes]),
            );
            memory.resize(memory.len().next_multiple_of(4), 0);
        }
        machine.put("memory", &memory);
        machine.run(&format!("fbset -g 240 64 {} {} {}", VIRTUAL.0, VIRTUAL.1, 8 * bytes));
        machine.run(&as_user("member", "cat /share/memory >/dev/fb0"));
        for (left, top) in [(37, 75), (0, 0)] {
            machine.run(&format!("python3 -c '{PAN}' {left} {top}"));
            let visible = whole.chunks(VIRTUAL.0).skip(top).take(64).flat_map(|row| &row[left..left + 240]);
            assert_mirrored(&mut machine, &visible.map(|&(gray, _)| gray).collect::<Vec<u8>>());
        }
    }
}

#[test]
fn a_larger_framebuffer_is_fitted_with_its_colours() {
    // Bands of red, green and blue, as vfb stores them in 16 bits and as xrgb8888 does.
    let bands: [(u16, u32); 3] = [(0x001F, 0xFF0000), (0x07E0, 0x00FF00), (0xF800, 0x0000FF)];
    let memory: Vec<u8> = (0..384 * 128).flat_map(|index| bands[index % 384 / 128].0.to_le_bytes()).collect();
    for (fit, left, band_width) in [("contain", 24, 64), ("none", 0, 128)] {
        let mut machine = mirroring(&format!("format = 'xrgb8888'\nmirror_fit = '{fit}'"));
        machine.put("memory", &memory);
        machine.run(&format!(
            "echo 0 >{CONSOLE_SWITCH}; fbset -g 384 128 384 128 16; cat /share/memory >/dev/fb0"
        ));
        let color =
            |x: usize| x.checked_sub(left).and_then(|x| bands.get(x / band_width)).map_or(0, |band| band.1);
        let surface: Vec<u8> =
            (0..240 * 64).flat_map(|index| (0xFF00_0000 | color(index % 240)).to_le_bytes()).collect();
        await_surface(&mut machine, &surface);
    }
}
