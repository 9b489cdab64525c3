//! The filter `format`, in which `%s` wants a text, and `%d` or `%f` a number.

use minijinja::value::Kwargs;
use minijinja::{State, Value};

use super::function::{Outcome, mistake};
use super::rules::{self, MISSING, Want};
use super::{jinja, point, weight};

/// As printf has it.
const USUAL_DECIMALS: usize = 6;
/// No number has more that are not zero.
const MOST_DECIMALS: usize = 1074;

/// `value` as `conversion` wants it. `options` are what stands between that letter and the `%`.
fn operand(state: &State<'_, '_>, value: &Value, options: &str, conversion: char) -> Option<Value> {
    match conversion {
        's' => Want::Present.convert(value).map(|value| point::shown(state, &value)),
        'd' | 'i' | 'o' | 'x' | 'X' => {
            let number = rules::number(value)?;
            if number.is_integer() { Some(number) } else { Some((rules::quantity(&number)? as i128).into()) }
        }
        'f' | 'F' => {
            let number = f64::try_from(rules::number(value)?).ok()?;
            let decimals =
                options.split_once('.').map_or(USUAL_DECIMALS, |(_, count)| count.parse().unwrap_or(0));
            let digits = format!("{:.*}", decimals.min(MOST_DECIMALS), number.abs());
            // Otherwise what rounds to zero would keep its minus.
            Some(if digits.parse() == Ok(0.0) { 0.0 } else { number }.into())
        }
        'e' | 'E' | 'g' | 'G' => rules::number(value).map(rules::settled),
        _ => Want::Present.convert(value),
    }
}

pub fn format(state: &mut State<'_, '_>, pattern: &Value, by_place: &[Value], by_name: &Kwargs) -> Outcome {
    let mut unused = by_place.iter();
    let mut operands = Vec::new();
    // The pattern without the names in `%(name)s`, as all operands are handed on in their order.
    let mut plain = String::new();
    let mut rest = pattern.as_str().unwrap_or_default();
    while let Some((before, mut field)) = rest.split_once('%') {
        let mut named = None;
        if let Some((name, after)) = field.strip_prefix('(').and_then(|field| field.split_once(')')) {
            let members = by_place.first().cloned().unwrap_or_else(|| by_name.clone().into());
            named = Some(members.get_attr(name).unwrap_or(MISSING));
            field = after;
        }
        let (options, end) = field.split_at(field.len() - field.trim_start_matches(is_option).len());
        let Some(conversion) = end.chars().next() else { break };
        rest = &end[conversion.len_utf8()..];
        plain += before;
        let field = format!("%{options}{conversion}");
        if conversion == '%' {
            plain += &field;
            continue;
        }
        let value = named.or_else(|| unused.next().cloned());
        let value = value.ok_or_else(|| mistake(format!("format has no value for {field}")))?;
        state.consume_fuel(1)?;
        weight::charge_for_reading(state, &value)?;
        let Some(operand) = operand(state, &value, options, conversion) else { return Ok(MISSING) };
        if "fFeEgG".contains(conversion) {
            // By itself, so that its point can be told from those of the pattern.
            let figure = jinja::filter(state, "format", &[field.into(), operand])?;
            plain += "%s";
            operands.push(point::marked(state, &figure.to_string()));
        } else {
            plain += &field;
            operands.push(operand);
        }
    }
    operands.insert(0, (plain + rest).into());
    jinja::filter(state, "format", &operands)
}

/// Whether it is a flag, or part of a width, a precision or a length.
fn is_option(character: char) -> bool {
    character.is_ascii_digit() || "#-+ .hlL".contains(character)
}
