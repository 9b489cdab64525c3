//! What a display with pages does on each waking: gather, choose, draw, and rest.

mod input;

use std::sync::Arc;
use std::time::Instant;

use lcdd_config::rest::Rest;
use lcdd_config::schedule::{CANVAS, Schedule};
use lcdd_pages::playlist::{Choice, Obstacles, Playlist, Rank};
use lcdd_pages::sleep::{Attention, Sleep, TimeOfDay};
use lcdd_pages::turns::Turn;
use lcdd_pages::visit::Visit;
use lcdd_pages::{Book, Graph};

use super::actions::Performer;
use super::drawing::Drawing;
use super::gatherer::Gatherer;
use super::keys::Keys;
use crate::display::{Display, Event, Input, Phase, Property, Routed};
use crate::scene::Level;

/// What clients are told of a display's pages.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Showing {
    /// The page on show, or on a display that is off, the one that last was. Empty if there is none.
    pub page: String,
    /// Whether a client or the Enter key keeps the pages from turning.
    pub is_held: bool,
}

/// The page that a person sees.
#[derive(Clone, Copy)]
struct OnShow {
    rank: Rank,
    page: usize,
}

/// One for each rank, so that an urgent page does not close a menu beneath it.
#[derive(Default)]
struct Visits {
    ordinary: Visit,
    urgent: Visit,
}

impl Visits {
    fn of(&self, rank: Rank) -> &Visit {
        match rank {
            Rank::Ordinary => &self.ordinary,
            Rank::Urgent => &self.urgent,
        }
    }

    fn of_mut(&mut self, rank: Rank) -> &mut Visit {
        match rank {
            Rank::Ordinary => &mut self.ordinary,
            Rank::Urgent => &mut self.urgent,
        }
    }
}

pub(super) struct Engine {
    display: Arc<Display>,
    schedule: Schedule,
    pub gatherer: Gatherer,
    drawing: Drawing,
    playlist: Playlist,
    sleep: Sleep,
    keys: Keys,
    performer: Performer,
    visits: Visits,
    on_show: Option<OnShow>,
    /// Whether anything has been asked of the pages since they were drawn.
    is_stale: bool,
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
    pub fn new(
        display: Arc<Display>,
        gatherer: Gatherer,
        drawing: Drawing,
        keys: Keys,
        performer: Performer,
    ) -> Self {
        Self {
            display,
            keys,
            performer,
            visits: Visits::default(),
            on_show: None,
            is_stale: true,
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
        self.performer.actions = book.actions.clone();
        self.visits = Visits::default();
        self.on_show = None;
        self.is_stale = true;
    }

    /// Holds the page called `name`, or lets go if that is empty.
    pub fn show_page(&mut self, name: &str) {
        self.playlist.pin(name, self.gatherer.now.instant);
        self.is_stale = true;
        if !name.is_empty() {
            self.visits.ordinary.leave();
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

    /// Draws the listed page whose turn it is, or the page that a person has opened from it.
    fn show(&mut self, rank: Rank, listed: Turn) {
        let visit = self.visits.of_mut(rank);
        let turn = visit.follow(listed);
        let stay = self.drawing.draw(rank, turn, visit, &mut self.gatherer);
        self.gatherer.wake_by(visit.deadline());
        self.on_show = Some(OnShow { rank, page: turn.page });
        if turn.page == listed.page {
            self.playlist.name(turn.page).clone_into(&mut self.showing.page);
            if let Some(stay) = stay {
                self.playlist.set_stay(turn.page, stay);
            }
        } else if let Some(opened) = self.drawing.laid_out(turn.page) {
            self.showing.page.clone_from(&opened.page.name);
        }
        self.drawing.mark(rank, self.playlist.is_held_by_key(rank) && !visit.is_inside());
        if !visit.is_busy() {
            let end_of_turn = self.playlist.deadline(|page| self.drawing.is_due(page, &mut self.gatherer));
            self.gatherer.wake_by(end_of_turn);
        }
    }

    /// Brings the display up to date. Returns when to do so again, unless something happens before.
    pub fn pass(&mut self) -> Option<Instant> {
        self.take_long_presses(self.gatherer.now.instant);
        if self.is_stale {
            // A control may have set a value that this pass has already read.
            self.gatherer.begin();
        }
        self.update();
        self.gatherer.wake_by(self.keys.deadline());
        self.gatherer.deadline()
    }

    fn update(&mut self) {
        self.is_stale = false;
        for graph in self.drawing.graphs() {
            self.gatherer.record(graph);
        }
        let mut rest = self.rest();
        let is_switched_off = !self.display.settings().power;
        let is_covered = self.display.scene().is_covering_pages();
        let obstacles = Obstacles { is_switched_off, is_asleep: rest.is_asleep, is_covered };
        let now = self.gatherer.now.instant;
        for rank in [Rank::Ordinary, Rank::Urgent] {
            if let Some(sheet) = self.visits.of_mut(rank).advance(now) {
                self.playlist.prolong(rank, sheet, now);
            }
        }
        let choice =
            self.playlist.choose(obstacles, now, |page| self.drawing.is_due(page, &mut self.gatherer));
        if !matches!(choice, Choice::Show(Rank::Urgent, _)) {
            self.visits.urgent.leave();
        }
        self.on_show = None;
        match choice {
            Choice::Show(rank, turn) => {
                self.show(rank, turn);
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
    }
}
