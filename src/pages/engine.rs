//! What a display with pages does on each waking: gather, choose, draw, and rest.

use std::sync::Arc;
use std::time::Instant;

use lcdd_base::error::Result;
use lcdd_base::text::printable;
use lcdd_config::rest::Rest;
use lcdd_config::schedule::{CANVAS, Schedule};
use lcdd_pages::turns::{Stay, Turn};
use lcdd_pages::{Book, Graph, SheetTime};

use super::gatherer::Gatherer;
use super::pictures::Pictures;
use super::playlist::{Leaf, Listed, Playlist, Rank};
use super::sleep::Sleep;
use crate::display::{Cue, Display};
use crate::front::lcdproc;
use crate::scene::layer::{ALERT, LayerSpec, PAGE};
use crate::values::Follower;

/// What clients are told of a display's pages.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Showing {
    /// The page on show, or on a display that is off, the one that last was. Empty if there is none.
    pub page: String,
    /// Whether a client or the Enter key keeps the pages from turning.
    pub is_held: bool,
}

/// The page on a layer.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Drawn {
    page: usize,
    rank: Rank,
}

pub(super) struct Engine {
    display: Arc<Display>,
    schedule: Schedule,
    pub gatherer: Gatherer,
    pictures: Arc<Pictures>,
    /// Wakes this engine when a picture on show changes.
    follower: Arc<dyn Follower>,
    playlist: Playlist,
    sleep: Sleep,
    drawn: Option<Drawn>,
    /// The rank of the pages that were in sight after the last pass.
    in_sight: Option<Rank>,
    pub showing: Showing,
}

impl Engine {
    pub fn new(
        display: Arc<Display>,
        gatherer: Gatherer,
        pictures: Arc<Pictures>,
        follower: Arc<dyn Follower>,
    ) -> Self {
        pictures.add_follower(Arc::downgrade(&follower));
        Self {
            display,
            schedule: Schedule::default(),
            gatherer,
            pictures,
            follower,
            playlist: Playlist::default(),
            sleep: Sleep::new(),
            drawn: None,
            in_sight: None,
            showing: Showing::default(),
        }
    }

    pub fn configure(&mut self, schedule: Schedule, book: &Book) {
        self.playlist.relist(&schedule.pages, book, &self.display.config.screen());
        self.gatherer.keep_graphs(&self.playlist.graphs().map(Graph::key).collect());
        self.gatherer.facts.pictures.clear();
        self.gatherer.facts.locale = schedule.locale;
        let yields = !schedule.pages.is_empty() && !schedule.pages.iter().any(|name| name == CANVAS);
        self.display
            .edit(|scene| scene.let_canvas_cover_pages(yields.then(|| self.display.base_painter()).as_ref()));
        if schedule.idle_off != self.schedule.idle_off {
            self.sleep = Sleep::new();
        }
        self.schedule = schedule;
        self.drawn = None;
    }

    /// Holds the page called `name`, or lets go if that is empty.
    pub fn show_page(&mut self, name: &str) {
        self.playlist.pin(name, self.gatherer.now.instant);
        if !name.is_empty() {
            self.sleep.stir(self.gatherer.now.instant);
        }
    }

    pub fn hear(&mut self, cue: &Cue) {
        if *cue != Cue::Change {
            self.sleep.stir(self.gatherer.now.instant);
        }
        let key = match cue {
            Cue::Key(key) => key,
            Cue::Tap => "Right",
            Cue::Presence | Cue::Change => return,
        };
        let is_beneath =
            |rank: Rank| rank == Rank::Ordinary && self.display.scene().layer(lcdproc::LAYER).is_ok();
        if let Some(rank) = self.in_sight.filter(|&rank| !is_beneath(rank)) {
            self.playlist.press(rank, key, &mut self.gatherer);
        }
    }

    /// Takes away whatever page is drawn.
    fn clear(&mut self) {
        self.drawn = None;
        if self.display.scene().has_page() {
            self.display.edit(|scene| scene.remove_layers(LayerSpec::holds_page));
        }
    }

