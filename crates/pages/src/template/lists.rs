//! The filters that look at each item of a list. Their parameters are listed in `filters`.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use minijinja::value::Kwargs;
use minijinja::{Error, State, Value};

use super::function::{Outcome, mistake};
use super::rules::{self, MISSING};
use super::{jinja, point, predicates, weight};

/// The part of `item` at a path such as `wind.speed` or `hours.0`.
fn follow(item: &Value, path: &str) -> Value {
    let mut found = item.clone();
    for step in path.split('.') {
        found = match step.parse::<usize>() {
            Ok(index) if rules::is_list(&found) => found.get_item_by_index(index),
            _ => found.get_attr(step),
        }
        .unwrap_or(MISSING);
    }
    found
}

/// The part of `item` that `attribute` names, or without one all of it.
fn member(state: &State<'_, '_>, item: &Value, attribute: &Value) -> Outcome {
    weight::charge_for_reading(state, attribute)?;
    Ok(attribute.as_str().map_or_else(|| item.clone(), |path| follow(item, path)))
}

/// An item, and what it is compared by.
struct Keyed {
    key: Value,
    item: Value,
}

/// `attribute` may name several members, with commas between.
fn keyed(state: &State<'_, '_>, list: &Value, case: &Value, attribute: &Value) -> Result<Vec<Keyed>, Error> {
    let attributes: Vec<Value> = match attribute.as_str() {
        Some(names) => names.split(',').map(|name| name.trim().into()).collect(),
        None => vec![attribute.clone()],
    };
    let key = |item: &Value, attribute: &Value| {
        let part = member(state, item, attribute)?;
        weight::charge_for_reading(state, &part)?;
        Ok::<_, Error>(match rules::comparable(&part) {
            key if case.is_true() => key,
            key => key.as_str().map(|text| text.to_lowercase().into()).unwrap_or(key),
        })
    };
    let mut keyed = Vec::new();
    for item in weight::items(state, list)? {
        state.consume_fuel(attributes.len() as u64 - 1)?;
        let key = match attributes.as_slice() {
            [only] => key(&item, only)?,
            several => several.iter().map(|attribute| key(&item, attribute)).collect::<Outcome>()?,
        };
        keyed.push(Keyed { key, item });
    }
    Ok(keyed)
}

/// What is missing comes first, then numbers, then other text.
fn sorted(state: &State<'_, '_>, mut keyed: Vec<Keyed>, is_reversed: bool) -> Outcome {
    state.consume_fuel(keyed.len() as u64 * u64::from(keyed.len().max(1).ilog2()))?;
    keyed.sort_by(|a, b| if is_reversed { b.key.cmp(&a.key) } else { a.key.cmp(&b.key) });
    Ok(keyed.into_iter().map(|each| each.item).collect())
}

pub fn sort(state: &mut State<'_, '_>, operands: &[Value]) -> Outcome {
    let (list, reverse, case, attribute) = (&operands[0], &operands[1], &operands[2], &operands[3]);
    sorted(state, keyed(state, list, case, attribute)?, rules::is_true(reverse))
}

pub fn sort_members(state: &mut State<'_, '_>, operands: &[Value]) -> Outcome {
    let (case, by, reverse) = (&operands[1], &operands[2], &operands[3]);
    let pairs = jinja::filter(state, "items", &operands[..1])?;
    let place = if by.as_str() == Some("value") { "1" } else { "0" };
    sorted(state, keyed(state, &pairs, case, &place.into())?, rules::is_true(reverse))
}

pub fn group(state: &mut State<'_, '_>, operands: &[Value]) -> Outcome {
    let (default, case) = (&operands[2], &operands[3]);
    let named = Kwargs::from_iter([("default", default.clone()), ("case_sensitive", case.clone())]);
    let groups = jinja::filter(state, "groupby", &[operands[0].clone(), operands[1].clone(), named.into()])?;
    sorted(state, keyed(state, &groups, case, &"0".into())?, false)
}

pub fn unique(state: &mut State<'_, '_>, operands: &[Value]) -> Outcome {
    let mut seen = BTreeSet::new();
    let keyed = keyed(state, &operands[0], &operands[1], &operands[2])?;
    Ok(keyed.into_iter().filter(|each| seen.insert(each.key.clone())).map(|each| each.item).collect())
}

/// The first item that none lies `beyond`. It is missing unless all can be compared.
fn extreme(state: &State<'_, '_>, operands: &[Value], beyond: Ordering) -> Outcome {
    let keyed = keyed(state, &operands[0], &operands[1], &operands[2])?;
    let Some(mut best) = keyed.first() else { return Ok(MISSING) };
    for each in &keyed {
        if !rules::have_an_order(&each.key, &best.key) {
            return Ok(MISSING);
        }
        if each.key.cmp(&best.key) == beyond {
            best = each;
        }
    }
    Ok(best.item.clone())
}

