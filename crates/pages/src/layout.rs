//! A page on one screen. It remembers what it drew, and draws only what has changed.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use lcdd_draw::canvas::Patch;

use crate::background::Background;
use crate::contents::{CellId, Contents, Presence};
use crate::dialog::Dialog;
use crate::evaluated::{Body, Change, Evaluated};
use crate::facts::{Facts, Needs, Seen};
use crate::graph::Graph;
use crate::page::Page;
use crate::plan::{Part, Plan, Setting, Subject, plan};
use crate::screen::Screen;
use crate::showing::{Moment, Motion, Showing};
use crate::targets::{self, Control, Focus, Target};

/// Where a page is in its showing.
#[derive(Clone, Copy, Debug, Default)]
pub struct SheetTime {
    /// It is taken modulo the number of sheets.
    pub sheet: usize,
    /// Since that sheet came on show.
    pub elapsed: Duration,
}

/// The outcome of drawing.
#[derive(Debug)]
pub struct Drawn {
    /// What has changed. They replace what was there, and are opaque but around the card of a message.
    pub patches: Vec<Patch>,
    /// How many sheets the page has at present.
    pub sheets: usize,
    /// How long until text scrolls on.
    pub next: Option<Duration>,
    /// How long the scrolling text takes to pass once.
    pub reading_time: Duration,
}

/// A page on one screen.
pub struct Layout {
    page: Arc<Page>,
    screen: Screen,
    contents: Contents,
    /// What decides the contents, and what it was when they were worked out.
    condition_needs: Needs,
    conditions_seen: Seen,
    /// One for each instance of the contents.
    evaluated: Vec<Evaluated>,
    background: Background,
    /// Only a dialog has one.
    setting: Option<Setting>,
    focus: Focus,
    /// Empty until the first drawing.
    plan: Plan,
    needs: Needs,
    shown: Option<Showing>,
}

impl Layout {
    /// It does nothing until it is drawn.
    pub fn new(page: Arc<Page>, screen: Screen) -> Self {
        Self {
            needs: page.cell_needs().clone(),
            condition_needs: page.condition_needs.clone(),
            page,
            screen,
            contents: Contents::default(),
            conditions_seen: Seen::default(),
            evaluated: Vec::new(),
            background: Background::default(),
            setting: None,
            focus: Focus::default(),
            plan: Plan::default(),
            shown: None,
        }
    }

    /// For a dialog or a message. Measuring text in other scripts may read fonts, so this can be slow.
    pub fn of_dialog(dialog: &Dialog, screen: Screen) -> Self {
        let (page, fitted) = dialog.page(&screen);
        let mut layout = Self::new(Arc::new(page), screen);
        layout.background.patch = fitted.ground(&layout.screen);
        layout.setting = Some(fitted.setting);
        layout
    }

    /// Says what a person is doing. The next drawing shows it.
    pub fn set_focus(&mut self, focus: Focus) {
        self.focus = focus;
    }

    /// The controls on all sheets as of the last drawing, in the order in which the mark goes through them.
    pub fn controls(&self) -> Vec<Control> {
        targets::controls(&self.plan, self.subject())
    }

    /// What a tap at this place lands on, on the sheet that was last drawn.
    pub fn target_at(&self, x: i64, y: i64) -> Option<Target> {
        targets::at(x, y, self.shown.as_ref()?.sheet, &self.plan, self.subject())
    }

    /// Makes the next drawing cover the whole screen. Text scrolls on from where it is.
    pub fn forget(&mut self) {
        if let Some(shown) = &mut self.shown {
            shown.forget();
        }
    }

