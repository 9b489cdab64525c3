//! Reading a page's `rows`, with the lists and columns within them.

use config::{Map, ValueKind};
use lcdd_base::table::{Field, Place, Result, Table};

use crate::cell::{Cell, Content, Group, Row, read_tile};
use crate::each::Each;
use crate::facts::Needs;
use crate::keys::read_expression;
use crate::template::Template;

const MOST_ROWS: usize = 64;
const MOST_CELLS_IN_A_ROW: usize = 8;
const MOST_ROWS_IN_A_COLUMN: usize = 8;
/// Of a page. Each `row` and `column` counts as one too, and the cells of a list count for each item.
pub const MOST_CELLS: usize = MOST_ROWS * MOST_CELLS_IN_A_ROW;
/// How many `each` may lie within each other.
pub const DEEPEST_LISTS: usize = 2;

/// A name that a page gives, and where.
#[derive(Clone, Debug)]
pub struct Mention {
    pub name: String,
    pub place: Place,
}

/// Where a page stands is no part of what it is, so a reload that only moves it changes nothing.
impl PartialEq for Mention {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

/// What a cell stands in.
#[derive(Clone, Default)]
struct Surroundings {
    /// The names that its lists give to their items.
    variables: Vec<String>,
    /// Of those lists.
    needs: Needs,
    lists: usize,
    is_in_column: bool,
}

impl Surroundings {
    /// `needs` without the names of items.
    fn values_of(&self, needs: &Needs) -> Needs {
        let is_value = |path: &String| {
            !self.variables.iter().any(|variable| path.split('.').next() == Some(variable.as_str()))
        };
        let mut needs = needs.clone();
        needs.names.retain(is_value);
        needs.members.retain(is_value);
        needs
    }

    fn within(&self, each: &Each) -> Self {
        Self {
            variables: [&self.variables[..], &each.names].concat(),
            needs: Needs::of_all([&self.needs, &self.values_of(&each.list.needs)]),
            lists: self.lists + 1,
            is_in_column: self.is_in_column,
        }
    }
}

/// All the cells of a page, as they are read.
#[derive(Default)]
pub struct Cells {
    pub cells: Vec<Cell>,
    /// What decides which of them are there.
    pub condition_needs: Needs,
    /// The values that they name.
    pub mentions: Vec<Mention>,
    /// The values that an `each` takes for a list as they are.
    pub listed_values: Vec<Mention>,
    /// The values that controls change, and the pages that buttons open, as far as they are plain names.
    pub changed_values: Vec<Mention>,
    pub links: Vec<Mention>,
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

impl Cells {
    /// Takes note of the values that `needs` names at `place`.
    pub fn mention(&mut self, needs: &Needs, place: &Place) {
        for name in needs.names.iter().chain(&needs.members) {
            self.mentions.push(Mention { name: name.clone(), place: place.clone() });
        }
    }

    /// Reads the `rows` of the page at `page`.
    pub fn read_rows(&mut self, field: Field, page: &Place) -> Result<Vec<Row>> {
        let rows = numbered(field, page, "row", MOST_ROWS)?;
        rows.into_iter().map(|row| self.read_row(row, &Surroundings::default())).collect()
    }

    fn read_row(&mut self, field: Field, around: &Surroundings) -> Result<Row> {
        let place = field.place.clone();
        let fields = match field.value.kind {
            ValueKind::Array(_) => numbered(field, &place, "cell", MOST_CELLS_IN_A_ROW)?,
            _ => vec![field],
        };
        let mut row = Row::new();
        for field in fields {
            let cell = self.read_cell(with_small_keys(field), around, &place)?;
            if self.cells.len() == MOST_CELLS {
                return Err(place.error(format!("a page may have at most {MOST_CELLS} cells")));
            }
            row.push(self.cells.len());
            self.cells.push(cell);
        }
        if row.len() > 1 && row.iter().any(|&cell| matches!(self.cells[cell].content, Content::List(_))) {
            return Err(
                place.error("`each` with `row` makes whole rows; beside other cells, put it in a `column`")
            );
        }
        Ok(row)
    }

