//! What Enter will do, in a word or as a sign.

use lcdd_values::switch_position;

use crate::control::{ControlKind, ControlState};

/// In characters. A longer text of a button is not repeated in the hint.
const LONGEST_BUTTON: usize = 12;

#[derive(Clone, Copy, PartialEq)]
pub enum Hint<'a> {
    StepIn,
    Edit,
    Confirm,
    TurnOn,
    TurnOff,
    Open,
    /// With the text of the button.
    Press(&'a str),
}

impl<'a> Hint<'a> {
    /// For the control that has the mark.
    pub fn of(state: &ControlState, text: &'a str, is_edited: bool) -> Self {
        match state.kind {
            _ if is_edited => Self::Confirm,
            ControlKind::Number { .. } | ControlKind::Choice { .. } => Self::Edit,
            ControlKind::Switch if state.shown.as_deref().and_then(switch_position) == Some(true) => {
                Self::TurnOff
            }
            ControlKind::Switch => Self::TurnOn,
            ControlKind::Button if state.page.is_some() => Self::Open,
            ControlKind::Button => Self::Press(text),
        }
    }

    pub fn sign(self) -> char {
        match self {
            Self::StepIn | Self::Press(_) => '↵',
            Self::Edit => '✎',
            Self::Confirm => '✓',
            Self::TurnOn | Self::TurnOff => '⇄',
            Self::Open => '→',
        }
    }

    /// The most telling first. The last is short.
    pub fn words(self) -> Vec<&'a str> {
        match self {
            Self::StepIn => vec!["Select"],
            Self::Edit => vec!["Change", "Edit"],
            Self::Confirm => vec!["Confirm", "OK"],
            Self::TurnOn => vec!["Turn on", "On"],
            Self::TurnOff => vec!["Turn off", "Off"],
            Self::Open => vec!["Open"],
            Self::Press(text) => {
                let text = text.trim_start_matches(crate::icons::is_icon).trim();
                if (1..=LONGEST_BUTTON).contains(&text.chars().count()) {
                    vec![text, "OK"]
                } else {
                    vec!["OK"]
                }
            }
        }
    }
}
