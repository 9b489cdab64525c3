//! The events that one subscriber has yet to read.
//!
//! Once the queue is full, it takes only what keeps the subscriber's view true: the release of a key that it
//! knows to be down, one notice of each change, and objects that have come or gone for good. There are only as
//! many of those as there are keys down and objects.

use std::collections::{BTreeSet, VecDeque};

use super::{Announcement, Event};
use crate::display::input::{Input, Phase, Routed, Stroke};

/// How many events fit before any is left out.
pub(super) const ROOM: usize = 4096;

/// A key of a display, or with None its finger.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Press {
    display: String,
    key: Option<String>,
}

/// Where an input lies in its press.
enum Part {
    Start,
    Middle,
    End,
}

fn part_of(input: &Input) -> Part {
    match input {
        Input::Key { stroke: Stroke::Press | Stroke::LatePress, .. } => Part::Start,
        Input::Key { stroke: Stroke::Repeat, .. } | Input::Knob(_) => Part::Middle,
        Input::Key { stroke: Stroke::Release, .. } => Part::End,
        Input::Touch(touch) => match touch.phase {
            Phase::Down => Part::Start,
            Phase::Move => Part::Middle,
            Phase::Up => Part::End,
        },
    }
}

#[derive(Default)]
pub(super) struct Queue {
    unread: VecDeque<Announcement>,
    /// Those whose start was queued, and whose end has not come.
    presses: BTreeSet<Press>,
}

impl Queue {
    pub fn push(&mut self, new: &Announcement) {
        let has_room = self.unread.len() < ROOM;
        let is_kept = match &new.event {
            Event::Input(routed) => self.admit_input(&new.display, routed, has_room),
            _ if has_room => true,
            Event::Action(_) => false,
            Event::Started | Event::LayerAdded(_) => true,
            Event::Stopped | Event::LayerRemoved(_) => !self.forget_object(new),
            Event::Changed(_) | Event::LayerChanged(..) | Event::MessageChanged | Event::SwitchedOn => {
                !self.unread.iter().rev().any(|old| old == new)
            }
        };
        if is_kept {
            self.unread.push_back(new.clone());
        }
    }

    fn admit_input(&mut self, display: &str, routed: &Routed, has_room: bool) -> bool {
        let press = Press { display: display.to_owned(), key: routed.input.key_name().map(str::to_owned) };
        match part_of(&routed.input) {
            Part::Start if has_room => {
                self.presses.insert(press);
                true
            }
            Part::Start | Part::Middle => has_room,
            Part::End => self.presses.remove(&press) || has_room,
        }
    }

    /// Drops the changes of the object that `removal` ends, and its arrival. True if that was still unread.
    fn forget_object(&mut self, removal: &Announcement) -> bool {
        for index in (0..self.unread.len()).rev() {
            let old = &self.unread[index];
            if old.display != removal.display || old.event.layer() != removal.event.layer() {
                continue;
            }
            match old.event {
                Event::Started | Event::LayerAdded(_) => return self.unread.remove(index).is_some(),
                Event::Changed(_) | Event::LayerChanged(..) => drop(self.unread.remove(index)),
                _ => {}
            }
        }
        false
    }

    /// The oldest events, up to `most`.
    pub fn take(&mut self, most: usize) -> Vec<Announcement> {
        self.unread.drain(..most.min(self.unread.len())).collect()
    }
}

#[cfg(test)]
mod tests {
    use std::time::Instant;

    use super::*;
    use crate::display::{Click, LayerProperty, Property, Taker};

    /// What a queue keeps of `late`, once `early` and many clicks have filled it.
    fn kept_when_full(early: &[Event], late: &[Event]) -> Vec<Event> {
        let mut queue = Queue::default();
        let click = input(Input::Knob(Click::Clockwise));
        for event in early.iter().chain(std::iter::repeat_n(&click, 2 * ROOM)).chain(late) {
            queue.push(&Announcement { display: "front".to_owned(), event: event.clone() });
        }
        queue.take(usize::MAX).into_iter().skip(ROOM).map(|announcement| announcement.event).collect()
    }

    fn input(input: Input) -> Event {
        Event::Input(Routed { input, taker: Taker::Pages, time: Instant::now() })
    }

    #[test]
    fn a_full_queue_leaves_no_key_down() {
        let [a_down, a_up, b_down, b_up] = [("A", true), ("A", false), ("B", true), ("B", false)]
            .map(|(name, is_pressed)| input(Input::key(name, is_pressed)));
        assert_eq!(kept_when_full(&[a_down], &[b_down, a_up.clone(), b_up, a_up.clone()]), [a_up]);
    }

    #[test]
    fn a_full_queue_keeps_one_notice_of_each_change() {
        let changes = [Event::Changed(vec![Property::Page]), Event::Changed(vec![Property::Power])];
        assert_eq!(kept_when_full(&[], &[changes.clone(), changes.clone()].concat()), changes);
    }

    #[test]
    fn a_full_queue_forgets_layers_that_came_and_went() {
        let life = |name: &str| {
            let name = name.to_owned();
            let moved = Event::LayerChanged(name.clone(), LayerProperty::X);
            [Event::LayerAdded(name.clone()), moved, Event::LayerRemoved(name)]
        };
        let lasting = [Event::LayerRemoved("old".to_owned()), Event::LayerAdded("old".to_owned())];
        let late = [&life("a")[..], &lasting, &life("b")].concat();
        assert_eq!(kept_when_full(&[], &late), lasting);
    }
}
