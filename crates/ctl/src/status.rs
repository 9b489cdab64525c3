//! Listing displays, and reading and setting their properties.

use lcdd_base::text::{escaped, is_unprintable, printable};
use lcdd_client::names::interface::{DISPLAY, LAYER, PROPERTIES};
use serde_json::Value;
use zbus::Variant;

use super::client::{Client, Object, choose};
use super::{Cause, Failure, Result, output, remark};

/// What is said of pages that cannot be seen.
pub(super) const COVERED: &str = "covered by the canvas, until `lcdctl clear` blanks it";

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
        Value::String(text) => escaped(text),
        Value::Object(entries) => entries
            .iter()
            .map(|(key, value)| format!("{}={}", escaped(key), plain(value)))
            .collect::<Vec<_>>()
            .join(" "),
        Value::Array(items) => items.iter().map(plain).collect::<Vec<_>>().join(" "),
        other => other.to_string(),
    }
}

fn field(object: &Object, property: &str) -> String {
    object.properties.get(property).map_or_else(String::new, plain)
}

pub(super) fn list(displays: &[Object]) -> Result<()> {
    if displays.is_empty() {
        remark(&format!("lcdd has no display; add one to {}, and reload it", lcdd_config::DEFAULT_PATH));
    }
    let width = displays.iter().map(|display| display.name.len()).max().unwrap_or(0);
    displays.iter().try_for_each(|display| {
        let size = format!("{}x{}", display.number("Width"), display.number("Height"));
        output(format!(
            "{:width$}  {:10}  {size:7}  {}\n",
            display.name,
            field(display, "Module"),
            field(display, "State")
        ))
    })
}

/// The line on a display's pages, if it has any.
fn describe_pages(display: &Object) -> String {
    let is = |property: &str| field(display, property) == "true";
    let state = match field(display, "Page").as_str() {
        "" if is("PagesCovered") => COVERED.to_owned(),
        _ if is("Asleep") => "asleep".to_owned(),
        "" => "none is due".to_owned(),
        page if is("PageHeld") => format!("holding {page}"),
        page => format!("showing {page}"),
    };
    match display.texts("Pages").join(", ") {
        pages if pages.is_empty() => pages,
        pages => format!("  pages      {}: {state}", escaped(&pages)),
    }
}

fn describe(object: &Object) -> String {
    let [width, height, x, y, z] = ["Width", "Height", "X", "Y", "Z"].map(|property| field(object, property));
    if object.is_layer() {
        let hidden = if field(object, "Visible") == "true" { "" } else { ", hidden" };
        return format!("  layer      {}: {width}x{height} at {x},{y}, z {z}{hidden}\n", object.name);
    }
    let get = |property: &str| field(object, property);
    let count = |name: &str| {
        object.properties.get("Statistics").map_or(0, |counts| counts[name].as_u64().unwrap_or(0))
    };
    let unit = if object.has_cells() { "cells" } else { "pixels" };
    let power = match (get("Power") == "true", get("Asleep") == "true") {
        (true, true) => "on but asleep",
        (true, false) => "on",
        (false, _) => "off",
    };
    let simulated = if object.properties.contains_key("Breaches") { ", simulated" } else { "" };
    let lines = [
        format!("{}: {}, {width}x{height} {unit}, {}{simulated}", object.name, get("Module"), get("State")),
        if get("LastError").is_empty() {
            String::new()
        } else {
            format!("  last error {}", get("LastError"))
        },
        format!(
            "  surface    {} ({}, {} bytes a row)",
            get("SurfacePath"),
            get("SurfaceFormat"),
            get("SurfaceStride")
        ),
        format!(
            "  settings   power {power}, backlight {}%, contrast {}%, {} Hz, dither {}",
            get("Backlight"),
            get("Contrast"),
            get("RefreshRate"),
            get("Dither")
        ),
        describe_pages(object),
        format!(
            "  frames     {} sent, {} late, {} bytes in all",
            count("frames"),
            count("late_frames"),
            count("bytes")
        ),
        format!(
            "  per frame  {} bytes, {} µs (longest {} µs)",
            count("bytes_per_frame"),
            count("us_per_frame"),
            count("longest_frame_us")
        ),
        format!("  health     {} heals, {} failures", count("heals"), count("failures")),
    ];
    lines.iter().filter(|line| !line.is_empty()).map(|line| format!("{line}\n")).collect()
}

pub(super) fn status(objects: &[Object], wanted: Option<&str>, as_json: bool) -> Result<()> {
    let chosen = choose(objects, wanted)?;
    let layers_of = |display: &Object| {
        objects
            .iter()
            .filter(|layer| layer.is_layer() && layer.display_name() == display.name)
            .collect::<Vec<_>>()
    };
    if !as_json {
        let family = |&display: &&Object| {
            std::iter::once(display).chain(layers_of(display)).map(describe).collect::<String>()
        };
        return if chosen.is_empty() {
            list(&[])
        } else {
            output(chosen.iter().map(family).collect::<Vec<_>>().join("\n"))
        };
    }
    let properties = |object: &Object| object.properties.clone().into_iter().collect::<Value>();
    let entry = |&display: &&Object| {
        let mut entry = properties(display);
        entry["Layers"] = layers_of(display)
            .iter()
            .map(|layer| (&layer.name[display.name.len() + 1..], properties(layer)))
            .collect();
        (display.name.clone(), entry)
    };
    let json = format!("{:#}\n", chosen.iter().map(entry).collect::<Value>());
    // JSON escapes only the first 32 controls.
    output(json.replace(|character| character != '\n' && is_unprintable(character), "\u{fffd}"))
}

pub(super) fn get(target: &Object, property: Option<&str>) -> Result<()> {
    match property {
        Some(typed) => {
            output(field(target, find(typed, target.properties.keys().map(String::as_str))?) + "\n")
        }
        None => output(
            target
                .properties
                .iter()
                .map(|(name, value)| format!("{:15} {}\n", dashed(name), plain(value)))
                .collect::<String>(),
        ),
    }
}

pub(super) fn set(client: &Client, target: &Object, typed: &str, text: &str) -> Result<()> {
    let (interface, writable): (_, &[&str]) = match target.is_layer() {
        true => (LAYER, &["X", "Y", "Z", "Visible"]),
        false => (DISPLAY, &["Power", "Backlight", "BacklightColor", "Contrast", "RefreshRate", "Dither"]),
    };
    let name = find(typed, writable.iter().copied())?;
    let wrong = |expected: &str| {
        Failure(Cause::Usage, format!("{} must be {expected}, not \"{}\"", dashed(name), printable(text)))
    };
    let value: Variant<'_> = match (target.properties.get(name), text.to_lowercase().as_str()) {
        (Some(Value::Bool(_)), "on" | "true" | "yes" | "1") => true.into(),
        (Some(Value::Bool(_)), "off" | "false" | "no" | "0") => false.into(),
        (Some(Value::Bool(_)), _) => return Err(wrong("on or off")),
        (_, "off") if name == "Backlight" => 0_i64.into(),
        (_, "on") if name == "Backlight" => 100_i64.into(),
        (Some(Value::String(_)), _) => text.into(),
        _ => text.trim_end_matches('%').parse::<i64>().map_err(|_| wrong("a whole number"))?.into(),
    };
    client.call(&target.path, PROPERTIES, "Set", &(interface, name, value)).map(drop)
}
