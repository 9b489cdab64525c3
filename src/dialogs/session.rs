//! A person at one dialog: from keys and touches to its ending. It does no I/O, and is told the time.

use std::time::Instant;

use lcdd_draw::canvas::Patch;
use lcdd_pages::focus::{self, Board, Focus, Gesture, Kind, Outcome, Presses, Scale, Setting};
use lcdd_pages::{Control, ControlKind, Locale, Screen, Target, Zone};

use super::kinds::{Answer, Content, Dialog, Ending};
use super::view::View;
use crate::display::{Click, Input, Phase, Stroke, Touch};

/// What decides how a display shows its dialogs, and how they are worked.
#[derive(Clone)]
pub(super) struct Setup {
    pub screen: Screen,
    pub board: Board,
    pub locale: Locale,
}

/// The number that is being set.
#[derive(Clone, Copy)]
struct Number {
    value: f64,
    scale: Scale,
}

pub(super) struct Session {
    view: View,
    board: Board,
    presses: Presses,
    focus: Focus,
    /// As they were last drawn.
    controls: Vec<Control>,
    number: Option<Number>,
}

impl Session {
    /// With the mark on its first control.
    pub fn new(dialog: &Dialog, Setup { screen, board, locale }: Setup, now: Instant) -> Self {
        let number = match dialog.content {
            Content::Number { start, scale } => Some(Number { value: start, scale }),
            _ => None,
        };
        let mut view = View::new(dialog, screen, locale, now);
        view.set_value(number.map_or(0.0, |number| number.value));
        // Only a drawing tells where the controls are, and the mark is not yet on this one.
        view.draw(now);
        view.layout.forget();
        let controls = view.layout.controls();
        let mut session =
            Self { view, board, presses: Presses::default(), focus: Focus::default(), controls, number };
        session.mark(0, now);
        session
    }

    /// The controls as [`Focus`] takes them.
    fn workable(&self) -> Vec<focus::Control> {
        let mut all = Vec::new();
        for (position, control) in self.controls.iter().enumerate() {
            let area = |zone: Zone| {
                let area = control.areas.iter().find(|area| area.zone == zone)?;
                (control.sheet == self.view.sheet()).then_some(area.rect)
            };
            let kind = match (&control.state.kind, self.number) {
                (ControlKind::Number { .. }, Some(Number { value, scale })) => {
                    Kind::Number { value: Some(value), scale }
                }
                _ => Kind::Button,
            };
            all.push(focus::Control {
                id: position.to_string(),
                kind,
                area: area(Zone::Whole),
                less_area: area(Zone::Less),
                more_area: area(Zone::More),
            });
        }
        all
    }

    /// Moves the mark, and shows its sheet. A number is edited from the start, so that one Enter answers.
    fn mark(&mut self, position: usize, now: Instant) {
        if let Some(control) = self.controls.get(position) {
            self.view.turn_to(control.sheet, now);
        }
        let controls = self.workable();
        self.focus.mark_at(position, &controls);
        if controls.get(position).is_some_and(|control| control.kind != Kind::Button) {
            self.focus.work(Gesture::Enter, &controls, now);
        }
    }

    fn set_number(&mut self, value: f64) {
        if let Some(number) = &mut self.number {
            number.value = value;
        }
    }

    /// What the button at `position` says.
    fn press(&self, position: usize) -> Option<Ending> {
        let button = &self.controls[position].state;
        let answer = match button.action.as_deref()? {
            lcdd_pages::Dialog::YES => Answer::Yes,
            lcdd_pages::Dialog::NO => Answer::No,
            lcdd_pages::Dialog::CHOOSE => Answer::Chosen(button.argument.parse().ok()?),
            lcdd_pages::Dialog::OK => Answer::Number(self.number?.value),
            _ => return Some(Ending::Escaped),
        };
        Some(Ending::Answered(answer))
    }

