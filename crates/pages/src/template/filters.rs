//! Every filter, with what it wants of its input and its parameters. Those have Jinja's names.

use minijinja::value::Kwargs;
use minijinja::{Environment, State, Value};

use super::function::Body::{JinjaFilter, Own, Variadic};
use super::function::{Function, Outcome, Parameter, function, optional, required};
use super::rules::Want::{Anything, List, ListOrText, Number, Object, Present, Setting, Text};
use super::rules::{self, MISSING};
use super::{jinja, lists, printf, units};

const DECIMALS: &[Parameter] = &[optional("decimals", Setting)];
const FORMAT: &[Parameter] = &[optional("format", Text)];
const DEFAULT: Parameter = optional("default", Anything);
const ATTRIBUTE: Parameter = optional("attribute", Text);
const CASE: Parameter = optional("case_sensitive", Present);
const REVERSE: Parameter = optional("reverse", Present);
const FILL: Parameter = optional("fill_with", Anything);

static FILTERS: &[Function] = &[
    // Units.
    function(&["percent"], Present, DECIMALS, Own(|_, operands| Ok(units::suffixed(operands, "%")))),
    function(&["degrees"], Present, DECIMALS, Own(|_, operands| Ok(units::suffixed(operands, "°C")))),
    function(&["bytes"], Present, &[], Own(|_, only| Ok(units::written(&only[0], units::bytes)))),
    function(&["duration"], Present, &[], Own(|_, only| Ok(units::written(&only[0], units::duration)))),
    function(&["time"], Present, FORMAT, Own(|state, operands| units::clock(state, operands, "%H:%M"))),
    function(&["date"], Present, FORMAT, Own(|state, operands| units::clock(state, operands, "%Y-%m-%d"))),
    // Values that may be missing.
    function(
        &["default", "d"],
        Anything,
        &[optional("default_value", Anything), optional("boolean", Anything)],
        Own(default),
    ),
    function(&["bool"], Anything, &[], Own(|_, only| Ok(rules::is_true(&only[0]).into()))),
    function(&["int"], Anything, &[DEFAULT, optional("base", Setting)], Own(int)),
    function(&["float"], Anything, &[DEFAULT], Own(float)),
    // Numbers.
    function(&["abs"], Number, &[], JinjaFilter),
    function(&["round"], Number, &[optional("precision", Setting), optional("method", Text)], JinjaFilter),
    // Text.
    function(&["string"], Text, &[], JinjaFilter),
    function(&["upper"], Text, &[], JinjaFilter),
    function(&["lower"], Text, &[], JinjaFilter),
    function(&["title"], Text, &[], JinjaFilter),
    function(&["capitalize"], Text, &[], JinjaFilter),
    function(&["safe"], Text, &[], JinjaFilter),
    function(&["escape", "e"], Text, &[], JinjaFilter),
    function(&["lines"], Text, &[], JinjaFilter),
    function(&["trim"], Text, &[optional("chars", Text)], JinjaFilter),
    function(&["split"], Text, &[optional("sep", Text), optional("maxsplit", Setting)], JinjaFilter),
    function(
        &["replace"],
        Text,
        &[required("old", Text), required("new", Text), optional("count", Setting)],
        JinjaFilter,
    ),
    function(
        &["indent"],
        Text,
        &[optional("width", Setting), optional("first", Present), optional("blank", Present)],
        JinjaFilter,
    ),
    function(&["format"], Text, &[], Variadic(printf::format)),
    function(&["pprint"], Present, &[], JinjaFilter),
    // Lists.
    function(&["length", "count"], ListOrText, &[], JinjaFilter),
    function(&["first"], ListOrText, &[], JinjaFilter),
    function(&["last"], ListOrText, &[], JinjaFilter),
    function(&["reverse"], ListOrText, &[], JinjaFilter),
    function(&["list"], ListOrText, &[], JinjaFilter),
    function(&["batch"], ListOrText, &[required("linecount", Setting), FILL], JinjaFilter),
    function(&["slice"], ListOrText, &[required("slices", Setting), FILL], JinjaFilter),
    function(
        &["chain"],
        ListOrText,
        &[],
        Variadic(|state, first, rest, named| combine(state, "chain", first, rest, named)),
    ),
    function(
        &["zip"],
        ListOrText,
        &[],
        Variadic(|state, first, rest, named| combine(state, "zip", first, rest, named)),
    ),
    function(&["join"], ListOrText, &[optional("d", Text), ATTRIBUTE], Own(lists::join)),
    function(&["sort"], ListOrText, &[REVERSE, CASE, ATTRIBUTE], Own(lists::sort)),
    function(&["unique"], ListOrText, &[CASE, ATTRIBUTE], Own(lists::unique)),
    function(&["map"], ListOrText, &[], Variadic(lists::map)),
    function(&["select"], ListOrText, &[], Variadic(lists::select::<true>)),
    function(&["reject"], ListOrText, &[], Variadic(lists::select::<false>)),
    function(&["selectattr"], List, &[], Variadic(lists::select_by_member::<true>)),
    function(&["rejectattr"], List, &[], Variadic(lists::select_by_member::<false>)),
    function(&["sum"], List, &[ATTRIBUTE, optional("start", Present)], Own(lists::sum)),
    function(&["min"], List, &[CASE, ATTRIBUTE], Own(lists::min)),
    function(&["max"], List, &[CASE, ATTRIBUTE], Own(lists::max)),
    function(&["groupby"], List, &[required("attribute", Text), DEFAULT, CASE], Own(lists::group)),
    // Objects.
    function(&["attr"], Present, &[required("name", Present)], JinjaFilter),
    function(&["items"], Object, &[], JinjaFilter),
    function(&["dictsort"], Object, &[CASE, optional("by", Text), REVERSE], Own(lists::sort_members)),
];

