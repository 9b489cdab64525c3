//! Where a person is among the pages: on which control, and in which opened page.
//!
//! It does no I/O, and is told the time. Pages are known by their numbers, as in the playlist.

mod input;

use std::time::{Duration, Instant};

use crate::focus::{Control, Focus, Hit, Kind, Setting, Step};
use crate::turns::{Direction, Turn};

/// After this long with no input, the pages go back to turning.
pub const REST: Duration = Duration::from_secs(30);
/// How many opened pages the way back leads through. Beyond that, the oldest is forgotten.
const MOST_OPENED: usize = 8;

/// A control of the page on show.
#[derive(Clone, Debug)]
pub struct Placed {
    /// The control.
    pub control: Control,
    /// The sheet that it is on.
    pub sheet: usize,
}

/// What a person asks for. A control is known by its position among those last given to [`Visit::see`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Request {
    /// Do what this button does.
    Press(usize),
    /// Give this control another value.
    Set(usize, Setting),
    /// Turn the listed pages forwards.
    Turn,
}

/// What is to be drawn.
#[derive(Clone, Debug, PartialEq)]
pub struct View {
    /// The sheet.
    pub turn: Turn,
    /// The position of the marked control.
    pub marked: Option<usize>,
    /// Its value, while it is being edited.
    pub edit: Option<Setting>,
    /// The position of the control that has just been hit, and which of its ends.
    pub hit: Option<(usize, Option<Step>)>,
    /// The arrow that a finger is on.
    pub arrow: Option<Direction>,
}

/// A page on the way back.
struct Stop {
    turn: Turn,
    focus: Focus,
    /// Keys have opened it, so it gets a mark once its controls are known.
    awaits_mark: bool,
}

/// Where the mark can be: on a control, or on a sheet of an opened page that has none.
#[derive(Clone, Copy)]
struct Spot {
    sheet: usize,
    control: Option<usize>,
}

/// One person's visit to the pages of one rank.
#[derive(Default)]
pub struct Visit {
    /// The listed page whose turn it is, and then those that were opened from it.
    stops: Vec<Stop>,
    /// Until then, the listed pages do not turn.
    busy_until: Option<Instant>,
    /// Of the page on show, with one of `controls` for each.
    spots: Vec<Spot>,
    controls: Vec<Control>,
    sheets: usize,
    /// The page that those are of.
    seen: Option<usize>,
    arrow: Option<Direction>,
}

impl Stop {
    fn new(turn: Turn) -> Self {
        Self { turn, focus: Focus::default(), awaits_mark: false }
    }

    fn show_sheet(&mut self, sheet: usize, now: Instant) {
        if self.turn.sheet != sheet {
            self.turn = Turn { sheet, since: now, ..self.turn };
        }
    }
}

impl Visit {
    fn has_opened_a_page(&self) -> bool {
        self.stops.len() > 1
    }

    /// Whether the page on show has any controls.
    pub fn has_controls(&self) -> bool {
        self.spots.iter().any(|spot| spot.control.is_some())
    }

    /// Whether keys have stepped in, or a page is open. The arrows and Escape then belong to the controls.
    pub fn is_inside(&self) -> bool {
        self.has_opened_a_page() || self.stops.last().is_some_and(|stop| stop.focus.mark().is_some())
    }

    /// Whether a person is working the controls, so that the listed pages do not turn.
    pub fn is_busy(&self) -> bool {
        self.busy_until.is_some()
    }

    /// Moves on to `now`. Returns the sheet that the listed page must stay on, if a person has been busy with it.
    pub fn advance(&mut self, now: Instant) -> Option<usize> {
        if self.busy_until? <= now {
            self.leave();
        }
        self.stops.first().map(|stop| stop.turn.sheet)
    }

    /// Closes the opened pages, and steps out.
    pub fn leave(&mut self) {
        self.busy_until = None;
        self.arrow = None;
        self.stops.truncate(1);
        if let Some(stop) = self.stops.first_mut() {
            stop.focus.step_out();
        }
    }

