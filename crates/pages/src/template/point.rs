//! The decimal point of a figure, on its way to a display whose locale has a comma.
//!
//! When a number becomes text, its point becomes [`POINT`]. Text is moved about with that in it, and is read
//! and compared as if it had the point. Only a template's output gets the comma. So nothing that is computed
//! depends on the locale, and the points of an address or a version, which never were a number's, stay.

use minijinja::{State, Value};

use super::rules::{self, POINT};
use super::surroundings::Surroundings;
use crate::locale::Locale;

/// What a figure's point is while a template runs.
pub fn of(locale: Locale) -> &'static str {
    if locale.decimal_mark() == "." { "." } else { POINT }
}

/// `figure`, which is a number and perhaps its unit.
pub fn marked(state: &State<'_, '_>, figure: &str) -> Value {
    let locale = Surroundings::of(state).map(|surroundings| surroundings.locale).unwrap_or_default();
    figure.replace('.', of(locale)).into()
}

/// The text that `value` shows as.
pub fn shown(state: &State<'_, '_>, value: &Value) -> Value {
    let text = rules::text(value);
    match text.as_str() {
        Some(figure) if value.is_number() && figure.contains('.') => marked(state, figure),
        _ => text,
    }
}