    fn work(&mut self, gesture: Gesture, now: Instant) -> Option<Ending> {
        if gesture == Gesture::Escape {
            return Some(Ending::Escaped);
        }
        match self.focus.work(gesture, &self.workable(), now) {
            Some(Outcome::Pressed(position)) => return self.press(position),
            Some(Outcome::Entered(_, Setting::Number(value))) => {
                return Some(Ending::Answered(Answer::Number(value)));
            }
            _ => {}
        }
        let mark = self.focus.mark()?;
        self.view.turn_to(self.controls[mark.position].sheet, now);
        if let Some(Setting::Number(value)) = mark.edit {
            self.set_number(value);
        }
        None
    }

    fn touch(&mut self, Touch { phase, at, .. }: Touch, now: Instant) -> Option<Ending> {
        let (x, y) = (at.x.into(), at.y.into());
        let touch = match phase {
            Phase::Down => focus::Touch::Down(x, y),
            Phase::Up => focus::Touch::Up(x, y),
            Phase::Move => return None,
        };
        let target = self.view.layout.target_at(x, y);
        match self.focus.touch(touch, &self.workable(), now)? {
            Outcome::Pressed(position) => return self.press(position),
            Outcome::Tapped(position, Setting::Number(value)) => {
                self.set_number(value);
                self.mark(position, now);
            }
            Outcome::Missed => {
                let sheet =
                    self.view.sheet_beside(if target == Some(Target::PreviousSheet) { -1 } else { 1 });
                if sheet != self.view.sheet() {
                    self.view.turn_to(sheet, now);
                    // Enter must never answer with an option that is out of sight.
                    self.mark(self.controls.iter().position(|control| control.sheet == sheet)?, now);
                }
            }
            _ => {}
        }
        None
    }

    /// Takes in what a person did at `time`.
    pub fn take(&mut self, input: &Input, time: Instant) -> Option<Ending> {
        let (key, stroke) = match input {
            Input::Knob(Click::Clockwise) => return self.work(Gesture::Forwards, time),
            Input::Knob(Click::Anticlockwise) => return self.work(Gesture::Backwards, time),
            Input::Touch(touch) => return self.touch(*touch, time),
            Input::Key { name, stroke } => (name, stroke),
        };
        // It went down in the dark, before anyone could read the question.
        if *stroke == Stroke::LatePress {
            return None;
        }
        let press = self.presses.take(key, *stroke, self.board.has_long(key), time)?;
        self.work(self.board.gesture(&press)?, time)
    }

    /// Takes in the presses that have become long by `now`.
    pub fn advance(&mut self, now: Instant) -> Option<Ending> {
        while let Some(press) = self.presses.next_long(now) {
            if let Some(ending) = self.board.gesture(&press).and_then(|gesture| self.work(gesture, now)) {
                return Some(ending);
            }
        }
        None
    }

    fn hit(&self) -> Option<Target> {
        let hit = self.focus.hit()?;
        let control = self.controls.get(hit.id.parse::<usize>().ok()?)?;
        Some(Target::Control(control.id, Zone::of_step(hit.step)))
    }

    /// What has changed since the last call. `fraction` is how far a progress has come.
    pub fn draw(&mut self, fraction: f64, now: Instant) -> Vec<Patch> {
        self.focus.update(&self.workable(), now);
        let marked = self.focus.mark().map(|mark| self.controls[mark.position].id);
        let edited = self.number.map(|number| number.value.to_string());
        self.view.layout.set_focus(lcdd_pages::Focus { marked, edited, hit: self.hit() });
        self.view.set_value(self.number.map_or(100.0 * fraction, |number| number.value));
        let patches = self.view.draw(now);
        self.controls = self.view.layout.controls();
        patches
    }

    /// When time alone next changes something.
    pub fn deadline(&self) -> Option<Instant> {
        [self.presses.deadline(), self.focus.deadline(), self.view.scrolls_at].into_iter().flatten().min()
    }
}