    fn read_cell(&mut self, field: Field, around: &Surroundings, row: &Place) -> Result<Cell> {
        let place = field.place.clone();
        let mut cell = if field.is_table() {
            let table = field.table()?;
            let is_group = ["each", "row", "column"].iter().any(|key| table.peek(key).is_some());
            if is_group { self.read_group(table, around)? } else { Cell::read_table(table)? }
        } else {
            Cell::read_text(&field)?
        };
        // The `when` and the `tile` of a list are worked out for each item.
        let inner = cell.each().map_or_else(|| around.clone(), |each| around.within(each));
        let mut shown = inner.values_of(&Needs::of_all(cell.templates().into_iter().map(|text| &text.needs)));
        if let Some(spec) = cell.control() {
            let plain =
                |name: Option<&Template>| Some(name.filter(|name| name.is_constant())?.source.clone());
            if let Some(name) = plain(spec.value()) {
                if around.variables.contains(&name) {
                    return Err(
                        place.error(format!("{name} is the item of a list, and a control changes a value"))
                    );
                }
                shown.names.insert(name.clone());
                self.changed_values.push(Mention { name, place: place.clone() });
            }
            self.links.extend(plain(spec.page()).map(|name| Mention { name, place: place.child("page") }));
        }
        let deciding = inner.values_of(&Needs::of_all(cell.conditions().map(|condition| &condition.needs)));
        self.mention(&Needs::of_all([&shown, &deciding]), row);
        self.condition_needs = Needs::of_all([&self.condition_needs, &deciding, &inner.needs]);
        cell.needs = Needs::of_all([&shown, &inner.needs]);
        if let Content::Graph(graph) = &cell.content {
            cell.graphs_an_item = around.values_of(graph.needs()) != *graph.needs();
            if cell.graphs_an_item && graph.span().is_some() {
                return Err(place.child("span").error("the item of a list has no history; name a value"));
            }
        }
        Ok(cell)
    }

    fn read_group(&mut self, mut table: Table, around: &Surroundings) -> Result<Cell> {
        let each = table.optional("each", Each::read)?;
        let mut inner = around.clone();
        if let Some(each) = &each {
            let place = table.place_of("each");
            if around.lists == DEEPEST_LISTS {
                return Err(place.error(format!("at most {DEEPEST_LISTS} `each` may lie within each other")));
            }
            if around.values_of(&each.list.needs).names.contains(&each.list.source) {
                self.listed_values.push(Mention { name: each.list.source.clone(), place });
            }
            inner = around.within(each);
        }
        let mut cell = match (table.take("row"), table.take("column")) {
            (Some(row), None) if each.is_some() => {
                Cell::plain(Content::List(Group { each, rows: vec![self.read_row(row, &inner)?] }))
            }
            (Some(row), None) => {
                return Err(row.place.error("it needs `each`; a single row is a list of cells"));
            }
            (None, Some(column)) if around.is_in_column => {
                return Err(column.place.error("a column cannot stand in another"));
            }
            (None, Some(column)) => {
                inner.is_in_column = true;
                let place = column.place.clone();
                let rows = numbered(column, &place, "row", MOST_ROWS_IN_A_COLUMN)?;
                let rows = rows.into_iter().map(|row| self.read_row(row, &inner)).collect::<Result<_>>()?;
                let tile = read_tile(&mut table)?;
                let align = table.optional("align", Field::keyword)?;
                Cell { tile, align, ..Cell::plain(Content::Column(Group { each, rows })) }
            }
            _ => {
                return Err(table
                    .place
                    .error("`each` needs either `row` or `column`, with the cells of an item"));
            }
        };
        cell.is_optional = table.flag("optional")?;
        cell.when = table.optional("when", read_expression)?;
        table.finish()?;
        Ok(cell)
    }
}
