//! Each question, with a finger alone.

use std::time::Duration;

use super::*;

const SIDE: usize = 240;

fn start() -> Rig {
    Rig::start(&[COLOR, "input = 'Touch panel'"])
}

fn tap(rig: &Rig, x: usize, y: usize) {
    for phase in ["down", "up"] {
        rig.call("front", "Simulator.InjectTouch", &(phase, x as f64 / SIDE as f64, y as f64 / SIDE as f64));
    }
}

/// The left, top, width and height of the control that has the blue mark.
fn marked(rig: &Rig) -> (usize, usize, usize, usize) {
    let picture = rig.picture("front");
    let is_blue = |pixel: u32| pixel & 0xFF > 220 && pixel >> 16 & 0xFF < 80;
    Picture::new(SIDE, SIDE, |x, y| if is_blue(picture.at(x, y)) { WHITE } else { BLACK }).bounds(BLACK)
}

#[test]
fn a_tap_answers_and_one_beside_the_buttons_does_nothing() {
    let rig = start();
    let mut touches = rig.listen("Touch");
    let script = Script::show(&rig, "lcdctl ask 'Shut down?'");
    let (x, y, width, height) = marked(&rig);
    tap(&rig, 2, 2);
    tap(&rig, SIDE - x - width / 2, y + height / 2);
    script.ends_with(0, "yes\n");

    let script = Script::show(&rig, "lcdctl choose 'Back up to' USB NAS");
    let (x, y, width, height) = marked(&rig);
    tap(&rig, x + width / 2, y + height * 8 / 5);
    script.ends_with(0, "NAS\n");

    tap(&rig, 120, 60);
    assert_eq!(touches.next().body().deserialize::<(&str, i32, i32)>().unwrap(), ("down", 120, 60));
}

#[test]
fn a_number_is_stepped_by_its_signs_and_answered_by_its_last_button() {
    let rig = start();
    let script = Script::show(&rig, "lcdctl number 'Set point' 21 --step 0.5");
    let (x, y, width, height) = marked(&rig);
    let (minus, figure, plus) = (x + width / 10, x + width / 2, x + width * 9 / 10);
    for across in [plus, plus, figure, plus, minus] {
        tap(&rig, across, y + height / 2);
    }
    // From the bottom up, until a tap has hit something.
    for down in (y + height..SIDE).rev().step_by(10) {
        tap(&rig, plus, down);
    }
    script.ends_with(0, "22\n");
}

#[test]
fn the_arrows_turn_a_long_list() {
    let rig = start();
    let script = Script::show(&rig, "seq 30 | lcdctl choose Track");
    let (x, y, width, height) = marked(&rig);
    for across in [SIDE - 15, SIDE - 15, 15] {
        tap(&rig, across, SIDE - 15);
    }
    // A tap that comes sooner counts as aimed at the sheet before.
    std::thread::sleep(Duration::from_millis(450));
    tap(&rig, x + width / 2, y + height / 2);
    let track: u32 = script.finish().ok().trim().parse().unwrap();
    assert!((3..=6).contains(&track), "{track} is not the first of the second sheet");
}
