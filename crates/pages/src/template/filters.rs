//! Every filter, with what it wants of its input and its parameters. Those have Jinja's names.

use minijinja::value::Kwargs;
use minijinja::{Environment, State, Value};

use super::function::Body::{JinjaFilter, Own, Variadic};
use super::function::{Function, Outcome, Parameter, function, optional, required};
use super::rules::Want::{
    Anything, List, ListOrText, Number, Object, Present, Searched, Setting, Shown, Text,
};
use super::rules::{self, MISSING};
use super::{jinja, json, lists, printf, times, units};

const DECIMALS: &[Parameter] = &[optional("decimals", Setting)];
const FORMAT: &[Parameter] = &[optional("format", Text)];
const DEFAULT: Parameter = optional("default", Anything);
const ATTRIBUTE: Parameter = optional("attribute", Text);
const CASE: Parameter = optional("case_sensitive", Present);
const REVERSE: Parameter = optional("reverse", Present);
const FILL: Parameter = optional("fill_with", Anything);

static FILTERS: &[Function] = &[
    // Units.
    function(&["percent"], Present, DECIMALS, Own(|state, operands| units::suffixed(state, operands, "%"))),
    function(&["degrees"], Present, DECIMALS, Own(|state, operands| units::suffixed(state, operands, "°C"))),
    function(&["fahrenheit"], Present, DECIMALS, Own(units::fahrenheit)),
    function(&["bytes"], Present, &[], Own(|state, only| units::written(state, &only[0], units::bytes))),
    function(
        &["duration"],
        Present,
        &[],
        Own(|state, only| units::written(state, &only[0], units::duration)),
    ),
    function(&["clock"], Present, &[], Own(|state, only| units::written(state, &only[0], units::clock))),
    // Moments.
    function(&["time"], Present, FORMAT, Own(|state, given| times::formatted(state, given, "%H:%M"))),
    function(&["date"], Present, FORMAT, Own(|state, given| times::formatted(state, given, "%Y-%m-%d"))),
    function(&["ago"], Present, &[optional("past", Text), optional("future", Text)], Own(times::ago)),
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
    function(&["string"], Shown, &[], JinjaFilter),
    function(&["upper"], Shown, &[], JinjaFilter),
    function(&["lower"], Shown, &[], JinjaFilter),
    function(&["title"], Shown, &[], JinjaFilter),
    function(&["capitalize"], Shown, &[], JinjaFilter),
    function(&["safe"], Shown, &[], JinjaFilter),
    function(&["escape", "e"], Shown, &[], JinjaFilter),
    function(&["lines"], Shown, &[], JinjaFilter),
    function(&["trim"], Searched, &[optional("chars", Text)], JinjaFilter),
    function(&["split"], Searched, &[optional("sep", Text), optional("maxsplit", Setting)], JinjaFilter),
    function(
        &["replace"],
        Searched,
        &[required("old", Text), required("new", Shown), optional("count", Setting)],
        JinjaFilter,
    ),
    function(
        &["indent"],
        Shown,
        &[optional("width", Setting), optional("first", Present), optional("blank", Present)],
        JinjaFilter,
    ),
    function(&["format"], Shown, &[], Variadic(printf::format)),
    function(&["pprint"], Present, &[], JinjaFilter),
    function(&["tojson"], Present, &[], Own(json::to_json)),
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
    function(&["join"], ListOrText, &[optional("d", Shown), ATTRIBUTE], Own(lists::join)),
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
