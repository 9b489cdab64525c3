//! When frames may go out: on a steady grid while they keep coming, and at once after a rest.

use std::time::{Duration, Instant};

/// A frame that starts more than this after its slot counts as late.
const TOLERANCE: Duration = Duration::from_millis(2);

/// What the refresh thread should do next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Next {
    /// Make a pass now, for the slot at this time.
    Pass(Instant),
    /// Sleep until then, or for good, unless woken.
    Sleep(Option<Instant>),
}

/// Whether a pass began when it should have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Punctuality {
    OnTime,
    /// By its own start, or because the pass before it ran over a slot.
    Late,
}

/// The slots of one display.
#[derive(Clone, Copy, Debug)]
pub struct Grid {
    slot: Instant,
    /// When the pass of `slot` ended, if it sent a frame.
    busy_until: Option<Instant>,
}

impl Grid {
    /// A grid at rest.
    pub fn new(now: Instant) -> Self {
        Self { slot: now, busy_until: None }
    }

    /// The first slot after `time`.
    pub fn slot_after(&self, time: Instant, period: Duration) -> Instant {
        let into_slot = (time.saturating_duration_since(self.slot).as_nanos() % period.as_nanos()) as u64;
        time.max(self.slot) + period - Duration::from_nanos(into_slot)
    }

    /// Decides for work that is wanted from `wanted` on, if ever.
    pub fn next(&self, now: Instant, wanted: Option<Instant>, period: Duration) -> Next {
        let earliest = self.busy_until.map(|until| self.slot_after(until, period));
        match wanted.map(|wanted| earliest.map_or(wanted, |earliest| earliest.max(wanted))) {
            Some(slot) if slot <= now => Next::Pass(slot),
            later => Next::Sleep(later),
        }
    }

    /// Notes a pass that began at `start`.
    pub fn note_pass(
        &mut self,
        slot: Instant,
        start: Instant,
        period: Duration,
        busy_until: Option<Instant>,
    ) -> Punctuality {
        let was_pushed = self
            .busy_until
            .is_some_and(|until| until > self.slot + period && slot <= self.slot_after(until, period));
        *self = Self { slot, busy_until };
        if was_pushed || start > slot + TOLERANCE { Punctuality::Late } else { Punctuality::OnTime }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const PERIOD: Duration = Duration::from_millis(20);

    fn after_frame(length_ms: u64) -> (Grid, impl Fn(u64) -> Instant) {
        let start = Instant::now();
        let at = move |ms| start + Duration::from_millis(ms);
        let mut grid = Grid::new(start);
        assert_eq!(grid.note_pass(at(0), at(0), PERIOD, Some(at(length_ms))), Punctuality::OnTime);
        (grid, at)
    }

    #[test]
    fn with_nothing_to_do_it_sleeps_for_good() {
        let (grid, at) = after_frame(3);
        assert_eq!(grid.next(at(4), None, PERIOD), Next::Sleep(None));
    }

    #[test]
    fn a_change_soon_after_a_frame_waits_for_the_next_slot() {
        let (grid, at) = after_frame(3);
        assert_eq!(grid.next(at(5), Some(at(5)), PERIOD), Next::Sleep(Some(at(20))));
        assert_eq!(grid.next(at(21), Some(at(5)), PERIOD), Next::Pass(at(20)));
    }

    #[test]
    fn a_change_after_a_rest_goes_at_once() {
        let (grid, at) = after_frame(3);
        assert_eq!(grid.next(at(27), Some(at(27)), PERIOD), Next::Pass(at(27)));
    }

    #[test]
    fn a_frame_that_overruns_skips_a_slot_and_makes_the_next_one_late() {
        let (mut grid, at) = after_frame(25);
        assert_eq!(grid.next(at(25), Some(at(25)), PERIOD), Next::Sleep(Some(at(40))));
        assert_eq!(grid.note_pass(at(40), at(40), PERIOD, Some(at(41))), Punctuality::Late);
        assert_eq!(grid.note_pass(at(60), at(61), PERIOD, Some(at(62))), Punctuality::OnTime);
        assert_eq!(grid.note_pass(at(80), at(83), PERIOD, Some(at(84))), Punctuality::Late);
    }
}
