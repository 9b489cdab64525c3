//! Puts a display's pages on its scene, with the mark that shows while a key holds them.

use std::sync::Arc;

use lcdd_base::text::printable;
use lcdd_draw::canvas::Rect;
use lcdd_pages::playlist::Rank;
use lcdd_pages::turns::{Stay, Turn};
use lcdd_pages::{Book, Graph, Layout, Page, SheetTime, hold_mark};

use super::gatherer::Gatherer;
use super::pictures::Pictures;
use crate::display::Display;
use crate::scene::Level;
use crate::values::Follower;

const ALL_LEVELS: [Level; 4] = [Level::Page, Level::PageMark, Level::UrgentPage, Level::UrgentPageMark];

/// A page, as it is laid out on this display.
struct LaidOut {
    page: Arc<Page>,
    layout: Layout,
    /// Whether the log has told of a template that fails.
    has_complained: bool,
}

/// The page that is on the scene.
#[derive(Clone, Copy, PartialEq, Eq)]
struct OnScene {
    page: usize,
    rank: Rank,
}

pub(super) struct Drawing {
    display: Arc<Display>,
    pictures: Arc<Pictures>,
    /// Wakes the pages when a picture on show changes.
    follower: Arc<dyn Follower>,
    /// One for each name in `pages`, and None for the canvas.
    pages: Vec<Option<LaidOut>>,
    on_scene: Option<OnScene>,
    mark: Option<Rect>,
}

fn page_level(rank: Rank) -> Level {
    match rank {
        Rank::Ordinary => Level::Page,
        Rank::Urgent => Level::UrgentPage,
    }
}

fn mark_level(rank: Rank) -> Level {
    match rank {
        Rank::Ordinary => Level::PageMark,
        Rank::Urgent => Level::UrgentPageMark,
    }
}

impl Drawing {
    pub fn new(display: Arc<Display>, pictures: Arc<Pictures>, follower: Arc<dyn Follower>) -> Self {
        pictures.add_follower(Arc::downgrade(&follower));
        Self { display, pictures, follower, pages: Vec::new(), on_scene: None, mark: None }
    }

    /// Takes up a new list. What is on the scene stays until the next drawing.
    pub fn relist(&mut self, names: &[String], book: &Book) {
        let lay_out = |page: &Arc<Page>| LaidOut {
            page: Arc::clone(page),
            layout: Layout::new(Arc::clone(page), self.display.config.screen()),
            has_complained: false,
        };
        self.pages = names.iter().map(|name| book.page(name).map(lay_out)).collect();
        self.on_scene = None;
    }

    /// The graphs that there is room for.
    pub fn graphs(&self) -> impl Iterator<Item = &Graph> {
        self.pages.iter().flatten().flat_map(|laid_out| laid_out.layout.graphs())
    }

    /// Whether the `when` of a page holds. The canvas has none.
    pub fn is_due(&self, page: usize, gatherer: &mut Gatherer) -> bool {
        let Some(LaidOut { page, .. }) = &self.pages[page] else { return true };
        gatherer.gather(page.when_needs());
        page.is_due(&gatherer.facts)
    }

    /// Takes away whatever is drawn.
    pub fn clear(&mut self) {
        self.on_scene = None;
        self.mark = None;
        if ALL_LEVELS.iter().any(|&level| self.display.scene().is_showing(level)) {
            self.display.edit(|scene| scene.hide(&ALL_LEVELS));
        }
    }

    /// Draws what has changed of the sheet whose turn it is. Returns how long that page needs.
    pub fn draw(&mut self, rank: Rank, turn: Turn, gatherer: &mut Gatherer) -> Option<Stay> {
        let wanted = OnScene { page: turn.page, rank };
        let is_new = self.on_scene != Some(wanted);
        let Some(LaidOut { page, layout, has_complained }) = &mut self.pages[turn.page] else {
            if is_new {
                self.clear();
                self.on_scene = Some(wanted);
            }
            return None;
        };
        if is_new {
            layout.forget();
        }
        let now = gatherer.now.instant;
        gatherer.gather(layout.needs());
        // With these, a cell that was too long may have room again.
        gatherer.gather_pushed(page.cell_needs());
        self.pictures.supply(page, &mut gatherer.facts, self.follower.as_ref());
        let needs = layout.needs().clone();
        let moment = SheetTime { sheet: turn.sheet, elapsed: now.saturating_duration_since(turn.since) };
        let drawn = layout.draw(&gatherer.facts, moment);
        if !*has_complained && let Some(error) = layout.errors().next() {
            *has_complained = true;
            let name = self.display.name();
            tracing::warn!("{name}: a cell of the page {} has failed: {}", page.name, printable(error));
        }
        // A cell that has just found room has yet to get its values.
        gatherer.wake_by((*layout.needs() != needs).then_some(now));
        gatherer.wake_by(drawn.next.map(|wait| now + wait));
        if !drawn.patches.is_empty() {
            self.display.edit(|scene| {
                if is_new {
                    scene.hide(&ALL_LEVELS);
                    self.mark = None;
                }
                scene.show(page_level(rank), &drawn.patches);
            });
        }
        self.on_scene = Some(wanted);
        Some(Stay { sheets: drawn.sheets.max(1), time: page.seconds.max(drawn.reading_time) })
    }

    /// Shows, moves or takes away the mark on the page that has just been drawn.
    pub fn mark(&mut self, rank: Rank, is_held: bool) {
        let painter = self.display.base_painter();
        let mut place = None;
        if is_held {
            let beneath = self.display.scene().canvas_or_base(page_level(rank));
            place = hold_mark::place(&painter, &beneath, self.mark);
        }
        if place != self.mark {
            self.mark = place;
            self.display.edit(|scene| {
                scene.hide(&[mark_level(rank)]);
                if let Some(place) = place {
                    scene.show(mark_level(rank), &[hold_mark::paint(&painter, place)]);
                }
            });
        }
    }
}