    /// Takes up whose turn it is among the listed pages. Returns the sheet to show.
    pub fn follow(&mut self, turn: Turn) -> Turn {
        match self.stops.first_mut() {
            Some(first) if first.turn.page == turn.page => {
                if self.busy_until.is_none() {
                    first.turn = turn;
                }
            }
            _ => {
                // The focus stays, as it knows where the controls of the page before were.
                self.leave();
                let focus = self.stops.pop().map(|stop| stop.focus).unwrap_or_default();
                self.stops.push(Stop { focus, ..Stop::new(turn) });
            }
        }
        let shown = self.stops.last().map_or(turn, |stop| stop.turn);
        if self.seen.replace(shown.page) != Some(shown.page) {
            self.spots.clear();
            self.controls.clear();
            self.arrow = None;
        }
        shown
    }

    /// Takes up the controls of the page on show, in their order, and how many sheets it has.
    pub fn see(&mut self, placed: Vec<Placed>, sheets: usize, now: Instant) {
        let mut all = Vec::new();
        for sheet in 0..sheets {
            if self.has_opened_a_page() && placed.iter().all(|placed| placed.sheet != sheet) {
                let id = format!("sheet {sheet}");
                let control =
                    Control { id, kind: Kind::Button, area: None, less_area: None, more_area: None };
                all.push((Spot { sheet, control: None }, control));
            }
        }
        for (position, Placed { control, sheet }) in placed.into_iter().enumerate() {
            all.push((Spot { sheet, control: Some(position) }, control));
        }
        all.sort_by_key(|(spot, _)| spot.sheet);
        (self.spots, self.controls) = all.into_iter().unzip();
        self.sheets = sheets.max(1);

        let Some(stop) = self.stops.last_mut() else { return };
        stop.turn.sheet = stop.turn.sheet.min(self.sheets - 1);
        stop.focus.update(&self.controls, now);
        if std::mem::take(&mut stop.awaits_mark) {
            let first = self.spots.iter().position(|spot| spot.sheet == stop.turn.sheet);
            stop.focus.mark_at(first.unwrap_or(0), &self.controls);
        }
        self.show_mark(now);
    }

    /// Goes to the sheet that the mark is on.
    fn show_mark(&mut self, now: Instant) {
        if let Some(stop) = self.stops.last_mut()
            && let Some(spot) = stop.focus.mark().and_then(|mark| self.spots.get(mark.position))
        {
            stop.show_sheet(spot.sheet, now);
        }
    }

    /// What is to be drawn, once [`Self::see`] knows the page on show.
    pub fn view(&self) -> Option<View> {
        let Stop { turn, focus, .. } = self.stops.last()?;
        let hit = |hit: &Hit| {
            let at = self.controls.iter().position(|control| control.id == hit.id)?;
            Some((self.spots[at].control?, hit.step))
        };
        Some(View {
            turn: *turn,
            marked: focus.mark().and_then(|mark| self.spots.get(mark.position)?.control),
            edit: focus.mark().and_then(|mark| mark.edit),
            hit: focus.hit().and_then(hit),
            arrow: self.arrow,
        })
    }

    /// When time next changes the view.
    pub fn deadline(&self) -> Option<Instant> {
        self.busy_until.into_iter().chain(self.stops.last()?.focus.deadline()).min()
    }

    /// Shows `page` until the person goes back. A page that is on the way back is returned to.
    pub fn open(&mut self, page: usize, now: Instant) {
        if let Some(earlier) = self.stops.iter().position(|stop| stop.turn.page == page) {
            return self.stops.truncate(earlier + 1);
        }
        let Some(last) = self.stops.last() else { return };
        let awaits_mark = last.focus.mark().is_some();
        self.stops.push(Stop { awaits_mark, ..Stop::new(Turn { page, sheet: 0, since: now }) });
        if self.stops.len() > 1 + MOST_OPENED {
            self.stops.remove(1);
        }
    }

    /// The listed page that the visit began on.
    pub fn listed_page(&self) -> Option<usize> {
        self.stops.first().map(|stop| stop.turn.page)
    }

    /// Closes the opened page that is on show, or else steps out.
    pub fn go_back(&mut self, now: Instant) {
        if self.has_opened_a_page() {
            self.stops.pop();
        } else {
            self.leave();
            // So that the next `advance` gives the page its whole turn again.
            self.busy_until = Some(now);
        }
    }
}

#[cfg(test)]
mod tests;
