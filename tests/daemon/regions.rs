//! `PresentRegion` shows parts of a layer's buffer.

use lcdd_rig::*;

type Rectangles = Vec<(i32, i32, u32, u32)>;

/// A daemon with the layer `gray/film`, 30x20 at (9, 4), whose buffer is all black and has not been shown.
fn with_black_buffer() -> Rig {
    let rig = Rig::start(&[GRAY]);
    rig.call("gray", "Display.AddLayer", &("film", options!(x = 9, y = 4, width = 30, height = 20)));
    map(&rig.open_buffer("gray/film")).fill(0);
    rig
}

fn present(rig: &Rig, rectangles: Rectangles) -> Picture {
    rig.call("gray/film", "Layer.PresentRegion", &rectangles);
    rig.picture("gray")
}

#[test]
fn only_the_rectangles_show() {
    let rig = with_black_buffer();
    let picture = present(&rig, vec![(0, 0, 2, 1), (5, 0, 2, 3), (4, 2, 2, 2), (5, 1, 1, 1)]);
    assert_eq!(picture.bounds(WHITE), (9, 4, 7, 4));
    assert_eq!(picture.trimmed(WHITE).art(), ["##...##", ".....##", "....###", "....##."]);
    assert_eq!(present(&rig, vec![(29, 19, 1, 1)]).count(BLACK), picture.count(BLACK) + 1);
}

#[test]
fn any_numbers_are_clipped_to_the_layer() {
    let rig = with_black_buffer();
    let outside = vec![
        (i32::MAX, i32::MAX, u32::MAX, u32::MAX),
        (i32::MIN, i32::MIN, 1, 1),
        (30, 0, u32::MAX, 20),
        (0, -5, 30, 5),
        (3, 3, 0, u32::MAX),
        (3, 3, u32::MAX, 0),
    ];
    assert_eq!(present(&rig, outside).count(BLACK), 0);
    assert_eq!(present(&rig, vec![(28, -7, u32::MAX, 10)]).bounds(WHITE), (37, 4, 2, 3));
    let picture = present(&rig, vec![(i32::MIN, i32::MIN, u32::MAX, u32::MAX)]);
    assert_eq!((picture.bounds(WHITE), picture.count(BLACK)), ((9, 4, 30, 20), 600));
}

#[test]
fn too_many_rectangles_are_refused_and_none_of_them_shows() {
    let rig = with_black_buffer();
    let dots = |count: i32| (0..count).map(|at| (at % 30, at / 30, 1, 1)).collect::<Rectangles>();
    for count in [257, 20_000] {
        rig.refusal("gray/film", "Layer.PresentRegion", &dots(count))
            .is("LimitExceeded", &format!("{count} is over the limit of 256 rectangles"));
    }
    assert_eq!(rig.picture("gray").count(BLACK), 0);
    assert_eq!(present(&rig, dots(256)).count(BLACK), 256);
}

#[test]
fn overlapping_rectangles_are_read_once_and_a_small_one_costs_little() {
    let rig = Rig::start(&[GRAY]);
    rig.call("gray", "Display.AddLayer", &("film", options!(width = 500, height = 400)));
    rig.open_buffer("gray/film");
    rig.wait_for_rest();
    let bytes_read_for = |rectangles: Rectangles| {
        let before = rig.bytes_read();
        rig.call("gray/film", "Layer.PresentRegion", &rectangles);
        rig.bytes_read() - before
    };
    assert!(bytes_read_for((0..256).map(|at| (at, at, 500, 400)).collect()) < 220_000);
    assert!(bytes_read_for(vec![(0, 0, 10, 2), (490, 398, 10, 2)]) < 5000);
}

#[test]
fn an_empty_list_only_paces() {
    let rig = with_black_buffer();
    rig.set("gray", "RefreshRate", 20_u32);
    let start = std::time::Instant::now();
    for _ in 0..4 {
        rig.call("gray/film", "Layer.PresentRegion", &Rectangles::new());
    }
    assert!(start.elapsed().as_millis() >= 100, "four calls must span more than two slots");
    assert_eq!(rig.picture("gray").count(BLACK), 0);
}

#[test]
fn only_an_empty_list_needs_no_buffer() {
    let rig = Rig::start(&[GRAY]);
    rig.call("gray", "Display.AddLayer", &("film", options!()));
    present(&rig, Vec::new());
    rig.refusal("gray/film", "Layer.PresentRegion", &vec![(0, 0, 1_u32, 1_u32)])
        .is("InvalidArgument", "OpenBuffer");
}

#[test]
fn a_line_stops_scrolling_only_if_a_rectangle_touches_its_row() {
    let rig = Rig::start(&[FRONT, "heal_interval = 0"]);
    rig.call("front", "Display.AddLayer", &("top", options!()));
    rig.open_buffer("front/top");
    rig.call("front/top", "Canvas.ScrollLine", &(1_u32, "a line that is too long for twenty cells"));
    rig.call("front/top", "Layer.PresentRegion", &vec![(0, 0, 20_u32, 1_u32), (0, 2, 20, 2)]);
    let row = rig.text("front").remove(1);
    eventually(|| rig.text("front")[1] != row);
    rig.call("front/top", "Layer.PresentRegion", &vec![(0, 1, 1_u32, 1_u32)]);
    rig.wait_for_rest();
}
