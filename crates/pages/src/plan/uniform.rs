//! In a grid, in a list and on tiles, cells of one kind are equally large: as large as the smallest.

use super::slot::{Part, Slot};
use super::subject::Subject;
use crate::cell::{Content, TextSize};

#[derive(Clone, Copy, PartialEq)]
enum Measure {
    /// The height of the capitals of `big`.
    Big,
    /// The width of a gauge.
    Arc,
    /// The height of the capitals within a gauge.
    ArcFigure,
}

struct Limit {
    measure: Measure,
    size: Option<TextSize>,
    most: i64,
}

/// How large one cell may grow.
#[derive(Clone, Copy)]
pub struct Cap {
    /// The height of its capitals.
    pub text: i64,
    /// Its width, if it is a gauge.
    pub arc: i64,
}

/// By default there are none.
#[derive(Default)]
pub struct Limits(Vec<Limit>);

fn is_uniform(instance: usize, subject: Subject<'_>) -> bool {
    subject.page.is_grid
        || subject.contents.instances[instance].is_in_list
        || subject.tile_beneath(instance).is_some()
}

impl Limits {
    /// The least sizes that cells have got in `slots`.
    pub fn of<'a>(slots: impl Iterator<Item = &'a Slot>, subject: Subject<'_>) -> Self {
        let mut limits = Vec::new();
        for slot in slots.filter(|slot| is_uniform(slot.instance, subject)) {
            let cell = subject.cell(slot.instance);
            let (measure, most) = match (&cell.content, slot.part) {
                _ if subject.evaluated[slot.instance].error.is_some() => continue,
                (Content::Big(_), Part::Text) => (Measure::Big, slot.font.cap_height()),
                (Content::Gauge(_), Part::Arc) => (Measure::Arc, slot.rect.width),
                (Content::Gauge(_), Part::Figure) => (Measure::ArcFigure, slot.font.cap_height()),
                _ => continue,
            };
            limits.push(Limit { measure, size: cell.size, most });
        }
        Self(limits)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn cap(&self, instance: usize, subject: Subject<'_>) -> Cap {
        let cell = subject.cell(instance);
        let most = |measure: Measure| {
            let own = self.0.iter().filter(|limit| limit.measure == measure && limit.size == cell.size);
            match own.map(|limit| limit.most).min() {
                Some(most) if is_uniform(instance, subject) => most,
                _ => i64::MAX,
            }
        };
        let is_gauge = matches!(cell.content, Content::Gauge(_));
        Cap { text: most(if is_gauge { Measure::ArcFigure } else { Measure::Big }), arc: most(Measure::Arc) }
    }
}
