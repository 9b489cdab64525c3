//! What the names in a template stand for.

use std::collections::BTreeMap;

use minijinja::Value;

use crate::facts::Facts;

/// What `each` gives the cells of one item, by name.
pub type Variables = BTreeMap<String, Value>;

/// The facts, and the variables of the lists that a cell stands in.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub facts: &'a Facts,
    pub variables: &'a Variables,
}

impl<'a> From<&'a Facts> for Scope<'a> {
    fn from(facts: &'a Facts) -> Self {
        static NONE: Variables = Variables::new();
        Self { facts, variables: &NONE }
    }
}
