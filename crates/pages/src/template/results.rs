//! What an expression gives where a cell wants more than a text: a list, samples, or a picture's name.

use std::sync::Arc;

use minijinja::value::{Object, ValueKind};
use minijinja::{Error, ErrorKind, State, Value};

use super::Template;
use super::rules::{self, MISSING};
use super::scope::{Scope, Variables};

/// The first items of a list.
#[derive(Debug, Default)]
pub struct Items {
    first: Arc<[Value]>,
    /// Of the whole list.
    pub length: usize,
}

/// What a graph is given. None is a gap.
pub enum Samples {
    One(Option<f64>),
    List(Vec<Option<f64>>),
}

/// Jinja's `loop`, for the item `index`.
#[derive(Debug)]
struct Loop {
    first: Arc<[Value]>,
    length: usize,
    index: usize,
}

impl Object for Loop {
    fn get_value(self: &Arc<Self>, name: &Value) -> Option<Value> {
        let Self { index, length, .. } = **self;
        Some(match name.as_str()? {
            "index" => (index + 1).into(),
            "index0" => index.into(),
            "revindex" => (length - index).into(),
            "revindex0" => (length - index - 1).into(),
            "first" => (index == 0).into(),
            "last" => (index + 1 == length).into(),
            "length" => length.into(),
            "previtem" => self.first.get(index.checked_sub(1)?)?.clone(),
            "nextitem" => self.first.get(index + 1)?.clone(),
            _ => return None,
        })
    }

    fn call_method(
        self: &Arc<Self>,
        _: &mut State<'_, '_>,
        method: &str,
        choices: &[Value],
    ) -> Result<Value, Error> {
        if method != "cycle" || choices.is_empty() {
            return Err(ErrorKind::UnknownMethod.into());
        }
        Ok(choices[self.index % choices.len()].clone())
    }
}

impl Items {
    /// How many of them are at hand.
    pub fn count(&self) -> usize {
        self.first.len()
    }

    /// `outer` with `loop`, and with the item `index` under its name. Several `names` share out its parts.
    pub fn variables(&self, index: usize, names: &[String], outer: &Variables) -> Variables {
        let mut variables = outer.clone();
        let item = &self.first[index];
        for (part, name) in names.iter().enumerate() {
            let value = if names.len() == 1 { Ok(item.clone()) } else { item.get_item_by_index(part) };
            variables.insert(name.clone(), value.unwrap_or(MISSING));
        }
        let position = Loop { first: Arc::clone(&self.first), length: self.length, index };
        variables.insert("loop".to_owned(), Value::from_object(position));
        variables
    }
}

impl Template {
    /// Up to `most` items of the list that an expression gives, or the names of an object's members.
    /// A missing value has none.
    pub fn items(&self, scope: Scope<'_>, most: usize) -> Result<Items, String> {
        let list = self.run(scope, &mut String::new())?;
        if rules::is_no_reading(&list) || list.as_str() == Some("") {
            return Ok(Items::default());
        }
        let is_iterable = rules::is_list(&list) || list.kind() == ValueKind::Map;
        let (true, Ok(items)) = (is_iterable, list.try_iter()) else {
            let found = if list.is_number() { "a number" } else { "text" };
            return Err(format!("{} is {found}, not a list", self.source));
        };
        let first: Arc<[Value]> = items.take(most).collect();
        Ok(Items { length: list.len().unwrap_or(0).max(first.len()), first })
    }

    /// The number that an expression gives, or its list of at most `most` numbers.
    pub fn samples(&self, scope: Scope<'_>, most: usize) -> Result<Samples, String> {
        let value = self.run(scope, &mut String::new())?;
        let (true, Ok(items)) = (rules::is_list(&value), value.try_iter()) else {
            return Ok(Samples::One(rules::quantity(&value)));
        };
        let samples: Vec<_> = items.take(most + 1).map(|item| rules::quantity(&item)).collect();
        if samples.len() > most {
            return Err(format!("a graph draws a list of at most {most} items"));
        }
        Ok(Samples::List(samples))
    }

    /// The name of the value that holds the picture which an expression gives or names.
    pub fn picture_name(&self, scope: Scope<'_>) -> Option<String> {
        let value = self.run(scope, &mut String::new()).ok()?;
        let name = if value.kind() == ValueKind::Map { value.get_attr("picture").ok()? } else { value };
        let name = name.as_str()?.trim();
        lcdd_values::check_name(name).is_ok().then(|| name.to_owned())
    }
}
