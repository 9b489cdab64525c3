//! A `[page.NAME]` table.

use std::collections::BTreeMap;
use std::ops::Range;
use std::time::Duration;

use config::{Map, ValueKind};
use lcdd_base::table::{Field, Place, Result};

use crate::cell::{Cell, Content, Graph, PictureFile, read_expression};
use crate::facts::{Facts, Needs};
use crate::template::Template;

const USUAL_SECONDS: u32 = 5;
const MOST_SECONDS: u32 = 24 * 3600;
const MOST_ROWS: usize = 64;
const MOST_CELLS_IN_A_ROW: usize = 8;

/// A value that a page names, and where.
#[derive(Debug)]
pub(super) struct Mention {
    pub name: String,
    pub place: Place,
}

/// Where a page stands is no part of what it is, so a reload that only moves it changes nothing.
impl PartialEq for Mention {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

/// Rows of cells, and when they show.
#[derive(Debug, PartialEq)]
pub struct Page {
    /// As in its heading, in lower case.
    pub name: String,
    /// How long each of its sheets stays.
    pub seconds: Duration,
    /// Whether it lies above all else.
    pub is_urgent: bool,
    pub(super) cells: Vec<Cell>,
    /// The cells of each row.
    pub(super) rows: Vec<Range<usize>>,
    /// For each cell, the colour of the palette that it takes if it is a bar or a graph.
    pub(super) series: Vec<usize>,
    pub(super) mentions: Vec<Mention>,
    when: Option<Template>,
    when_needs: Needs,
    cell_needs: Needs,
    graphs: Vec<Graph>,
}

/// The items of a list, at places such as `page.music, row 2`.
fn numbered(field: Field, within: &Place, noun: &'static str, most: usize) -> Result<Vec<Field>> {
    let place = field.place.clone();
    let items = field.items();
    if !(1..=most).contains(&items.len()) {
        return Err(place.error(format!("there are {} {noun}s, and there must be 1 to {most}", items.len())));
    }
    let number = |(mut item, number): (Field, usize)| {
        item.place = Place { file: place.file.clone(), ..within.item(noun, number) };
        item
    };
    Ok(items.into_iter().zip(1..).map(number).collect())
}

/// Keys in lists keep their letter case when files are merged.
fn with_small_keys(mut field: Field) -> Field {
    if let ValueKind::Table(entries) = &mut field.value.kind {
        let small = std::mem::take(entries).into_iter().map(|(key, value)| (key.to_lowercase(), value));
        *entries = small.collect::<Map<_, _>>();
    }
    field
}

/// Bars and graphs take colours in turn, and those of one expression the same.
fn series(cells: &[Cell]) -> Vec<usize> {
    let mut numbers = BTreeMap::new();
    let number = |cell: &Cell| {
        let (Content::Bar(gauge) | Content::Graph(gauge)) = &cell.content else { return 0 };
        let next = numbers.len();
        *numbers.entry(gauge.key().to_owned()).or_insert(next)
    };
    cells.iter().map(number).collect()
}

impl Page {
    pub(super) fn read(name: String, field: Field) -> Result<Self> {
        let mut table = field.table()?;
        let listed = table.require("rows", "a list of rows, such as [\"{{ host }}\", { bar = \"cpu\" }]")?;
        let when = table.optional("when", read_expression)?;
        let seconds = table.optional("seconds", |field| field.number(1..=MOST_SECONDS))?;
        let is_urgent = table.flag("urgent")?;
        table.finish()?;

        let mut cells = Vec::new();
        let mut rows = Vec::new();
        let mut mentions = Vec::new();
        let mut mention = |needs: &Needs, place: &Place| {
            mentions.extend(
                needs
                    .names
                    .iter()
                    .chain(&needs.members)
                    .map(|name| Mention { name: name.clone(), place: place.clone() }),
            );
        };
        let when_needs = Needs::of_all(when.iter().map(|when| &when.needs));
        mention(&when_needs, &table.place_of("when"));
        for row in numbered(listed, &table.place, "row", MOST_ROWS)? {
            let first = cells.len();
            let place = row.place.clone();
            let is_list = matches!(row.value.kind, ValueKind::Array(_));
            for field in if is_list { numbered(row, &place, "cell", MOST_CELLS_IN_A_ROW)? } else { vec![row] }
            {
                let cell = Cell::read(with_small_keys(field))?;
                mention(&cell.needs, &place);
                cells.push(cell);
            }
            rows.push(first..cells.len());
        }
        Ok(Self {
            name,
            seconds: Duration::from_secs(seconds.unwrap_or(USUAL_SECONDS).into()),
            is_urgent,
            when,
            when_needs,
            cell_needs: Needs::of_all(cells.iter().map(|cell| &cell.needs)),
            graphs: cells.iter().filter_map(Cell::graph).cloned().collect(),
            series: series(&cells),
            cells,
            rows,
            mentions,
        })
    }

    /// Whether it would lie above all else for ever.
    pub(super) fn is_always_urgent(&self) -> bool {
        self.is_urgent && self.when.is_none()
    }

    /// Whether its `when` holds. Without one it does.
    pub fn is_due(&self, facts: &Facts) -> bool {
        self.when.as_ref().is_none_or(|when| when.is_true(facts))
    }

    /// What its `when` names.
    pub fn when_needs(&self) -> &Needs {
        &self.when_needs
    }

    /// What its cells name.
    pub fn cell_needs(&self) -> &Needs {
        &self.cell_needs
    }

    /// The files that its `image` cells name.
    pub fn pictures(&self) -> impl Iterator<Item = &PictureFile> {
        self.cells.iter().filter_map(Cell::picture)
    }

    /// Its graphs.
    pub fn graphs(&self) -> &[Graph] {
        &self.graphs
    }
}
