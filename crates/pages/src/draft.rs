//! Pages as an editor holds them: text that names no file that will be read, and mistakes by line.

use lcdd_base::table::files::{self, Source};
use lcdd_base::table::{ConfigError, Field, Table};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::book::{Book, folded};

/// In bytes.
const LONGEST: usize = 64 << 10;
/// What the table reader's messages start with.
const NAME: &str = "draft";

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
    /// What is probably a slip.
    pub doubts: Vec<Mistake>,
}

type Node<'a> = Spanned<DeValue<'a>>;

fn member<'a>(table: &'a DeTable<'a>, name: &str) -> Option<&'a Node<'a>> {
    table.iter().find(|(key, _)| folded(key.get_ref()) == name).map(|(_, value)| value)
}

/// One step of a place such as `page.music, row 2, cell 1.bar`.
fn step<'a>(node: &'a Node<'a>, name: &str) -> Option<&'a Node<'a>> {
    let item = |list: &'a Node<'a>, number: &str| {
        list.get_ref()
            .as_array()
            .map_or(Some(list), |items| items.get(number.parse::<usize>().ok()?.checked_sub(1)?))
    };
    match name.trim().split_once(' ') {
        Some(("row", number)) => item(step(node, "rows")?, number),
        Some(("cell", number)) => item(node, number),
        _ => member(node.get_ref().as_table()?, name),
    }
}

fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

/// Finds the place with which `message` starts, or else the nearest one around it.
fn locate(text: &str, root: &DeTable<'_>, message: &str) -> Mistake {
    let message = message.strip_prefix(NAME).map_or(message, |rest| rest.trim_start_matches([':', ' ']));
    let mut steps = message.split(": ").next().unwrap_or_default().split(['.', ',']);
    let mut node = steps.next().and_then(|name| member(root, name));
    while let Some(inner) = node.zip(steps.next()).and_then(|(node, name)| step(node, name)) {
        node = Some(inner);
    }
    Mistake { line: node.map(|node| line_at(text, node.span().start)), message: message.to_owned() }
}

/// A book, and the warnings about it.
struct Checked {
    book: Book,
    doubts: Vec<String>,
}

fn read_book(text: &str) -> Result<Checked, ConfigError> {
    let mut root = files::merge(&[Source { name: NAME.to_owned(), text: text.to_owned() }])?;
    let pages = root.take("page");
    let values = root.take("value").map(Field::table).transpose()?;
    if root.peek("display").is_some() {
        root.take("display");
    }
    root.finish()?;
    let declared: Vec<String> =
        values.into_iter().flat_map(Table::into_entries).map(|(name, _)| name).collect();
    let book = Book::read(pages)?;
    Ok(Checked { doubts: book.doubts(&declared.iter().map(String::as_str).collect::<Vec<_>>()), book })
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
            line: error.span().map(|span| line_at(&text, span.start)),
            message: lcdd_base::text::printable(error.message()),
        })?;
        let Checked { book, doubts } = read_book(&text).map_err(|error| locate(&text, &root, &error.0))?;
        let pages = member(&root, "page").and_then(|pages| pages.get_ref().as_table());
        let mut headings: Vec<_> = pages.into_iter().flatten().map(|(name, _)| name).collect();
        headings.sort_by_key(|name| name.span().start);
        Ok(Self {
            book,
            names: headings.iter().map(|name| folded(name.get_ref())).collect(),
            doubts: doubts.iter().map(|doubt| locate(&text, &root, doubt)).collect(),
        })
    }
}
