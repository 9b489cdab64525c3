//! `lcdctl list` and `status`.

use lcdd_base::text::{escaped, is_unprintable};
use lcdd_client::{DisplayInfo, DisplayProperties, Error, Kind, LayerInfo, LayerProperties};
use serde_json::{Value, json};

use super::target::{Chosen, choose, layer_name, no_display};
use super::{Result, output, remark};

/// What is said of pages that cannot be seen.
pub(super) const COVERED: &str = "covered by the canvas, until `lcdctl clear` blanks it";

pub(super) fn list(displays: &[DisplayInfo]) -> Result<()> {
    if displays.is_empty() {
        remark(&no_display());
    }
    let width = displays.iter().map(|display| display.name.len()).max().unwrap_or(0);
    for DisplayInfo { name, canvas, properties, .. } in displays {
        let size = format!("{}x{}", canvas.width, canvas.height);
        let (module, state) = (escaped(&properties.module), escaped(properties.state.as_str()));
        output(format!("{name:width$}  {module:10}  {size:7}  {state}\n"))?;
    }
    Ok(())
}

fn state_of_pages(display: &DisplayProperties) -> String {
    match display.page.as_str() {
        "" if display.pages_covered => COVERED.to_owned(),
        _ if display.asleep => "asleep".to_owned(),
        "" => "none is due".to_owned(),
        page if display.page_held => format!("holding {page}"),
        page => format!("showing {page}"),
    }
}

fn layer_line(display: &DisplayInfo, layer: &LayerInfo) -> String {
    let LayerProperties { x, y, z, visible, .. } = layer.properties;
    let (width, height) = (layer.canvas.width, layer.canvas.height);
    let hidden = if visible { "" } else { ", hidden" };
    format!("  layer      {}: {width}x{height} at {x},{y}, z {z}{hidden}", layer_name(display, layer))
}

fn settings_line(display: &DisplayProperties) -> String {
    let DisplayProperties { backlight, contrast, refresh_rate, dither, .. } = display;
    let power = match (display.power, display.asleep) {
        (true, true) => "on but asleep",
        (true, false) => "on",
        (false, _) => "off",
    };
    format!(
        "  settings   power {power}, backlight {backlight}%, contrast {contrast}%, {refresh_rate} Hz, dither {dither}"
    )
}

fn statistics_lines(display: &DisplayProperties) -> Result<[String; 3]> {
    let count = |name: &str| {
        let missing =
            || Error::Incompatible(format!("lcdd does not count {name}; it may be of another version"));
        display.statistics.get(name).ok_or_else(missing)
    };
    Ok([
        format!(
            "  frames     {} sent, {} late, {} bytes in all",
            count("frames")?,
            count("late_frames")?,
            count("bytes")?
        ),
        format!(
            "  per frame  {} bytes, {} µs (longest {} µs)",
            count("bytes_per_frame")?,
            count("us_per_frame")?,
            count("longest_frame_us")?
        ),
        format!("  health     {} heals, {} failures", count("heals")?, count("failures")?),
    ])
}

fn display_lines(display: &DisplayInfo) -> Result<Vec<String>> {
    let DisplayInfo { name, canvas, properties, .. } = display;
    let DisplayProperties { module, state, surface_path, surface_format, surface_stride, .. } = properties;
    let unit = if properties.kind == Kind::Character { "cells" } else { "pixels" };
    let simulated = if display.simulator.is_some() { ", simulated" } else { "" };
    let mut lines =
        vec![format!("{name}: {module}, {}x{} {unit}, {state}{simulated}", canvas.width, canvas.height)];
    if !properties.last_error.is_empty() {
        lines.push(format!("  last error {}", properties.last_error));
    }
    lines.push(format!("  surface    {surface_path} ({surface_format}, {surface_stride} bytes a row)"));
    lines.push(settings_line(properties));
    if !properties.pages.is_empty() {
        lines.push(format!("  pages      {}: {}", properties.pages.join(", "), state_of_pages(properties)));
    }
    lines.extend(statistics_lines(properties)?);
    lines.extend(display.layers.iter().map(|layer| layer_line(display, layer)));
    Ok(lines)
}

fn describe(Chosen { display, layer }: &Chosen) -> Result<String> {
    let lines = match layer {
        Some(layer) => vec![layer_line(display, layer)],
        None => display_lines(display)?,
    };
    Ok(lines.iter().map(|line| escaped(line) + "\n").collect())
}

fn json_entry(chosen: &Chosen) -> (String, Value) {
    let layers = if chosen.layer.is_none() { chosen.display.layers.as_slice() } else { &[] };
    let mut entry = json!(chosen.properties_by_name());
    entry["Layers"] = layers.iter().map(|layer| (layer.name.as_str(), json!(layer.by_name))).collect();
    (chosen.name(), entry)
}

pub(super) fn status(displays: &[DisplayInfo], wanted: Option<&str>, as_json: bool) -> Result<()> {
    let chosen = choose(displays, wanted)?;
    if as_json {
        let json = format!("{:#}\n", chosen.iter().map(json_entry).collect::<Value>());
        // JSON escapes only the first 32 controls.
        return output(json.replace(|character| character != '\n' && is_unprintable(character), "\u{fffd}"));
    }
    if chosen.is_empty() {
        remark(&no_display());
    }
    output(chosen.iter().map(describe).collect::<Result<Vec<_>>>()?.join("\n"))
}
