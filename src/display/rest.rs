//! The input that wakes a display.

use super::event::{Event, Phase};

/// What a display tells its [`Attendant`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cue {
    /// A key went down.
    Key(String),
    /// A finger has lifted.
    Tap,
    /// Someone is there, and that is all.
    Presence,
    /// The power has been switched, or the canvas has begun or ceased to cover the pages.
    Change,
}

/// Whoever turns a display's pages and puts it to sleep.
pub trait Attendant: Send + Sync {
    /// Takes a cue, without waiting for anything.
    fn hear(&self, cue: Cue);
}

/// The keys and the touch that have woken a display, until they are let go.
#[derive(Default)]
pub(super) struct Wakers {
    key: Option<String>,
    is_touched: bool,
}

impl Wakers {
    /// Notes the `event` that a dark display has got. True if it is a press, and so wakes it.
    pub fn begin(&mut self, event: &Event) -> bool {
        match event {
            Event::Key { name, is_pressed: true } => self.key = Some(name.clone()),
            Event::Touch { phase: Phase::Down, .. } => self.is_touched = true,
            _ => return false,
        }
        true
    }

    /// Whether `event` is the rest of a press that woke the display.
    pub fn swallow(&mut self, event: &Event) -> bool {
        match event {
            Event::Key { name, is_pressed } => {
                self.key.take_if(|waker| waker == name).is_some() && !is_pressed
            }
            Event::Touch { phase: Phase::Move, .. } => self.is_touched,
            Event::Touch { phase, .. } => std::mem::take(&mut self.is_touched) && *phase == Phase::Up,
            _ => false,
        }
    }
}
