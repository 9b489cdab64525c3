//! Pages get only the input that nothing above them takes or hides, and show when a key holds them.

use crate::*;

const COLOR: &str = "[display.color]\nmodule = 'Pirate Audio'\n";
const ROUND: &str = "[display.round]\nmodule = 'Waveshare 1.28 LCD'\n";

fn two_pages(display: &str) -> Rig {
    let pages = [page("a", "A", ""), page("b", "B", ""), page("hot", "Hot", "when = 'hot'\nurgent = true")];
    Rig::start(&[display, "pages = ['a', 'b', 'hot']", &pages.concat()])
}

/// The page on show and whether it is held, after Right, a click, a tap and Enter.
fn after_all_input(rig: &Rig, display: &str) -> (String, bool) {
    rig.press(display, "Right");
    rig.call(display, "Simulator.InjectKnob", &1);
    for phase in ["down", "up"] {
        rig.call(display, "Simulator.InjectTouch", &(phase, 0.5, 0.5));
    }
    rig.press(display, "Enter");
    (rig.get(display, "Page"), rig.get(display, "PageHeld"))
}

#[test]
fn input_reaches_the_pages_only_where_they_can_be_seen() {
    for (table, display) in [(FRONT, "front"), (OLED, "oled")] {
        let rig = two_pages(table);
        let layer = format!("{display}/cover");
        let mut signals = rig.listen("Key");
        rig.call(display, "Display.AddLayer", &("cover", options!()));
        rig.print(&layer, "Cover");
        assert_eq!(after_all_input(&rig, display), ("a".to_owned(), false));
        assert_eq!(
            signals.next().body().deserialize::<(String, bool)>().unwrap(),
            ("Right".to_owned(), true)
        );
        // The keys get through a hole, but not the tap beside it.
        rig.fill(&layer, (0, 0, 1, 1), "transparent");
        assert_eq!(after_all_input(&rig, display), ("a".to_owned(), true));
        rig.call(&layer, "Canvas.Clear", &());
        assert_eq!(after_all_input(&rig, display), ("b".to_owned(), false));
        rig.call(display, "Display.AddLayer", &("keys", options!(input = true)));
        assert_eq!(after_all_input(&rig, display), ("b".to_owned(), false));
    }
}

#[test]
fn an_urgent_page_takes_the_keys_from_a_layer_and_from_the_pages_beneath() {
    let rig = two_pages(FRONT);
    rig.call("front", "Display.AddLayer", &("keys", options!(input = true)));
    rig.push("hot", "1");
    let mut signals = rig.listen("Key");
    assert_eq!(after_all_input(&rig, "front"), ("hot".to_owned(), true));
    assert_eq!(signals.next().header().path().unwrap().as_str(), "/org/lcdd1/front");
    assert_eq!(rig.words(), "Hot ⏸");
    rig.push("hot", "");
    assert_eq!((rig.words(), rig.get("front", "PageHeld")), ("A".to_owned(), false));
}

#[test]
fn a_tap_that_began_on_a_layer_turns_no_page_once_that_has_gone() {
    let rig = two_pages(FRONT);
    rig.call("front", "Display.AddLayer", &("button", options!(input = true)));
    rig.call("front", "Simulator.InjectTouch", &("down", 0.5, 0.5));
    rig.call("front/button", "Layer.Remove", &());
    rig.call("front", "Simulator.InjectTouch", &("up", 0.5, 0.5));
    assert_eq!(rig.words(), "A");
}

#[test]
fn the_knob_turns_pages_and_a_repeating_enter_holds_them_once() {
    let pages = [page("a", "A", ""), page("b", "B", ""), page("c", "C", "")].concat();
    let rig = Rig::start(&[FRONT, "pages = ['a', 'b', 'c']", &pages]);
    for (clicks, expected) in [(2, "C"), (-1, "B")] {
        rig.call("front", "Simulator.InjectKnob", &clicks);
        assert_eq!(rig.words(), expected);
    }
    for is_pressed in [true, true, false] {
        rig.key("front", "Enter", is_pressed);
    }
    assert!(rig.get::<bool>("front", "PageHeld"));
}

#[test]
fn on_cells_the_sign_of_a_held_page_keeps_off_its_text() {
    let row = "[page.a]\nseconds = 3600\nrows = ['{{ v }}', 'b', 'c', 'd']";
    let rig = Rig::start(&[FRONT, "pages = ['a', 'canvas']", row]);
    rig.push("v", "Short");
    let free = rig.text("front");
    rig.press("front", "Enter");
    assert_eq!(rig.text("front"), ["Short              ⏸", "b", "c", "d"]);
    rig.push("v", "All of twenty: 12345");
    assert_eq!(rig.text("front"), ["All of twenty: 12345", "b", "c", "d                  ⏸"]);
    rig.print("front", "Canvas");
    rig.press("front", "Right");
    assert_eq!(rig.text("front"), ["Canvas             ⏸", "", "", ""]);
    rig.push("v", "Short");
    rig.press("front", "Left");
    rig.press("front", "Enter");
    assert_eq!(rig.text("front"), free);
}

#[test]
fn on_pixels_the_sign_lies_on_blank_glass_and_leaves_no_trace() {
    for (table, display, side) in [(OLED, "oled", 7), (COLOR, "color", 21), (ROUND, "round", 21)] {
        let rig = two_pages(table);
        let free = rig.picture(display);
        rig.press(display, "Enter");
        let held = rig.picture(display);
        let differs = |x, y| held.at(x, y) != free.at(x, y);
        let changes = Picture::new(free.width, free.height, |x, y| if differs(x, y) { WHITE } else { BLACK });
        let (x, y, width, height) = changes.bounds(BLACK);
        assert_eq!((width, height), (side, side), "{display}");
        assert_eq!(free.crop(x, y, side, side).count(BLACK), side * side, "{display}");
        if display == "round" {
            let reach = |at: usize| at.abs_diff(120).max((at + side).abs_diff(120));
            assert!(reach(x).pow(2) + reach(y).pow(2) < 120 * 120);
        }
        rig.press(display, "Enter");
        assert!(rig.picture(display) == free, "{display}");
    }
}
