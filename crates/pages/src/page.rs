//! A `[page.NAME]` table.

use std::collections::BTreeMap;
use std::time::Duration;

use lcdd_base::table::{Field, Result};

use crate::action::Bindings;
use crate::cell::{Cell, Content, Row};
use crate::contents::Contents;
use crate::facts::{Facts, Needs};
use crate::graph::Graph;
use crate::keys::read_expression;
use crate::picture_file::PictureFile;
use crate::rows::{Cells, Mention};
use crate::template::Template;

const USUAL_SECONDS: u32 = 5;
const MOST_SECONDS: u32 = 24 * 3600;

/// Rows of cells, and when they show.
#[derive(Clone, Debug, PartialEq)]
pub struct Page {
    /// As in its heading, in lower case.
    pub name: String,
    /// How long each of its sheets stays.
    pub seconds: Duration,
    /// Whether it lies above all else.
    pub is_urgent: bool,
    /// The keys that start actions while it shows.
    pub on: Bindings,
    pub(super) is_grid: bool,
    /// An expression that names a pushed picture.
    pub(super) background: Option<Template>,
    pub(super) cells: Vec<Cell>,
    pub(super) rows: Vec<Row>,
    /// For each cell, the colour of the palette that it takes if it is a bar, a gauge or a graph.
    pub(super) series: Vec<usize>,
    /// The values that it names.
    pub(super) mentions: Vec<Mention>,
    /// The values that an `each` takes for a list.
    pub(super) listed_values: Vec<Mention>,
    /// The values that its controls change, and the pages that its buttons open.
    pub(super) changed_values: Vec<Mention>,
    pub(super) links: Vec<Mention>,
    /// What decides which of its cells are there.
    pub(super) condition_needs: Needs,
    when: Option<Template>,
    can_be_empty: bool,
    when_needs: Needs,
    cell_needs: Needs,
    graphs: Vec<Graph>,
}

/// Bars, gauges and graphs take colours in turn, and those of one expression the same.
fn series(cells: &[Cell]) -> Vec<usize> {
    let mut numbers = BTreeMap::new();
    let number = |cell: &Cell| {
        let (Content::Bar(graph) | Content::Gauge(graph) | Content::Graph(graph)) = &cell.content else {
            return 0;
        };
        let next = numbers.len();
        *numbers.entry(graph.expression.source.clone()).or_insert(next)
    };
    cells.iter().map(number).collect()
}

/// Whether some cell of `rows` is there whatever the values.
fn has_a_sure_cell(rows: &[Row], cells: &[Cell]) -> bool {
    let is_sure = |cell: &Cell| match &cell.content {
        _ if cell.conditions().next().is_some() => false,
        Content::Column(group) => has_a_sure_cell(&group.rows, cells),
        _ => true,
    };
    rows.iter().flatten().any(|&cell| is_sure(&cells[cell]))
}

impl Page {
    pub(super) fn read(name: String, field: Field) -> Result<Self> {
        let mut table = field.table()?;
        let listed = table.require("rows", "a list of rows, such as [\"{{ host }}\", { bar = \"cpu\" }]")?;
        let when = table.optional("when", read_expression)?;
        let seconds = table.optional("seconds", |field| field.number(1..=MOST_SECONDS))?;
        let is_urgent = table.flag("urgent")?;
        let is_grid = table.flag("grid")?;
        let background = table.optional("background", read_expression)?;
        let on = Bindings::read(&mut table)?;
        table.finish()?;

        let mut cells = Cells::default();
        for (key, expression) in [("when", &when), ("background", &background)] {
            if let Some(expression) = expression {
                cells.mention(&expression.needs, &table.place_of(key));
            }
        }
        let rows = cells.read_rows(listed, &table.place)?;
        let mut page = Self::of_cells(name, cells, rows);
        page.seconds = seconds.map_or(page.seconds, |seconds| Duration::from_secs(seconds.into()));
        page.when_needs = Needs::of_all(when.iter().map(|when| &when.needs).chain([&page.when_needs]));
        page.cell_needs = Needs::of_all(background.iter().map(|name| &name.needs).chain([&page.cell_needs]));
        Ok(Self { is_urgent, on, is_grid, background, when, ..page })
    }

    /// With no key but `rows`.
    pub(super) fn of_cells(name: String, cells: Cells, rows: Vec<Row>) -> Self {
        let Cells { cells, condition_needs, mentions, listed_values, changed_values, links } = cells;
        let can_be_empty = !has_a_sure_cell(&rows, &cells);
        Self {
            name,
            seconds: Duration::from_secs(USUAL_SECONDS.into()),
            is_urgent: false,
            on: Bindings::default(),
            is_grid: false,
            background: None,
            when: None,
            can_be_empty,
            when_needs: if can_be_empty { condition_needs.clone() } else { Needs::default() },
            cell_needs: Needs::of_all(cells.iter().map(|cell| &cell.needs).chain([&condition_needs])),
            graphs: cells.iter().filter_map(Cell::graph).cloned().collect(),
            series: series(&cells),
            condition_needs,
            cells,
            rows,
            mentions,
            listed_values,
            changed_values,
            links,
        }
    }

    /// Whether it would lie above all else for ever.
    pub(super) fn is_always_urgent(&self) -> bool {
        self.is_urgent && self.when.is_none() && !self.can_be_empty
    }

    /// Whether it is more than rows of single cells. Such a page keeps to the usual font, and spreads out.
    pub(super) fn is_composed(&self) -> bool {
        let composes = |cell: &Cell| {
            cell.tile.is_some()
                || matches!(cell.content, Content::List(_) | Content::Column(_) | Content::Control(_))
        };
        self.is_grid || self.cells.iter().any(composes)
    }

    /// Whether it has a turn: its `when` holds or it has none, and there is something on it.
    pub fn is_due(&self, facts: &Facts) -> bool {
        let is_empty =
            || self.can_be_empty && Contents::of(&self.cells, &self.rows, facts, None).rows.is_empty();
        self.when.as_ref().is_none_or(|when| when.is_true(facts)) && !is_empty()
    }

    /// What [`Self::is_due`] looks at.
    pub fn when_needs(&self) -> &Needs {
        &self.when_needs
    }

    /// What its cells and its background name.
    pub fn cell_needs(&self) -> &Needs {
        &self.cell_needs
    }

    /// Whether any of its cells is a control. [`crate::Layout::controls`] tells which are there at present.
    pub fn has_controls(&self) -> bool {
        self.cells.iter().any(|cell| cell.control().is_some())
    }

    /// The names of the pages that its buttons open, but not those that templates give.
    pub fn linked_pages(&self) -> impl Iterator<Item = &str> {
        self.links.iter().map(|link| link.name.as_str())
    }

    /// The names of the actions that its controls start.
    pub fn actions(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().filter_map(|cell| cell.control()?.action.as_deref())
    }

    /// The values that its controls change, each with what it starts as if it has no source. Those whose names
    /// come from templates are not among them, nor numbers that start at an expression.
    pub fn defaults(&self) -> impl Iterator<Item = (&str, String)> {
        self.cells.iter().filter_map(|cell| {
            let spec = cell.control()?;
            Some((spec.value().filter(|name| name.is_constant())?.source.as_str(), spec.default()?))
        })
    }

    /// The files that its `image` cells name.
    pub fn pictures(&self) -> impl Iterator<Item = &PictureFile> {
        self.cells.iter().filter_map(Cell::picture)
    }

    /// Its graphs that may need a history.
    pub fn graphs(&self) -> &[Graph] {
        &self.graphs
    }
}
