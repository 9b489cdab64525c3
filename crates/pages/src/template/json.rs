//! The filter `tojson`.

use lcdd_values::without_noise;
use minijinja::value::ValueKind;
use minijinja::{Error, State, Value};
use serde_json::Value as Tree;

use super::function::Outcome;
use super::{rules, weight};

fn text(value: &Value) -> String {
    rules::plain(&rules::text(value)).to_string()
}

/// A part that is missing is null.
fn tree(value: &Value) -> Result<Tree, Error> {
    Ok(match value.kind() {
        _ if rules::is_missing(value) => Tree::Null,
        ValueKind::Bool => value.is_true().into(),
        ValueKind::Number if value.is_integer() => value.to_string().parse().unwrap_or_default(),
        ValueKind::Number => without_noise(f64::try_from(value.clone())?).into(),
        ValueKind::Seq | ValueKind::Iterable => {
            value.try_iter()?.map(|item| tree(&item)).collect::<Result<_, _>>()?
        }
        ValueKind::Map => {
            let member = |name: Value| Ok((text(&name), tree(&value.get_item(&name)?)?));
            Tree::Object(value.try_iter()?.map(member).collect::<Result<_, Error>>()?)
        }
        _ => text(value).into(),
    })
}

pub fn to_json(state: &mut State<'_, '_>, only: &[Value]) -> Outcome {
    weight::charge_for_reading(state, &only[0])?;
    Ok(tree(&only[0])?.to_string().into())
}