    fn draw(&mut self, rank: Rank, turn: Turn) -> Result<()> {
        let Some(Listed { leaf: Some(Leaf { page, layout, has_complained }), stay, .. }) =
            self.playlist.listed.get_mut(turn.page)
        else {
            self.clear();
            return Ok(());
        };
        let is_new =
            self.drawn.replace(Drawn { page: turn.page, rank }) != Some(Drawn { page: turn.page, rank });
        if is_new {
            layout.forget();
        }
        let now = self.gatherer.now.instant;
        self.gatherer.gather(layout.needs());
        // With these, a cell that was too long may have room again.
        self.gatherer.gather_pushed(page.cell_needs());
        self.pictures.supply(page, &mut self.gatherer.facts, self.follower.as_ref());
        let needs = layout.needs().clone();
        let moment = SheetTime { sheet: turn.sheet, elapsed: now.saturating_duration_since(turn.since) };
        let drawn = layout.draw(&self.gatherer.facts, moment);
        if let Some(error) = layout.errors().next().filter(|_| !std::mem::replace(has_complained, true)) {
            let name = self.display.name();
            tracing::warn!("{name}: a cell of the page {} has failed: {}", page.name, printable(error));
        }
        // A cell that has just found room has yet to get its values.
        self.gatherer.wake_by((*layout.needs() != needs).then_some(now));
        self.gatherer.wake_by(drawn.next.map(|wait| now + wait));
        *stay = Stay { sheets: drawn.sheets.max(1), time: page.seconds.max(drawn.reading_time) };
        if drawn.patches.is_empty() {
            return Ok(());
        }
        let (layer, z) = if rank == Rank::Urgent { (ALERT, i32::MAX) } else { (PAGE, i32::MIN) };
        self.display.edit(|scene| {
            if is_new {
                scene.remove_layers(LayerSpec::holds_page);
                scene.add_layer(LayerSpec::internal(layer, self.display.config.size(), z))?;
            }
            drawn.patches.iter().try_for_each(|patch| scene.draw(Some(layer), patch))
        })
    }

    /// Puts the page whose turn it is on show.
    fn present(&mut self, rank: Rank, turn: Option<Turn>) {
        self.in_sight = Some(rank);
        let listed = turn.and_then(|turn| self.playlist.listed.get(turn.page));
        self.showing.page = listed.map(|listed| listed.name.clone()).unwrap_or_default();
        match turn.map(|turn| self.draw(rank, turn)) {
            Some(Ok(())) => self.playlist.await_turn(rank, &mut self.gatherer),
            Some(Err(error)) => {
                let name = self.display.name();
                tracing::warn!("{name}: cannot show the page {}: {error}", self.showing.page);
            }
            None => self.clear(),
        }
    }

    /// Brings the display up to date. Returns when to do so again, unless something happens before.
    pub fn pass(&mut self) -> Option<Instant> {
        self.playlist.graphs().for_each(|graph| self.gatherer.record(graph));
        let is_switched_on = self.display.settings().power;
        let alert =
            if is_switched_on { self.playlist.advance(Rank::Urgent, &mut self.gatherer) } else { None };
        let rest = self.sleep.rest(&self.schedule, &mut self.gatherer);
        let was_in_sight = self.in_sight.take();
        if alert.is_some() {
            self.present(Rank::Urgent, alert);
        } else if self.display.scene().is_covering_pages() {
            self.showing.page.clear();
            self.clear();
        } else if is_switched_on && !rest.is_asleep {
            if was_in_sight != Some(Rank::Ordinary) {
                self.playlist.resume(self.gatherer.now.instant);
            }
            let turn = self.playlist.advance(Rank::Ordinary, &mut self.gatherer);
            self.present(Rank::Ordinary, turn);
        } else if was_in_sight == Some(Rank::Urgent) {
            self.showing.page.clear();
            self.clear();
        }
        self.showing.is_held = self.playlist.is_held();
        self.display.set_rest(if alert.is_some() { Rest::default() } else { rest });
        self.gatherer.deadline()
    }
}
