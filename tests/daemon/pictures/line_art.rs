//! QR codes, and icons on transparency.

use lcdd_rig::*;

use super::shown;

#[test]
fn a_scaled_qr_code_has_hard_edges_and_scans() {
    let rig = Rig::start(&[MONO, GRAY, TFT]);
    for number in 0..10 {
        let text = format!("lcdd-{}", "7x".repeat(number));
        // The last is shrunk.
        for (display, module, margin) in [("mono", 1, 1), ("gray", 1, 2), ("tft", 1, 4), ("gray", 5, 1)] {
            let script = format!(
                "qrencode -s {module} -m {margin} -o - {text} | lcdctl -d {display} image --fit contain
                 lcdctl -d {display} snapshot --scale 3 seen.png; zbarimg --nodbus --quiet --raw seen.png"
            );
            assert_eq!(rig.shell(&script).out.trim(), text, "{display}");
            let picture = rig.picture(display);
            assert_eq!(picture.count(BLACK) + picture.count(WHITE), picture.pixels.len());
        }
    }
}

#[test]
fn a_photograph_is_still_enlarged_smoothly() {
    let rig = Rig::start(&[TFT]);
    let ramp = Picture::new(13, 1, |x, _| gray(21 * x as u8)).png();
    let picture = shown(&rig, "tft", &ramp, options!(fit = "stretch"));
    assert!(picture.pixels[..320].chunk_by(|a, b| a == b).count() > 40);
}

#[test]
fn an_icon_that_would_vanish_is_drawn_in_ink() {
    let rig = Rig::start(&[MONO, TFT]);
    rig.shell("for color in black white red; do convert -size 8x8 xc:$color -bordercolor none -border 4 png32:$color.png; done").ok();
    for (display, arguments, color, count) in [
        ("tft", "black.png", WHITE, 64),
        ("mono", "white.png", BLACK, 64),
        ("mono", "black.png", BLACK, 64),
        ("tft", "red.png", 0xFF0000, 64),
        ("tft", "black.png --color blue", 0x0000FF, 64),
        ("tft", "black.png --background white", BLACK, 64),
        ("tft", "white.png --background ink", BLACK, 64),
    ] {
        rig.shell(&format!("lcdctl -d {display} image {arguments}")).ok();
        assert_eq!(rig.picture(display).count(color), count, "{display} {arguments}");
    }
    let black = std::fs::read(rig.path("black.png")).unwrap();
    assert_eq!(shown(&rig, "tft", &black, options!(color = "ink")).bounds(BLACK), (4, 4, 8, 8));
    assert_eq!([rig.get::<String>("mono", "Ink"), rig.get("mono", "Paper")], ["#000000", "#ffffff"]);
}
