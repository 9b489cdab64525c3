//! On a round glass, what has no place of its own goes where it can be seen.

use lcdd_rig::*;

const ROUND: &str = "[display.round]\nmodule = 'GC9A01'\ndevice = '/dev/spidev0.0'\npins = { dc = 25 }\n";

/// The lit pixels of the canvas, and how many of them are off the glass.
fn lit_and_lost(rig: &Rig) -> (usize, usize) {
    let canvas = Picture::decode(&rig.lcdctl(&["snapshot", "-"], b"").bytes);
    let lit: Vec<usize> = (0..240 * 240).filter(|&at| canvas.pixels[at] != BLACK).collect();
    let from_middle = |place: usize| place as f32 - 119.5;
    (lit.len(), lit.iter().filter(|&at| from_middle(at % 240).hypot(from_middle(at / 240)) > 120.0).count())
}

#[test]
fn text_with_no_place_is_all_on_the_glass() {
    let rig = Rig::start(&[ROUND]);
    rig.print("round", "H");
    let (letter, _) = lit_and_lost(&rig);
    for (script, letters) in [
        ("lcdctl print HHHHH", 5),
        ("lcdctl print $(printf 'HHHH %.0s' {1..20})", 80),
        ("printf 'HH\\n%.0s' {1..11} | lcdctl print", 22),
        ("lcdctl print --color white HHHHH", 5),
        ("lcdctl print --no-wrap HHHHH", 5),
        ("printf 'HH\\nHHH\\n' | lcdctl print --follow", 5),
        ("lcdctl clear; lcdctl line 0 HHHH; lcdctl line 1 HHHH; lcdctl line 11 HH", 10),
        ("lcdctl clear; lcdctl line 0 --color white HH; lcdctl line 1 --color white HHHH", 6),
    ] {
        rig.shell(script).ok();
        assert_eq!(lit_and_lost(&rig), (letters * letter, 0), "{script}");
    }
    rig.call("round", "Canvas.Clear", &());
    rig.call("round", "Display.Notify", &("HHHH ".repeat(15), 600_000_u32));
    let (lit, lost) = lit_and_lost(&rig);
    assert!(lit > 60 * letter && lost == 0, "{lit} and {lost}");
}

#[test]
fn a_bar_spans_the_glass_of_its_row() {
    let rig = Rig::start(&[ROUND]);
    for (row, bounds) in [(0, (80, 0, 80, 20)), (1, (54, 20, 132, 20)), (5, (2, 100, 236, 20))] {
        rig.shell(&format!("lcdctl clear; lcdctl bar --row {row} 1")).ok();
        assert_eq!(rig.picture("round").bounds(BLACK), bounds);
    }
}

#[test]
fn a_picture_with_no_corner_is_centred() {
    let rig = Rig::start(&[ROUND]);
    let small = Picture::new(40, 20, |_, _| WHITE).png();
    for (options, bounds) in [
        (options!(), (100, 110, 40, 20)),
        (options!(width = 80), (80, 100, 80, 40)),
        (options!(x = 0, y = 110), (0, 110, 40, 20)),
    ] {
        assert_eq!(super::shown(&rig, "round", &small, options).bounds(BLACK), bounds);
    }
    let framed = Picture::new(440, 420, |x, y| {
        if (200..240).contains(&x) && (200..220).contains(&y) { WHITE } else { BLACK }
    });
    for (file, arguments) in [(small, &["image"][..]), (framed.png(), &["image", "--fit", "none"])] {
        rig.print("round", "What was there before");
        rig.lcdctl(arguments, &file).ok();
        assert_eq!(rig.picture("round").bounds(BLACK), (100, 110, 40, 20), "{arguments:?}");
    }
}
