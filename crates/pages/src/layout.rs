//! A page on one screen. It remembers what it drew, and draws only what has changed.

use std::sync::Arc;
use std::time::Duration;

use lcdd_draw::Paint;
use lcdd_draw::canvas::Patch;
use lcdd_draw::canvas::color::Color;

use crate::cell::Graph;
use crate::evaluated::{Body, Change, Evaluated};
use crate::facts::{Facts, Needs};
use crate::history::{HISTORY, History};
use crate::page::Page;
use crate::paint::{Mark, bar_steps, paint};
use crate::plan::{Part, Plan, Slot, plan};
use crate::screen::{Screen, Tint};
use crate::scroll::{Position, Progress};
use crate::showing::{Painted, SetText, Showing, SlotState};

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
    /// What has changed. They are opaque.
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
    evaluated_cells: Vec<Evaluated>,
    /// Empty until the first drawing.
    plan: Plan,
    needs: Needs,
    shown: Option<Showing>,
}

/// The last `span` samples as a level for each of `columns`, the newest at the right.
fn levels(graph: &Graph, history: Option<&History>, columns: usize, span: usize) -> Vec<Option<f32>> {
    let level = |age: usize| Some(graph.fraction(history?.sample(age)?));
    let ages_in_a_column = (span - 1) as f32 / (columns.max(2) - 1) as f32;
    let column = |from_right: usize| {
        let age = from_right as f32 * ages_in_a_column;
        let newer = level(age as usize)?;
        Some(newer + (level(age as usize + 1).unwrap_or(newer) - newer) * age.fract())
    };
    (0..columns).rev().map(column).collect()
}

impl Layout {
    /// It does nothing until it is drawn.
    pub fn new(page: Arc<Page>, screen: Screen) -> Self {
        let mut evaluated_cells: Vec<Evaluated> = page.cells.iter().map(|_| Evaluated::default()).collect();
        for (evaluated, cell) in evaluated_cells.iter_mut().zip(&page.cells) {
            evaluated.text.tells_time = cell.needs.clock.is_some();
        }
        Self {
            needs: page.cell_needs().clone(),
            page,
            screen,
            evaluated_cells,
            plan: Plan::default(),
            shown: None,
        }
    }

    /// Makes the next drawing cover the whole screen. Text scrolls on from where it is.
    pub fn forget(&mut self) {
        if let Some(shown) = &mut self.shown {
            shown.slots = None;
        }
    }

    fn has_room(&self, cell: usize) -> bool {
        !self.plan.dropped.contains(&cell)
    }

    /// What the cells name that have room on this screen.
    pub fn needs(&self) -> &Needs {
        &self.needs
    }

    /// The graphs that have room on this screen.
    pub fn graphs(&self) -> impl Iterator<Item = &Graph> {
        self.page
            .cells
            .iter()
            .enumerate()
            .filter_map(|(index, cell)| cell.graph().filter(|_| self.has_room(index)))
    }

    /// Why templates on the sheet that was last drawn have failed.
    pub fn errors(&self) -> impl Iterator<Item = &str> {
        let slots = self.shown.iter().flat_map(|shown| &self.plan.sheets[shown.sheet]);
        slots
            .filter(|slot| slot.part == Part::Text)
            .filter_map(|slot| self.evaluated_cells[slot.cell].error())
    }

    /// Runs the templates whose values have changed, and lays the page out again if that may matter.
    fn read(&mut self, facts: &Facts) {
        let mut change = if self.plan.sheets.is_empty() { Change::Shape } else { Change::None };
        for (index, cell) in self.page.cells.iter().enumerate() {
            // The values of a cell that was dropped are no longer sampled. Were it to shrink for that,
            // it would come back, grow, and be dropped again.
            if self.has_room(index) || cell.needs.names.iter().all(|name| facts.values.contains_key(name)) {
                change = change.max(self.evaluated_cells[index].update(cell, facts, &self.screen));
            }
        }
        if change != Change::Shape {
            return;
        }
        let plan = plan(&self.page, &self.evaluated_cells, &self.screen);
        if plan != self.plan {
            self.plan = plan;
            self.forget();
            let kept = self.page.cells.iter().enumerate().filter(|&(index, _)| self.has_room(index));
            self.needs = Needs::of_all(kept.map(|(_, cell)| &cell.needs));
            // A cell that has come back may be stale. Each is read once for these facts, so this ends.
            self.read(facts);
        }
    }

