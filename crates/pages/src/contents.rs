//! The cells that a page has at present: its lists spelled out, and without those whose `when` is false.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::cell::{Cell, Content, Group, Row};
use crate::facts::Facts;
use crate::rows::{DEEPEST_LISTS, MOST_CELLS};
use crate::screen::Screen;
use crate::template::{Scope, Variables};

/// Of one list.
const MOST_ITEMS: usize = 64;

/// A cell of the page, for one item of each list that it stands in. It stays the same while others come and go.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct CellId {
    /// Its number in the page.
    pub(super) cell: usize,
    items: [usize; DEEPEST_LISTS],
}

/// Why a cell shows something other than its content.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Presence {
    #[default]
    Shown,
    /// It only keeps its place, so that the items of its list line up.
    Hidden,
    /// A list that could not be worked out, and why.
    Failed(String),
}

#[derive(Clone, Debug, Default)]
pub struct Instance {
    pub id: CellId,
    pub variables: Arc<Variables>,
    pub presence: Presence,
    /// The instance of the column that it stands in.
    pub column: Option<usize>,
    pub is_in_list: bool,
    /// The value that holds its picture.
    pub picture: Option<String>,
}

/// A cell of a row.
#[derive(Debug, PartialEq)]
pub struct Entry {
    pub instance: usize,
    /// What it holds, if it is a column.
    pub rows: Vec<ShownRow>,
}

#[derive(Debug, PartialEq)]
pub struct ShownRow {
    /// There is at least one.
    pub entries: Vec<Entry>,
    /// The cell whose `each` has made it.
    pub list: Option<usize>,
    /// Whether that list lets it go when room is short.
    pub is_optional: bool,
}

#[derive(Debug, Default)]
pub struct Contents {
    pub instances: Vec<Instance>,
    pub rows: Vec<ShownRow>,
    /// The values that hold pictures, as far as expressions have given their names.
    pub pictures: BTreeSet<String>,
    /// The limits that it has met.
    pub notices: BTreeSet<String>,
}

/// Where in the page the walk is.
#[derive(Clone, Default)]
struct Position {
    variables: Arc<Variables>,
    items: [usize; DEEPEST_LISTS],
    lists: usize,
    column: Option<usize>,
    /// Whether a row with nothing to show keeps its place, as in columns that stand side by side.
    keeps_blank_rows: bool,
}

struct Walk<'a> {
    cells: &'a [Cell],
    facts: &'a Facts,
    screen: Option<&'a Screen>,
    contents: Contents,
    /// Those that are left out count too, as this bounds the work.
    cells_visited: usize,
}

impl Contents {
    /// Of the `rows` of a page that has these `cells`. Without a screen, a picture that is named counts as there.
    pub fn of(cells: &[Cell], rows: &[Row], facts: &Facts, screen: Option<&Screen>) -> Self {
        let mut walk = Walk { cells, facts, screen, contents: Self::default(), cells_visited: 0 };
        let rows = walk.rows(rows, &Position::default());
        Self { rows, ..walk.contents }
    }
}

