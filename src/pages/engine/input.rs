//! What the engine does with keys, the knob and touches.

use std::time::Instant;

use lcdd_base::text::printable;
use lcdd_pages::Action;
use lcdd_pages::focus::{self, Press};
use lcdd_pages::playlist::{Command, Rank};
use lcdd_pages::turns::Direction;
use lcdd_pages::visit::Request;

use super::Engine;
use crate::display::{Input, Phase, Routed, Taker};
use crate::pages::actions::Effect;
use crate::pages::keys::{Meaning, Targets};

impl Engine {
    /// What a key can be meant for, if the pages of `rank` have taken it.
    fn targets(&self, rank: Option<Rank>) -> Targets<'_> {
        let on_show = self.on_show.filter(|on_show| Some(on_show.rank) == rank);
        let laid_out = on_show.and_then(|on_show| self.drawing.laid_out(on_show.page));
        Targets {
            reaches_pages: rank.is_some(),
            visit: on_show.map(|on_show| self.visits.of(on_show.rank)),
            page_bindings: laid_out.map(|laid_out| &laid_out.page.on),
            display_bindings: &self.schedule.on,
        }
    }

    /// Draws what earlier input has changed, as the next may depend on it.
    fn catch_up(&mut self) {
        if self.is_stale && self.drawing.has_interactive_pages() {
            self.gatherer.begin();
            self.update();
        }
    }

    pub(super) fn take_input(&mut self, Routed { input, taker, time }: &Routed) {
        self.sleep.note_presence(*time);
        let rank = match taker {
            Taker::Pages => Some(Rank::Ordinary),
            Taker::UrgentPages => Some(Rank::Urgent),
            Taker::Lcdproc | Taker::Nobody => None,
            Taker::Waking | Taker::Dialog | Taker::Layer { .. } => return,
        };
        self.take_long_presses(*time);
        self.catch_up();
        match input {
            Input::Key { name, stroke } => {
                let has_long = self.keys.has_long(name, &self.targets(rank));
                if let Some(press) = self.keys.take(name, *stroke, has_long, rank, *time) {
                    self.take_press(&press, rank);
                }
            }
            Input::Knob(click) => self.act(self.targets(rank).meaning_of_click(*click), rank),
            Input::Touch(touch) => {
                let (x, y) = (touch.at.x.into(), touch.at.y.into());
                match (rank, touch.phase) {
                    (Some(rank), Phase::Down) => self.take_touch(focus::Touch::Down(x, y), rank),
                    (Some(rank), Phase::Up) => self.take_touch(focus::Touch::Up(x, y), rank),
                    (None, _) | (_, Phase::Move) => {}
                }
            }
        }
    }

    pub(super) fn take_long_presses(&mut self, now: Instant) {
        while let Some((press, rank)) = self.keys.next_long(now) {
            self.catch_up();
            self.take_press(&press, rank);
        }
    }

    fn take_press(&mut self, press: &Press, rank: Option<Rank>) {
        self.act(self.keys.meaning(press, &self.targets(rank)), rank);
    }

    fn take_touch(&mut self, touch: focus::Touch, rank: Rank) {
        let targets = self.targets(Some(rank));
        if targets.has_controls() || targets.is_inside() {
            let (focus::Touch::Down(x, y) | focus::Touch::Up(x, y)) = touch;
            let arrow = self.on_show.and_then(|on_show| self.drawing.laid_out(on_show.page)?.arrow_at(x, y));
            let request = self.visits.of_mut(rank).touch(touch, arrow, self.gatherer.now.instant);
            self.grant(request, rank);
        } else if matches!(touch, focus::Touch::Up(..)) {
            self.obey(Command::Step(Direction::Forwards), rank);
        }
    }

    fn act(&mut self, meaning: Option<Meaning>, rank: Option<Rank>) {
        match (meaning, rank) {
            (Some(Meaning::Action(name)), _) => {
                let action = Some(Action { name, argument: String::new() });
                self.performer.perform(Effect { choice: None, action }, &mut self.gatherer);
            }
            (Some(Meaning::Gesture(gesture)), Some(rank)) => {
                let request = self.visits.of_mut(rank).work(gesture, self.gatherer.now.instant);
                self.grant(request, rank);
            }
            (Some(Meaning::Command(command)), Some(rank)) => self.obey(command, rank),
            _ => {}
        }
    }

    fn obey(&mut self, command: Command, rank: Rank) {
        self.is_stale = true;
        self.visits.of_mut(rank).leave();
        let now = self.gatherer.now.instant;
        self.playlist.obey(rank, command, now, |page| self.drawing.is_due(page, &mut self.gatherer));
    }

    /// Does what has come of a key or a touch on the controls.
    fn grant(&mut self, request: Option<Request>, rank: Rank) {
        self.is_stale = true;
        let Some(on_show) = self.on_show else { return };
        let (position, setting) = match request {
            None => return,
            Some(Request::Turn) => return self.obey(Command::Step(Direction::Forwards), rank),
            Some(Request::Press(position)) => (position, None),
            Some(Request::Set(position, setting)) => (position, Some(setting)),
        };
        let control =
            self.drawing.laid_out(on_show.page).and_then(|laid_out| laid_out.controls.get(position));
        let Some(state) = control.map(|control| control.state.clone()) else { return };
        self.performer.perform(Effect::of_control(&state, setting), &mut self.gatherer);
        match state.page {
            Some(name) => self.open(&name, rank),
            // Only the Back button that an opened page gains has nothing else to do.
            None if setting.is_none() && state.action.is_none() => {
                self.visits.of_mut(rank).go_back(self.gatherer.now.instant);
            }
            None => {}
        }
    }

    fn open(&mut self, name: &str, rank: Rank) {
        let visit = self.visits.of_mut(rank);
        let listed = visit.listed_page().filter(|&page| self.drawing.is_called(page, name));
        match listed.or_else(|| self.drawing.opened(name)) {
            Some(page) => visit.open(page, self.gatherer.now.instant),
            None => {
                let display_name = self.display.name();
                tracing::warn!(
                    "{display_name}: a button cannot open \"{}\", as there is no such page",
                    printable(name)
                );
            }
        }
    }
}