    fn color(&self, slot: &Slot) -> Color {
        let evaluated = &self.evaluated_cells[slot.cell];
        self.screen.color(match (slot.part, &evaluated.body) {
            (Part::Label, _) => Tint::Dim,
            (Part::Figure, _) => Tint::INK,
            (Part::Text, Body::Icon) => evaluated.tint.unwrap_or(Tint::Series(0)),
            (Part::Text, _) => evaluated.tint.unwrap_or(Tint::INK),
            (Part::Body, _) => evaluated.tint.unwrap_or(Tint::Series(self.page.series[slot.cell])),
        })
    }

    fn body(&self, slot: &Slot, facts: &Facts) -> Option<Mark> {
        Some(match &self.evaluated_cells[slot.cell].body {
            Body::Bar(fraction) => Mark::Bar {
                filled: (fraction * bar_steps(slot.rect.width, self.screen.depth) as f32).round() as i64,
            },
            Body::Qr(code) => Mark::Qr(Arc::clone(code)),
            Body::Image(image) => Mark::Image(Arc::clone(image)),
            _ => {
                let graph = self.page.cells[slot.cell].graph()?;
                let columns = slot.rect.width as usize;
                if let Some(history) = facts.history.get(graph.key()).filter(|_| graph.span().is_some()) {
                    let means = history.columns(columns).into_iter();
                    return Some(Mark::Graph(means.map(|mean| Some(graph.fraction(mean?))).collect()));
                }
                let span = if self.screen.has_cells() { columns } else { HISTORY };
                Mark::Graph(levels(graph, facts.history.get(graph.key()), columns, span))
            }
        })
    }

    /// Brings the screen up to date. The first call, and one for another sheet, covers all of it.
    pub fn draw(&mut self, facts: &Facts, moment: SheetTime) -> Drawn {
        self.read(facts);
        let screen = &self.screen;
        let sheet = moment.sheet % self.plan.sheets.len();
        let mut drawn = Drawn {
            patches: Vec::new(),
            sheets: self.plan.sheets.len(),
            next: None,
            reading_time: Duration::ZERO,
        };
        let slots = &self.plan.sheets[sheet];
        let kept = self.shown.take().filter(|shown| shown.sheet == sheet);
        let mut showing = kept.unwrap_or_else(|| Showing::new(sheet));
        let mut whole = showing.slots.is_none().then(|| screen.blank.fill(screen.blank.rect(), Paint::Paper));
        let states =
            showing.slots.get_or_insert_with(|| slots.iter().map(|_| SlotState::default()).collect());
        for (slot, state) in slots.iter().zip(states) {
            let mark = slot.words(&self.evaluated_cells[slot.cell]).map(|words| {
                let SetText { line, scroll, .. } = state.set(&words.text, slot, screen);
                let line = Arc::clone(line);
                let Some(scroll) = scroll else {
                    showing.progress.remove(&(slot.cell, slot.part));
                    return Mark::Text { line, offset: 0 };
                };
                let progress = showing.progress.entry((slot.cell, slot.part));
                let progress = progress.or_insert_with(|| Progress::new(&words.text, moment.elapsed));
                let Position { offset, stay } = progress.advance(&words.text, scroll, moment.elapsed);
                drawn.next = Some(drawn.next.map_or(stay, |next| next.min(stay)));
                drawn.reading_time = drawn.reading_time.max(scroll.round());
                Mark::Text { line, offset }
            });
            let wanted =
                mark.or_else(|| self.body(slot, facts)).map(|mark| Painted { mark, color: self.color(slot) });
            if let Some(Painted { mark, color }) = wanted.as_ref().filter(|_| wanted != state.painted) {
                let patch = paint(slot, mark, *color, screen);
                match &mut whole {
                    Some(whole) => whole.canvas.apply(&patch),
                    None => drawn.patches.push(patch),
                }
            }
            state.painted = wanted;
        }
        drawn.patches.extend(whole);
        self.shown = Some(showing);
        drawn
    }
}
