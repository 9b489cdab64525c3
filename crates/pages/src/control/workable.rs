//! Between the controls of a layout and those that `focus` works.

use std::collections::BTreeMap;

use lcdd_values::switch_position;

use super::{ControlKind, ControlState, Zone, is_option, number_text, parse_number, switch_text};
use crate::Control;
use crate::focus::{self, Kind, Scale, Setting, Step};

impl Zone {
    /// The end of a control that gives `step`, or with none, the rest of it.
    pub fn of_step(step: Option<Step>) -> Self {
        match step {
            Some(Step::Less) => Self::Less,
            Some(Step::More | Step::Around) => Self::More,
            None => Self::Whole,
        }
    }
}

impl ControlState {
    /// A missing value is stepped from its default.
    fn workable_kind(&self) -> Kind {
        let shown = self.shown.as_deref().or(self.default.as_deref());
        match &self.kind {
            ControlKind::Number { range: Some(range), step } => Kind::Number {
                value: shown.and_then(parse_number),
                scale: Scale { min: *range.start(), max: *range.end(), step: *step },
            },
            // Nothing can be chosen while an end of its range is missing.
            ControlKind::Number { range: None, .. } => Kind::Choice { chosen: None, count: 0 },
            ControlKind::Choice { options } => Kind::Choice {
                chosen: shown.and_then(|shown| options.iter().position(|option| is_option(shown, option))),
                count: options.len(),
            },
            ControlKind::Switch => Kind::Switch(self.shown.as_deref().and_then(switch_position)),
            ControlKind::Button => Kind::Button,
        }
    }

    /// `setting` as it is pushed, and given to an action.
    pub fn text_of(&self, setting: Setting) -> Option<String> {
        match (setting, &self.kind) {
            (Setting::Number(number), _) => Some(number_text(number)),
            (Setting::Switch(is_on), _) => Some(switch_text(is_on).to_owned()),
            (Setting::Choice(at), ControlKind::Choice { options }) => options.get(at).cloned(),
            (Setting::Choice(_), _) => None,
        }
    }
}

impl Control {
    /// The item of a list is known by what working it would do, and not by its position.
    fn identity(&self) -> String {
        let ControlState { value, argument, page, .. } = &self.state;
        if self.is_in_list {
            format!("{} {value:?} {argument:?} {page:?}", self.id.cell)
        } else {
            self.id.cell.to_string()
        }
    }
}

/// The `controls` of a layout as [`focus::Focus`] takes them, in the same order, while `sheet` is on show.
///
/// `page` is any name that tells their page from others.
pub fn workable(page: &str, controls: &[Control], sheet: usize) -> Vec<focus::Control> {
    let mut counts: BTreeMap<String, usize> = BTreeMap::new();
    let mut all = Vec::new();
    for control in controls {
        let identity = control.identity();
        let count = counts.entry(identity.clone()).or_default();
        *count += 1;
        let area = |zone: Zone| {
            let area = control.areas.iter().find(|area| area.zone == zone)?;
            (control.sheet == sheet).then_some(area.rect)
        };
        all.push(focus::Control {
            id: format!("{page} {identity} {count}"),
            kind: control.state.workable_kind(),
            area: area(Zone::Whole),
            less_area: area(Zone::Less),
            more_area: area(Zone::More),
        });
    }
    all
}
