//! What a display with pages does on each waking: gather, choose, draw, and rest.

use std::sync::Arc;
use std::time::Instant;

use lcdd_config::rest::Rest;
use lcdd_config::schedule::{CANVAS, Schedule};
use lcdd_pages::playlist::{Choice, Obstacles, Playlist, Rank};
use lcdd_pages::sleep::{Attention, Sleep, TimeOfDay};
use lcdd_pages::{Book, Graph};

use super::drawing::Drawing;
use super::gatherer::Gatherer;
use super::keys::command_of;
use crate::display::{Display, Event, Input, Phase, Property, Routed, Taker};
use crate::scene::Level;

/// What clients are told of a display's pages.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Showing {
    /// The page on show, or on a display that is off, the one that last was. Empty if there is none.
    pub page: String,
    /// Whether a client or the Enter key keeps the pages from turning.
    pub is_held: bool,
}

pub(super) struct Engine {
    display: Arc<Display>,
    schedule: Schedule,
    pub gatherer: Gatherer,
    drawing: Drawing,
    playlist: Playlist,
    sleep: Sleep,
    pub showing: Showing,
}

/// Whether `event` calls for a pass. All input does, whoever takes it, as it shows that someone is there.
pub(super) fn is_of_interest(event: &Event) -> bool {
    match event {
        Event::Input(Routed { input: Input::Touch(touch), .. }) => touch.phase != Phase::Move,
        Event::Input(_) | Event::SwitchedOn | Event::MessageChanged => true,
        _ => event.changes(Property::Power) || event.changes(Property::PagesCovered),
    }
}

impl Engine {
    pub fn new(display: Arc<Display>, gatherer: Gatherer, drawing: Drawing) -> Self {
        Self {
            display,
            schedule: Schedule::default(),
            sleep: Sleep::new(None, gatherer.now.instant),
            gatherer,
            drawing,
            playlist: Playlist::default(),
            showing: Showing::default(),
        }
    }

    pub fn configure(&mut self, schedule: Schedule, book: &Book) {
        self.playlist.relist(&schedule.pages, book);
        self.drawing.relist(&schedule.pages, book);
        self.gatherer.keep_graphs(&self.drawing.graphs().map(Graph::key).collect());
        self.gatherer.facts.pictures.clear();
        self.gatherer.facts.locale = schedule.locale;
        let yields = !schedule.pages.is_empty() && !schedule.pages.iter().any(|name| name == CANVAS);
        self.display
            .edit(|scene| scene.let_canvas_cover_pages(yields.then(|| self.display.base_painter()).as_ref()));
        self.sleep.configure(schedule.idle_off, self.gatherer.now.instant);
        self.schedule = schedule;
    }

    /// Holds the page called `name`, or lets go if that is empty.
    pub fn show_page(&mut self, name: &str) {
        self.playlist.pin(name, self.gatherer.now.instant);
        if !name.is_empty() {
            self.sleep.note_presence(self.gatherer.now.instant);
        }
    }

    /// Takes in an event. The pass that follows finds out about those that only tell of a change.
    pub fn hear(&mut self, event: &Event) {
        match event {
            Event::SwitchedOn => self.sleep.note_presence(self.gatherer.now.instant),
            Event::Input(routed) => self.take_input(routed),
            _ => {}
        }
    }

    fn take_input(&mut self, Routed { input, taker, time }: &Routed) {
        self.sleep.note_presence(*time);
        let rank = match taker {
            Taker::Pages => Rank::Ordinary,
            Taker::UrgentPages => Rank::Urgent,
            Taker::Waking | Taker::Dialog | Taker::Layer { .. } | Taker::Lcdproc | Taker::Nobody => return,
        };
        if let Some(command) = command_of(input) {
            let now = self.gatherer.now.instant;
            self.playlist.obey(rank, command, now, |page| self.drawing.is_due(page, &mut self.gatherer));
        }
    }

    /// How the display is to rest unless an urgent page is due. It asks for a pass when that may change.
    fn rest(&mut self) -> Rest {
        let now = self.gatherer.now;
        let mut time_of_day = TimeOfDay::Day;
        if let Some(night) = self.schedule.night {
            let zone = self.gatherer.zone();
            self.gatherer.wake_by(Some(night.next_look(now, &zone)));
            if night.has_fallen(now, &zone) {
                time_of_day = if night.rest.is_dark() { TimeOfDay::DarkNight } else { TimeOfDay::DimNight };
            }
        }
        let has_message =
            [Level::Message, Level::Dialog].iter().any(|&level| self.display.scene().is_showing(level));
        let attention =
            if has_message || self.display.is_pressed() { Attention::Needed } else { Attention::NotNeeded };
        let resting = self.sleep.resting(time_of_day, attention, now.instant);
        self.gatherer.wake_by(resting.until);
        let mut rest = match self.schedule.night {
            Some(night) if resting.follows_night => night.rest,
            _ => Rest::default(),
        };
        rest.is_asleep |= resting.is_idle;
        rest
    }

    /// Brings the display up to date. Returns when to do so again, unless something happens before.
    pub fn pass(&mut self) -> Option<Instant> {
        for graph in self.drawing.graphs() {
            self.gatherer.record(graph);
        }
        let mut rest = self.rest();
        let is_switched_off = !self.display.settings().power;
        let is_covered = self.display.scene().is_covering_pages();
        let obstacles = Obstacles { is_switched_off, is_asleep: rest.is_asleep, is_covered };
        let now = self.gatherer.now.instant;
        match self.playlist.choose(obstacles, now, |page| self.drawing.is_due(page, &mut self.gatherer)) {
            Choice::Show(rank, turn) => {
                self.playlist.name(turn.page).clone_into(&mut self.showing.page);
                if let Some(stay) = self.drawing.draw(rank, turn, &mut self.gatherer) {
                    self.playlist.set_stay(turn.page, stay);
                }
                self.drawing.mark(rank, self.playlist.is_held_by_key(rank));
                let end_of_turn =
                    self.playlist.deadline(|page| self.drawing.is_due(page, &mut self.gatherer));
                self.gatherer.wake_by(end_of_turn);
                if rank == Rank::Urgent {
                    rest = Rest::default();
                }
            }
            Choice::Clear => {
                self.showing.page.clear();
                self.drawing.clear();
            }
            Choice::Leave => {}
        }
        self.showing.is_held = self.playlist.is_held();
        self.display.set_rest(rest);
        self.gatherer.deadline()
    }
}
