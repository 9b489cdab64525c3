//! Rectangles, lines, bars, colours and the test card.

use lcdd_rig::*;

#[test]
fn rectangles_and_lines_are_exact_and_clipped() {
    let rig = Rig::start(&[MONO]);
    rig.call("mono", "Canvas.DrawRect", &(-1, 0, 6_u32, 5_u32, "ink"));
    rig.call("mono", "Canvas.DrawLine", &(6, 4, 10, 0, "black"));
    rig.fill("mono", (11, 3, 2, 2), "#000");
    rig.fill("mono", (1, 2, 0, 9), "ink");
    let picture = rig.picture("mono");
    let art = ["#####.....#..", "....#....#...", "....#...#....", "....#..#...##", "#####.#....##"];
    assert_eq!((picture.crop(0, 0, 13, 5).art(), picture.count(BLACK)), (art.map(String::from).to_vec(), 22));
}

#[test]
fn shapes_on_cells_are_blocks() {
    let rig = Rig::start(&[FRONT]);
    rig.call("front", "Canvas.DrawRect", &(0, 0, 4_u32, 3_u32, "ink"));
    rig.call("front", "Canvas.DrawLine", &(5, 0, 8, 3, "white"));
    rig.fill("front", (0, 0, 1, 1), "paper");
    assert_eq!(rig.text("front"), [" ███ █", "█  █  █", "████   █", "        █"]);
}

#[test]
fn a_bar_is_exact_to_the_dot_in_both_directions() {
    let rig = Rig::start(&[SMALL, "refresh_hz = 120", MONO]);
    for dots in 0..=16 {
        for (width, height, length, thickness) in [(4_u32, 1_u32, 20.0, 8), (1, 2, 16.0, 5)] {
            rig.call("small", "Canvas.Clear", &());
            rig.call("small", "Canvas.DrawBar", &(0, 0, width, height, dots as f64 / length));
            assert_eq!(rig.picture("small").count(BLACK), dots * thickness);
        }
    }
    rig.call("mono", "Canvas.DrawBar", &(10, 2, 100_u32, 4_u32, 0.37));
    assert_eq!(rig.picture("mono").bounds(WHITE), (10, 2, 37, 4));
    rig.call("mono", "Canvas.DrawBar", &(10, 2, 100_u32, 4_u32, -3.0));
    rig.call("mono", "Canvas.DrawBar", &(0, 0, 3_u32, 20_u32, 0.25));
    assert_eq!(rig.picture("mono").bounds(WHITE), (0, 15, 3, 5));
}

#[test]
fn a_colour_is_what_the_eye_sees_whatever_the_polarity() {
    let rig = Rig::start(&[GRAY, "polarity = 'negative'", TFT]);
    assert_eq!(rig.picture("gray").count(BLACK), 240 * 64);
    for (color, on_gray, on_tft) in
        [("ink", WHITE, WHITE), ("Black", BLACK, BLACK), ("#FFFFFF", WHITE, WHITE)]
    {
        ["gray", "tft"].iter().for_each(|display| rig.fill(display, (0, 0, 1, 1), color));
        assert_eq!((rig.picture("gray").at(0, 0), rig.picture("tft").at(0, 0)), (on_gray, on_tft));
    }
    rig.fill("gray", (0, 0, 1, 1), "dark grey");
    rig.fill("tft", (0, 0, 1, 1), "#ff00ff");
    assert_eq!((rig.picture("gray").at(0, 0), rig.picture("tft").at(0, 0)), (gray(85), 0xFF00FF));
    rig.refusal("tft", "Canvas.Fill", &(0, 0, 1_u32, 1_u32, "\x1b[2Jmauve"))
        .is("InvalidArgument", r#""\u{1b}[2Jmauve" is not a colour; use ink"#);
}

#[test]
fn the_test_card() {
    let rig = Rig::start(&ALL);
    NAMES.iter().for_each(|display| drop(rig.call(display, "Display.ShowTestCard", &())));
    assert_eq!(rig.text("small"), ["1ABCDEF▒", "2GHIJKL▒"]);
    for (display, ink) in [("mono", BLACK), ("gray", BLACK), ("tft", WHITE)] {
        let card = rig.picture(display);
        assert_eq!(card.crop(0, card.height - 1, card.width, 1).count(ink), card.width);
        assert_eq!((card.at(2, 2), card.at(card.width - 3, 2)), (ink, ink ^ WHITE));
    }
    assert_eq!([50, 160, 270].map(|x| rig.picture("tft").at(x, 230)), [0xFF0000, 0x00FF00, 0x0000FF]);
    assert_eq!([20, 60, 100, 140].map(|x| rig.picture("gray").at(x, 55)), [0, 85, 170, 255].map(gray));
}
