//! What keys and touches do to a visit.

use std::time::Instant;

use super::{REST, Request, Visit};
use crate::focus::{Gesture, Outcome, Touch};
use crate::turns::Direction;

impl Visit {
    fn turn_sheet(&mut self, direction: Direction, now: Instant) {
        let distance = if direction == Direction::Forwards { 1 } else { self.sheets - 1 };
        if let Some(stop) = self.stops.last_mut() {
            stop.focus.step_out();
            stop.show_sheet((stop.turn.sheet + distance) % self.sheets, now);
        }
    }

    fn request(&mut self, outcome: Outcome, now: Instant) -> Option<Request> {
        match outcome {
            Outcome::Pressed(at) => match self.spots[at].control {
                Some(control) => return Some(Request::Press(control)),
                None => self.go_back(now),
            },
            // A tap at the end of a number's range changes nothing.
            Outcome::Tapped(at, setting) if self.controls[at].kind.setting() == Some(setting) => {}
            Outcome::Entered(at, setting) | Outcome::Tapped(at, setting) => {
                return Some(Request::Set(self.spots[at].control?, setting));
            }
            Outcome::Escaped => self.go_back(now),
            Outcome::Missed if self.has_opened_a_page() => {
                // A page that only tells something has no control but its way back.
                let only_tells = self.spots.iter().filter(|spot| spot.control.is_some()).count() <= 1;
                if only_tells && self.stops.last()?.turn.sheet + 1 == self.sheets {
                    self.go_back(now);
                } else {
                    self.turn_sheet(Direction::Forwards, now);
                }
            }
            Outcome::Missed => {
                self.leave();
                return Some(Request::Turn);
            }
        }
        None
    }

    /// Takes in a key or a click of a knob. From outside, it steps in.
    pub fn work(&mut self, gesture: Gesture, now: Instant) -> Option<Request> {
        let outcome = self.stops.last_mut()?.focus.work(gesture, &self.controls, now);
        self.busy_until = Some(now + REST);
        self.show_mark(now);
        self.request(outcome?, now)
    }

    /// Takes in a touch, which may be on an `arrow` that turns the sheets.
    pub fn touch(&mut self, touch: Touch, arrow: Option<Direction>, now: Instant) -> Option<Request> {
        let focus = &mut self.stops.last_mut()?.focus;
        let outcome = focus.touch(touch, &self.controls, now);
        if focus.hit().is_some() || arrow.is_some() || self.has_opened_a_page() {
            self.busy_until = Some(now + REST);
        }
        if matches!(touch, Touch::Down(..)) {
            self.arrow = arrow;
        } else if let Some(direction) = self.arrow.take() {
            if arrow == Some(direction) {
                self.turn_sheet(direction, now);
            }
            return None;
        }
        self.request(outcome?, now)
    }
}
