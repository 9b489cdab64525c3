//! Controls: the cells that a person works. This says what they are and where; the daemon works them.

mod spec;
mod text;
mod workable;

pub use spec::{KINDS, Spec, Widget};
pub use text::{decimals, number_text, parse_number, switch_text};
pub use workable::workable;

use std::ops::RangeInclusive;

use lcdd_draw::canvas::Rect;

/// What a control is.
#[derive(Clone, Debug, PartialEq)]
pub enum ControlKind {
    /// A figure that goes up and down.
    Number {
        /// None while an end is missing. Then it cannot be changed.
        range: Option<RangeInclusive<f64>>,
        /// More than zero.
        step: f64,
    },
    /// One of some words.
    Choice {
        /// There is at least one.
        options: Vec<String>,
    },
    /// On or off.
    Switch,
    /// It starts an action, or opens a page.
    Button,
}

/// A part of a control that can be tapped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Zone {
    /// The minus of a number, or the left arrow of a choice.
    Less,
    /// The plus, or the right arrow.
    More,
    /// Anywhere else on it.
    Whole,
}

/// Where a zone is on the screen. It reaches a little beyond what is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Area {
    /// What a tap there means.
    pub zone: Zone,
    /// In pixels or cells.
    pub rect: Rect,
}

/// What a control stands for at present.
#[derive(Clone, Debug, PartialEq)]
pub struct ControlState {
    /// What it is.
    pub kind: ControlKind,
    /// The name of the value that it shows and changes. A button has none.
    pub value: Option<String>,
    /// That value as text, or the figure that is being edited. None if it is missing.
    pub shown: Option<String>,
    /// What that value starts as if it has no source.
    pub default: Option<String>,
    /// The action that it starts. It is never a template, so no pushed value can choose it.
    pub action: Option<String>,
    /// The argument of a button's action. The others give their new value.
    pub argument: String,
    /// The page that a button opens. If a template has given it, there may be none of that name.
    pub page: Option<String>,
}

impl ControlState {
    /// Whether the key of `zone` would change nothing, as a number is at that end or has no range.
    pub(super) fn is_spent(&self, zone: Zone) -> bool {
        let ControlKind::Number { range, .. } = &self.kind else { return false };
        let Some(range) = range else { return true };
        match self.shown.as_deref().and_then(parse_number) {
            Some(number) if zone == Zone::Less => number <= *range.start(),
            Some(number) => number >= *range.end(),
            None => false,
        }
    }
}

/// Whether a value's `text` means `option`. A device may answer in other letters, or with `2.0` for `2`.
pub fn is_option(text: &str, option: &str) -> bool {
    text.trim().to_lowercase() == option.to_lowercase()
        || parse_number(text).is_some_and(|number| Some(number) == parse_number(option))
}
