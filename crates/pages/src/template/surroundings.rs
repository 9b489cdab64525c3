//! What filters know besides their operands: the time, its zone and the locale.

use std::sync::Arc;

use jiff::ZonedDateTime;
use minijinja::value::Object;
use minijinja::{Error, ErrorKind, State, Value};

use crate::facts::{Facts, NextAge};
use crate::locale::Locale;

/// Where the context holds them. No template can spell this name.
pub const SURROUNDINGS: &str = "$surroundings";

#[derive(Debug)]
pub struct Surroundings {
    pub now: ZonedDateTime,
    pub locale: Locale,
    pub next_age: NextAge,
}

impl Object for Surroundings {}

impl Surroundings {
    pub fn value(facts: &Facts) -> Value {
        Value::from_object(Self {
            now: facts.now.clone(),
            locale: facts.locale,
            next_age: facts.next_age.clone(),
        })
    }

    pub fn of(state: &State<'_, '_>) -> Result<Arc<Self>, Error> {
        let found = state.lookup(SURROUNDINGS).and_then(|value| value.downcast_object());
        found.ok_or_else(|| Error::new(ErrorKind::InvalidOperation, "the time is not known"))
    }
}
