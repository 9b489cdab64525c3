//! A picture for any display, drawn partly through the surface and partly with busctl.

use lcdd_sim::{Appearance, Cell, Model};

use crate::bench::Display;
use crate::machine::{Machine, as_user, call};
use crate::recording::Recording;

/// Bytes for the surface, a call to make after writing them, and the glass that must result.
struct Scene {
    surface: Vec<u8>,
    method: &'static str,
    glass: Appearance,
}

const FILL: &str = "Canvas Fill iiuus 50 3 40 20 black";

fn fill<T: Copy>(pixels: &mut [T], width: usize, value: T) {
    pixels.chunks_mut(width).skip(3).take(20).for_each(|row| row[50..90].fill(value));
}

/// Noise in values that the panel has, so that dithering leaves it alone.
fn scene(display: &Display) -> Scene {
    let (width, height) = display.size;
    let mut random = fastrand::Rng::with_seed(7);
    let area = 0..width * height;
    match display.harness.model {
        Model::Character(_) => {
            let mut cells: Vec<char> = area.map(|_| random.alphanumeric()).collect();
            let surface = cells.iter().flat_map(|&cell| u32::from(cell).to_le_bytes()).collect();
            cells.splice(width..2 * width, format!("{:width$}", "busctl").chars());
            let glass = Appearance::Cells(cells.into_iter().map(Cell::Rom).collect());
            Scene { surface, method: "Canvas SetLine us 1 busctl", glass }
        }
        model @ (Model::Wg12232a(_) | Model::Wo24064b(_)) => {
            let levels: &[u8] =
                if matches!(model, Model::Wg12232a(_)) { &[0, 255] } else { &[0, 85, 170, 255] };
            let mut drive: Vec<u8> = area.map(|_| levels[random.usize(..levels.len())]).collect();
            let surface = drive.iter().map(|drive| 255 - drive).collect();
            fill(&mut drive, width, 255);
            Scene { surface, method: FILL, glass: Appearance::Drive(drive) }
        }
        Model::Panel(product) if product.name() == "SSD1306" => {
            let mut drive: Vec<u8> = area.map(|_| 255 * random.u8(..2)).collect();
            let surface = drive.clone();
            fill(&mut drive, width, 0);
            Scene { surface, method: FILL, glass: Appearance::Drive(drive) }
        }
        _ => {
            let mut level = |bits: u32| {
                let level = random.u32(..1 << bits);
                level << (8 - bits) | level >> (2 * bits - 8)
            };
            let mut colors: Vec<u32> = area.map(|_| level(5) << 16 | level(6) << 8 | level(5)).collect();
            let surface = colors.iter().flat_map(|color| color.to_le_bytes()).collect();
            fill(&mut colors, width, 0);
            Scene { surface, method: FILL, glass: Appearance::Colors(colors) }
        }
    }
}

/// Noise in the WO24064B's four grays, as a surface and on the glass.
pub fn grays(seed: u64) -> (Vec<u8>, Appearance) {
    let mut random = fastrand::Rng::with_seed(seed);
    let drive: Vec<u8> = (0..240 * 64).map(|_| 85 * random.u8(..4)).collect();
    (drive.iter().map(|drive| 255 - drive).collect(), Appearance::Drive(drive))
}

/// Draws on each display as an unprivileged member of video.
pub fn draw(machine: &mut Machine, displays: &[Display]) {
    for display @ Display { name, .. } in displays {
        let Scene { surface, method, .. } = scene(display);
        machine.put("picture", &surface);
        let flush = call(name, "Display Flush");
        let script = format!("cat /share/picture >/run/lcdd/{name}.fb; {flush}; {}", call(name, method));
        machine.run(&as_user("member", &script));
    }
}

/// Waits until each display has sent all that was drawn.
pub fn flush(machine: &mut Machine, displays: &[Display]) {
    let calls: Vec<String> = displays.iter().map(|display| call(display.name, "Display Flush")).collect();
    machine.run(&as_user("member", &calls.join("\n")));
}

/// Requires the recording to leave what [`draw`] drew on each glass.
pub fn assert_shown(machine: &mut Machine, displays: &[Display]) {
    flush(machine, displays);
    let recording = Recording::take(machine);
    for display in displays {
        assert_glass(&recording, display, &scene(display).glass);
    }
}

/// Requires the recording to leave `expected` on the glass.
pub fn assert_shows(machine: &mut Machine, display: &Display, expected: &Appearance) {
    flush(machine, std::slice::from_ref(display));
    assert_glass(&Recording::take(machine), display, expected);
}

fn assert_glass(recording: &Recording, display: &Display, expected: &Appearance) {
    fn compare<T: PartialEq + std::fmt::Debug>(display: &Display, shown: &[T], expected: &[T]) {
        assert_eq!(shown.len(), expected.len());
        for (index, (shown, expected)) in shown.iter().zip(expected).enumerate() {
            let (x, y) = (index % display.size.0, index / display.size.0);
            assert_eq!(shown, expected, "{} is wrong, first at ({x}, {y})", display.name);
        }
    }
    match (&recording.replay(&display.harness, display.chip_select), expected) {
        (Appearance::Cells(shown), Appearance::Cells(expected)) => compare(display, shown, expected),
        (Appearance::Drive(shown), Appearance::Drive(expected)) => compare(display, shown, expected),
        (Appearance::Colors(shown), Appearance::Colors(expected)) => compare(display, shown, expected),
        _ => panic!("{} has another kind of glass", display.name),
    }
}
