//! Which of a display's pages is on show. It does no I/O, and is told the time.

use std::time::{Duration, Instant};

use crate::book::Book;
use crate::keys::folded;
use crate::turns::{Direction, Stay, Turn, Turns};

/// How long a name stays that is no page, and so stands for the canvas.
const CANVAS_TIME: Duration = Duration::from_secs(5);

/// Pages take turns only with those of their own rank.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rank {
    /// They lie beneath all else.
    Ordinary,
    /// They lie above all but a message.
    Urgent,
}

/// What a person can ask of the pages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    /// Go to the next sheet, or to the one before.
    Step(Direction),
    /// Stop turning by time, or start again.
    ToggleHold,
}

/// What keeps pages from showing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Obstacles {
    /// A client has switched the display off, which stops even an urgent page.
    pub is_switched_off: bool,
    /// The display sleeps, unless an urgent page is due.
    pub is_asleep: bool,
    /// The canvas hides the ordinary pages.
    pub is_covered: bool,
}

/// What the display is to do about its pages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    /// Show this sheet.
    Show(Rank, Turn),
    /// Show no page.
    Clear,
    /// Leave what is drawn, as the panel is off.
    Leave,
}

/// One of the names in `pages`.
struct Entry {
    name: String,
    rank: Rank,
    /// As far as its last drawing tells.
    stay: Stay,
}

/// A display's `pages`, each known by its position. An `is_due` tells whether the `when` of a page holds. It is
/// asked only about pages that could show, so that the values of the others need not be read.
#[derive(Default)]
pub struct Playlist {
    entries: Vec<Entry>,
    ordinary: Turns,
    urgent: Turns,
    /// The page that a client has asked for.
    pinned: Option<usize>,
    /// The rank that could show at the last choice.
    in_sight: Option<Rank>,
}

impl Playlist {
    /// Takes up a new list. The page on show stays, and stays held, if it is still listed.
    pub fn relist(&mut self, names: &[String], book: &Book) {
        let entry = |name: &String| {
            let page = book.page(name);
            Entry {
                name: name.clone(),
                rank: if page.is_some_and(|page| page.is_urgent) { Rank::Urgent } else { Rank::Ordinary },
                stay: Stay { sheets: 1, time: page.map_or(CANVAS_TIME, |page| page.seconds) },
            }
        };
        let old = std::mem::replace(&mut self.entries, names.iter().map(entry).collect());
        let moved: Vec<Option<usize>> = old.iter().map(|entry| self.position(&entry.name)).collect();
        self.pinned = self.pinned.and_then(|page| moved[page]);
        for turns in [&mut self.ordinary, &mut self.urgent] {
            turns.turn = turns.turn.and_then(|turn| Some(Turn { page: moved[turn.page]?, ..turn }));
        }
    }

    fn position(&self, name: &str) -> Option<usize> {
        self.entries.iter().position(|entry| folded(&entry.name) == folded(name))
    }

    /// The name of a page, as it is listed.
    pub fn name(&self, page: usize) -> &str {
        &self.entries[page].name
    }

    /// Notes how long a page needs, which only its drawing can tell.
    pub fn set_stay(&mut self, page: usize, stay: Stay) {
        self.entries[page].stay = stay;
    }

    /// Holds the page called `name`, or with no such page, lets the pages turn again.
    pub fn pin(&mut self, name: &str, now: Instant) {
        self.pinned = self.position(name);
        self.ordinary.is_held = false;
        match self.pinned {
            Some(page) => self.ordinary.turn = Some(Turn { page, sheet: 0, since: now }),
            None => self.restart_turn(now),
        }
    }

    /// Gives the ordinary page on show its whole time again.
    fn restart_turn(&mut self, now: Instant) {
        if let Some(turn) = &mut self.ordinary.turn {
            turn.since = now;
        }
    }

    /// Keeps the page on show of `rank` on `sheet`, and gives it its whole time again.
    pub fn prolong(&mut self, rank: Rank, sheet: usize, now: Instant) {
        if let Some(turn) = &mut self.turns(rank).turn {
            *turn = Turn { sheet, since: now, ..*turn };
        }
    }

    /// Whether a client or a key holds a page.
    pub fn is_held(&self) -> bool {
        self.pinned.is_some() || self.ordinary.is_held || self.urgent.is_held
    }

    /// Whether a key holds the pages of `rank`. It holds nothing if a client has pinned a single sheet.
    pub fn is_held_by_key(&self, rank: Rank) -> bool {
        match rank {
            Rank::Urgent => self.urgent.is_held,
            Rank::Ordinary => {
                self.ordinary.is_held && self.pinned.is_none_or(|page| self.entries[page].stay.sheets > 1)
            }
        }
    }

    fn turns(&mut self, rank: Rank) -> &mut Turns {
        match rank {
            Rank::Ordinary => &mut self.ordinary,
            Rank::Urgent => &mut self.urgent,
        }
    }

    fn stays(&self, rank: Rank, mut is_due: impl FnMut(usize) -> bool) -> Vec<Option<Stay>> {
        let mut stays = Vec::new();
        for (page, entry) in self.entries.iter().enumerate() {
            let has_turn = match self.pinned {
                Some(pinned) if rank == Rank::Ordinary => page == pinned,
                _ => entry.rank == rank && is_due(page),
            };
            stays.push(has_turn.then_some(entry.stay));
        }
        stays
    }

    /// Does what a person asks of the pages of one rank.
    pub fn obey(&mut self, rank: Rank, command: Command, now: Instant, is_due: impl FnMut(usize) -> bool) {
        let stays = self.stays(rank, is_due);
        let turns = self.turns(rank);
        match command {
            Command::Step(direction) => turns.step(&stays, direction, now),
            Command::ToggleHold => turns.is_held = !turns.is_held,
        }
    }

    fn advance(&mut self, rank: Rank, now: Instant, is_due: impl FnMut(usize) -> bool) -> Option<Turn> {
        let stays = self.stays(rank, is_due);
        let turns = self.turns(rank);
        turns.advance(&stays, now);
        turns.turn
    }

    /// Moves on to `now`.
    pub fn choose(
        &mut self,
        obstacles: Obstacles,
        now: Instant,
        mut is_due: impl FnMut(usize) -> bool,
    ) -> Choice {
        let was_in_sight = self.in_sight.take();
        if !obstacles.is_switched_off
            && let Some(turn) = self.advance(Rank::Urgent, now, &mut is_due)
        {
            self.in_sight = Some(Rank::Urgent);
            return Choice::Show(Rank::Urgent, turn);
        }
        if obstacles.is_covered {
            return Choice::Clear;
        }
        if obstacles.is_switched_off || obstacles.is_asleep {
            return if was_in_sight == Some(Rank::Urgent) { Choice::Clear } else { Choice::Leave };
        }
        if was_in_sight != Some(Rank::Ordinary) {
            self.restart_turn(now);
        }
        self.in_sight = Some(Rank::Ordinary);
        match self.advance(Rank::Ordinary, now, is_due) {
            Some(turn) => Choice::Show(Rank::Ordinary, turn),
            None => Choice::Clear,
        }
    }

    /// When time next turns the pages that were last chosen.
    pub fn deadline(&mut self, is_due: impl FnMut(usize) -> bool) -> Option<Instant> {
        let rank = self.in_sight?;
        let stays = self.stays(rank, is_due);
        self.turns(rank).deadline(&stays)
    }
}

#[cfg(test)]
mod tests;
