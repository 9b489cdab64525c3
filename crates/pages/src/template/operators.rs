//! The operators, as the filters that `rewrite` puts in their place. No template can spell their names after a `|`.

use std::cmp::Ordering;

use minijinja::value::{Kwargs, Rest, ValueKind};
use minijinja::{Environment, State, Value};

use super::function::Body::{Own, Variadic};
use super::function::{Function, Outcome, Parameter, function, optional, required};
use super::rules::Want::{Anything, ListOrText, Number, Present, Shown};
use super::rules::{self, MISSING};
use super::{jinja, point, weight};

/// `+` beside text that is written in the template.
pub const JOIN: &str = "$join";
/// `*`, with such text as its input.
pub const REPEAT: &str = "$repeat";
pub const NEGATE: &str = "$negate";
pub const SLICE: &str = "$slice";
pub const ITEM: &str = "$item";
/// Takes the name of a comparison and its right operand, again and again.
pub const CHAIN: &str = "$chain";
/// Gives true or false.
pub const TRUTH: &str = "$truth";
/// Gives its input, in a form that `and` and `or` judge by the rules.
pub const CONDITION: &str = "$condition";
/// Gives its input, in a form that `for` takes.
pub const ITERABLE: &str = "$iterable";
/// As `not`, but what is missing stays so.
pub const OPPOSITE: &str = "$opposite";
/// Charges for a new list or object.
pub const WEIGH: &str = "$weigh";
pub const IN: &str = "$in";
pub const NOT_IN: &str = "$not_in";
pub const RANGE: &str = "$range";
pub const DICT: &str = "$dict";

const A_VALUE: &[Parameter] = &[required("a value", Present)];
const A_NUMBER: &[Parameter] = &[required("a number", Number)];
/// `none` is something to be unequal to.
const ANYTHING: &[Parameter] = &[required("a value", Anything)];

/// These are tests too, as in `a is gt(b)`.
pub static COMPARISONS: &[Function] = &[
    function(&["eq", "equalto", "=="], Anything, ANYTHING, Own(|state, both| equal(state, both))),
    function(&["ne", "!="], Anything, ANYTHING, Own(|state, both| equal(state, both).map(opposite))),
    function(
        &["lt", "lessthan", "<"],
        Present,
        A_VALUE,
        Own(|state, both| order(state, both, Ordering::is_lt)),
    ),
    function(&["le", "<="], Present, A_VALUE, Own(|state, both| order(state, both, Ordering::is_le))),
    function(
        &["gt", "greaterthan", ">"],
        Present,
        A_VALUE,
        Own(|state, both| order(state, both, Ordering::is_gt)),
    ),
    function(&["ge", ">="], Present, A_VALUE, Own(|state, both| order(state, both, Ordering::is_ge))),
    function(&["in", IN], Present, CONTAINER, Own(|state, both| is_in(state, both))),
];
const CONTAINER: &[Parameter] = &[required("a list or a text", ListOrText)];

static OPERATORS: &[Function] = &[
    function(&["+"], Present, A_VALUE, Own(|_, both| add(both))),
    function(&[JOIN], Present, A_VALUE, Own(|_, both| join(both))),
    function(&["-"], Number, A_NUMBER, Own(|_, both| jinja::operator("-", both))),
    function(&["*"], Present, A_VALUE, Own(|_, both| multiply(both))),
    function(&[REPEAT], Present, A_VALUE, Own(|_, both| repeat(both))),
    function(&["/"], Number, A_NUMBER, Own(|_, both| divide("/", both))),
    function(&["//"], Number, A_NUMBER, Own(|_, both| divide("//", both))),
    function(&["%"], Number, A_NUMBER, Own(|_, both| divide("%", both))),
    function(&["**"], Number, A_NUMBER, Own(|_, both| power(both))),
    function(&[NEGATE], Number, &[], Own(|_, only| jinja::operator("-", &[0.into(), only[0].clone()]))),
    function(&["~"], Shown, &[required("a text", Shown)], Own(|_, both| jinja::operator("+", both))),
    function(&[NOT_IN], Present, CONTAINER, Own(|state, both| is_in(state, both).map(opposite))),
    function(&[CHAIN], Anything, &[], Variadic(chain)),
    function(&[WEIGH], Anything, &[], Own(|_, only| Ok(only[0].clone()))),
    function(
        &[SLICE],
        ListOrText,
        &[optional("start", Number), optional("stop", Number), optional("step", Number)],
        Own(slice),
    ),
];

fn numbers(both: &[Value]) -> Option<[Value; 2]> {
    Some([rules::number(&both[0])?, rules::number(&both[1])?])
}

/// Adds numbers, and joins lists, or texts that are no numbers.
fn add(both: &[Value]) -> Outcome {
    let is_word = |value: &Value| value.as_str().is_some() && rules::number(value).is_none();
    match numbers(both) {
        Some(numbers) => jinja::operator("+", &numbers),
        None if both.iter().all(rules::is_no_reading) => Ok(MISSING),
        None if both.iter().all(is_word) || both.iter().all(rules::is_list) => jinja::operator("+", both),
        None => Ok(MISSING),
    }
}

/// The same, but it joins a text that spells a number to one that does not, as in `hours + ':'`.
fn join(both: &[Value]) -> Outcome {
    if numbers(both).is_none() && both.iter().all(|value| value.as_str().is_some()) {
        return jinja::operator("+", both);
    }
    add(both)
}

/// Multiplies numbers, and repeats a list.
fn multiply(both: &[Value]) -> Outcome {
    match numbers(both) {
        Some(numbers) => jinja::operator("*", &numbers),
        None if rules::is_list(&both[0]) => repeat(both),
        None if rules::is_list(&both[1]) => repeat(&[both[1].clone(), both[0].clone()]),
        None => Ok(MISSING),
    }
}