pub fn min(state: &mut State<'_, '_>, operands: &[Value]) -> Outcome {
    extreme(state, operands, Ordering::Less)
}

pub fn max(state: &mut State<'_, '_>, operands: &[Value]) -> Outcome {
    extreme(state, operands, Ordering::Greater)
}

pub fn sum(state: &mut State<'_, '_>, operands: &[Value]) -> Outcome {
    let (attribute, start) = (&operands[1], &operands[2]);
    // `sum(start=[])` is Jinja's way to join lists.
    let term = |value: &Value| match rules::is_list(start) {
        true => rules::is_list(value).then(|| value.clone()),
        false => rules::number(value),
    };
    let Some(start) = (if start.is_none() { Some(0.into()) } else { term(start) }) else {
        return Ok(MISSING);
    };
    let mut terms = Vec::new();
    for item in weight::items(state, &operands[0])? {
        let Some(term) = term(&member(state, &item, attribute)?) else { return Ok(MISSING) };
        terms.push(term);
    }
    jinja::filter(state, "sum", &[terms.into(), ().into(), start])
}

/// An item that is missing shows as dashes among the others.
pub fn join(state: &mut State<'_, '_>, operands: &[Value]) -> Outcome {
    let mut texts = Vec::new();
    for item in weight::items(state, &operands[0])? {
        let part = member(state, &item, &operands[2])?;
        weight::charge_for_reading(state, &part)?;
        texts.push(point::shown(state, &part));
    }
    jinja::filter(state, "join", &[texts.into(), operands[1].clone()])
}

/// `map(attribute='name', default=…)`, or `map('filter', …)`.
pub fn map(state: &mut State<'_, '_>, list: &Value, by_place: &[Value], by_name: &Kwargs) -> Outcome {
    let mut mapped = Vec::new();
    if let Some((filter, others)) = by_place.split_first() {
        let filter = filter.to_string();
        if !minijinja::tests::is_filter(state, &filter) {
            return Err(mistake(format!("unknown filter \"{filter}\"")));
        }
        for item in weight::items(state, list)? {
            let result = state.apply_filter(&filter, &given(state, item, others, by_name)?)?;
            weight::charge_for_reading(state, &result)?;
            mapped.push(result);
        }
        return Ok(mapped.into());
    }
    if !by_name.has("attribute") {
        return Err(mistake("map takes the name of a filter, or attribute='name'".to_owned()));
    }
    let attribute = rules::text(&by_name.get("attribute")?);
    let default = by_name.get::<Option<Value>>("default")?.unwrap_or(MISSING);
    by_name.assert_all_used()?;
    if list.as_object().is_none() {
        return Ok(MISSING);
    }
    for item in weight::items(state, list)? {
        let part = member(state, &item, &attribute)?;
        mapped.push(if rules::is_missing(&part) { default.clone() } else { part });
    }
    Ok(mapped.into())
}

/// The operands of the filter or the test that is applied to one item, which is charged for as any call is.
fn given(
    state: &State<'_, '_>,
    item: Value,
    others: &[Value],
    by_name: &Kwargs,
) -> Result<Vec<Value>, Error> {
    state.consume_fuel(1)?;
    if item.as_str().is_some() {
        weight::charge_for_reading(state, &item)?;
    }
    Ok([&[item], others, &[by_name.clone().into()]].concat())
}

/// The items for whose `attribute` a test gives `is_wanted`. `test` is its name and its operands, or empty for truth.
fn matching(
    state: &mut State<'_, '_>,
    list: &Value,
    attribute: &Value,
    (test, by_name): (&[Value], &Kwargs),
    is_wanted: bool,
) -> Outcome {
    let mut kept = Vec::new();
    for item in weight::items(state, list)? {
        let part = member(state, &item, attribute)?;
        let holds = match test.split_first() {
            Some((name, others)) => {
                let given = given(state, part, others, by_name)?;
                predicates::apply(state, name.as_str().unwrap_or_default(), &given)?
            }
            None => part,
        };
        if rules::is_true(&holds) == is_wanted {
            kept.push(item);
        }
    }
    Ok(kept.into())
}

pub fn select<const IS_WANTED: bool>(
    state: &mut State<'_, '_>,
    list: &Value,
    test: &[Value],
    by_name: &Kwargs,
) -> Outcome {
    matching(state, list, &().into(), (test, by_name), IS_WANTED)
}

pub fn select_by_member<const IS_WANTED: bool>(
    state: &mut State<'_, '_>,
    list: &Value,
    by_place: &[Value],
    by_name: &Kwargs,
) -> Outcome {
    let Some((attribute, test)) = by_place.split_first() else {
        return Err(mistake("selectattr and rejectattr take the name of a member".to_owned()));
    };
    matching(state, list, &rules::text(attribute), (test, by_name), IS_WANTED)
}
