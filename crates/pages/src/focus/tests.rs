use std::time::Duration;

use lcdd_draw::canvas::Rect;

use super::finger::{FLASH, REACTION};
use super::*;

const HEAT: Scale = Scale { min: 15.0, max: 26.0, step: 0.5 };

/// Rows that are 10 high and 100 wide, whose ends step a value.
fn rows<const N: usize>(all: [(&str, Kind); N]) -> Vec<Control> {
    let row = |((id, kind), y): ((&str, Kind), i32)| Control {
        id: id.to_owned(),
        kind,
        area: Some(Rect::new(0, 10 * y, 100, 10)),
        less_area: Some(Rect::new(0, 10 * y, 30, 10)),
        more_area: Some(Rect::new(70, 10 * y, 30, 10)),
    };
    all.into_iter().zip(0..).map(row).collect()
}

fn thermostat() -> Vec<Control> {
    rows([
        ("set", Kind::Number { value: Some(20.0), scale: HEAT }),
        ("mode", Kind::Choice { chosen: Some(0), count: 3 }),
        ("lamp", Kind::Switch(None)),
        ("off", Kind::Button),
    ])
}

fn buttons<const N: usize>(ids: [&str; N]) -> Vec<Control> {
    rows(ids.map(|id| (id, Kind::Button)))
}

fn outcomes(gestures: &[Gesture]) -> Vec<Outcome> {
    let (mut focus, controls, now) = (Focus::default(), thermostat(), Instant::now());
    gestures.iter().filter_map(|&gesture| focus.work(gesture, &controls, now)).collect()
}

#[test]
fn keys_and_a_knob_edit_and_work() {
    use Gesture::*;
    let number = |value| [Outcome::Entered(0, Setting::Number(value))];
    assert_eq!(outcomes(&[Enter, Enter, Up, Up, Down, Enter]), number(20.5));
    assert_eq!(outcomes(&[Enter, Enter, Forwards, Forwards, Enter]), number(21.0));
    assert_eq!(outcomes(&[Enter, Forwards, Enter, Up, Enter]), [Outcome::Entered(1, Setting::Choice(2))]);
    assert_eq!(outcomes(&[Enter, Down, Down, Enter]), [Outcome::Entered(2, Setting::Switch(true))]);
    assert_eq!(outcomes(&[Enter, Up, Enter]), [Outcome::Pressed(3)]);
    assert_eq!(outcomes(&[Enter, Enter, Up, Escape, Escape]), [Outcome::Escaped]);
}

#[test]
fn numbers_step_exactly_and_stay_in_range() {
    let tenths = Scale { min: -0.3, max: 30.0, step: 0.1 };
    let mut value = tenths.min;
    for count in -2..=300 {
        value = tenths.beside(value, Step::More);
        assert_eq!(value.to_string(), (f64::from(count) / 10.0).to_string());
    }
    assert_eq!(HEAT.beside(20.3, Step::More), 20.5);
    assert_eq!(HEAT.beside(20.3, Step::Less), 20.0);
    assert_eq!(HEAT.beside(26.0, Step::More), 26.0);
    assert_eq!(HEAT.beside(26.0, Step::Around), 15.0);
    assert_eq!(HEAT.beside(1e300, Step::Less), 26.0);
}

#[test]
fn enter_never_works_an_item_that_slid_under_the_mark() {
    let (mut focus, now) = (Focus::default(), Instant::now());
    focus.mark_at(1, &buttons(["a", "b", "c"]));
    let moved = buttons(["new", "a", "b", "c"]);
    focus.update(&moved, now);
    assert_eq!(focus.work(Gesture::Enter, &moved, now), Some(Outcome::Pressed(2)));
    let without = buttons(["new", "a", "c"]);
    focus.update(&without, now);
    assert_eq!(focus.work(Gesture::Enter, &without, now), None);
    assert_eq!(focus.work(Gesture::Enter, &without, now + LONG_PRESS), Some(Outcome::Pressed(2)));
    focus.update(&[], now);
    assert_eq!(focus.mark(), None);
}

