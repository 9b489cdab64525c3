//! Every test that may follow `is`.

use lcdd_values::switch_position;
use minijinja::tests::is_filter;
use minijinja::value::{Rest, ValueOrKwargs};
use minijinja::{Environment, State, Value};

use super::function::Body::{JinjaTest, Own};
use super::function::{Function, Outcome, function, mistake, required};
use super::operators::COMPARISONS;
use super::rules::Want::{Anything, Number, Present, Text};
use super::rules::{is_list, is_missing, number};

/// The filter that takes the name of a test. Unlike Jinja's `is`, it can give a missing value.
pub const IS: &str = "$is";

static TESTS: &[Function] = &[
    function(&["defined"], Anything, &[], Own(|_, only| Ok((!is_missing(&only[0])).into()))),
    function(&["undefined", "none"], Anything, &[], Own(|_, only| Ok(is_missing(&only[0]).into()))),
    function(&["number"], Anything, &[], Own(|_, only| Ok(number(&only[0]).is_some().into()))),
    function(
        &["integer", "int"],
        Anything,
        &[],
        Own(|_, only| Ok((is_integer(&only[0]) == Some(true)).into())),
    ),
    function(&["float"], Anything, &[], Own(|_, only| Ok((is_integer(&only[0]) == Some(false)).into()))),
    function(&["sequence"], Anything, &[], Own(|_, only| Ok(is_list(&only[0]).into()))),
    function(&["string"], Anything, &[], JinjaTest),
    function(&["boolean"], Anything, &[], JinjaTest),
    function(&["mapping"], Anything, &[], JinjaTest),
    function(&["iterable"], Present, &[], JinjaTest),
    function(&["true"], Present, &[], JinjaTest),
    function(&["false"], Present, &[], JinjaTest),
    function(&["on"], Text, &[], Own(|_, only| Ok((position(&only[0]) == Some(true)).into()))),
    function(&["off"], Text, &[], Own(|_, only| Ok((position(&only[0]) == Some(false)).into()))),
    function(&["safe", "escaped"], Present, &[], JinjaTest),
    function(&["sameas"], Present, &[required("a value", Anything)], JinjaTest),
    function(&["odd"], Number, &[], JinjaTest),
    function(&["even"], Number, &[], JinjaTest),
    function(&["divisibleby"], Number, &[required("num", Number)], Own(is_divisible)),
    function(&["startingwith"], Text, &[required("a text", Text)], JinjaTest),
    function(&["endingwith"], Text, &[required("a text", Text)], JinjaTest),
    function(&["lower"], Text, &[], JinjaTest),
    function(&["upper"], Text, &[], JinjaTest),
    function(&["filter"], Text, &[], Own(|state, only| Ok(is_filter(state, &only[0].to_string()).into()))),
    function(&["test"], Text, &[], Own(|_, only| Ok(named(&only[0].to_string()).is_some().into()))),
];

/// None for what is no number.
fn is_integer(value: &Value) -> Option<bool> {
    if value.is_number() || value.as_str().is_some() { Some(number(value)?.is_integer()) } else { None }
}

fn position(text: &Value) -> Option<bool> {
    switch_position(text.as_str()?)
}

fn is_divisible(state: &mut State<'_, '_>, both: &[Value]) -> Outcome {
    let remainder = state.apply_filter("%", both)?;
    state.apply_filter("==", &[remainder, 0.into()])
}

pub fn named(name: &str) -> Option<&'static Function> {
    TESTS.iter().chain(COMPARISONS).find(|test| test.names.contains(&name))
}

/// Applies the test called `name` to the first of `given`.
pub fn apply(state: &mut State<'_, '_>, name: &str, given: &[Value]) -> Outcome {
    named(name).ok_or_else(|| mistake(format!("unknown test \"{name}\"")))?.call(state, given)
}

fn is(state: &mut State<'_, '_>, input: Value, name: String, others: Rest<ValueOrKwargs>) -> Outcome {
    apply(state, &name, &[vec![input], others.into_values()].concat())
}

pub fn install(environment: &mut Environment<'_>) {
    environment.add_filter(IS, is);
}
