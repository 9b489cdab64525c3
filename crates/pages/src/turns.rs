//! Whose turn it is among some pages. It does no I/O, and is told the time.

use std::time::{Duration, Instant};

/// How a page takes its turn.
#[derive(Clone, Copy, Debug)]
pub struct Stay {
    /// How many sheets it has.
    pub sheets: usize,
    /// For each sheet.
    pub time: Duration,
}

/// For each page its stay, or None if it is to be skipped.
pub type Stays = [Option<Stay>];

/// The sheet on show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Turn {
    /// Its page, by its position in the list.
    pub page: usize,
    /// Counted from 0.
    pub sheet: usize,
    /// When it came on show.
    pub since: Instant,
}

/// Which way pages turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// To the next sheet.
    Forwards,
    /// To the one before.
    Backwards,
}

/// Pages that take turns.
#[derive(Default)]
pub struct Turns {
    /// None if no page is due.
    pub turn: Option<Turn>,
    /// Whether time has ceased to turn it.
    pub is_held: bool,
}

fn stay_of(stays: &Stays, page: usize) -> Option<Stay> {
    stays.get(page).copied().flatten()
}

/// The sheet beside `turn`, or the very first.
fn neighbour(stays: &Stays, turn: Option<Turn>, direction: Direction, since: Instant) -> Option<Turn> {
    let sheets_of = |(page, stay): (usize, &Option<Stay>)| {
        (0..stay.map_or(0, |stay| stay.sheets)).map(move |sheet| Turn { page, sheet, since })
    };
    let all = || stays.iter().enumerate().flat_map(sheets_of);
    let Some(turn) = turn else { return all().next() };
    let order = |other: &Turn| other.page.cmp(&turn.page).then(other.sheet.cmp(&turn.sheet));
    match direction {
        Direction::Forwards => all().find(|other| order(other).is_gt()).or_else(|| all().next()),
        Direction::Backwards => all().rfind(|other| order(other).is_lt()).or_else(|| all().next_back()),
    }
}

impl Turns {
    /// Goes to the next sheet, or to the one before.
    pub fn step(&mut self, stays: &Stays, direction: Direction, now: Instant) {
        self.turn = neighbour(stays, self.turn, direction, now);
    }

    /// When time next turns it, if there is anything to turn to.
    pub fn deadline(&self, stays: &Stays) -> Option<Instant> {
        let sheets: usize = stays.iter().flatten().map(|stay| stay.sheets).sum();
        if sheets <= 1 || self.is_held {
            return None;
        }
        let turn = self.turn?;
        turn.since.checked_add(stay_of(stays, turn.page)?.time)
    }

    /// Moves on to `now`. A page that is to be skipped goes at once, even if it is held.
    pub fn advance(&mut self, stays: &Stays, now: Instant) {
        let stay = self.turn.and_then(|turn| stay_of(stays, turn.page));
        if let Some((turn, stay)) = self.turn.as_mut().zip(stay) {
            turn.sheet = turn.sheet.min(stay.sheets - 1);
        }
        self.is_held &= stay.is_some();
        if stay.is_none() || self.deadline(stays).is_some_and(|deadline| deadline <= now) {
            self.step(stays, Direction::Forwards, now);
        }
    }
}
