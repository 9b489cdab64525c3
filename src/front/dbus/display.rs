//! The methods of `org.lcdd1.Display`.

use std::time::{Duration, Instant};

use zbus::ObjectPath;

use super::call::{Call, Given, OptionMap, Options, Outcome};
use super::canvas::set_text;
use super::path_of;
use crate::base::error::{Error, Result};
use crate::base::name::is_valid_name;
use crate::base::text::printable;
use crate::display::Display;
use crate::scene::canvas::{Format, Size};
use crate::scene::draw::{TextStyle, in_background};
use crate::scene::font::cell::Dots;
use crate::scene::layer::{LayerSpec, Maker, Placement};

const DEFAULT_NOTIFY_MS: u32 = 3000;

fn layer_spec(display: &Display, client: &str, name: &str, given: OptionMap<'_>) -> Result<LayerSpec> {
    if !is_valid_name(name) {
        return Err(Error::InvalidArgument(format!(
            "\"{}\" cannot name a layer; use 1 to 64 ASCII letters, digits and underscores",
            printable(name)
        )));
    }
    let options =
        Options::new(given, &["x", "y", "width", "height", "z", "visible", "timeout_ms", "owned", "format"])?;
    let [x, y, z] =
        ["x", "y", "z"].map(|name| options.get(name, Given::signed).map(Option::unwrap_or_default));
    let placement = Placement {
        x: x?,
        y: y?,
        z: z?,
        is_visible: options.get("visible", Given::boolean)?.unwrap_or(true),
    };
    let side = |name: &str, start: i32, whole: usize| {
        let to_edge = whole.saturating_sub(start.max(0) as usize);
        options
            .get(name, |given| given.number(1..=u32::MAX))
            .map(|given| given.map_or(if to_edge == 0 { whole } else { to_edge }, |side| side as usize))
    };
    let (whole, own_format) = (display.config.size(), display.config.format);
    let formats: &[Format] = if display.config.has_cells() {
        &[Format::Utf32]
    } else {
        &[Format::Gray8, Format::Rgb565, Format::Xrgb8888, Format::Argb8888]
    };
    let timeout = options.get("timeout_ms", Given::unsigned)?.filter(|&milliseconds| milliseconds > 0);
    Ok(LayerSpec {
        name: name.to_owned(),
        size: Size {
            width: side("width", placement.x, whole.width)?,
            height: side("height", placement.y, whole.height)?,
        },
        placement,
        maker: if options.get("owned", Given::boolean)? == Some(true) { Maker::Owner } else { Maker::Client }(
            client.to_owned(),
        ),
        expires: timeout
            .and_then(|milliseconds| Instant::now().checked_add(Duration::from_millis(milliseconds.into()))),
        buffer_format: options.get("format", |given| given.keyword_among(formats))?.unwrap_or(own_format),
    })
}

fn glyph(character: &str, rows: &[u8]) -> Result<(char, Option<Dots>)> {
    let single = character
        .parse::<char>()
        .ok()
        .or_else(|| crate::base::text::clean(character, &|_| false).parse().ok());
    let Some(character) = single.filter(|single| !matches!(single, ' ' | '\n' | '\r')) else {
        return Err(Error::InvalidArgument(format!(
            "\"{}\" is not one character other than a space or a line break",
            printable(character)
        )));
    };
    if !matches!(rows.len(), 0 | 7 | 8) || rows.iter().any(|&row| row > 31) {
        return Err(Error::InvalidArgument("a glyph is 7 or 8 rows, each from 0 to 31 with its leftmost dot in bit 4, or no rows to forget it".to_owned()));
    }
    Ok((
        character,
        (!rows.is_empty()).then(|| std::array::from_fn(|row| rows.get(row).copied().unwrap_or(0))),
    ))
}

pub(super) async fn handle(call: &Call<'_>, method: &str, display: &Display) -> Outcome {
    let config = &display.config;
    match method {
        "Flush" => call.wait(display.flush()).await?,
        "Reinitialize" => call.wait(display.reinitialize()).await?,
        "Snapshot" => {
            let shown = call.wait(display.look()).await?;
            return call.reply(&in_background(move || shown.png()).await?);
        }
        "ReadText" if config.has_cells() => return call.reply(&call.wait(display.look()).await?.text()),
        "ReadText" => Err(Error::NotSupported(format!(
            "{} is made of pixels, not characters; use Snapshot",
            config.name
        )))?,
        "Notify" => {
            let (text, milliseconds): (&str, u32) = call.arguments()?;
            let patch =
                set_text(display.page(None)?, text, TextStyle::default(), |page, text, _| page.message(text))
                    .await?;
            let duration = Duration::from_millis(
                if milliseconds == 0 { DEFAULT_NOTIFY_MS } else { milliseconds }.into(),
            );
            display.edit(|scene| scene.notify(Some(&patch).filter(|_| !text.is_empty()), duration))?;
        }
        "AddLayer" => {
            let (name, options) = call.arguments()?;
            let spec = layer_spec(display, call.client, name, options)?;
            display.edit(|scene| scene.add_layer(spec))?;
            return call.reply(&ObjectPath::try_from(path_of(&config.name, Some(name)))?);
        }
        "DefineGlyph" => {
            let (character, rows) = call.arguments()?;
            let (character, dots) = glyph(character, rows)?;
            display.edit(|scene| scene.define_glyph(character, dots))?;
        }
        _ => {
            let title = format!("{} {}x{}", config.module.name, config.size().width, config.size().height);
            let card = display.blank_page().test_card(&title, config.has_color())?;
            display.edit(|scene| scene.draw(None, &card))?;
        }
    }
    call.reply(&())
}
