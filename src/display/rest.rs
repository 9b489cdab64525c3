//! A display that is dimmed or asleep, and the input that wakes it.

use super::event::{Event, Phase};
use super::settings::Settings;

/// What the night, or being left alone, does to a display. The settings that clients see stay as they are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rest {
    /// Whether the panel is off.
    pub is_asleep: bool,
    /// The brightest that the backlight may be.
    pub backlight: Option<u32>,
    /// The contrast, in place of the chosen one.
    pub contrast: Option<u32>,
}

impl Rest {
    /// Whether it takes a key to see anything.
    pub fn is_dark(self) -> bool {
        self.is_asleep || self.backlight == Some(0)
    }

    /// The settings that the panel is to have in place of those that were chosen.
    pub(super) fn temper(self, settings: Settings) -> Settings {
        Settings {
            power: settings.power && !self.is_asleep,
            backlight: settings.backlight.min(self.backlight.unwrap_or(u32::MAX)),
            contrast: self.contrast.unwrap_or(settings.contrast),
            ..settings
        }
    }
}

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
