//! What a cell shows at present, in a form that the screen can show.

mod body;
mod chart;
mod control;
mod parts;

pub use body::{Body, QUIET_ZONE};
pub use chart::{Curve, Reach};

use std::sync::Arc;

use lcdd_values::Json;

use crate::cell::{Cell, Tile};
use crate::contents::{Instance, Presence};
use crate::control::ControlState;
use crate::facts::{Facts, Seen};
use crate::screen::{Screen, Tint};
use crate::template::{Scope, Template};
use crate::words::Words;
use parts::{Memory, Parts, picture};

/// How a cell has changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
    None,
    /// It may look different.
    Content,
    /// It may need other room too.
    Shape,
}

/// The range of a graph, as it is written beside it.
#[derive(Default)]
pub struct Scale {
    pub low: Words,
    pub high: Words,
    /// For a graph that is one line high.
    pub both: Words,
}

#[derive(Default)]
pub struct Evaluated {
    pub body: Body,
    pub label: Words,
    /// Of a body that is text, or would be if it had no room.
    pub text: Words,
    pub figure: Words,
    pub scale: Scale,
    /// The colour that the page asks for.
    pub tint: Option<Tint>,
    /// The same for its tile.
    pub tile_tint: Option<Tint>,
    /// Whether it is optional, and has no room.
    pub is_dropped: bool,
    /// What is wrong with it, for the log.
    pub error: Option<String>,
    memory: Memory,
    /// The value that a control was last worked out from.
    stored: Option<Json>,
    seen: Seen,
}

fn complaint(cause: String) -> String {
    format!("Error: {cause}")
}

impl Evaluated {
    pub fn new(cell: &Cell) -> Self {
        let mut evaluated = Self::default();
        evaluated.text.tells_time = cell.needs.clock.is_some();
        evaluated
    }

    /// None if it is no control, or one that has failed.
    pub fn control(&self) -> Option<&ControlState> {
        if let Body::Control(state) = &self.body { Some(state) } else { None }
    }

    /// The value that its control changes.
    fn stored<'a>(&self, facts: &'a Facts) -> Option<&'a Json> {
        facts.values.get(self.control()?.value.as_ref()?)
    }

    /// Whether it may have changed although no value that its templates name has.
    fn is_stale(&self, cell: &Cell, instance: &Instance, facts: &Facts, screen: &Screen) -> bool {
        let shown = if let Body::Image(image) = &self.body { Some(Arc::as_ptr(image)) } else { None };
        let follows_history = cell.graph().is_some_and(|graph| graph.bounds.is_auto());
        follows_history
            || self.stored(facts) != self.stored.as_ref()
            || picture(cell, instance, facts, screen).map(Arc::as_ptr) != shown
    }

    /// Makes a control show `edited` in place of its value, from the next update on.
    pub fn edit(&mut self, edited: Option<&str>) {
        if self.memory.edited.as_deref() != edited {
            self.memory.edited = edited.map(str::to_owned);
            self.seen = Seen::default();
        }
    }

    /// Runs the templates of `cell`, if anything that they name has changed.
    pub fn update(&mut self, cell: &Cell, instance: &Instance, facts: &Facts, screen: &Screen) -> Change {
        if instance.presence == Presence::Hidden
            || !self.seen.update(&cell.needs, facts) && !self.is_stale(cell, instance, facts, screen)
        {
            return Change::None;
        }
        let scope = Scope { facts, variables: &instance.variables };
        let text =
            |template: &Template| template.render(scope).map_or_else(complaint, |rendered| rendered.text);
        let tint = |template: &Template| Tint::parse(&text(template)).ok();
        self.tint = cell.color.as_ref().and_then(tint);
        self.tile_tint = if let Some(Tile::Colored(color)) = &cell.tile { tint(color) } else { None };
        let parts = Parts::of(cell, instance, &mut self.memory, scope, screen).unwrap_or_else(|cause| {
            self.tint = Some(Tint::ERROR);
            let text = complaint(cause);
            Parts { error: Some(text.clone()), text, ..Parts::default() }
        });
        let both = parts.scale.as_ref().map(|ends| ends.join("..")).unwrap_or_default();
        let [low, high] = parts.scale.unwrap_or_default();
        let mut label = cell.label.as_ref().map(text).unwrap_or_default();
        if let Some(spec) = cell.control().filter(|spec| !spec.is_button()) {
            label = control::with_icon(spec, label, scope);
        }
        let is_reshaped = !parts.body.needs_the_room_of(&self.body)
            | self.label.set(label)
            | self.text.set(parts.text)
            | self.figure.reserve(&parts.possible_figures)
            | self.figure.set(parts.figure)
            | self.scale.low.set(low)
            | self.scale.high.set(high)
            | self.scale.both.set(both);
        self.body = parts.body;
        self.error = parts.error;
        self.stored = self.stored(facts).cloned();
        if is_reshaped { Change::Shape } else { Change::Content }
    }
}
