//! One page as it is laid out on a display, with its controls as they were last drawn.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Instant;

use lcdd_base::text::printable;
use lcdd_pages::turns::{Direction, Turn};
use lcdd_pages::visit::{Placed, View, Visit};
use lcdd_pages::{Control, Drawn, Facts, Focus, Layout, Page, Screen, SheetTime, Target, Zone, workable};

/// How many different failures of one page the log tells of.
const MOST_COMPLAINTS: usize = 8;
/// A drawing may move the mark, and that may turn the sheet, so it can take this many to come to rest.
const MOST_DRAWINGS: usize = 3;

pub(super) struct LaidOut {
    pub page: Arc<Page>,
    pub layout: Layout,
    pub controls: Vec<Control>,
    complaints: BTreeSet<String>,
}

impl LaidOut {
    pub fn new(page: Arc<Page>, screen: Screen) -> Self {
        let layout = Layout::new(Arc::clone(&page), screen);
        Self { page, layout, controls: Vec::new(), complaints: BTreeSet::new() }
    }

    fn focus(&self, view: &View) -> Focus {
        let marked = view.marked.and_then(|position| self.controls.get(position));
        let hit = match (view.arrow, view.hit) {
            (Some(Direction::Backwards), _) => Some(Target::PreviousSheet),
            (Some(Direction::Forwards), _) => Some(Target::NextSheet),
            (None, Some((position, step))) => {
                self.controls.get(position).map(|control| Target::Control(control.id, Zone::of_step(step)))
            }
            (None, None) => None,
        };
        Focus {
            marked: marked.map(|control| control.id),
            edited: marked.and_then(|control| control.state.text_of(view.edit?)),
            hit,
        }
    }

    fn draw_once(
        &mut self,
        turn: Turn,
        focus: Focus,
        visit: &mut Visit,
        facts: &Facts,
        now: Instant,
    ) -> Drawn {
        self.layout.set_focus(focus);
        let moment = SheetTime { sheet: turn.sheet, elapsed: now.saturating_duration_since(turn.since) };
        let drawn = self.layout.draw(facts, moment);
        self.controls = self.layout.controls();
        let all = workable(&self.page.name, &self.controls, turn.sheet % drawn.sheets.max(1));
        let placed =
            all.into_iter().zip(&self.controls).map(|(control, own)| Placed { control, sheet: own.sheet });
        visit.see(placed.collect(), drawn.sheets, now);
        drawn
    }

    /// Draws what `visit` has on show, and tells it of the controls. Later patches lie above earlier ones.
    pub fn draw(&mut self, visit: &mut Visit, facts: &Facts, now: Instant) -> Option<Drawn> {
        let mut drawn: Option<Drawn> = None;
        let mut last = None;
        for _ in 0..MOST_DRAWINGS {
            let view = visit.view()?;
            let focus = self.focus(&view);
            let wanted = Some((view.turn, focus.clone()));
            if wanted == last {
                break;
            }
            last = wanted;
            let mut next = self.draw_once(view.turn, focus, visit, facts, now);
            if let Some(earlier) = drawn {
                next.patches.splice(..0, earlier.patches);
            }
            drawn = Some(next);
        }
        drawn
    }

    /// Logs each failure of a cell once.
    pub fn complain(&mut self, display_name: &str) {
        for error in self.layout.errors() {
            if self.complaints.len() < MOST_COMPLAINTS && !self.complaints.contains(error) {
                self.complaints.insert(error.to_owned());
                tracing::warn!(
                    "{display_name}: a cell of the page {} has failed: {}",
                    self.page.name,
                    printable(error)
                );
            }
        }
    }

    /// The arrow of the footer that is at this place.
    pub fn arrow_at(&self, x: i64, y: i64) -> Option<Direction> {
        match self.layout.target_at(x, y)? {
            Target::PreviousSheet => Some(Direction::Backwards),
            Target::NextSheet => Some(Direction::Forwards),
            Target::Control(..) => None,
        }
    }
}
