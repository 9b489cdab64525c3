//! All the pages of a configuration.

use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock};

use lcdd_base::name::{LONGEST_NAME, is_valid_name};
use lcdd_base::table::files::{self, Source};
use lcdd_base::table::{Field, Place, Result, Table, Warning, nearest};
use lcdd_base::text::printable;
use lcdd_values::builtin;

use crate::action::Actions;
use crate::keys::folded;
use crate::page::Page;
use crate::rows::Mention;

const MOST_PAGES: usize = 256;

static BUILT_IN: LazyLock<Book> = LazyLock::new(|| {
    let source =
        Source { name: "the built-in pages".to_owned(), text: include_str!("built_in.toml").to_owned() };
    let empty = Book { pages: BTreeMap::new(), actions: Actions::default() };
    let book = files::merge(&[source]).and_then(|mut root| empty.with(root.take("page")));
    book.unwrap_or_else(|error| unreachable!("{error}"))
});

/// The built-in pages, and those that a configuration adds or puts in their place.
#[derive(Clone, Debug, PartialEq)]
pub struct Book {
    pages: BTreeMap<String, Arc<Page>>,
    /// The tables of the actions that its controls and keys start.
    pub actions: Actions,
}

impl Default for Book {
    fn default() -> Self {
        BUILT_IN.clone()
    }
}

/// The built-in value that `name` is probably a slip for.
fn slip_for(name: &str) -> Option<&'static str> {
    let small = name.to_lowercase();
    // Only a letter or two within it may differ: `room_temp`, `temp2` and `gpu` are names of their own.
    let is_near = |known: &&str| {
        let most = usize::from(small.len() > 2) + usize::from(known.len() > 5);
        let is_akin =
            small.get(..1) == known.get(..1) && !small.ends_with(|last: char| last.is_ascii_digit());
        is_akin && strsim::damerau_levenshtein(&small, known) <= most
    };
    let meant = match small.as_str() {
        "mem" | "ram" => "memory",
        "time" | "date" | "clock" => "now",
        "temperature" => "temp",
        "hostname" => "host",
        "network" => "net",
        _ => builtin::NAMES.into_iter().find(is_near)?,
    };
    (!builtin::NAMES.contains(&name)).then_some(meant)
}

impl Book {
    /// Reads the root's `page` key. It opens no file.
    pub fn read(pages: Option<Field>) -> Result<Self> {
        Self::default().with(pages)
    }

    fn with(mut self, pages: Option<Field>) -> Result<Self> {
        let tables = pages.map(Field::table).transpose()?.into_iter().flat_map(Table::into_entries);
        for (count, (name, field)) in tables.enumerate() {
            let refusal = match name.as_str() {
                _ if !field.is_table() => "a page needs a name in its heading, as in [page.music]".to_owned(),
                _ if !is_valid_name(&name) => {
                    format!("a name is 1 to {LONGEST_NAME} ASCII letters, digits and underscores")
                }
                "canvas" => "\"canvas\" stands for what programs draw; choose another name".to_owned(),
                _ if count == MOST_PAGES => format!("there may be at most {MOST_PAGES} pages"),
                _ => {
                    self.pages.insert(name.clone(), Arc::new(Page::read(name, field)?));
                    continue;
                }
            };
            return Err(field.place.error(refusal));
        }
        self.check_links()?;
        Ok(self)
    }

    fn check_links(&self) -> Result<()> {
        let mut links = self.pages.values().flat_map(|page| &page.links);
        let Some(Mention { name, place }) = links.find(|link| self.page(&link.name).is_none()) else {
            return Ok(());
        };
        let hint =
            nearest(name, self.names()).map(|hint| format!("; did you mean \"{hint}\"?")).unwrap_or_default();
        let names = self.names().collect::<Vec<_>>().join(", ");
        Err(place.error(format!("there is no page \"{}\"{hint} (the pages are {names})", printable(name))))
    }

    /// The page called `name`, in any letter case.
    pub fn page(&self, name: &str) -> Option<&Arc<Page>> {
        self.pages.get(&folded(name))
    }

    /// All pages.
    pub fn pages(&self) -> impl Iterator<Item = &Page> {
        self.pages.values().map(Arc::as_ref)
    }

    /// The names of all pages.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.pages.keys().map(String::as_str)
    }

    /// Refuses an `each` over a built-in value, and a control that changes one, unless it is among those `declared`.
    pub fn check_values(&self, declared: &[&str]) -> Result<()> {
        let is_built_in = |name: &str| builtin::NAMES.contains(&name) && !declared.contains(&name);
        for page in self.pages.values() {
            // The members of `net` can be gone through.
            if let Some(list) =
                page.listed_values.iter().find(|list| list.name != "net" && is_built_in(&list.name))
            {
                return Err(list.place.error(format!("{} is built in, and is not a list", list.name)));
            }
            if let Some(value) = page.changed_values.iter().find(|value| is_built_in(&value.name)) {
                return Err(value.place.error(format!("{} is built in, and cannot be changed", value.name)));
            }
        }
        Ok(())
    }

    /// Warnings of names that are close to a built-in value's, and not among those `declared`; and of other likely slips.
    pub fn warnings(&self, declared: &[&str]) -> Vec<Warning> {
        let mentions = self.pages.values().flat_map(|page| &page.mentions);
        let mut warnings: Vec<Warning> = mentions.filter_map(|mention| warning(mention, declared)).collect();
        warnings.dedup();
        for page in self.pages.values().filter(|page| page.is_always_urgent()) {
            let place = Place::default().child("page").child(&page.name).child("urgent");
            warnings.push(place.warning("with no `when`, this page covers all else and never sleeps"));
        }
        warnings
    }
}

/// Warns of a name that is probably meant to be a built-in value.
fn warning(Mention { name, place }: &Mention, declared: &[&str]) -> Option<Warning> {
    if let Some((value, _)) = name.split_once('.') {
        let is_built_in = builtin::NAMES.contains(&value) && !declared.contains(&value);
        if !is_built_in || ["net.rx", "net.tx"].contains(&name.as_str()) {
            return None;
        }
        let parts = if value == "net" { "only net.rx and net.tx" } else { "no parts" };
        return Some(place.warning(format!("\"{name}\" is always missing, as {value} has {parts}")));
    }
    if declared.contains(&name.as_str()) {
        return None;
    }
    let meant = slip_for(name)?;
    Some(place.warning(format!(
        "\"{name}\" is not built in, and is missing until it is set; did you mean \"{meant}\"?"
    )))
}
