//! `org.lcdd1.Canvas`: drawing, on a display or a layer.

use std::time::Duration;

use lcdd_base::error::{Error, Result};
use lcdd_base::limits;
use lcdd_draw::canvas::{Patch, Rect};
use lcdd_draw::{Line, Paint, Painter, PictureOptions, TextStyle};

use crate::background::in_background;
use crate::front::dbus::call::Answer;
use crate::front::dbus::given::{Given, OptionMap, Options};
use crate::front::dbus::member::{Interface, Request, method, property};
use crate::front::dbus::object::Kind;
use crate::scene::{Scene, Target};

pub const CANVAS: Interface = Interface {
    name: lcdd_client::names::interface::CANVAS,
    found_on: &[Kind::Display, Kind::SimulatedDisplay, Kind::Layer],
    methods: &[
        method!(Clear() = clear),
        method!(Print(text: &str) = print),
        method!(SetLine(row: u32, text: &str) = set_line),
        method!(ScrollLine(row: u32, text: &str) = scroll_line),
        method!(ScrollText(y: u32, text: &str, options: OptionMap<'_>) = scroll_text),
        method!(DrawText(x: i32, y: i32, text: &str, options: OptionMap<'_>) = draw_text),
        method!(DrawBar(x: i32, y: i32, width: u32, height: u32, fraction: f64) = draw_bar),
        method!(Fill(x: i32, y: i32, width: u32, height: u32, color: &str) = fill),
        method!(DrawRect(x: i32, y: i32, width: u32, height: u32, color: &str) = draw_rect),
        method!(DrawLine(x1: i32, y1: i32, x2: i32, y2: i32, color: &str) = draw_line),
        method!(DrawImage(file: &[u8], options: OptionMap<'_>) = draw_image),
        method!(Freeze(max_ms: u32) = freeze),
        method!(Thaw() = thaw),
    ],
    properties: &[
        property!(Constant Width: u32 = |object| object.painter()?.size.width as u32),
        property!(Constant Height: u32 = |object| object.painter()?.size.height as u32),
        property!(Constant Columns: u32 = |object| object.painter()?.text_grid().width as u32),
        property!(Constant Rows: u32 = |object| object.painter()?.text_grid().height as u32),
    ],
    signals: &[],
};

/// Text for a canvas up to this large is set on the spot.
const QUICK_AREA: usize = 320 * 240;

/// Runs `draw`, in the background unless it is sure to be quick.
pub(super) async fn set_text<T: Send + 'static>(
    painter: Painter,
    text: &str,
    style: TextStyle,
    draw: impl FnOnce(&Painter, &str, &TextStyle) -> Result<T> + Send + 'static,
) -> Result<T> {
    limits::TEXT_BYTES.check(text.len())?;
    if painter.size.area() <= QUICK_AREA && painter.is_quick(text, &style) {
        return draw(&painter, text, &style);
    }
    let text = text.to_owned();
    in_background(move || draw(&painter, &text, &style)).await
}

fn paint(given: &Given<'_>) -> Result<Paint> {
    Paint::parse(&given.text()?)
}

fn text_style(given: OptionMap<'_>, valid: &[&str]) -> Result<TextStyle> {
    let options = Options::new(given, valid)?;
    Ok(TextStyle {
        font: options.get("font", Given::text)?,
        size: options.get("size", Given::unsigned)?,
        color: options.get("color", paint)?,
        background: options.get("background", paint)?,
        width: options.get("width", Given::unsigned)?,
        height: options.get("height", Given::unsigned)?,
        align: options.get("align", Given::keyword)?,
    })
}

fn picture_options(given: OptionMap<'_>) -> Result<PictureOptions> {
    let options =
        Options::new(given, &["x", "y", "width", "height", "fit", "background", "color", "legible"])?;
    Ok(PictureOptions {
        x: options.get("x", Given::signed)?,
        y: options.get("y", Given::signed)?,
        width: options.get("width", Given::unsigned)?,
        height: options.get("height", Given::unsigned)?,
        fit: options.get("fit", Given::keyword)?,
        background: options.get("background", paint)?,
        tint: options.get("color", paint)?,
        is_made_legible: options.get("legible", Given::boolean)?.unwrap_or(false),
    })
}

/// Lands a change on the canvas, on behalf of the caller.
fn land(request: &Request<'_>, change: impl FnOnce(&mut Scene, Target<'_>) -> Result<()>) -> Answer {
    let target = request.object.target();
    request.object.display()?.edit(|scene| {
        change(scene, target)?;
        scene.live_canvas(target)?.note_drawing_by(request.call.client);
        Ok(())
    })
}

fn draw(request: &Request<'_>, patch: &Patch) -> Answer {
    land(request, |scene, target| scene.draw(target, patch))
}

async fn clear(request: &Request<'_>) -> Answer {
    draw(request, &request.object.painter()?.clear())
}

async fn print(request: &Request<'_>, text: &str) -> Answer {
    let painter = request.object.painter()?;
    let patch = set_text(painter, text, TextStyle::default(), |painter, text, _| painter.print(text));
    draw(request, &patch.await?)
}

async fn set_line(request: &Request<'_>, row: u32, text: &str) -> Answer {
    let painter = request.object.painter()?;
    let patch =
        set_text(painter, text, TextStyle::default(), move |painter, text, _| painter.set_line(row, text));
    draw(request, &patch.await?)
}

async fn scroll_line(request: &Request<'_>, row: u32, text: &str) -> Answer {
    let painter = request.object.painter()?;
    let line =
        set_text(painter, text, TextStyle::default(), move |painter, text, _| painter.scroll_line(row, text));
    draw_or_scroll(request, line.await?)
}

async fn scroll_text(request: &Request<'_>, y: u32, text: &str, options: OptionMap<'_>) -> Answer {
    let painter = request.object.painter()?;
    let style = text_style(options, &["font", "size", "color", "background", "align"])?;
    let line =
        set_text(painter, text, style, move |painter, text, style| painter.scroll_text(y, text, style));
    draw_or_scroll(request, line.await?)
}

fn draw_or_scroll(request: &Request<'_>, line: Line) -> Answer {
    match line {
        Line::Still(patch) => draw(request, &patch),
        Line::Moving(ticker) => land(request, |scene, target| scene.scroll(target, ticker)),
    }
}

async fn draw_text(request: &Request<'_>, x: i32, y: i32, text: &str, options: OptionMap<'_>) -> Answer {
    let painter = request.object.painter()?;
    let style = text_style(options, &["font", "size", "color", "background", "width", "align", "height"])?;
    let patch = set_text(painter, text, style, move |painter, text, style| painter.text(x, y, text, style));
    draw(request, &patch.await?)
}

async fn draw_bar(request: &Request<'_>, x: i32, y: i32, width: u32, height: u32, fraction: f64) -> Answer {
    draw(request, &request.object.painter()?.bar(Rect::new(x, y, width, height), fraction)?)
}

async fn fill(request: &Request<'_>, x: i32, y: i32, width: u32, height: u32, color: &str) -> Answer {
    draw(request, &request.object.painter()?.fill(Rect::new(x, y, width, height), Paint::parse(color)?))
}

async fn draw_rect(request: &Request<'_>, x: i32, y: i32, width: u32, height: u32, color: &str) -> Answer {
    draw(request, &request.object.painter()?.outline(Rect::new(x, y, width, height), Paint::parse(color)?))
}

async fn draw_line(request: &Request<'_>, x1: i32, y1: i32, x2: i32, y2: i32, color: &str) -> Answer {
    draw(request, &request.object.painter()?.line((x1, y1), (x2, y2), Paint::parse(color)?))
}

async fn draw_image(request: &Request<'_>, _file: &[u8], options: OptionMap<'_>) -> Answer {
    let painter = request.object.painter()?;
    let options = picture_options(options)?;
    // The other thread reads the file where it lies in the message, which saves a copy of it.
    let body = request.call.body.clone();
    let picture = in_background(move || {
        let (file, _): (&[u8], OptionMap<'_>) =
            body.deserialize().map_err(|error| Error::InvalidArgument(error.to_string()))?;
        painter.picture(file, options)
    });
    let picture = picture.await?;
    land(request, |scene, target| scene.draw_icon(target, picture.patch, &picture.icons))
}

async fn freeze(request: &Request<'_>, max_ms: u32) -> Answer {
    limits::FREEZE_MS.check(max_ms)?;
    let Request { call, object, .. } = request;
    let longest = Duration::from_millis(max_ms.into());
    Ok(object.display()?.edit(|scene| scene.freeze(object.target(), call.client, longest))?)
}

async fn thaw(request: &Request<'_>) -> Answer {
    land(request, |scene, target| scene.thaw(target, request.call.client))
}
