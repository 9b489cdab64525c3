//! What is to be laid out.

use crate::cell::{Cell, Content};
use crate::contents::Contents;
use crate::evaluated::Evaluated;
use crate::page::Page;
use crate::screen::Screen;

/// A page as it is at present, and its screen.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub page: &'a Page,
    pub contents: &'a Contents,
    /// One for each instance of `contents`.
    pub evaluated: &'a [Evaluated],
    pub screen: &'a Screen,
}

impl<'a> Subject<'a> {
    pub fn cell(&self, instance: usize) -> &'a Cell {
        &self.page.cells[self.contents.instances[instance].id.cell]
    }

    /// The instance whose tile it is on: itself, or its column.
    pub fn tile_beneath(&self, instance: usize) -> Option<usize> {
        let column = self.contents.instances[instance].column;
        [instance].into_iter().chain(column).find(|&owner| self.cell(owner).tile.is_some())
    }

    /// Whether it is text in a single column, such as a song's title. That finds its own size, as a page
    /// would otherwise change its font with every song.
    pub fn can_shrink(&self, instance: usize) -> bool {
        let own = &self.contents.instances[instance];
        own.column.is_some() && !own.is_in_list && matches!(self.cell(instance).content, Content::Text(_))
    }
}
