//! What a press means to controls, which depends on the keys that there are.

use super::press::{Length, Press};

/// What a key or a click of a knob asks of controls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gesture {
    /// Moves up a list, and raises a number.
    Up,
    /// Moves down a list, and lowers a number.
    Down,
    /// Right, or clockwise. It moves down a list, and raises a number.
    Forwards,
    /// Left, or anticlockwise. It moves up a list, and lowers a number.
    Backwards,
    /// As `Forwards`, where no key goes back. So a number starts again after its end.
    Cycle,
    /// Works or edits the marked control, or accepts an edit.
    Enter,
    /// Drops an edit, or steps out.
    Escape,
}

/// The keys of a display, as far as they decide how controls are worked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Board {
    /// More than two keys, a knob, or keys that are not known in advance.
    #[default]
    Full,
    /// Only `Up` and `Down`, or `Left` and `Right`. A long press of either is Enter.
    TwoArrows,
    /// One or two other keys. A press of either moves the mark, and a long one is Enter.
    FewKeys,
}

fn arrow(key: &str) -> Option<Gesture> {
    match key {
        "Up" => Some(Gesture::Up),
        "Down" => Some(Gesture::Down),
        "Left" => Some(Gesture::Backwards),
        "Right" => Some(Gesture::Forwards),
        _ => None,
    }
}

impl Board {
    /// Of a display that has just these keys, and no knob.
    pub fn of_keys(keys: &[&str]) -> Self {
        match keys {
            ["Up", "Down"] | ["Down", "Up"] | ["Left", "Right"] | ["Right", "Left"] => Self::TwoArrows,
            [_] | [_, _] => Self::FewKeys,
            _ => Self::Full,
        }
    }

    /// Whether a long press of `key` means something to controls.
    pub fn has_long(self, key: &str) -> bool {
        self != Self::Full || key == "Enter"
    }

    /// What `press` means to controls, if anything.
    pub fn gesture(self, press: &Press) -> Option<Gesture> {
        match (self, press.key.as_str(), press.length) {
            (Self::Full, "Enter", Length::Short) => Some(Gesture::Enter),
            (Self::Full, "Enter", Length::Long) | (Self::Full, "Escape", Length::Short) => {
                Some(Gesture::Escape)
            }
            (Self::Full, _, Length::Long) => None,
            (_, _, Length::Long) => Some(Gesture::Enter),
            (Self::FewKeys, _, _) => Some(Gesture::Cycle),
            (_, key, _) => arrow(key),
        }
    }
}
