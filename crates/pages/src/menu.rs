//! The pages that buttons open, and the button that leads back from them.

use std::sync::Arc;

use crate::book::Book;
use crate::cell::{Cell, Content};
use crate::control::{Spec, Widget};
use crate::keys::folded;
use crate::page::Page;
use crate::template::Template;

impl Page {
    fn may_open(&self, other: &Self) -> bool {
        let mut links = self.cells.iter().filter_map(|cell| cell.control()?.page());
        links.any(|link| !link.is_constant() || folded(&link.source) == other.name)
    }

    /// With a last row that holds a button with neither an action nor a page.
    fn with_back_button(&self) -> Self {
        let widget = Widget::Button { text: Template::plain("Back"), argument: None, page: None };
        let spec = Spec { widget, action: None, icon: Some(Template::plain("left")) };
        let mut page = self.clone();
        page.rows.push(vec![page.cells.len()]);
        page.cells.push(Cell::plain(Content::Control(spec)));
        page.series.push(0);
        page
    }
}

impl Book {
    /// The pages called `listed`, and all that buttons lead to from there.
    pub fn shown_from(&self, listed: &[String]) -> Vec<&Arc<Page>> {
        let mut shown: Vec<&Arc<Page>> = listed.iter().filter_map(|name| self.page(name)).collect();
        let mut visited = 0;
        while let Some(&page) = shown.get(visited) {
            visited += 1;
            if !page.has_controls() {
                continue;
            }
            for other in self.names().filter_map(|name| self.page(name)) {
                if page.may_open(other) && shown.iter().all(|known| known.name != other.name) {
                    shown.push(other);
                }
            }
        }
        shown
    }

    /// The pages that can be opened from those called `listed`, as they then show.
    ///
    /// Each gains a Back button, unless it has a button of its own for every page that opens it.
    pub fn opened_from(&self, listed: &[String]) -> Vec<Arc<Page>> {
        let shown = self.shown_from(listed);
        let mut opened = Vec::new();
        for &page in &shown {
            let openers: Vec<_> = shown.iter().filter(|other| other.may_open(page)).collect();
            if openers.is_empty() {
                continue;
            }
            let leads_to = |opener: &Page| page.linked_pages().any(|name| folded(name) == opener.name);
            let leads_back = openers.iter().all(|opener| leads_to(opener));
            opened.push(if leads_back { Arc::clone(page) } else { Arc::new(page.with_back_button()) });
        }
        opened
    }
}
