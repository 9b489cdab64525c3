//! From the edges of bouncing contacts to presses and clicks. No I/O.

use std::time::Duration;

use lcdd_config::buttons::Steps;

use crate::display::Click;

/// A level counts once it has lasted this long.
pub const SETTLING: Duration = Duration::from_millis(10);

/// A line's change, as the kernel stamped it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    /// Its level afterwards.
    pub is_high: bool,
    /// When, from any fixed moment.
    pub at: Duration,
}

/// A button's contact. It goes by the kernel's stamps, so a busy daemon loses no press.
#[derive(Debug)]
pub struct Debouncer {
    settled_high: bool,
    pending: Option<Edge>,
}

impl Debouncer {
    /// For a line that rests at this level.
    pub fn new(is_high: bool) -> Self {
        Self { settled_high: is_high, pending: None }
    }

    /// Takes an edge. Returns the level before it, if that has now proved to be a real change.
    pub fn edge(&mut self, edge: Edge) -> Option<bool> {
        let lasting = self.pending.filter(|last| edge.at.saturating_sub(last.at) >= SETTLING);
        let proved = lasting.and_then(|last| self.settle(last.is_high));
        self.pending = Some(edge);
        proved
    }

    /// Whether [`Self::settle`] should follow, unless another edge comes within [`SETTLING`].
    pub fn is_unsettled(&self) -> bool {
        self.pending.is_some()
    }

    /// The line has been quiet at this level. Returns it, if that is a change.
    pub fn settle(&mut self, is_high: bool) -> Option<bool> {
        self.pending = None;
        (std::mem::replace(&mut self.settled_high, is_high) != is_high).then_some(is_high)
    }
}

/// A rotary encoder. A bounce steps forth and back, and so cancels itself.
#[derive(Debug)]
pub struct Encoder {
    levels: [bool; 2],
    per_click: Steps,
    /// Quarter steps clockwise since the last click.
    steps: i32,
    last_moved: usize,
}

impl Encoder {
    /// For lines that are at these levels, with four steps to a click.
    pub fn new(levels: [bool; 2]) -> Self {
        Self { levels, per_click: Steps::Four, steps: 0, last_moved: 0 }
    }

    /// The same for a knob with another number of steps.
    pub fn with_steps(self, per_click: Steps) -> Self {
        Self { per_click, ..self }
    }

    /// Takes the new level of line 0 or 1. Returns a click once the knob has reached it.
    pub fn edge(&mut self, line: usize, is_high: bool) -> Option<Click> {
        if std::mem::replace(&mut self.levels[line], is_high) == is_high {
            return None;
        }
        // A single step may be a bounce, until the other line moves or both are quiet.
        let has_moved_on = std::mem::replace(&mut self.last_moved, line) != line;
        let earlier = if has_moved_on { self.settle() } else { None };
        // Clockwise, the first line leaves the second's level, and the second follows it.
        let are_equal = self.levels[0] == self.levels[1];
        self.steps = self.steps.saturating_add(if are_equal == (line == 1) { 1 } else { -1 });
        match self.per_click {
            Steps::Four if self.levels == [true; 2] => self.take_click(2),
            Steps::Two if are_equal => self.take_click(2),
            _ => earlier,
        }
    }

    /// Whether [`Self::settle`] should follow, unless another edge comes within [`SETTLING`].
    pub fn is_unsettled(&self) -> bool {
        self.per_click == Steps::One && self.steps != 0
    }

    /// The lines have been quiet. Returns the click that was held back until then.
    pub fn settle(&mut self) -> Option<Click> {
        if self.is_unsettled() { self.take_click(1) } else { None }
    }

    fn take_click(&mut self, least_steps: i32) -> Option<Click> {
        match std::mem::take(&mut self.steps) {
            steps if steps >= least_steps => Some(Click::Clockwise),
            steps if steps <= -least_steps => Some(Click::Anticlockwise),
            _ => None,
        }
    }
}
