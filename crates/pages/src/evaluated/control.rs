//! What a control shows at present.

use lcdd_base::text::{printable, showable};
use lcdd_values::{Json, check_name, switch_position};
use serde_json::Value;

use crate::cell::{Cell, Figure};
use crate::control::{
    ControlKind, ControlState, Spec, Widget, decimals, is_option, number_text, parse_number, switch_text,
};
use crate::icons;
use crate::template::{DASHES, Scope, Template};

/// In characters, of a value that is none of a choice's options.
const LONGEST_SHOWN: usize = 100;
/// Room is not kept for the ends of a range that are longer than this.
const LARGEST_END: f64 = 1e6;

fn as_text(value: &Json) -> Option<String> {
    match value.tree() {
        Value::String(text) => Some(showable(&text).chars().take(LONGEST_SHOWN).collect()),
        Value::Number(number) => number.as_f64().map(number_text),
        Value::Bool(is_on) => Some(switch_text(is_on).to_owned()),
        _ => None,
    }
}

fn for_programs(template: Option<&Template>, scope: Scope<'_>) -> Result<Option<String>, String> {
    template.map(|template| Ok(template.render_for_programs(scope)?.text)).transpose()
}

pub fn state(spec: &Spec, scope: Scope<'_>, edited: Option<&str>) -> Result<ControlState, String> {
    let value = for_programs(spec.value(), scope)?;
    if let Some(name) = value.as_ref().filter(|name| check_name(name).is_err()) {
        return Err(format!("\"{}\" is not the name of a value", printable(name)));
    }
    let stored = value.as_ref().and_then(|name| scope.facts.values.get(name));
    let mut state = ControlState {
        kind: ControlKind::Button,
        shown: edited.map(str::to_owned).or_else(|| as_text(stored?)),
        value,
        default: spec.default(),
        action: spec.action.clone(),
        argument: String::new(),
        page: for_programs(spec.page(), scope)?,
    };
    match &spec.widget {
        Widget::Number { bounds, step, default, .. } => {
            let range = bounds.range(scope, None)?;
            state.default =
                range.map(|range| default.unwrap_or(range.min).clamp(range.min, range.max)).map(number_text);
            state.kind = ControlKind::Number { range: range.map(|range| range.min..=range.max), step: *step };
        }
        Widget::Choice { options, .. } => state.kind = ControlKind::Choice { options: options.clone() },
        Widget::Switch { .. } => state.kind = ControlKind::Switch,
        Widget::Button { argument, .. } => {
            state.argument = for_programs(argument.as_ref(), scope)?.unwrap_or_default()
        }
    }
    Ok(state)
}

/// The figure of a control whose value is `shown`. A `figure` template gets that as the value, and as `value`.
pub fn figure(
    cell: &Cell,
    state: &ControlState,
    shown: Option<&str>,
    scope: Scope<'_>,
) -> Result<String, String> {
    let number = shown.and_then(parse_number);
    if let (Figure::Given(template), Some(shown)) = (&cell.figure, shown) {
        let mut variables = scope.variables.clone();
        for name in state.value.iter().map(String::as_str).chain(["value"]) {
            let value = match number {
                Some(number) if number.fract() == 0.0 && number.abs() < 1e15 => (number as i64).into(),
                Some(number) => number.into(),
                None => shown.into(),
            };
            variables.insert(name.to_owned(), value);
        }
        return Ok(template.render(Scope { variables: &variables, ..scope })?.text);
    }
    let figure = match &state.kind {
        ControlKind::Number { step, .. } => number.map(|number| {
            // A value between two steps shows as it is.
            let decimals = decimals(*step).max(decimals(number).min(3));
            scope.facts.locale.figure(&format!("{:.decimals$}", number.clamp(-1e15, 1e15) + 0.0))
        }),
        ControlKind::Choice { options } => shown.map(|shown| {
            options.iter().find(|option| is_option(shown, option)).map_or(shown, String::as_str).to_owned()
        }),
        ControlKind::Switch => shown.and_then(switch_position).map(|is_on| switch_text(is_on).to_owned()),
        ControlKind::Button => Some(String::new()),
    };
    Ok(figure.unwrap_or_else(|| DASHES.to_owned()))
}

/// The figures that it may come to show, so that its keys hold still under a finger.
pub fn possible_figures(cell: &Cell, state: &ControlState, scope: Scope<'_>) -> Vec<String> {
    let values = match &state.kind {
        ControlKind::Number { range: Some(range), step } => {
            let ends = [*range.start(), range.start() + step, range.end() - step, *range.end()];
            ends.into_iter().filter(|end| end.abs() <= LARGEST_END).map(number_text).collect()
        }
        ControlKind::Choice { options } => options.clone(),
        ControlKind::Switch => vec![switch_text(false).to_owned()],
        _ => Vec::new(),
    };
    values.iter().filter_map(|value| figure(cell, state, Some(value), scope).ok()).collect()
}

/// `text` with the control's icon before it, if it has one that is known.
pub fn with_icon(spec: &Spec, text: String, scope: Scope<'_>) -> String {
    let name = spec.icon.as_ref().and_then(|icon| icon.render(scope).ok());
    match name.and_then(|name| icons::find(&name.text).ok()) {
        Some(icon) if text.is_empty() => icon.character.into(),
        Some(icon) => format!("{} {text}", icon.character),
        None => text,
    }
}
