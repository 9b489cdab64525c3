//! How keys, a knob and a finger work a list of controls. It does no I/O, and is told the time.
//!
//! [`Presses`] tells short presses from long ones, and the [`Board`] says which [`Gesture`] each is. A [`Focus`]
//! turns gestures and touches into a [`Mark`] and a [`Hit`], which are drawn, and into an [`Outcome`].

mod board;
mod control;
mod finger;
mod press;

use std::time::Instant;

pub use board::{Board, Gesture};
pub use control::{Control, Kind, Scale, Setting, Step};
use finger::{Finger, Tap};
pub use finger::{Hit, Touch};
pub use press::{LONG_PRESS, Length, Press, Presses, Stroke};

/// What a person has done to the controls, each of which is known by its position in the list.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outcome {
    /// Worked a button.
    Pressed(usize),
    /// Flipped a switch or accepted an edit, with Enter. It may be the value that the control already has.
    Entered(usize, Setting),
    /// Flipped a switch or stepped a value, with a finger.
    Tapped(usize, Setting),
    /// Touched no control, or slid off one.
    Missed,
    /// Asked to leave, while nothing was being edited.
    Escaped,
}

/// The control that Enter works.
#[derive(Clone, Debug, PartialEq)]
pub struct Mark {
    /// Its position in the list.
    pub position: usize,
    /// While it is being edited, the value that Enter accepts.
    pub edit: Option<Setting>,
    id: String,
    /// Its control went away, so Enter does nothing before a person can have seen where the mark is now.
    unseen_until: Option<Instant>,
}

impl Mark {
    fn on(position: usize, controls: &[Control]) -> Option<Self> {
        Some(Self { position, edit: None, id: controls.get(position)?.id.clone(), unseen_until: None })
    }
}

/// Where a person is among some controls. Each call takes them as they were last given to [`Self::update`].
#[derive(Default)]
pub struct Focus {
    mark: Option<Mark>,
    finger: Finger,
}

/// Which way `gesture` steps the value of a `kind`, or with none, the mark.
fn step_of(gesture: Gesture, kind: Option<&Kind>) -> Step {
    let is_number = matches!(kind, Some(Kind::Number { .. }));
    match gesture {
        Gesture::Up if is_number => Step::More,
        Gesture::Down if is_number => Step::Less,
        Gesture::Up | Gesture::Backwards => Step::Less,
        Gesture::Cycle => Step::Around,
        _ => Step::More,
    }
}

impl Focus {
    /// The marked control. None until keys have stepped in.
    pub fn mark(&self) -> Option<&Mark> {
        self.mark.as_ref()
    }

    /// The control that is under a finger, or just was.
    pub fn hit(&self) -> Option<&Hit> {
        self.finger.hit()
    }

    /// When [`Self::update`] next has work, even if the controls stay as they are.
    pub fn deadline(&self) -> Option<Instant> {
        self.finger.deadline()
    }

    /// Steps in, at the control at `position`.
    pub fn mark_at(&mut self, position: usize, controls: &[Control]) {
        self.mark = Mark::on(position, controls);
    }

    /// Steps out, and drops any edit and any touch that is under way.
    pub fn step_out(&mut self) {
        self.mark = None;
        self.finger.forget();
    }

    /// Takes up the controls as they are now. The mark follows its control, or else goes to what is in its place.
    pub fn update(&mut self, controls: &[Control], now: Instant) {
        self.finger.update(controls, now);
        let Some(mark) = &mut self.mark else { return };
        if let Some(position) = controls.iter().position(|control| control.id == mark.id) {
            mark.position = position;
            mark.edit = mark.edit.and_then(|edit| controls[position].kind.nearest(Some(edit)));
        } else {
            // As long as a press can last, so that one that began on the old control is dropped too.
            let unseen_until = Some(now + LONG_PRESS);
            let position = mark.position.min(controls.len().saturating_sub(1));
            self.mark = Mark::on(position, controls).map(|mark| Mark { unseen_until, ..mark });
        }
    }

    /// Takes in a key or a click of a knob. With no mark, it only marks the first control on show.
    pub fn work(&mut self, gesture: Gesture, controls: &[Control], now: Instant) -> Option<Outcome> {
        let Some(mark) = &mut self.mark else {
            if gesture == Gesture::Escape {
                return Some(Outcome::Escaped);
            }
            self.mark_at(controls.iter().position(|control| control.area.is_some()).unwrap_or(0), controls);
            return None;
        };
        let position = mark.position;
        let kind = &controls.get(position)?.kind;
        match (gesture, mark.edit.take()) {
            (Gesture::Escape, Some(_)) => {}
            (Gesture::Escape, None) => return Some(Outcome::Escaped),
            (Gesture::Enter, Some(edit)) => return Some(Outcome::Entered(position, edit)),
            (Gesture::Enter, None) if mark.unseen_until.is_some_and(|until| now < until) => {}
            (Gesture::Enter, None) => match *kind {
                Kind::Button => {
                    self.finger.flash(&controls[position], now);
                    return Some(Outcome::Pressed(position));
                }
                Kind::Switch(is_on) => {
                    return Some(Outcome::Entered(position, Setting::Switch(is_on != Some(true))));
                }
                Kind::Number { .. } | Kind::Choice { .. } => mark.edit = kind.nearest(kind.setting()),
            },
            (_, Some(edit)) => mark.edit = kind.beside(Some(edit), step_of(gesture, Some(kind))),
            (_, None) => {
                let distance = if step_of(gesture, None) == Step::Less { controls.len() - 1 } else { 1 };
                self.mark_at((position + distance) % controls.len(), controls);
            }
        }
        None
    }

    /// Takes in a touch, which works a control when it lifts. A mark, if there is one, goes to that control.
    pub fn touch(&mut self, touch: Touch, controls: &[Control], now: Instant) -> Option<Outcome> {
        let Tap::On(position, step) = self.finger.take(touch, controls, now)? else {
            return Some(Outcome::Missed);
        };
        let kind = &controls[position].kind;
        if step.is_none() && matches!(kind, Kind::Number { .. }) {
            return None;
        }
        let mut shown = kind.setting();
        if let Some(mark) = self.mark.take() {
            if mark.position == position {
                shown = mark.edit.or(shown);
            }
            self.mark_at(position, controls);
        }
        match *kind {
            Kind::Button => Some(Outcome::Pressed(position)),
            Kind::Switch(is_on) => Some(Outcome::Tapped(position, Setting::Switch(is_on != Some(true)))),
            Kind::Number { .. } | Kind::Choice { .. } => {
                Some(Outcome::Tapped(position, kind.beside(shown, step.unwrap_or(Step::More))?))
            }
        }
    }
}

#[cfg(test)]
mod tests;
