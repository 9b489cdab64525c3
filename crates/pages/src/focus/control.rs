//! A control, as far as working it is concerned, and the values that it steps through.

use lcdd_draw::canvas::Rect;

/// The numbers that a control can be set to: `min` plus a whole count of `step`, and `max`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scale {
    /// The lowest.
    pub min: f64,
    /// The highest.
    pub max: f64,
    /// More than 0.
    pub step: f64,
}

/// What kind of control it is, and what it shows. A value that is missing is None.
#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// It has no value.
    Button,
    /// Whether it is on.
    Switch(Option<bool>),
    /// A number.
    Number {
        /// What it shows.
        value: Option<f64>,
        /// What it can be.
        scale: Scale,
    },
    /// One of several options.
    Choice {
        /// The position of the one that it shows.
        chosen: Option<usize>,
        /// How many there are.
        count: usize,
    },
}

/// A value that a person gives a control.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Setting {
    /// Of a switch.
    Switch(bool),
    /// Of a number.
    Number(f64),
    /// Of a choice, by its position.
    Choice(usize),
}

/// Which way a value is stepped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// To a lower number, or the option before.
    Less,
    /// To a higher number, or the next option.
    More,
    /// As `More`, but from the highest number to the lowest.
    Around,
}

/// Something that a person can work.
#[derive(Clone, Debug, PartialEq)]
pub struct Control {
    /// It tells this control from all others, and stays the same when a list changes around it.
    pub id: String,
    /// Its kind and its value.
    pub kind: Kind,
    /// Where a finger hits it. None if it is not on the sheet on show.
    pub area: Option<Rect>,
    /// The part of `area` that steps a number or a choice back.
    pub less_area: Option<Rect>,
    /// The part that steps it on. The rest of a choice does that too, and the rest of a number does nothing.
    pub more_area: Option<Rect>,
}

fn decimals(number: f64) -> usize {
    number.to_string().split_once('.').map_or(0, |(_, fraction)| fraction.len())
}

impl Scale {
    fn bounded(self, number: f64) -> f64 {
        number.min(self.max).max(self.min)
    }

    /// The number beside `value`. It has no more decimals than `min` and `step` were written with.
    pub fn beside(self, value: f64, step: Step) -> f64 {
        // A value that is this close to a whole count of steps is meant to be on it.
        const NOISE: f64 = 1e-6;
        let count = (value - self.min) / self.step;
        let count = match step {
            Step::Around if value >= self.max => 0.0,
            Step::More | Step::Around => (count + NOISE).floor() + 1.0,
            Step::Less => (count - NOISE).ceil() - 1.0,
        };
        let rough = self.min + count * self.step;
        let written = format!("{rough:.*}", decimals(self.min).max(decimals(self.step)));
        // Adding zero turns minus zero into zero.
        self.bounded(written.parse().unwrap_or(rough)) + 0.0
    }
}

impl Kind {
    /// What it shows.
    pub fn setting(&self) -> Option<Setting> {
        match *self {
            Self::Button => None,
            Self::Switch(is_on) => is_on.map(Setting::Switch),
            Self::Number { value, .. } => value.map(Setting::Number),
            Self::Choice { chosen, .. } => chosen.map(Setting::Choice),
        }
    }

    /// The nearest to `setting` that it can be set to, or with none, its first. None if it cannot be edited.
    pub(super) fn nearest(&self, setting: Option<Setting>) -> Option<Setting> {
        match (self, setting) {
            (Self::Button | Self::Switch(_) | Self::Choice { count: 0, .. }, _) => None,
            (Self::Number { scale, .. }, Some(Setting::Number(value))) => {
                Some(Setting::Number(scale.bounded(value)))
            }
            (Self::Number { scale, .. }, _) => Some(Setting::Number(scale.min)),
            (Self::Choice { count, .. }, Some(Setting::Choice(at))) => {
                Some(Setting::Choice(at.min(count - 1)))
            }
            (Self::Choice { .. }, _) => Some(Setting::Choice(0)),
        }
    }

    /// The setting beside `from`, or with none, its first. None if it cannot be edited.
    pub(super) fn beside(&self, from: Option<Setting>, step: Step) -> Option<Setting> {
        match (self, from) {
            (Self::Number { scale, .. }, Some(Setting::Number(value))) => {
                Some(Setting::Number(scale.beside(value, step)))
            }
            (&Self::Choice { count, .. }, Some(Setting::Choice(at))) if count > 0 => {
                let distance = if step == Step::Less { count - 1 } else { 1 };
                Some(Setting::Choice((at + distance) % count))
            }
            _ => self.nearest(None),
        }
    }
}
