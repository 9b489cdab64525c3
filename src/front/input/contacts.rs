//! From the edges of bouncing contacts to presses and detents. No I/O.

use std::time::Duration;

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

/// Which way a knob has turned by one detent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Turn {
    /// Its first line fell first.
    Clockwise,
    /// Its second did.
    Anticlockwise,
}

/// A rotary encoder. A bounce steps forth and back, and so cancels itself.
#[derive(Debug)]
pub struct Encoder {
    levels: [bool; 2],
    /// Quarter steps clockwise since both lines were last high.
    steps: i32,
}

impl Encoder {
    /// For lines that are at these levels.
    pub fn new(levels: [bool; 2]) -> Self {
        Self { levels, steps: 0 }
    }

    /// Takes the new level of line 0 or 1. Returns a turn once the knob is back in a detent.
    pub fn edge(&mut self, line: usize, is_high: bool) -> Option<Turn> {
        if std::mem::replace(&mut self.levels[line], is_high) == is_high {
            return None;
        }
        // Clockwise, the first line leaves the second's level, and the second follows it.
        let are_equal = self.levels[0] == self.levels[1];
        self.steps = self.steps.saturating_add(if are_equal == (line == 1) { 1 } else { -1 });
        if self.levels != [true; 2] {
            return None;
        }
        match std::mem::take(&mut self.steps) {
            2.. => Some(Turn::Clockwise),
            ..=-2 => Some(Turn::Anticlockwise),
            _ => None,
        }
    }
}
