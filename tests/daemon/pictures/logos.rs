//! Pictures with a transparent background.

use lcdd_rig::*;

const OLED: &str = "[display.oled]\nmodule = 'SSD1306'\n";
const CLEAR: u32 = 0;

/// 48 by 24, from colours as 0xRRGGBBAA.
fn png(color: impl Fn(u32, u32) -> u32) -> Vec<u8> {
    encode(
        image::RgbaImage::from_fn(48, 24, |x, y| image::Rgba(color(x, y).to_be_bytes())),
        image::ImageFormat::Png,
    )
}

/// A square of 16 pixels with one of 4 in its middle, and four strokes of `lettering` to its right.
fn logo(mark: u32, middle: u32, lettering: u32) -> Vec<u8> {
    png(|x, y| match (x, y) {
        (8..12, 10..14) => middle << 8 | 255,
        (2..18, 4..20) => mark << 8 | 255,
        (24..40, 6..18) if x % 4 < 2 => lettering << 8 | 255,
        _ => CLEAR,
    })
}

fn shown(rig: &Rig, display: &str, file: &[u8]) -> Picture {
    rig.lcdctl(&["-d", display, "image"], file).ok();
    rig.picture(display).crop(0, 0, 48, 24)
}

#[test]
fn without_shades_a_logo_is_solid_and_keeps_its_details() {
    let rig = Rig::start(&[OLED, MONO]);
    let (whole, middle) = (16 * 16 + 8 * 12, 4 * 4);
    for (display, ink, colors, inked) in [
        ("oled", WHITE, [0x1428A0; 3], whole),
        ("oled", WHITE, [0xE50914; 3], whole),
        ("oled", WHITE, [0xFF9900, 0xFF9900, 0x221F1F], whole),
        ("oled", WHITE, [0xE50914, WHITE, BLACK], whole - middle),
        ("oled", WHITE, [WHITE, 0xE50914, 0x000080], whole - middle),
        ("mono", BLACK, [0xE50914, WHITE, 0x1428A0], whole - middle),
        ("mono", BLACK, [0xFFE000, BLACK, WHITE], whole - middle),
    ] {
        let picture = shown(&rig, display, &logo(colors[0], colors[1], colors[2]));
        assert_eq!(picture.count(ink), inked, "{colors:06x?}: {picture:?}");
    }
}

#[test]
fn in_colour_only_what_would_vanish_turns_to_ink() {
    let rig = Rig::start(&[TFT]);
    let picture = shown(&rig, "tft", &logo(0xFF0000, BLACK, 0x221F1F));
    assert_eq!([picture.count(0xFF0000), picture.count(WHITE), picture.at(9, 11) as usize], [240, 96, 0]);
    let unasked = super::shown(&rig, "tft", &logo(0xFF0000, BLACK, BLACK), options!());
    assert_eq!(unasked.count(WHITE), 0);
}

#[test]
fn dark_gray_lettering_turns_to_ink_in_colour() {
    let rig = Rig::start(&[TFT]);
    for lettering in [0x464646, 0x394D54] {
        assert_eq!(shown(&rig, "tft", &logo(0xFF9900, 0xFF9900, lettering)).count(WHITE), 8 * 12);
    }
}

/// Two fields of 12 by 12 pixels, side by side in a black outline.
fn outlined(x: u32, y: u32, fields: [u32; 2]) -> u32 {
    match (x, y) {
        (4..16, 6..18) => fields[0] << 8 | 255,
        (18..30, 6..18) => fields[1] << 8 | 255,
        (2..32, 4..20) => BLACK << 8 | 255,
        _ => CLEAR,
    }
}

#[test]
fn without_shades_the_fields_within_a_dark_outline_are_solid() {
    let rig = Rig::start(&[OLED]);
    for fields in [[0xBC1142, 0x75A928], [WHITE, 0xEE0000]] {
        let picture = shown(&rig, "oled", &png(|x, y| outlined(x, y, fields)));
        assert_eq!(picture.count(WHITE), 2 * 12 * 12, "{fields:06x?}: {picture:?}");
    }
}

#[test]
fn without_shades_a_small_logo_that_is_mostly_edges_is_solid() {
    let rig = Rig::start(&[OLED]);
    let grille = png(|x, y| match (x, y) {
        (4..44, 4..20) if x % 2 == 0 => [0xFFFFFFFF, 0xE0E0E0FF][y as usize % 2],
        (2..46, 2..22) => 0xC02020FF,
        _ => CLEAR,
    });
    assert_eq!(shown(&rig, "oled", &grille).count(WHITE), 44 * 20 - 20 * 16);
}

#[test]
fn a_dark_speck_at_the_edge_leaves_the_rest_of_a_drawing_alone() {
    let rig = Rig::start(&[TFT]);
    let drawing = png(|x, y| match (x, y) {
        (10, 2..6) => 0x000040FF,
        (6..16, 6..18) => 0xFFFFFFFF,
        (2..20, 4..20) => 0xFF0000FF,
        _ => CLEAR,
    });
    assert_eq!(shown(&rig, "tft", &drawing).crop(6, 6, 10, 12).count(WHITE), 10 * 12);
}

#[test]
fn a_logo_on_a_page_is_legible_too() {
    let page = "[page.logo]\nrows = [{ image = 'logo.png' }]";
    let mut rig = Rig::prepare(&[OLED, "pages = ['logo']", TFT, "pages = ['logo']", page]);
    std::fs::write(rig.path("logo.png"), logo(0x101060, 0x101060, 0x221F1F)).unwrap();
    rig.launch(rig.lcdd().arg("--simulate"));
    for display in ["oled", "tft"] {
        // It is enlarged at least twice.
        eventually(|| rig.picture(display).count(WHITE) >= 4 * (16 * 16 + 8 * 12));
    }
}

#[test]
fn a_card_and_a_photograph_are_left_alone() {
    let rig = Rig::start(&[MONO, TFT]);
    let is_margin = |x: u32, y: u32| !(2..46).contains(&x) || !(2..22).contains(&y);
    let card = png(|x, y| match (x, y) {
        _ if is_margin(x, y) => CLEAR,
        (8..40, 6..18) if x % 4 < 2 => 0x000000FF,
        _ => 0xFFFFFFFF,
    });
    let noise = |x: u32, y: u32| fastrand::Rng::with_seed(u64::from(x * 24 + y)).u32(..);
    let photograph = png(|x, y| if is_margin(x, y) { CLEAR } else { noise(x, y) | 255 });
    for (display, file) in [("mono", &card), ("mono", &photograph), ("tft", &photograph)] {
        let plain = super::shown(&rig, display, file, options!()).crop(0, 0, 48, 24);
        assert_eq!(shown(&rig, display, file), plain, "{display}");
    }
}

#[test]
fn a_picture_replaces_what_was_on_a_layer_and_keeps_its_transparency() {
    let rig = Rig::start(&[TFT]);
    rig.fill("tft", (0, 0, 320, 240), "blue");
    rig.lcdctl(&["layer", "add", "top"], b"").ok();
    rig.fill("tft/top", (100, 100, 9, 9), "green");
    rig.lcdctl(&["-d", "tft/top", "image"], &logo(0xFF0000, 0xFF0000, 0xFF0000)).ok();
    let picture = rig.picture("tft");
    assert_eq!([picture.count(0xFF0000), picture.count(0x0000FF)], [352, 320 * 240 - 352]);
}
