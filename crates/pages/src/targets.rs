//! Where the controls of a layout are, and which of them a person is working.

use lcdd_draw::canvas::Rect;

use crate::contents::{CellId, Instance};
use crate::control::{Area, ControlState, Zone};
use crate::plan::{Part, Plan, Subject};

/// A control on one screen.
#[derive(Clone, Debug, PartialEq)]
pub struct Control {
    /// It stays the same while other cells come and go. In a list it goes by the item's position.
    pub id: CellId,
    /// Whether `each` has made it.
    pub is_in_list: bool,
    /// What it stands for.
    pub state: ControlState,
    /// The sheet that it is on.
    pub sheet: usize,
    /// The first that holds a point counts. The last is the whole.
    pub areas: Vec<Area>,
}

/// What a tap lands on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// A part of a control.
    Control(CellId, Zone),
    /// The arrow that turns back, on a page with controls and several sheets.
    PreviousSheet,
    /// The arrow that turns on.
    NextSheet,
}

/// What a person is doing. By default that is nothing, and Enter would step in.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Focus {
    /// The control that has the mark.
    pub marked: Option<CellId>,
    /// While that is being edited, what it shows in place of its value.
    pub edited: Option<String>,
    /// What has just been tapped or pressed.
    pub hit: Option<Target>,
}

fn contains(rect: Rect, x: i64, y: i64) -> bool {
    (rect.x..rect.x + rect.width).contains(&x) && (rect.y..rect.y + rect.height).contains(&y)
}

impl Focus {
    pub(super) fn edit_of(&self, id: CellId) -> Option<&str> {
        if self.marked == Some(id) { self.edited.as_deref() } else { None }
    }

    pub(super) fn is_hit(&self, id: CellId, zone: Zone) -> bool {
        self.hit == Some(Target::Control(id, zone))
    }
}

/// Those of all sheets of `plan`.
pub fn controls(plan: &Plan, subject: Subject<'_>) -> Vec<Control> {
    let mut controls = Vec::new();
    for (sheet, mark) in plan.marks() {
        let Some(state) = subject.evaluated[mark.instance].control() else { continue };
        // The gap between two controls is shared between them.
        let whole = mark.rect.inset(-plan.gutter / 2);
        let mut areas = Vec::new();
        for slot in plan.sheets[sheet].iter().filter(|slot| slot.instance == mark.instance) {
            let zone = match slot.part {
                Part::Less => Zone::Less,
                Part::More => Zone::More,
                _ => continue,
            };
            let wider = slot.rect.inset(-plan.gutter / 2);
            areas.push(Area { zone, rect: Rect { y: whole.y, height: whole.height, ..wider }.within(whole) });
        }
        areas.push(Area { zone: Zone::Whole, rect: whole });
        let Instance { id, is_in_list, .. } = subject.contents.instances[mark.instance];
        controls.push(Control { id, is_in_list, state: state.clone(), sheet, areas });
    }
    controls
}

/// What a tap lands on while `sheet` is on show.
pub fn at(x: i64, y: i64, sheet: usize, plan: &Plan, subject: Subject<'_>) -> Option<Target> {
    for control in controls(plan, subject).iter().filter(|control| control.sheet == sheet) {
        if let Some(area) = control.areas.iter().find(|area| contains(area.rect, x, y)) {
            return Some(Target::Control(control.id, area.zone));
        }
    }
    let mut arrows = plan.footer?.arrows?.into_iter().zip([Target::PreviousSheet, Target::NextSheet]);
    arrows.find(|(arrow, _)| contains(arrow.area, x, y)).map(|(_, target)| target)
}
