//! `lcdctl get` and `set`: properties under the names that their user types.

use lcdd_base::text::{escaped, printable};
use lcdd_client::{Value, schema};

use super::target::{Chosen, Target};
use super::{Cause, Failure, Result, output};

/// `RefreshRate` as `refresh-rate`.
fn dashed(property: &str) -> String {
    let words = property.chars().enumerate().flat_map(|(at, letter)| {
        (at > 0 && letter.is_uppercase()).then_some('-').into_iter().chain([letter])
    });
    escaped(&words.collect::<String>().to_lowercase())
}

fn find<'a>(typed: &str, properties: impl Iterator<Item = &'a str> + Clone) -> Result<&'a str> {
    properties
        .clone()
        .find(|property| property.eq_ignore_ascii_case(&typed.replace(['-', '_'], "")))
        .ok_or_else(|| {
            Failure(
                Cause::Usage,
                format!(
                    "\"{}\" is not one of {}",
                    printable(typed),
                    properties.map(dashed).collect::<Vec<_>>().join(", ")
                ),
            )
        })
}

fn plain(value: &Value) -> String {
    match value {
        Value::Bool(value) => value.to_string(),
        Value::Number(number) => number.to_string(),
        Value::Text(text) => escaped(text),
        Value::List(items) => items.iter().map(plain).collect::<Vec<_>>().join(" "),
        Value::Map(entries) => {
            let entries = entries.iter().map(|(key, value)| format!("{}={}", escaped(key), plain(value)));
            entries.collect::<Vec<_>>().join(" ")
        }
    }
}

pub(super) fn get(chosen: &Chosen, property: Option<&str>) -> Result<()> {
    let properties = chosen.properties_by_name();
    let Some(typed) = property else {
        let lines = properties.iter().map(|(name, value)| format!("{:15} {}\n", dashed(name), plain(value)));
        return output(lines.collect::<String>());
    };
    let name = find(typed, properties.keys().map(String::as_str))?;
    output(plain(&properties[name]) + "\n")
}

/// `text` as a value for the property `name`, which is of the same type as its `present` value.
fn parse(name: &str, present: Option<&Value>, text: &str) -> Result<Value> {
    let wrong = |expected: &str| {
        Failure(Cause::Usage, format!("{} must be {expected}, not \"{}\"", dashed(name), printable(text)))
    };
    Ok(match (present, text.to_lowercase().as_str()) {
        (Some(Value::Bool(_)), "on" | "true" | "yes" | "1") => Value::Bool(true),
        (Some(Value::Bool(_)), "off" | "false" | "no" | "0") => Value::Bool(false),
        (Some(Value::Bool(_)), _) => return Err(wrong("on or off")),
        (Some(Value::Text(_)), _) => text.into(),
        (_, "off") if name == "Backlight" => Value::Number(0),
        (_, "on") if name == "Backlight" => Value::Number(100),
        _ => Value::Number(text.trim_end_matches('%').parse().map_err(|_| wrong("a whole number"))?),
    })
}

pub(super) fn set(target: &Target, typed: &str, text: &str) -> Result<()> {
    let interface = if target.layer.is_some() { schema::LAYER } else { schema::DISPLAY };
    let writable = interface.properties.iter().filter(|property| property.is_writable);
    let name = find(typed, writable.map(|property| property.name))?;
    let value = parse(name, target.listed.properties_by_name().get(name), text)?;
    match &target.layer {
        Some(layer) => layer.set_property(name, value)?,
        None => target.display.set_property(name, value)?,
    }
    Ok(())
}
