//! A dialog on the screen: its layout, the sheet on show, and where its controls are.

use std::time::Instant;

use jiff::Timestamp;
use jiff::tz::TimeZone;
use lcdd_draw::canvas::Patch;
use lcdd_pages::{DialogKind, Facts, Layout, Locale, Screen, SheetTime};

use super::kinds::{Content, Dialog};

/// A dialog shows no time, and no value but its own.
pub(super) fn no_facts() -> Facts {
    Facts::new(Timestamp::UNIX_EPOCH.to_zoned_datetime(TimeZone::UTC))
}

pub(super) struct View {
    pub layout: Layout,
    facts: Facts,
    sheet: usize,
    /// When that sheet came on show.
    since: Instant,
    sheets: usize,
    /// When a text next scrolls on.
    pub scrolls_at: Option<Instant>,
}

fn kind_of(content: &Content) -> DialogKind {
    match content {
        Content::Ask => DialogKind::Ask,
        Content::Choose(options) => DialogKind::Choose(options.clone()),
        Content::Number { scale, .. } => {
            DialogKind::Number { min: scale.min, max: scale.max, step: scale.step }
        }
        Content::Progress => DialogKind::Progress,
    }
}

impl View {
    pub fn new(dialog: &Dialog, screen: Screen, locale: Locale, now: Instant) -> Self {
        let plain = lcdd_pages::Dialog { text: dialog.text.clone(), kind: kind_of(&dialog.content) };
        let facts = Facts { locale, ..no_facts() };
        Self {
            layout: Layout::of_dialog(&plain, screen),
            facts,
            sheet: 0,
            since: now,
            sheets: 1,
            scrolls_at: None,
        }
    }

    /// Sets its number, or the percentage of its bar.
    pub fn set_value(&mut self, value: f64) {
        self.facts.set(lcdd_pages::Dialog::VALUE, serde_json::Value::from(value));
    }

    pub fn sheet(&self) -> usize {
        self.sheet
    }

    /// The sheet that is `distance` from the one on show. After the last comes the first.
    pub fn sheet_beside(&self, distance: isize) -> usize {
        (self.sheet as isize + distance).rem_euclid(self.sheets as isize) as usize
    }

    pub fn turn_to(&mut self, sheet: usize, now: Instant) {
        if sheet != self.sheet {
            self.sheet = sheet;
            self.since = now;
        }
    }

    /// What has changed since the last call.
    pub fn draw(&mut self, now: Instant) -> Vec<Patch> {
        let moment = SheetTime { sheet: self.sheet, elapsed: now.saturating_duration_since(self.since) };
        let drawn = self.layout.draw(&self.facts, moment);
        self.sheets = drawn.sheets.max(1);
        self.scrolls_at = drawn.next.map(|wait| now + wait);
        drawn.patches
    }
}
