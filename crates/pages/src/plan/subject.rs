//! What is to be laid out.

use super::style::Style;
use crate::cell::{Cell, Content};
use crate::contents::Contents;
use crate::evaluated::Evaluated;
use crate::page::Page;
use crate::screen::Screen;

/// How a dialog is set.
pub struct Setting {
    pub style: Style,
    /// How many of its first rows are on every sheet.
    pub heading: usize,
    /// Otherwise its rows start at the top, so that they hold still from sheet to sheet.
    pub is_centred: bool,
}

/// A page as it is at present, and its screen.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub page: &'a Page,
    pub contents: &'a Contents,
    /// One for each instance of `contents`.
    pub evaluated: &'a [Evaluated],
    pub screen: &'a Screen,
    /// Only a dialog has one.
    pub setting: Option<&'a Setting>,
}

impl<'a> Subject<'a> {
    pub fn cell(&self, instance: usize) -> &'a Cell {
        &self.page.cells[self.contents.instances[instance].id.cell]
    }

    /// Whether any cell is a control at present.
    pub fn has_controls(&self) -> bool {
        (0..self.evaluated.len()).any(|at| self.cell(at).control().is_some())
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
