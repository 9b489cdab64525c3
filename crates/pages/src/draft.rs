//! Pages as an editor holds them: text that names no file that will be read, and mistakes by line.

use lcdd_base::table::files::{self, Source};
use lcdd_base::table::{ConfigError, Field, Place, Position, Table, Warning};
use toml::Spanned;
use toml::de::DeTable;

use crate::action::Actions;
use crate::book::Book;
use crate::keys::folded;

/// In bytes.
const LONGEST: usize = 64 << 10;

/// An error or a warning.
#[derive(Clone, Debug)]
pub struct Mistake {
    /// Counted from 1.
    pub line: Option<usize>,
    /// The place and the cause.
    pub message: String,
}

/// The pages of a text.
#[derive(Debug)]
pub struct Draft {
    /// They and the built-in ones.
    pub book: Book,
    /// Their names, in the order of the text.
    pub names: Vec<String>,
    /// What is probably a mistake.
    pub warnings: Vec<Mistake>,
}

impl Mistake {
    fn at(text: &str, place: &Place, message: &str) -> Self {
        let line = Position::of_place(text, place).map(|position| position.line);
        // The editor has only one text, which needs no name.
        let place = Place { file: String::new(), ..place.clone() };
        Self { line, message: place.warning(message).to_string() }
    }
}

/// A book, and the warnings about it.
struct Checked {
    book: Book,
    warnings: Vec<Warning>,
}

fn read_book(text: &str) -> Result<Checked, ConfigError> {
    let mut root = files::merge(&[Source { name: String::new(), text: text.to_owned() }])?;
    let pages = root.take("page");
    let values = root.take("value").map(Field::table).transpose()?;
    if root.peek("display").is_some() {
        root.take("display");
    }
    Actions::read(root.take("action"))?;
    root.finish()?;
    let declared: Vec<String> =
        values.into_iter().flat_map(Table::into_entries).map(|(name, _)| name).collect();
    let book = Book::read(pages)?;
    let declared: Vec<&str> = declared.iter().map(String::as_str).collect();
    book.check_values(&declared)?;
    Ok(Checked { warnings: book.warnings(&declared), book })
}

impl Draft {
    /// Reads `[page.NAME]` tables. A picture is not read, and shows as its name.
    pub fn read(text: &str) -> Result<Self, Mistake> {
        if text.len() > LONGEST {
            let message = format!("the text is {} bytes long, and the limit is {LONGEST}", text.len());
            return Err(Mistake { line: None, message });
        }
        let text = text.trim_start_matches('\u{feff}').replace('\u{a0}', " ");
        let root = DeTable::parse(&text).map(Spanned::into_inner).map_err(|error| Mistake {
            line: Position::of_syntax_error(&text).map(|position| position.line),
            message: lcdd_base::text::printable(error.message()),
        })?;
        let Checked { book, warnings } =
            read_book(&text).map_err(|error| Mistake::at(&text, &error.place, &error.message))?;
        let pages = root.iter().find(|(key, _)| folded(key.get_ref()) == "page");
        let pages = pages.and_then(|(_, pages)| pages.get_ref().as_table());
        let mut headings: Vec<_> = pages.into_iter().flatten().map(|(name, _)| name).collect();
        headings.sort_by_key(|name| name.span().start);
        Ok(Self {
            book,
            names: headings.iter().map(|name| folded(name.get_ref())).collect(),
            warnings: warnings
                .iter()
                .map(|warning| Mistake::at(&text, &warning.place, &warning.message))
                .collect(),
        })
    }
}
