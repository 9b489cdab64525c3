//! `org.lcdd1.Display`: a panel.

use std::collections::BTreeMap;
use std::time::Duration;

use lcdd_base::error::{Error, Result};
use lcdd_base::keyword::Keyword;
use lcdd_base::limits;
use lcdd_base::text::{clean, printable};
use lcdd_config::settings::{Setting, light_color};
use lcdd_draw::TextStyle;
use lcdd_draw::canvas::color::Color;
use lcdd_draw::font::cell::Dots;
use zbus::OwnedObjectPath;

use super::canvas::set_text;
use super::dialogs;
use super::layer::layer_spec;
use crate::background::in_background;
use crate::display::Display;
use crate::front::dbus::call::Answer;
use crate::front::dbus::choices::Choices;
use crate::front::dbus::given::{Given, OptionMap};
use crate::front::dbus::member::{Interface, Request, method, property, signal};
use crate::front::dbus::names::path_of;
use crate::front::dbus::object::{Kind, Object};

const DEFAULT_NOTIFY_MS: u32 = 3000;

pub const DISPLAY: Interface = Interface {
    name: lcdd_client::names::interface::DISPLAY,
    found_on: &[Kind::Display, Kind::SimulatedDisplay],
    methods: &[
        method!(Flush() = flush),
        method!(Snapshot() -> (png: Vec<u8>) = snapshot),
        method!(WaitForChange(seen: u64) -> (count: u64) = wait_for_change),
        method!(AwaitChange(seen: u64) -> (count: u64) = await_change),
        method!(ReadText() -> (rows: Vec<String>) = read_text),
        method!(Notify(text: &str, ms: u32) = notify),
        method!(AddLayer(name: &str, options: OptionMap<'_>) -> (layer: OwnedObjectPath) = add_layer),
        method!(DefineGlyph(character: &str, rows: &[u8]) = define_glyph),
        method!(Reinitialize() = reinitialize),
        method!(ShowTestCard() = show_test_card),
        method!(ShowPage(name: &str) = show_page),
        method!(Ask(text: &str, timeout_ms: u32) -> (yes: bool) = dialogs::ask),
        method!(Choose(text: &str, timeout_ms: u32, options: Choices<'_>) -> (position: u32) = dialogs::choose),
        method!(AskNumber(text: &str, timeout_ms: u32, start: f64, min: f64, max: f64, step: f64) -> (number: f64) = dialogs::ask_number),
        method!(ShowProgress(text: &str, timeout_ms: u32, owned: bool) -> (id: u32) = dialogs::show_progress),
        method!(UpdateProgress(id: u32, fraction: f64) = dialogs::update_progress),
        method!(AwaitProgress(id: u32) = dialogs::await_progress),
        method!(EndProgress(id: u32) = dialogs::end_progress),
        method!(CancelDialogs() = dialogs::cancel_dialogs),
    ],
    properties: &[
        property!(Constant Module: String = |object| object.display()?.module_name().to_owned()),
        property!(Constant Kind: &str = |object| if object.painter()?.has_cells() { "character" } else { "pixel" }),
        property!(Signalled State: &str = |object| object.display()?.status().state.name()),
        property!(Signalled LastError: String = |object| object.display()?.status().last_error),
        property!(Constant SurfacePath: String = |object| surface_path(object.display()?)),
        property!(Constant SurfaceFormat: &str = |object| object.display()?.scene().format().name()),
        property!(Constant SurfaceStride: u32 = |object| object.display()?.scene().stride() as u32),
        property!(Constant Rotation: u32 = |object| object.display()?.config.quarter_turns * 90),
        property!(Constant Features: Vec<&str> = |object| object.display()?.config.panel.abilities().features()),
        property!(Constant Ink: String = |object| hexadecimal(object.painter()?.ink)),
        property!(Constant Paper: String = |object| hexadecimal(object.painter()?.paper)),
        property!(Signalled Pages: Vec<String> = |object| object.pager()?.pages()),
        property!(Signalled Page: String = |object| object.pager()?.showing().page),
        property!(Signalled PageHeld: bool = |object| object.pager()?.showing().is_held),
        property!(Signalled PagesCovered: bool = |object| object.display()?.scene().is_covering_pages()),
        property!(Signalled Asleep: bool = |object| object.display()?.is_asleep()),
        property!(Silent Statistics: BTreeMap<&str, u64> = |object| object.display()?.status().statistics.named()),
        property!(Writable Power: bool = |object| object.display()?.settings().power, set_power),
        property!(Writable Backlight: u32 = |object| object.display()?.settings().backlight, set_backlight),
        property!(Writable BacklightColor: String = |object| backlight_color(object.display()?), set_color),
        property!(Writable Contrast: u32 = |object| object.display()?.settings().contrast, set_contrast),
        property!(Writable RefreshRate: u32 = |object| object.display()?.settings().refresh_hz, set_rate),
        property!(Writable Dither: &str = |object| object.display()?.settings().dither.name(), set_dither),
    ],
    signals: &[
        signal!(Touch(phase: &str, x: i32, y: i32)),
        signal!(RawTouch(phase: &str, x: f64, y: f64)),
        signal!(Key(key: &str, pressed: bool)),
        signal!(Action(name: &str, argument: &str)),
    ],
};

fn surface_path(display: &Display) -> String {
    display.scene().surface.path().to_string_lossy().into_owned()
}

fn hexadecimal(color: Color) -> String {
    format!("#{:06x}", color.0 & 0xFF_FFFF)
}

fn backlight_color(display: &Display) -> String {
    hexadecimal(display.settings().backlight_color)
}

fn set_power(object: &Object<'_>, given: &Given<'_>) -> Result<()> {
    object.display()?.choose(Setting::Power(given.boolean()?))
}

fn set_backlight(object: &Object<'_>, given: &Given<'_>) -> Result<()> {
    object.display()?.choose(Setting::of_number(Setting::Backlight, given.whole_number()?)?)
}

fn set_color(object: &Object<'_>, given: &Given<'_>) -> Result<()> {
    object.display()?.choose(Setting::BacklightColor(light_color(&given.text()?)?))
}

fn set_contrast(object: &Object<'_>, given: &Given<'_>) -> Result<()> {
    object.display()?.choose(Setting::of_number(Setting::Contrast, given.whole_number()?)?)
}

fn set_rate(object: &Object<'_>, given: &Given<'_>) -> Result<()> {
    object.display()?.choose(Setting::of_number(Setting::RefreshRate, given.whole_number()?)?)
}

fn set_dither(object: &Object<'_>, given: &Given<'_>) -> Result<()> {
    object.display()?.choose(Setting::Dither(given.keyword()?))
}

async fn flush(request: &Request<'_>) -> Answer {
    Ok(request.call.wait(request.object.settled_display().await?.flush()).await?)
}

async fn reinitialize(request: &Request<'_>) -> Answer {
    Ok(request.call.wait(request.object.display()?.reinitialize()).await?)
}

async fn snapshot(request: &Request<'_>) -> Answer<Vec<u8>> {
    let shown = request.call.wait(request.object.settled_display().await?.snapshot()).await?;
    Ok(in_background(move || shown.png()).await?)
}

async fn wait_for_change(request: &Request<'_>, seen: u64) -> Answer<u64> {
    Ok(request.call.wait(request.object.display()?.next_change(seen)).await?)
}

async fn await_change(request: &Request<'_>, seen: u64) -> Answer<u64> {
    Ok(request.call.wait_aside(request.object.display()?.next_change(seen)).await?)
}

async fn read_text(request: &Request<'_>) -> Answer<Vec<String>> {
    let display = request.object.settled_display().await?;
    if !request.object.painter()?.has_cells() {
        let message = format!("{} is made of pixels, not characters; use Snapshot", display.name());
        return Err(Error::NotSupported(message).into());
    }
    Ok(request.call.wait(display.snapshot()).await?.text())
}

async fn notify(request: &Request<'_>, text: &str, ms: u32) -> Answer {
    let painter = request.object.painter()?;
    let patch = if painter.has_cells() || text.is_empty() {
        set_text(painter, text, TextStyle::default(), |painter, text, _| painter.message(text)).await?
    } else {
        limits::TEXT_BYTES.check(text.len())?;
        let (text, config) = (text.to_owned(), request.object.display()?.config.clone());
        in_background(move || crate::dialogs::message(&text, &config, &painter)).await?
    };
    let message = if text.is_empty() { None } else { Some(&patch) };
    let duration = Duration::from_millis(if ms == 0 { DEFAULT_NOTIFY_MS } else { ms }.into());
    request.object.display()?.notify(message, duration);
    Ok(())
}

async fn add_layer(request: &Request<'_>, name: &str, options: OptionMap<'_>) -> Answer<OwnedObjectPath> {
    let display = request.object.display()?;
    let spec = layer_spec(display, request.call.client, name, options)?;
    display.edit(|scene| scene.add_layer(spec))?;
    Ok(OwnedObjectPath::try_from(path_of(display.name(), Some(name)))?)
}

fn single_character(text: &str) -> Result<char> {
    let single = text.parse::<char>().ok().or_else(|| clean(text, &|_| false).parse().ok());
    single.filter(|single| !matches!(single, ' ' | '\n' | '\r')).ok_or_else(|| {
        Error::InvalidArgument(format!(
            "\"{}\" is not one character other than a space or a line break",
            printable(text)
        ))
    })
}

/// None forgets the glyph.
fn dots(rows: &[u8]) -> Result<Option<Dots>> {
    if !matches!(rows.len(), 0 | 7 | 8) || rows.iter().any(|&row| row > 31) {
        let message = "a glyph is 7 or 8 rows, each from 0 to 31 with its leftmost dot in bit 4, or no rows \
                       to forget it";
        return Err(Error::InvalidArgument(message.to_owned()));
    }
    Ok((!rows.is_empty()).then(|| std::array::from_fn(|row| rows.get(row).copied().unwrap_or(0))))
}

async fn define_glyph(request: &Request<'_>, character: &str, rows: &[u8]) -> Answer {
    let character = single_character(character)?;
    let dots = dots(rows)?;
    Ok(request.object.display()?.edit(|scene| scene.define_glyph(character, dots))?)
}

async fn show_page(request: &Request<'_>, name: &str) -> Answer {
    Ok(request.object.pager()?.show_page(name).await?)
}

async fn show_test_card(request: &Request<'_>) -> Answer {
    let display = request.object.display()?;
    let painter = display.base_painter();
    let title = format!("{} {}x{}", display.module_name(), painter.size.width, painter.size.height);
    let card = if display.config.panel.hardware.is_round {
        painter.round_test_card(&title)?
    } else {
        painter.test_card(&title, display.config.has_color())?
    };
    Ok(display.edit(|scene| {
        scene.live_canvas(None)?.note_drawing_by(request.call.client);
        scene.draw(None, &card)
    })?)
}