#[test]
fn a_tap_works_what_is_under_it_and_shows_that() {
    let (mut focus, controls, now) = (Focus::default(), thermostat(), Instant::now());
    let mut stroke = |from: (i64, i64), to: (i64, i64)| {
        assert_eq!(focus.touch(Touch::Down(from.0, from.1), &controls, now), None);
        focus.touch(Touch::Up(to.0, to.1), &controls, now)
    };
    assert_eq!(stroke((5, 99), (5, 35)), Some(Outcome::Missed));
    assert_eq!(stroke((5, 25), (5, 35)), Some(Outcome::Missed));
    assert_eq!(stroke((50, 5), (50, 5)), None);
    assert_eq!(stroke((5, 5), (6, 6)), Some(Outcome::Tapped(0, Setting::Number(19.5))));
    assert_eq!(stroke((95, 15), (95, 15)), Some(Outcome::Tapped(1, Setting::Choice(1))));
    assert_eq!(focus.hit(), Some(&Hit { id: "mode".to_owned(), step: Some(Step::More) }));
    assert_eq!(focus.deadline(), Some(now + FLASH));
    focus.update(&controls, now + FLASH);
    assert_eq!((focus.hit(), focus.deadline()), (None, None));
}

#[test]
fn a_tap_never_works_an_item_that_slid_under_the_finger() {
    let (mut focus, start, controls) = (Focus::default(), Instant::now(), buttons(["b"]));
    focus.update(&buttons(["a", "b"]), start);
    focus.update(&controls, start);
    for (now, expected) in [(start, None), (start + REACTION, Some(Outcome::Pressed(0)))] {
        focus.touch(Touch::Down(5, 5), &controls, now);
        assert_eq!(focus.touch(Touch::Up(5, 5), &controls, now), expected);
    }
}

#[test]
fn a_key_with_a_long_press_gives_one_press_or_the_other() {
    let (mut presses, now) = (Presses::default(), Instant::now());
    let (soon, late) = (now + Duration::from_millis(900), now + LONG_PRESS);
    let length = |press: Option<Press>| press.map(|press| press.length);
    assert_eq!(length(presses.take("A", Stroke::Press, false, now)), Some(Length::Short));
    assert_eq!(length(presses.take("A", Stroke::Repeat, false, now)), Some(Length::Repeated));
    assert_eq!(presses.take("A", Stroke::Release, true, late), None);

    assert_eq!(presses.take("A", Stroke::Press, true, now), None);
    assert_eq!(presses.take("A", Stroke::Repeat, true, soon), None);
    assert_eq!(length(presses.take("A", Stroke::Release, true, soon)), Some(Length::Short));

    presses.take("A", Stroke::Press, true, now);
    assert_eq!((presses.deadline(), presses.next_long(soon)), (Some(late), None));
    assert_eq!(length(presses.next_long(late)), Some(Length::Long));
    assert_eq!(presses.take("A", Stroke::Release, true, late), None);

    presses.take("A", Stroke::LatePress, true, now);
    assert_eq!(presses.take("A", Stroke::Release, true, soon), None);
}

#[test]
fn with_one_or_two_keys_a_long_press_is_enter() {
    let gesture =
        |keys: &[&str], length| Board::of_keys(keys).gesture(&Press { key: keys[0].to_owned(), length });
    assert_eq!(gesture(&["Down"], Length::Short), Some(Gesture::Cycle));
    assert_eq!(gesture(&["Down"], Length::Long), Some(Gesture::Enter));
    assert_eq!(gesture(&["Up", "Down"], Length::Short), Some(Gesture::Up));
    assert_eq!(gesture(&["Up", "Down"], Length::Long), Some(Gesture::Enter));
    assert_eq!(gesture(&["Enter", "Up", "Down"], Length::Long), Some(Gesture::Escape));
    assert_eq!(gesture(&["Enter", "Up", "Down"], Length::Repeated), None);
}
