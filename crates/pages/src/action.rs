//! Actions: their names, their `[action.NAME]` tables, and the `on` that binds keys to them.

use std::collections::BTreeMap;

use lcdd_base::name::{LONGEST_NAME, is_valid_name};
use lcdd_base::table::{Field, Place, Result, Table};
use lcdd_base::text::printable;

use crate::facts::{Facts, Needs};
use crate::focus::{Length, Press};
use crate::keys::{folded, read_template};
use crate::template::{Scope, Template, Variables};

const MOST_TABLES: usize = 256;
const MOST_BINDINGS: usize = 256;

/// What a person has asked for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Action {
    /// As the control or the binding spells it.
    pub name: String,
    /// Empty if it has none.
    pub argument: String,
}

/// The `[action.NAME]` tables.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Actions {
    questions: BTreeMap<String, Question>,
}

/// A `confirm`.
#[derive(Clone, Debug, PartialEq)]
pub struct Question(Template);

/// A key of `on`, and its action.
#[derive(Clone, Debug)]
pub struct Binding {
    /// In lower case.
    pub key: String,
    /// Short or long.
    pub length: Length,
    /// The action's name.
    pub action: String,
    /// Where the configuration gives it.
    pub place: Place,
}

/// Where a binding stands is no part of what it is.
impl PartialEq for Binding {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key && self.length == other.length && self.action == other.action
    }
}

impl Eq for Binding {}

/// The `on` of a display or a page.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Bindings(Vec<Binding>);

fn check_name(name: &str, place: &Place) -> Result<()> {
    if is_valid_name(&name.replace('-', "_")) {
        return Ok(());
    }
    Err(place.error(format!(
        "\"{}\" is not the name of an action, which takes 1 to {LONGEST_NAME} ASCII letters, digits, - and _",
        printable(name)
    )))
}

/// Reads the name of an action.
pub(crate) fn read_action_name(field: &Field) -> Result<String> {
    let name = field.text().map_err(|_| field.wrong("the name of an action, such as \"play\""))?;
    check_name(&name, &field.place).map(|()| name)
}

impl Actions {
    /// Reads the root's `action` key.
    pub fn read(actions: Option<Field>) -> Result<Self> {
        let mut questions = BTreeMap::new();
        let tables = actions.map(Field::table).transpose()?.into_iter().flat_map(Table::into_entries);
        for (count, (name, field)) in tables.enumerate() {
            if !field.is_table() {
                return Err(field.place.error("an action needs a name in its heading, as in [action.off]"));
            }
            if count == MOST_TABLES {
                return Err(field.place.error(format!("at most {MOST_TABLES} actions may have a table")));
            }
            check_name(&name, &field.place)?;
            let mut table = field.table()?;
            if let Some(field) = table.take_unless_false("confirm") {
                if field.boolean().is_ok() || field.text().is_err() {
                    return Err(field.wrong("a question, such as \"Shut down?\""));
                }
                questions.insert(name, Question(read_template(&field)?));
            }
            table.finish()?;
        }
        Ok(Self { questions })
    }

    /// What to ask before the action called `name`, in any letter case.
    pub fn question(&self, name: &str) -> Option<&Question> {
        self.questions.get(&folded(name))
    }

    /// The actions that ask first, by their folded names.
    pub fn confirmed(&self) -> impl Iterator<Item = &str> {
        self.questions.keys().map(String::as_str)
    }
}

impl Question {
    /// The values that it names.
    pub fn needs(&self) -> &Needs {
        &self.0.needs
    }

    /// Its text. It is asked even if its template fails, so that the action is never taken unasked.
    pub fn text(&self, action: &Action, facts: &Facts) -> String {
        let variables = Variables::from([("argument".to_owned(), action.argument.as_str().into())]);
        match self.0.render(Scope { facts, variables: &variables }) {
            Ok(rendered) if !rendered.text.trim().is_empty() => rendered.text,
            _ => format!("{}?", format!("{} {}", action.name, action.argument).trim_end()),
        }
    }
}

impl Binding {
    fn read(trigger: &str, field: &Field) -> Result<Self> {
        let (key, length) = match trigger.split_whitespace().collect::<Vec<_>>()[..] {
            [key] if is_valid_name(key) => (key, Length::Short),
            [key, "long"] if is_valid_name(key) => (key, Length::Long),
            _ => return Err(field.place.error("give the name of a key, as in Enter or \"Enter long\"")),
        };
        Ok(Self { key: key.to_owned(), length, action: read_action_name(field)?, place: field.place.clone() })
    }
}

impl Bindings {
    /// Reads the `on` of `table`. A key whose action is `false` has none.
    pub fn read(table: &mut Table) -> Result<Self> {
        let mut bindings = Vec::new();
        for (trigger, field) in table.take_merged("on")?.into_entries() {
            if bindings.len() == MOST_BINDINGS {
                return Err(field.place.error(format!("`on` may have at most {MOST_BINDINGS} keys")));
            }
            if !field.is_false() {
                bindings.push(Binding::read(&trigger.to_lowercase(), &field)?);
            }
        }
        Ok(Self(bindings))
    }

    /// All of them.
    pub fn all(&self) -> &[Binding] {
        &self.0
    }

    fn find(&self, key: &str, length: Length) -> Option<&Binding> {
        self.0.iter().find(|binding| binding.length == length && binding.key.eq_ignore_ascii_case(key))
    }

    /// Whether a long press of `key` is bound.
    pub fn has_long(&self, key: &str) -> bool {
        self.find(key, Length::Long).is_some()
    }

    /// The name of the action that is bound to `press`. A repeat counts as a short press.
    pub fn action(&self, press: &Press) -> Option<&str> {
        let length = if press.length == Length::Long { Length::Long } else { Length::Short };
        self.find(&press.key, length).map(|binding| binding.action.as_str())
    }
}
