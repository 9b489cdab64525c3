//! Puts a display's pages on its scene, with the mark that shows while a key holds them.

use std::sync::Arc;

use lcdd_config::schedule::is_same_name;
use lcdd_draw::canvas::Rect;
use lcdd_pages::playlist::Rank;
use lcdd_pages::turns::{Stay, Turn};
use lcdd_pages::visit::Visit;
use lcdd_pages::{Book, Graph, Page, Screen, hold_mark};

use super::gatherer::Gatherer;
use super::laid_out::LaidOut;
use super::pictures::Pictures;
use crate::display::Display;
use crate::scene::Level;
use crate::values::Follower;

const ALL_LEVELS: [Level; 4] = [Level::Page, Level::PageMark, Level::UrgentPage, Level::UrgentPageMark];

/// The page that is on the scene.
#[derive(Clone, Copy, PartialEq, Eq)]
struct OnScene {
    page: usize,
    rank: Rank,
}

pub(super) struct Drawing {
    display: Arc<Display>,
    screen: Screen,
    pictures: Arc<Pictures>,
    /// Wakes the pages when a picture on show changes.
    follower: Arc<dyn Follower>,
    /// One for each name in `pages`, and None for the canvas. Those that buttons open follow.
    pages: Vec<Option<LaidOut>>,
    listed: usize,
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
    pub fn new(
        display: Arc<Display>,
        screen: Screen,
        pictures: Arc<Pictures>,
        follower: Arc<dyn Follower>,
    ) -> Self {
        pictures.add_follower(Arc::downgrade(&follower));
        Self { display, screen, pictures, follower, pages: Vec::new(), listed: 0, on_scene: None, mark: None }
    }

    /// Takes up a new list. What is on the scene stays until the next drawing.
    pub fn relist(&mut self, names: &[String], book: &Book) {
        let lay_out = |page: Arc<Page>| LaidOut::new(page, self.screen.clone());
        self.pages = names.iter().map(|name| book.page(name).cloned().map(lay_out)).collect();
        self.listed = names.len();
        self.pages.extend(book.opened_from(names).into_iter().map(|page| Some(lay_out(page))));
        self.on_scene = None;
    }

    /// None for the canvas.
    pub fn laid_out(&self, page: usize) -> Option<&LaidOut> {
        self.pages.get(page)?.as_ref()
    }

    pub fn is_called(&self, page: usize, name: &str) -> bool {
        self.laid_out(page).is_some_and(|laid_out| is_same_name(&laid_out.page.name, name))
    }

    /// The page called `name`, as a button opens it.
    pub fn opened(&self, name: &str) -> Option<usize> {
        (self.listed..self.pages.len()).find(|&page| self.is_called(page, name))
    }

    /// Whether what a key does can depend on which page is on show.
    pub fn has_interactive_pages(&self) -> bool {
        self.pages
            .iter()
            .flatten()
            .any(|LaidOut { page, .. }| page.has_controls() || !page.on.all().is_empty())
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

    /// Draws what has changed of `turn`, which is the sheet that `visit` has on show. Returns how long its page needs.
    pub fn draw(
        &mut self,
        rank: Rank,
        turn: Turn,
        visit: &mut Visit,
        gatherer: &mut Gatherer,
    ) -> Option<Stay> {
        let wanted = OnScene { page: turn.page, rank };
        let is_new = self.on_scene != Some(wanted);
        let Some(laid_out) = &mut self.pages[turn.page] else {
            if is_new {
                self.clear();
                self.on_scene = Some(wanted);
            }
            return None;
        };
        if is_new {
            laid_out.layout.forget();
        }
        let now = gatherer.now.instant;
        let page = Arc::clone(&laid_out.page);
        gatherer.gather(laid_out.layout.needs());
        // With these, a cell that was too long may have room again.
        gatherer.gather_pushed(page.cell_needs());
        self.pictures.supply(&page, &mut gatherer.facts, self.follower.as_ref());
        let needs = laid_out.layout.needs().clone();
        let drawn = laid_out.draw(visit, &gatherer.facts, now)?;
        laid_out.complain(self.display.name());
        // A cell that has just found room has yet to get its values.
        gatherer.wake_by((*laid_out.layout.needs() != needs).then_some(now));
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
