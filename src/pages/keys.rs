//! What a key or the knob means: it works the controls, or else starts an action, or else turns the pages.

use std::collections::BTreeMap;
use std::time::Instant;

use lcdd_pages::Bindings;
use lcdd_pages::focus::{Board, Gesture, Length, Press, Presses, Stroke};
use lcdd_pages::playlist::{Command, Rank};
use lcdd_pages::turns::Direction;
use lcdd_pages::visit::Visit;

use crate::display::Click;

pub(super) enum Meaning {
    Gesture(Gesture),
    /// By its name.
    Action(String),
    Command(Command),
}

/// All that a key can be meant for.
pub(super) struct Targets<'a> {
    pub reaches_pages: bool,
    /// None unless the key reaches the page that was last drawn.
    pub visit: Option<&'a Visit>,
    pub page_bindings: Option<&'a Bindings>,
    pub display_bindings: &'a Bindings,
}

/// The keys of one display.
pub(super) struct Keys {
    board: Board,
    presses: Presses,
    /// For each key that is down, the pages that took it.
    ranks: BTreeMap<String, Rank>,
}

fn command_of(press: &Press) -> Option<Command> {
    match (press.key.as_str(), press.length) {
        (_, Length::Long) => None,
        ("Right" | "Down", _) => Some(Command::Step(Direction::Forwards)),
        ("Left" | "Up", _) => Some(Command::Step(Direction::Backwards)),
        // Repeats would leave it to chance whether the pages end up held.
        ("Enter", Length::Short) => Some(Command::ToggleHold),
        _ => None,
    }
}

impl Targets<'_> {
    fn bindings(&self) -> impl Iterator<Item = &Bindings> {
        self.page_bindings.into_iter().chain([self.display_bindings])
    }

    pub fn is_inside(&self) -> bool {
        self.visit.is_some_and(Visit::is_inside)
    }

    pub fn has_controls(&self) -> bool {
        self.visit.is_some_and(Visit::has_controls)
    }

    /// What `press` means, which would be `gesture` to controls.
    fn meaning(&self, press: &Press, gesture: Option<Gesture>) -> Option<Meaning> {
        if let Some(gesture) = gesture
            && (self.is_inside() || (gesture == Gesture::Enter && self.has_controls()))
        {
            return Some(Meaning::Gesture(gesture));
        }
        if let Some(name) = self.bindings().find_map(|bindings| bindings.action(press)) {
            return (press.length != Length::Repeated).then(|| Meaning::Action(name.to_owned()));
        }
        if !self.reaches_pages || self.is_inside() {
            return None;
        }
        command_of(press).map(Meaning::Command)
    }

    pub fn meaning_of_click(&self, click: Click) -> Option<Meaning> {
        let gesture = match click {
            Click::Clockwise => Gesture::Forwards,
            Click::Anticlockwise => Gesture::Backwards,
        };
        self.meaning(&Press { key: click.key().to_owned(), length: Length::Short }, Some(gesture))
    }
}

impl Keys {
    pub fn new(board: Board) -> Self {
        Self { board, presses: Presses::default(), ranks: BTreeMap::new() }
    }

    /// Whether a long press of `key` means something, so that its short one has to wait for its release.
    pub fn has_long(&self, key: &str, targets: &Targets<'_>) -> bool {
        let steps_in = self.board != Board::Full && targets.has_controls();
        steps_in
            || (targets.is_inside() && self.board.has_long(key))
            || targets.bindings().any(|bindings| bindings.has_long(key))
    }

    /// Takes in a stroke that has reached the pages of `rank`, or none.
    pub fn take(
        &mut self,
        key: &str,
        stroke: Stroke,
        has_long: bool,
        rank: Option<Rank>,
        time: Instant,
    ) -> Option<Press> {
        match rank {
            Some(rank) if stroke != Stroke::Release => self.ranks.insert(key.to_owned(), rank),
            _ => self.ranks.remove(key),
        };
        self.presses.take(key, stroke, has_long, time)
    }

    /// When a press next becomes long.
    pub fn deadline(&self) -> Option<Instant> {
        self.presses.deadline()
    }

    /// A press that has become long by `now`, and the pages that took it.
    pub fn next_long(&mut self, now: Instant) -> Option<(Press, Option<Rank>)> {
        let press = self.presses.next_long(now)?;
        let rank = self.ranks.get(&press.key).copied();
        Some((press, rank))
    }

    pub fn meaning(&self, press: &Press, targets: &Targets<'_>) -> Option<Meaning> {
        targets.meaning(press, self.board.gesture(press))
    }
}
