//! One display's pages, and which of them is on top.

use std::sync::Arc;
use std::time::{Duration, Instant};

use lcdd_config::schedule::is_same_name;
use lcdd_pages::turns::{Direction, Stay, Turn, Turns};
use lcdd_pages::{Book, Graph, Layout, Page, Screen};

use super::gatherer::Gatherer;

const CANVAS_TIME: Duration = Duration::from_secs(5);

/// A page, as it is laid out on this display.
pub(super) struct Leaf {
    pub page: Arc<Page>,
    pub layout: Layout,
    /// Whether the log has told of a template that fails.
    pub has_complained: bool,
}

/// One of the names in `pages`.
pub(super) struct Listed {
    pub name: String,
    /// None for the canvas.
    pub leaf: Option<Leaf>,
    /// As far as its last drawing tells.
    pub stay: Stay,
}

impl Listed {
    fn is_urgent(&self) -> bool {
        self.leaf.as_ref().is_some_and(|leaf| leaf.page.is_urgent)
    }

    fn is_due(&self, gatherer: &mut Gatherer) -> bool {
        self.leaf.as_ref().is_none_or(|Leaf { page, .. }| {
            gatherer.gather(page.when_needs());
            page.is_due(&gatherer.facts)
        })
    }
}

/// Pages take turns only with those of their own rank.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Rank {
    Ordinary,
    Urgent,
}

#[derive(Default)]
pub(super) struct Playlist {
    pub listed: Vec<Listed>,
    ordinary: Turns,
    urgent: Turns,
    /// The page that a client has asked for.
    pinned: Option<usize>,
}

impl Playlist {
    /// Takes up a new list. The page on show stays, and stays held, if it is still listed.
    pub fn relist(&mut self, names: &[String], book: &Book, screen: &Screen) {
        let list = |name: &String| {
            let page = book.page(name);
            let stay = Stay { sheets: 1, time: page.map_or(CANVAS_TIME, |page| page.seconds) };
            let leaf = page.map(|page| Leaf {
                page: Arc::clone(page),
                layout: Layout::new(Arc::clone(page), screen.clone()),
                has_complained: false,
            });
            Listed { name: name.clone(), leaf, stay }
        };
        let old = std::mem::replace(&mut self.listed, names.iter().map(list).collect());
        let moved = |page: usize| {
            names.iter().position(|name| old.get(page).is_some_and(|old| is_same_name(name, &old.name)))
        };
        self.pinned = self.pinned.and_then(moved);
        for turns in [&mut self.ordinary, &mut self.urgent] {
            turns.turn = turns.turn.and_then(|turn| Some(Turn { page: moved(turn.page)?, ..turn }));
        }
    }

    /// The graphs that there is room for.
    pub fn graphs(&self) -> impl Iterator<Item = &Graph> {
        self.listed.iter().flat_map(|listed| &listed.leaf).flat_map(|leaf| leaf.layout.graphs())
    }

    /// Holds the page called `name`, or with no such page, lets the pages turn again.
    pub fn pin(&mut self, name: &str, now: Instant) {
        self.pinned = self.listed.iter().position(|listed| is_same_name(&listed.name, name));
        self.ordinary.is_held = false;
        self.ordinary.turn = match self.pinned {
            Some(page) => Some(Turn { page, sheet: 0, since: now }),
            None => self.ordinary.turn.map(|turn| Turn { since: now, ..turn }),
        };
    }

    /// Whether a client or the Enter key holds a page.
    pub fn is_held(&self) -> bool {
        self.pinned.is_some() || self.ordinary.is_held || self.urgent.is_held
    }

    fn turns(&mut self, rank: Rank) -> &mut Turns {
        if rank == Rank::Urgent { &mut self.urgent } else { &mut self.ordinary }
    }

    fn stays(&self, rank: Rank, gatherer: &mut Gatherer) -> Vec<Option<Stay>> {
        let pinned = self.pinned.filter(|_| rank == Rank::Ordinary);
        let stay = |(index, listed): (usize, &Listed)| {
            let has_turn = match pinned {
                Some(pinned) => index == pinned,
                None => listed.is_urgent() == (rank == Rank::Urgent) && listed.is_due(gatherer),
            };
            has_turn.then_some(listed.stay)
        };
        self.listed.iter().enumerate().map(stay).collect()
    }

    /// Does what `key` asks of the pages of one rank.
    pub fn press(&mut self, rank: Rank, key: &str, gatherer: &mut Gatherer) {
        let stays = self.stays(rank, gatherer);
        let turns = self.turns(rank);
        let now = gatherer.now.instant;
        match key {
            "Right" | "Down" => turns.step(&stays, Direction::Forwards, now),
            "Left" | "Up" => turns.step(&stays, Direction::Backwards, now),
            "Enter" => turns.is_held = !turns.is_held,
            _ => {}
        }
    }

    /// Moves on to the present, and tells whose turn it is among the pages of one rank.
    pub fn advance(&mut self, rank: Rank, gatherer: &mut Gatherer) -> Option<Turn> {
        let stays = self.stays(rank, gatherer);
        let turns = self.turns(rank);
        turns.advance(&stays, gatherer.now.instant);
        turns.turn
    }

    /// Asks for a pass when the turn is over, which only its drawing can tell.
    pub fn await_turn(&mut self, rank: Rank, gatherer: &mut Gatherer) {
        let stays = self.stays(rank, gatherer);
        gatherer.wake_by(self.turns(rank).deadline(&stays));
    }

    /// Gives an ordinary page that has been out of sight its whole time again.
    pub fn resume(&mut self, now: Instant) {
        self.ordinary.turn = self.ordinary.turn.map(|turn| Turn { since: now, ..turn });
    }
}
