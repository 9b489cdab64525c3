//! What typical changes cost on the wire, with the default settings.

use crate::wired::*;
use crate::work;

#[test]
fn every_piece_of_work_is_within_its_budget() {
    for work in work::all() {
        assert!(work.cost > 0 && work.cost <= work.budget, "{work:?}");
    }
}

#[test]
fn a_frame_on_a_backpack_is_one_system_call() {
    let mut wired = Wired::new(BACKPACK, 1);
    (0..4).for_each(|row| wired.write(0, row, &"A".repeat(20)));
    assert_eq!(wired.show().calls, 1);
}

#[test]
fn the_next_cell_in_the_wrap_order_needs_no_address() {
    let mut wired = Wired::new(BACKPACK, 1);
    for (x, y, bytes) in [(19, 0, 2), (0, 2, 1), (1, 2, 1), (19, 2, 2), (0, 1, 1), (19, 3, 2), (0, 0, 1)] {
        wired.write(x, y, "A");
        assert_eq!(wired.show().bytes, bytes, "at {x}, {y}");
    }
    assert!(wired.is_right());
}

#[test]
fn the_tft_is_sent_only_the_rows_that_changed() {
    let mut wired = Wired::new(WINTEK[0], 1);
    [(5, 3), (300, 200)].iter().for_each(|&(x, y)| wired.canvas.set(x, y, 0xFF_FFFF));
    assert_eq!(wired.show().bytes, 2 * 320 * 2);
}
