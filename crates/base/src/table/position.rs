//! Finds the line and the column of a place in the text of its file.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::place::{Place, Step};

/// A line and a column, both counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The character within the line.
    pub column: usize,
}

type Node<'a> = Spanned<DeValue<'a>>;

/// A key as it is compared: neither letter case nor the kind of dash matters.
fn folded(key: &str) -> String {
    key.to_lowercase().replace('-', "_")
}

fn member<'a>(table: &'a DeTable<'a>, name: &str) -> Option<&'a Node<'a>> {
    table.iter().find(|(key, _)| folded(key.get_ref()) == folded(name)).map(|(_, value)| value)
}

fn follow<'a>(node: &'a Node<'a>, step: &Step) -> Option<&'a Node<'a>> {
    let table = node.get_ref().as_table();
    match step {
        Step::Key(key) => member(table?, key),
        Step::Item { noun, number } => {
            let list = table.and_then(|table| member(table, &format!("{noun}s"))).unwrap_or(node);
            match list.get_ref().as_array() {
                Some(items) => items.get(number.checked_sub(1)?),
                // A lone value counts as a list of one.
                None => Some(list),
            }
        }
    }
}

impl Position {
    fn at_offset(text: &str, offset: usize) -> Self {
        let before = &text[..text.floor_char_boundary(offset)];
        let line = before.rsplit('\n').next().unwrap_or_default();
        Self { line: 1 + before.matches('\n').count(), column: 1 + line.chars().count() }
    }

    /// Where `text` stops being TOML, if it does.
    pub fn of_syntax_error(text: &str) -> Option<Self> {
        let span = DeTable::parse(text).err()?.span()?;
        Some(Self::at_offset(text, span.start))
    }

    /// Where `place` stands in `text`. For a key that is not there, it is the nearest table around it.
    pub fn of_place(text: &str, place: &Place) -> Option<Self> {
        let root = DeTable::parse(text).ok()?;
        let (Step::Key(first), steps) = place.steps.split_first()? else { return None };
        let mut node = member(root.get_ref(), first)?;
        for step in steps {
            let Some(inner) = follow(node, step) else { break };
            node = inner;
        }
        Some(Self::at_offset(text, node.span().start))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "# é\n[Page.My-Music]\nrows = [\n  'é',\n  ['é', { bar = 'x' }],\n]\n";

    fn page() -> Place {
        Place::of_file("a.toml").child("page").child("my_music")
    }

    #[test]
    fn a_cell_is_found_by_its_row_and_its_key() {
        let place = page().item("row", 2).item("cell", 2).child("bar");
        assert_eq!(place.to_string(), "a.toml: page.my_music, row 2, cell 2.bar");
        assert_eq!(Position::of_place(TEXT, &place), Some(Position { line: 5, column: 17 }));
    }

    #[test]
    fn a_missing_key_is_blamed_on_its_table() {
        assert_eq!(Position::of_place(TEXT, &page().child("when")).map(|found| found.line), Some(2));
    }

    #[test]
    fn a_syntax_error_has_its_line() {
        assert_eq!(Position::of_syntax_error("a = 1\nb = ?").map(|found| found.line), Some(2));
        assert_eq!(Position::of_syntax_error(TEXT), None);
    }
}