    fn subject(&self) -> Subject<'_> {
        Subject {
            page: &self.page,
            contents: &self.contents,
            evaluated: &self.evaluated,
            screen: &self.screen,
            setting: self.setting.as_ref(),
        }
    }

    /// What the cells name that have room on this screen. Drawing may change it.
    pub fn needs(&self) -> &Needs {
        &self.needs
    }

    /// The graphs whose history is needed: not those that have no room on this screen, nor those of a list.
    /// One whose `when` is false is among them, so that it has a past when it shows.
    pub fn graphs(&self) -> impl Iterator<Item = &Graph> {
        let needs_no_history = |cell: usize| {
            let mut own =
                self.contents.instances.iter().zip(&self.evaluated).filter(|(own, _)| own.id.cell == cell);
            own.next().is_some_and(|(_, evaluated)| {
                evaluated.is_dropped || matches!(&evaluated.body, Body::Graph(curve) if curve.list.is_some())
            })
        };
        let cells = self.page.cells.iter().enumerate();
        cells.filter_map(move |(at, cell)| cell.graph().filter(|_| !needs_no_history(at)))
    }

    /// What is wrong on the sheet that was last drawn: templates that fail, unknown icons, and lists that are cut.
    pub fn errors(&self) -> impl Iterator<Item = &str> {
        let slots = self.shown.iter().flat_map(|shown| &self.plan.sheets[shown.sheet]);
        slots
            .filter(|slot| slot.part == Part::Text)
            .filter_map(|slot| self.evaluated[slot.instance].error.as_deref())
            .chain(self.contents.notices.iter().map(String::as_str))
    }

    /// Works out which cells there are, if that may have changed. Those that stay keep what they have shown.
    fn update_contents(&mut self, facts: &Facts) -> Change {
        if !self.conditions_seen.update(&self.condition_needs, facts) {
            return Change::None;
        }
        let new = Contents::of(&self.page.cells, &self.page.rows, facts, Some(&self.screen));
        let old = std::mem::replace(&mut self.contents, new);
        let ids = old.instances.iter().map(|instance| instance.id);
        let mut kept: BTreeMap<CellId, Evaluated> = ids.zip(self.evaluated.drain(..)).collect();
        for instance in &self.contents.instances {
            let cell = &self.page.cells[instance.id.cell];
            self.evaluated.push(kept.remove(&instance.id).unwrap_or_else(|| Evaluated::new(cell)));
        }
        self.condition_needs = self.page.condition_needs.clone();
        self.condition_needs.names.extend(self.contents.pictures.iter().cloned());
        let is_same = old.instances.len() == self.contents.instances.len()
            && old
                .instances
                .iter()
                .zip(&self.contents.instances)
                .all(|(old, new)| old.id == new.id && old.presence == new.presence)
            && old.pictures == self.contents.pictures;
        if is_same { Change::None } else { Change::Shape }
    }

    /// Runs the templates whose values have changed.
    fn update_cells(&mut self, facts: &Facts) -> Change {
        let mut change = Change::None;
        for (evaluated, instance) in self.evaluated.iter_mut().zip(&self.contents.instances) {
            let cell = &self.page.cells[instance.id.cell];
            evaluated.edit(self.focus.edit_of(instance.id));
            // The values of a cell that was dropped are no longer sampled. Were it to shrink for that,
            // it would come back, grow, and be dropped again.
            if !evaluated.is_dropped || cell.needs.names.iter().all(|name| facts.values.contains_key(name)) {
                change = change.max(evaluated.update(cell, instance, facts, &self.screen));
            }
        }
        change
    }

    fn update_needs(&mut self) {
        let instances = self.contents.instances.iter().zip(&self.evaluated);
        let shown =
            instances.filter(|(instance, own)| !own.is_dropped && instance.presence != Presence::Hidden);
        let cells = shown.map(|(instance, _)| &self.page.cells[instance.id.cell].needs);
        let background =
            self.page.background.iter().filter(|_| self.screen.has_color()).map(|name| &name.needs);
        self.needs = Needs::of_all(cells.chain(background).chain([&self.condition_needs]));
        self.needs.names.extend(self.background.name.clone());
        self.needs
            .names
            .extend(self.evaluated.iter().filter_map(|evaluated| evaluated.control()?.value.clone()));
    }

    /// Takes up `facts`, and lays the page out again if that may matter.
    fn read(&mut self, facts: &Facts) {
        if let Some(expression) = &self.page.background
            && self.screen.has_color()
            && self.background.update(expression, facts, &self.screen)
        {
            self.forget();
            self.needs.names.extend(self.background.name.clone());
        }
        let is_new = self.plan.sheets.is_empty();
        let mut change = self.update_contents(facts).max(self.update_cells(facts));
        if change != Change::Shape && !is_new {
            return;
        }
        loop {
            let plan = plan(self.subject());
            if plan != self.plan {
                self.plan = plan;
                self.forget();
            }
            for (at, evaluated) in self.evaluated.iter_mut().enumerate() {
                evaluated.is_dropped = self.plan.dropped.binary_search(&at).is_ok();
            }
            // A cell that has come back may be stale. Each is read once for these facts, so this ends.
            change = self.update_cells(facts);
            if change != Change::Shape {
                return self.update_needs();
            }
        }
    }

    /// Brings the screen up to date. The first call, and one for another sheet, covers all of it.
    pub fn draw(&mut self, facts: &Facts, moment: SheetTime) -> Drawn {
        self.read(facts);
        let sheet = moment.sheet % self.plan.sheets.len();
        let kept = self.shown.take().filter(|shown| shown.sheet == sheet);
        let mut showing = kept.unwrap_or_else(|| Showing::new(sheet));
        let mut motion = Motion::default();
        let moment = Moment { subject: self.subject(), facts, focus: &self.focus, elapsed: moment.elapsed };
        let wanted = showing.compose(&self.plan, &moment, &mut motion);
        let patches = showing.show(wanted, self.background.patch.as_ref(), &self.screen);
        self.shown = Some(showing);
        Drawn {
            patches,
            sheets: self.plan.sheets.len(),
            next: motion.next,
            reading_time: motion.reading_time,
        }
    }
}
