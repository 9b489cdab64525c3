//! The facts, as the values that a template sees.

use std::sync::Arc;

use minijinja::Value;
use minijinja::value::{Enumerator, Object, ObjectRepr};
use serde_json::Value as Tree;

use super::rules::MISSING;
use super::surroundings::{SURROUNDINGS, Surroundings};
use super::{Scope, point};
use crate::facts::Needs;

/// A list. minijinja would charge for a `Vec` as a new one each time that an operator hands it on.
#[derive(Debug)]
struct Items(Vec<Value>);

impl Object for Items {
    fn repr(self: &Arc<Self>) -> ObjectRepr {
        ObjectRepr::Seq
    }

    fn get_value(self: &Arc<Self>, index: &Value) -> Option<Value> {
        self.0.get(index.as_usize()?).cloned()
    }

    fn enumerate(self: &Arc<Self>) -> Enumerator {
        Enumerator::Seq(self.0.len())
    }
}

/// An object, sorted by name. A small one takes a tenth of the memory of a map.
#[derive(Debug)]
struct Members(Vec<(Value, Value)>);

impl Object for Members {
    fn get_value(self: &Arc<Self>, name: &Value) -> Option<Value> {
        let place = self.0.binary_search_by(|(own, _)| own.as_str().cmp(&name.as_str())).ok()?;
        Some(self.0[place].1.clone())
    }

    fn enumerate(self: &Arc<Self>) -> Enumerator {
        Enumerator::Values(self.0.iter().map(|(name, _)| name.clone()).collect())
    }

    fn enumerator_len(self: &Arc<Self>) -> Option<usize> {
        Some(self.0.len())
    }
}

fn value(tree: &Tree) -> Value {
    match tree {
        Tree::Null => MISSING,
        Tree::Bool(truth) => Value::from(*truth),
        Tree::Number(number) => match (number.as_i64(), number.as_u64()) {
            (Some(integer), _) => Value::from(integer),
            (_, Some(integer)) => Value::from(integer),
            _ => Value::from(number.as_f64()),
        },
        Tree::String(text) => Value::from(text.as_str()),
        Tree::Array(items) => Value::from_object(Items(items.iter().map(value).collect())),
        Tree::Object(members) => {
            let mut members: Vec<_> =
                members.iter().map(|(name, part)| (Value::from(name), value(part))).collect();
            members.sort_by(|(a, _), (b, _)| a.as_str().cmp(&b.as_str()));
            Value::from_object(Members(members))
        }
    }
}

/// The time, the values that are needed, and the variables, which hide values of the same name.
pub fn context(needs: &Needs, scope: Scope<'_>) -> Value {
    let Scope { facts, variables } = scope;
    let named = needs.names.iter().filter(|name| !variables.contains_key(*name));
    let named = named.filter_map(|name| Some((name.as_str(), facts.values.get(name)?)));
    let variables = variables.iter().map(|(name, value)| (name.as_str(), value.clone()));
    let time =
        [("now", facts.now.timestamp().as_second().into()), (SURROUNDINGS, Surroundings::value(facts))];
    Value::from_pairs(
        named
            .map(|(name, json)| (name, value(&json.tree_spelled_with(point::of(facts.locale)))))
            .chain(time)
            .chain(variables),
    )
}
