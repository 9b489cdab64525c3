//! The built-in modules and the user's, and finding one by its name.

use std::path::Path;

use lcdd_base::table::files::{self, Source};
use lcdd_base::table::{Field, Place, Result, Table, nearest};
use lcdd_base::text::{escaped, printable};

/// Each file of modules/ under its stem.
const BUILT_IN: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/modules.rs"));

/// How messages name a built-in file.
const BUILT_IN_PREFIX: &str = "the built-in module ";

/// A shorter one, such as "WM" or "2004", is a word in the names of other boards too.
const SHORTEST_TELLING_ALIAS: usize = 5;

/// Whether a value comes from a built-in module.
pub fn is_built_in(place: &Place) -> bool {
    place.file.starts_with(BUILT_IN_PREFIX)
}

fn is_part_of_name(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '+'
}

/// A name without what people vary in it.
fn plain(name: &str) -> String {
    name.chars().filter(|&letter| is_part_of_name(letter)).flat_map(char::to_lowercase).collect()
}

/// One module file.
#[derive(Clone, Debug)]
pub struct Module {
    /// The file's stem.
    pub name: String,
    /// Whether it is the user's.
    pub is_users: bool,
    source: Source,
}

impl Module {
    /// Its own keys, without those of what it is based on.
    pub fn table(&self) -> Result<Table> {
        files::merge(std::slice::from_ref(&self.source))
    }

    /// The other names that it answers to.
    pub fn aliases(&self) -> Vec<String> {
        let listed = self.table().ok().and_then(|mut table| table.take("aliases"));
        listed.map_or_else(Vec::new, Field::items).iter().filter_map(|alias| alias.text().ok()).collect()
    }

    /// Whether it answers to `name`, in any letter case and with any spaces, dashes and underscores.
    pub fn is_called(&self, name: &str) -> bool {
        self.has_stem(name) || self.aliases().iter().any(|alias| plain(alias) == plain(name))
    }

    /// The length of the longest of its names that `text` has as whole words.
    pub fn mention_in(&self, text: &str) -> Option<usize> {
        let words: Vec<String> = text.split(|letter| !is_part_of_name(letter)).map(plain).collect();
        let is_mentioned = |name: &String| {
            (0..words.len())
                .any(|first| (first + 1..=words.len()).any(|end| words[first..end].concat() == *name))
        };
        let mut names: Vec<String> = self.aliases().iter().map(|alias| plain(alias)).collect();
        names.retain(|alias| alias.len() >= SHORTEST_TELLING_ALIAS);
        names.push(plain(&self.name));
        names.into_iter().filter(is_mentioned).map(|name| name.len()).max()
    }

    fn has_stem(&self, name: &str) -> bool {
        plain(&self.name) == plain(name)
    }
}

/// A module, and what follows its name in a part number.
pub(super) struct Found<'a> {
    pub module: &'a Module,
    /// The groups between the dashes, in capitals.
    pub suffix: Vec<String>,
}

/// Every module.
#[derive(Clone, Debug)]
pub struct Catalogue {
    /// The user's come first.
    modules: Vec<Module>,
}

impl Catalogue {
    /// The built-in modules alone.
    pub fn built_in() -> Self {
        let module = |&(name, text): &(&str, &str)| Module {
            name: name.to_owned(),
            is_users: false,
            source: Source { name: format!("{BUILT_IN_PREFIX}{name}"), text: text.to_owned() },
        };
        Self { modules: BUILT_IN.iter().map(module).collect() }
    }

    /// Those, and the files of `modules/` beside the configuration file at `main`.
    pub fn beside(main: &Path) -> Result<Self> {
        let mut modules: Vec<Module> = Vec::new();
        for path in files::in_folder(&main.with_file_name("modules"))? {
            let name = escaped(&path.file_stem().unwrap_or_default().to_string_lossy());
            let module = Module { name, is_users: true, source: Source::read(&path)? };
            if let Some(first) = modules.iter().find(|other| other.has_stem(&module.name)) {
                let place = module.table()?.place;
                return Err(place.error(format!("this module has the same name as {}", first.source.name)));
            }
            modules.push(module);
        }
        modules.extend(Self::built_in().modules);
        Ok(Self { modules })
    }

