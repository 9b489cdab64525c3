//! The examples do what they say.

use std::path::Path;
use std::process::{Command, Stdio};

use lcdd_rig::*;

fn example(rig: &Rig, name: &str) -> Command {
    let path = Path::new(lcdd_path()).with_file_name("examples").join(name);
    assert!(
        path.exists(),
        "`cargo test` builds the examples, but before `--test client` run `cargo build --examples`"
    );
    let mut command = rig.command(path);
    command.env_remove("LCDD_BUS").env_remove("LCDD_DISPLAY");
    command
}

#[test]
fn a_ball_moves_above_the_canvas_and_goes_with_its_program() {
    const ORANGE: u32 = 0xFF_A000;
    let rig = Rig::start(&[SMALL, TFT]);
    rig.fill("tft", (0, 0, 320, 240), "black");
    rig.fill("tft", (0, 0, 320, 2), "white");
    let before = rig.picture("tft");
    let animation = Process::spawn(example(&rig, "animation").env("LCDD_DISPLAY", "tft"));
    let mut places = std::collections::BTreeSet::new();
    eventually(|| {
        let picture = rig.picture("tft");
        // The glass has fewer levels than the buffer, so green is dithered.
        let ball = Picture::new(320, 240, |x, y| {
            let (red_and_blue, green) = (picture.at(x, y) & 0xFF_00FF, picture.at(x, y) >> 8 & 0xFF);
            if red_and_blue == 0xFF_0000 && green.abs_diff(0xA0) < 8 { ORANGE } else { BLACK }
        });
        if ball.count(ORANGE) > 0 {
            let (x, y, width, height) = ball.bounds(BLACK);
            assert!((79..=80).contains(&width) && (79..=80).contains(&height), "{width}x{height}");
            assert!(picture.count(WHITE) > 500);
            places.insert((x, y));
        }
        places.len() >= 2
    });
    drop(animation);
    eventually(|| rig.picture("tft") == before);
}

#[test]
fn keys_change_a_counter() {
    let rig = Rig::start(&[FRONT]);
    let mut counter = Process::spawn(example(&rig, "keys").stdout(Stdio::piped()));
    eventually(|| rig.text("front")[0] == "Press Up or Down");
    for key in ["Up", "Up", "Left", "Up", "Down"] {
        rig.press("front", key);
    }
    eventually(|| rig.text("front")[0] == "Count: 2");
    rig.press("front", "Enter");
    assert!(counter.wait().success());
    assert_eq!(std::io::read_to_string(counter.0.stdout.take().unwrap()).unwrap(), "2\n");
    eventually(|| rig.text("front")[0].is_empty());
}

#[test]
fn with_several_displays_one_must_be_chosen() {
    let rig = Rig::start(&[FRONT, SMALL]);
    let ran = Ran::of(&mut example(&rig, "keys"), b"");
    assert!(ran.code == 1 && ran.error.contains("LCDD_DISPLAY; there are [front, small]"), "{ran:?}");
}
