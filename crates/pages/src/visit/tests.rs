use lcdd_draw::canvas::Rect;

use super::*;
use crate::focus::{Gesture, Touch};

/// Pages with these sheets, on each of which is one button or none. Page 0 is listed.
struct Walk {
    pages: Vec<Vec<bool>>,
    visit: Visit,
    now: Instant,
}

impl Walk {
    fn new(pages: &[&[bool]]) -> Self {
        let pages = pages.iter().map(|sheets| sheets.to_vec()).collect();
        let mut walk = Self { pages, visit: Visit::default(), now: Instant::now() };
        walk.look();
        walk
    }

    /// The page, the sheet and the marked control.
    fn look(&mut self) -> (usize, usize, Option<usize>) {
        let sheet = self.visit.advance(self.now).unwrap_or(0);
        let turn = self.visit.follow(Turn { page: 0, sheet, since: self.now });
        let sheets = &self.pages[turn.page];
        let button = |sheet: usize| {
            let area = (sheet == turn.sheet).then(|| Rect::new(0, 0, 10, 10));
            let id = format!("{} {sheet}", turn.page);
            Placed {
                control: Control { id, kind: Kind::Button, area, less_area: None, more_area: None },
                sheet,
            }
        };
        let placed = (0..sheets.len()).filter(|&sheet| sheets[sheet]).map(button).collect();
        self.visit.see(placed, sheets.len(), self.now);
        let view = self.visit.view().unwrap();
        (view.turn.page, view.turn.sheet, view.marked)
    }

    fn after(&mut self, gesture: Gesture) -> (usize, usize, Option<usize>) {
        assert_eq!(self.visit.work(gesture, self.now), None);
        self.look()
    }

    fn after_opening(&mut self, page: usize) -> (usize, usize, Option<usize>) {
        self.visit.open(page, self.now);
        self.look()
    }

    fn tap(&mut self, x: i64) -> Option<Request> {
        self.visit.touch(Touch::Down(x, 0), None, self.now);
        self.visit.touch(Touch::Up(x, 0), None, self.now)
    }
}

#[test]
fn the_sheet_follows_the_mark_and_an_opened_page_shows_its_plain_sheets_too() {
    let mut walk = Walk::new(&[&[false, true, true], &[true, false]]);
    assert_eq!(walk.after(Gesture::Enter), (0, 1, Some(0)));
    assert_eq!(walk.after(Gesture::Down), (0, 2, Some(1)));
    assert_eq!(walk.visit.work(Gesture::Enter, walk.now), Some(Request::Press(1)));
    assert_eq!(walk.after_opening(1), (1, 0, Some(0)));
    assert_eq!(walk.after(Gesture::Down), (1, 1, None));
    assert_eq!(walk.after(Gesture::Enter), (0, 2, Some(1)));
    assert_eq!(walk.after(Gesture::Escape), (0, 2, None));
    assert!(!walk.visit.is_busy());
}

#[test]
fn half_a_minute_of_rest_closes_everything() {
    let mut walk = Walk::new(&[&[true], &[true]]);
    walk.after(Gesture::Enter);
    walk.after_opening(1);
    assert_eq!(walk.visit.deadline(), Some(walk.now + REST));
    walk.now += REST - Duration::from_secs(1);
    assert_eq!(walk.look(), (1, 0, Some(0)));
    walk.now += Duration::from_secs(1);
    assert_eq!(walk.look(), (0, 0, None));
    assert_eq!(walk.visit.advance(walk.now), None);
}

#[test]
fn taps_lead_through_a_page_without_controls_and_back() {
    let mut walk = Walk::new(&[&[true], &[false, false]]);
    assert_eq!(walk.tap(5), Some(Request::Press(0)));
    assert_eq!(walk.after_opening(1), (1, 0, None));
    assert_eq!((walk.tap(5), walk.look()), (None, (1, 1, None)));
    assert_eq!((walk.tap(5), walk.look()), (None, (0, 0, None)));
    assert_eq!(walk.tap(50), Some(Request::Turn));
}

#[test]
fn a_touch_that_ended_elsewhere_leaves_no_control_lit() {
    let mut walk = Walk::new(&[&[true]]);
    walk.visit.touch(Touch::Down(5, 0), None, walk.now);
    assert_eq!(walk.visit.view().unwrap().hit, Some((0, None)));
    walk.visit.leave();
    assert_eq!(walk.visit.view().unwrap().hit, None);
}

#[test]
fn the_arrows_turn_the_sheets_of_the_page_on_show() {
    let mut walk = Walk::new(&[&[true, true, true]]);
    for (direction, sheet) in [(Direction::Backwards, 2), (Direction::Forwards, 0)] {
        for touch in [Touch::Down(50, 0), Touch::Up(50, 0)] {
            assert_eq!(walk.visit.touch(touch, Some(direction), walk.now), None);
        }
        assert_eq!(walk.look(), (0, sheet, None));
    }
}

#[test]
fn the_way_back_is_bounded_and_has_no_circles() {
    let mut walk = Walk::new(&[&[true][..]; 20]);
    walk.after(Gesture::Enter);
    for page in [1, 2, 3, 2] {
        walk.after_opening(page);
    }
    assert_eq!(walk.after(Gesture::Escape).0, 1);
    for page in 2..20 {
        walk.after_opening(page);
    }
    let way_back: Vec<usize> = (0..MOST_OPENED).map(|_| walk.after(Gesture::Escape).0).collect();
    assert_eq!(way_back, [18, 17, 16, 15, 14, 13, 12, 0]);
}