    /// Every module that is not hidden by one of the user's, in the order of their names.
    pub fn all(&self) -> Vec<&Module> {
        let mut all: Vec<&Module> = self.modules.iter().collect();
        all.sort_by_cached_key(|module| plain(&module.name));
        all.dedup_by_key(|module| plain(&module.name));
        all
    }

    /// The module that a person means by `name`, which may be a whole part number.
    pub fn named(&self, name: &str) -> Result<&Module> {
        let place = Place::default().child("module");
        self.find(&Field { place, value: name.into(), depth: 0 }, None).map(|found| found.module)
    }

    /// `name` as a configuration is to have it. A part number says more than its module's name, and stays.
    pub fn spelt(&self, name: &str) -> Result<String> {
        self.named(name)
            .map(|module| if module.is_called(name) { &module.name } else { name.trim() }.to_owned())
    }

    /// Finds what `field` names. `asker` is the module that is based on it, which may hide its namesake.
    pub(super) fn find(&self, field: &Field, asker: Option<&Module>) -> Result<Found<'_>> {
        let text =
            field.text()?.to_uppercase().replace(['‐', '‑', '–', '—', '_'], "-").replace([' ', '#'], "");
        let groups: Vec<&str> = text.split('-').collect();
        let is_eligible = |module: &&Module| match asker {
            Some(asker) if !asker.is_users => !module.is_users,
            Some(asker) if std::ptr::eq(asker, *module) => {
                !self.modules.iter().any(|other| !other.is_users && other.has_stem(&asker.name))
            }
            _ => true,
        };
        let candidates = || self.modules.iter().filter(is_eligible);
        let takes_suffix =
            |module: &&Module| module.table().is_ok_and(|table| table.peek("part_suffix").is_some());
        let with_suffix = |length: usize| {
            let name = groups[..length].concat();
            let namesakes = || candidates().filter(|module| module.has_stem(&name));
            let module = namesakes().find(takes_suffix).and_then(|_| namesakes().next())?;
            Some(Found { module, suffix: groups[length..].iter().map(|&group| group.to_owned()).collect() })
        };
        // An alias is looked for last, as that reads every file.
        let whole = |module| Found { module, suffix: Vec::new() };
        let found = candidates().find(|module| module.has_stem(&text)).map(whole);
        found
            .or_else(|| (1..groups.len().min(8)).rev().find_map(with_suffix))
            .or_else(|| candidates().find(|module| module.is_called(&text)).map(whole))
            .ok_or_else(|| field.place.error(self.unknown(&field.text().unwrap_or_default())))
    }

    /// The module that `typed` is most likely a slip for.
    pub fn nearest(&self, typed: &str) -> Option<&Module> {
        let all = self.all();
        let names: Vec<String> = all.iter().map(|module| plain(&module.name)).collect();
        let closest = |text: &str| nearest(&plain(text), names.iter().map(String::as_str));
        let slip = closest(typed).or_else(|| closest(typed.split('-').next().unwrap_or(typed)));
        all.into_iter().find(|module| slip.is_some_and(|slip| module.has_stem(slip)))
    }

    fn unknown(&self, typed: &str) -> String {
        let hint = match self.nearest(typed) {
            Some(module) => format!("did you mean {}?", module.name),
            None => "most character LCDs are an HD44780 with a `size`.".to_owned(),
        };
        let listed: Vec<&str> = self.all().into_iter().map(|module| module.name.as_str()).collect();
        format!(
            "\"{}\" is not a module; {hint} `lcdctl modules` describes these: {}",
            printable(typed),
            listed.join(", ")
        )
    }
}