/// The same, but it repeats the first whatever that is, as in `'#' * n`.
fn repeat(both: &[Value]) -> Outcome {
    match (rules::number(&both[0]), rules::number(&both[1])) {
        (None, Some(count)) => {
            jinja::operator("*", &[both[0].clone(), (f64::try_from(count)? as i64).into()])
        }
        (Some(left), Some(right)) => jinja::operator("*", &[left, right]),
        (_, None) => Ok(MISSING),
    }
}

fn divide(operator: &str, both: &[Value]) -> Outcome {
    if both[1].is_true() { jinja::operator(operator, both) } else { Ok(MISSING) }
}

fn power(both: &[Value]) -> Outcome {
    let divides_by_zero = !both[0].is_true() && both[1] < Value::from(0);
    if divides_by_zero { Ok(MISSING) } else { jinja::operator("**", both) }
}

fn comparable(state: &State<'_, '_>, value: &Value) -> Outcome {
    weight::charge_for_reading(state, value)?;
    Ok(rules::comparable(value))
}

fn equal(state: &State<'_, '_>, both: &[Value]) -> Outcome {
    if both.iter().any(Value::is_undefined) {
        return Ok(MISSING);
    }
    // This saves reading a whole list.
    if both[0].as_object().is_some() != both[1].as_object().is_some() {
        return Ok(false.into());
    }
    Ok((comparable(state, &both[0])? == comparable(state, &both[1])?).into())
}

fn order(state: &State<'_, '_>, both: &[Value], holds: fn(Ordering) -> bool) -> Outcome {
    let (left, right) = (comparable(state, &both[0])?, comparable(state, &both[1])?);
    Ok(if rules::have_an_order(&left, &right) { holds(left.cmp(&right)).into() } else { MISSING })
}

fn is_in(state: &State<'_, '_>, both: &[Value]) -> Outcome {
    let (wanted, container) = (&both[0], &both[1]);
    if let Some(text) = rules::plain(container).as_str() {
        weight::charge_for_reading(state, container)?;
        weight::charge_for_items(state, wanted)?;
        return Ok(text.contains(&rules::plain(&rules::text(wanted)).to_string()).into());
    }
    if container.as_object().is_none() {
        return Ok(MISSING);
    }
    let wanted = comparable(state, wanted)?;
    for item in container.try_iter()? {
        state.consume_fuel(1)?;
        if comparable(state, &item)? == wanted {
            return Ok(true.into());
        }
    }
    Ok(false.into())
}

fn chain(state: &mut State<'_, '_>, first: &Value, links: &[Value], _: &Kwargs) -> Outcome {
    let mut left = first;
    for [comparison, right] in links.as_chunks().0 {
        let holds = state.apply_filter(&comparison.to_string(), &[left.clone(), right.clone()])?;
        if !holds.is_true() {
            return Ok(holds);
        }
        left = right;
    }
    Ok(true.into())
}

fn opposite(truth: Value) -> Value {
    if rules::is_missing(&truth) { MISSING } else { (!truth.is_true()).into() }
}

/// `value`, with its items at hand if they would have to be counted out.
fn indexable(state: &State<'_, '_>, value: &Value) -> Outcome {
    match value.kind() {
        ValueKind::Iterable => weight::items(state, value).map(Value::from),
        ValueKind::Number => Ok(point::shown(state, value)),
        _ => Ok(value.clone()),
    }
}

fn slice(state: &mut State<'_, '_>, operands: &[Value]) -> Outcome {
    let mut operands = operands.to_vec();
    operands[0] = indexable(state, &operands[0])?;
    jinja::operator("[:]", &operands)
}

/// A list wants a number, and an object that came as JSON wants a text.
fn item(state: &State<'_, '_>, container: &Value, key: &Value) -> Outcome {
    if rules::is_missing(container) || rules::is_missing(key) {
        return Ok(MISSING);
    }
    let container = indexable(state, container)?;
    let key = &rules::plain(key);
    let found = container.get_item(key)?;
    match rules::number(key) {
        Some(_) if found.is_undefined() && key.is_number() => container.get_item(&rules::text(key)),
        Some(number) if found.is_undefined() => container.get_item(&number),
        _ => Ok(found),
    }
}

fn condition(value: &Value) -> Value {
    if rules::is_true(value) == value.is_true() {
        value.clone()
    } else {
        rules::number(value).unwrap_or(MISSING)
    }
}

fn range(bounds: Rest<Value>) -> Outcome {
    let Some(bounds) = bounds.iter().map(rules::number).collect::<Option<Vec<_>>>() else {
        return Ok(MISSING);
    };
    let (lower, upper, step) = minijinja::value::from_args(&bounds)?;
    minijinja::functions::range(lower, upper, step)
}

pub fn install(environment: &mut Environment<'_>) {
    for operator in OPERATORS.iter().chain(COMPARISONS) {
        // The last name of a comparison is its sign.
        environment.add_filter(operator.names[operator.names.len() - 1], operator.callable());
    }
    // These make nothing new, and so are not charged for what they give.
    environment.add_filter(ITEM, item);
    environment.add_filter(TRUTH, rules::is_true);
    environment.add_filter(CONDITION, condition);
    environment.add_filter(ITERABLE, |value: &Value| ListOrText.convert(value).unwrap_or(MISSING));
    environment.add_filter(OPPOSITE, opposite);
    environment.add_function(RANGE, range);
    environment.add_function(DICT, minijinja::functions::dict);
}