impl Walk<'_> {
    /// Counts a cell against the limit, and says whether it may still be looked at.
    fn visit(&mut self) -> bool {
        self.cells_visited += 1;
        if self.cells_visited == MOST_CELLS + 1 {
            self.contents
                .notices
                .insert(format!("its lists make over {MOST_CELLS} cells, and the rest is left out"));
        }
        self.cells_visited <= MOST_CELLS
    }

    fn is_wanted(&self, cell: usize, at: &Position) -> bool {
        let scope = Scope { facts: self.facts, variables: &at.variables };
        self.cells[cell].when.as_ref().is_none_or(|when| when.is_true(scope))
    }

    fn add(&mut self, cell: usize, at: &Position, presence: Presence) -> Entry {
        self.contents.instances.push(Instance {
            id: CellId { cell, items: at.items },
            variables: Arc::clone(&at.variables),
            presence,
            column: at.column,
            is_in_list: at.lists > 0,
            picture: None,
        });
        Entry { instance: self.contents.instances.len() - 1, rows: Vec::new() }
    }

    /// Whether any instance from `first` on shows something.
    fn shows_any(&self, first: usize) -> bool {
        self.contents.instances[first..].iter().any(|instance| instance.presence != Presence::Hidden)
    }

    /// A position for each item of `group` whose `when` holds. Without `each`, it is its own only item.
    fn items(&mut self, cell: usize, group: &Group, at: &Position) -> Result<Vec<Position>, String> {
        let Some(each) = &group.each else {
            return Ok(Vec::from_iter(self.is_wanted(cell, at).then(|| at.clone())));
        };
        let items = each.list.items(Scope { facts: self.facts, variables: &at.variables }, MOST_ITEMS)?;
        if items.length > MOST_ITEMS {
            let list = &each.list.source;
            self.contents
                .notices
                .insert(format!("{list} has over {MOST_ITEMS} items, and the rest is left out"));
        }
        let mut positions = Vec::new();
        for index in 0..items.count() {
            let variables = Arc::new(items.variables(index, &each.names, &at.variables));
            let mut position = Position { variables, lists: at.lists + 1, ..at.clone() };
            position.items[at.lists] = index;
            // An item that is shown pays with its cells.
            if self.is_wanted(cell, &position) {
                positions.push(position);
            } else if !self.visit() {
                break;
            }
        }
        Ok(positions)
    }

    fn rows(&mut self, rows: &[Row], at: &Position) -> Vec<ShownRow> {
        let mut shown = Vec::new();
        for row in rows {
            let first = self.contents.instances.len();
            let mut entries = Vec::new();
            for &cell in row {
                if !self.visit() {
                    break;
                }
                match &self.cells[cell].content {
                    Content::List(group) => shown.extend(self.list(cell, group, at)),
                    Content::Column(group) => entries.extend(self.columns(cell, group, at)),
                    _ => entries.extend(self.single(cell, at)),
                }
            }
            if entries.is_empty() {
                continue;
            }
            if at.keeps_blank_rows || self.shows_any(first) {
                shown.push(ShownRow { entries, list: None, is_optional: false });
            } else {
                self.contents.instances.truncate(first);
            }
        }
        shown
    }

    fn list(&mut self, cell: usize, group: &Group, at: &Position) -> Vec<ShownRow> {
        let mut shown = Vec::new();
        match self.items(cell, group, at) {
            Ok(items) => {
                for item in items {
                    shown.extend(self.rows(&group.rows, &Position { keeps_blank_rows: false, ..item }));
                }
                for row in &mut shown {
                    row.list = row.list.or(Some(cell));
                    row.is_optional |= self.cells[cell].is_optional;
                }
            }
            Err(cause) => {
                let entries = vec![self.add(cell, at, Presence::Failed(cause))];
                shown.push(ShownRow { entries, list: None, is_optional: false });
            }
        }
        shown
    }

    fn columns(&mut self, cell: usize, group: &Group, at: &Position) -> Vec<Entry> {
        let items = match self.items(cell, group, at) {
            Ok(items) => items,
            Err(cause) => return vec![self.add(cell, at, Presence::Failed(cause))],
        };
        let mut columns = Vec::new();
        for item in items {
            let instance = self.add(cell, &item, Presence::Shown).instance;
            let within = Position { column: Some(instance), keeps_blank_rows: group.each.is_some(), ..item };
            let rows = self.rows(&group.rows, &within);
            if self.shows_any(instance + 1) {
                columns.push(Entry { instance, rows });
            } else {
                self.contents.instances.truncate(instance);
            }
        }
        columns
    }

    /// Whether a `picture` cell has anything to show of the value `name`. On cells that is its label.
    fn has_picture(&self, cell: usize, name: &str) -> bool {
        let Some(screen) = self.screen else { return true };
        self.facts.pushed_pictures.contains_key(name)
            && (!screen.has_cells() || self.cells[cell].label.is_some())
    }

    fn single(&mut self, cell: usize, at: &Position) -> Option<Entry> {
        let mut is_shown = self.is_wanted(cell, at);
        let mut picture = None;
        if let Content::Picture(expression) = &self.cells[cell].content {
            picture = expression.picture_name(Scope { facts: self.facts, variables: &at.variables });
            self.contents.pictures.extend(picture.clone());
            is_shown &= picture.as_ref().is_some_and(|name| self.has_picture(cell, name));
        }
        if !is_shown && at.lists == 0 {
            return None;
        }
        let entry = self.add(cell, at, if is_shown { Presence::Shown } else { Presence::Hidden });
        self.contents.instances[entry.instance].picture = picture;
        Some(entry)
    }
}