fn default(_: &mut State<'_, '_>, operands: &[Value]) -> Outcome {
    let (value, other, is_for_false_too) = (&operands[0], &operands[1], rules::is_true(&operands[2]));
    let is_replaced = rules::is_missing(value) || is_for_false_too && !rules::is_true(value);
    Ok(match is_replaced {
        true if other.is_none() => Value::from(""),
        true => other.clone(),
        false => value.clone(),
    })
}

/// What `int` and `float` give for what is no number.
fn fallback(default: &Value) -> Value {
    if default.is_none() { MISSING } else { default.clone() }
}

fn int(state: &mut State<'_, '_>, operands: &[Value]) -> Outcome {
    let (value, default, base) = (&operands[0], fallback(&operands[1]), &operands[2]);
    let number = match base.as_i64() {
        None | Some(10) => rules::number(value),
        Some(_) => {
            let digits = Text.convert(value).map(|digits| digits.to_string().trim().into());
            digits.and_then(|digits| jinja::filter(state, "int", &[digits, MISSING, base.clone()]).ok())
        }
    };
    match number {
        // Jinja would give the largest integer in its place.
        Some(number) if f64::try_from(number.clone())?.abs() >= i128::MAX as f64 => Ok(number),
        Some(number) => jinja::filter(state, "int", &[number]),
        None => Ok(default),
    }
}

fn float(_: &mut State<'_, '_>, operands: &[Value]) -> Outcome {
    match rules::number(&operands[0]) {
        Some(number) => f64::try_from(number).map(Value::from),
        None => Ok(fallback(&operands[1])),
    }
}

/// Applies a filter of Jinja's that takes any number of lists.
fn combine(state: &State<'_, '_>, name: &str, first: &Value, rest: &[Value], named: &Kwargs) -> Outcome {
    named.assert_all_used()?;
    let lists = std::iter::once(first).chain(rest).map(|list| ListOrText.convert(list));
    lists.collect::<Option<Vec<_>>>().map_or(Ok(MISSING), |lists| jinja::filter(state, name, &lists))
}

pub fn install(environment: &mut Environment<'_>) {
    for filter in FILTERS {
        for name in filter.names {
            environment.add_filter(*name, filter.callable());
        }
    }
}
