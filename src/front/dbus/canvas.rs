//! The methods of `org.lcdd1.Canvas`.

use std::time::Duration;

use super::call::{Call, Given, OptionMap, Options, Outcome};
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::display::Display;
use crate::scene::canvas::{Patch, Rect};
use crate::scene::draw::{Line, Page, Paint, PictureOptions, TextStyle, in_background};
use crate::scene::{Scene, Target};

/// Text for a page up to this large is set on the spot.
const QUICK_AREA: usize = 320 * 240;

/// Runs `draw`, in the background unless it is sure to be quick.
pub(super) async fn set_text<T: Send + 'static>(
    page: Page,
    text: &str,
    style: TextStyle,
    draw: impl FnOnce(&Page, &str, &TextStyle) -> Result<T> + Send + 'static,
) -> Result<T> {
    limits::TEXT_BYTES.check(text.len())?;
    if page.size.area() <= QUICK_AREA && page.is_quick(text, &style) {
        return draw(&page, text, &style);
    }
    let text = text.to_owned();
    in_background(move || draw(&page, &text, &style)).await
}

fn paint(given: &Given<'_>) -> Result<Paint> {
    Paint::parse(&given.text()?)
}

fn text_style(given: OptionMap<'_>) -> Result<TextStyle> {
    let options = Options::new(given, &["font", "size", "color", "background", "width", "align"])?;
    Ok(TextStyle {
        font: options.get("font", Given::text)?,
        size: options.get("size", Given::unsigned)?,
        color: options.get("color", paint)?,
        background: options.get("background", paint)?,
        width: options.get("width", Given::unsigned)?,
        align: options.get("align", Given::keyword)?,
    })
}

fn picture_options(given: OptionMap<'_>) -> Result<PictureOptions> {
    let options = Options::new(given, &["x", "y", "width", "height", "fit", "background"])?;
    Ok(PictureOptions {
        x: options.get("x", Given::signed)?.unwrap_or(0),
        y: options.get("y", Given::signed)?.unwrap_or(0),
        width: options.get("width", Given::unsigned)?,
        height: options.get("height", Given::unsigned)?,
        fit: options.get("fit", Given::keyword)?,
        background: options.get("background", paint)?,
    })
}

/// Lands a change on the canvas, on behalf of the caller.
fn land(
    call: &Call<'_>,
    display: &Display,
    target: Target<'_>,
    change: impl FnOnce(&mut Scene) -> Result<()>,
) -> Outcome {
    display.edit(|scene| {
        change(scene).and_then(|()| scene.sheet(target).map(|sheet| sheet.note_drawing_by(call.client)))
    })?;
    call.reply(&())
}

pub(super) async fn handle(call: &Call<'_>, method: &str, display: &Display, target: Target<'_>) -> Outcome {
    let (page, plain) = (display.page(target)?, TextStyle::default());
    let patch: Patch = match method {
        "Clear" => page.clear(),
        "Print" => set_text(page, call.arguments()?, plain, |page, text, _| page.print(text)).await?,
        "SetLine" => {
            let (row, text) = call.arguments()?;
            set_text(page, text, plain, move |page, text, _| page.set_line(row, text)).await?
        }
        "ScrollLine" => {
            let (row, text) = call.arguments()?;
            match set_text(page, text, plain, move |page, text, _| page.scroll_line(row, text)).await? {
                Line::Still(patch) => patch,
                Line::Moving(ticker) => {
                    return land(call, display, target, |scene| scene.scroll(target, ticker));
                }
            }
        }
        "DrawText" => {
            let (x, y, text, options) = call.arguments()?;
            set_text(page, text, text_style(options)?, move |page, text, style| page.text(x, y, text, style))
                .await?
        }
        "DrawBar" => {
            let (x, y, width, height, fraction) = call.arguments()?;
            page.bar(Rect::new(x, y, width, height), fraction)?
        }
        "Fill" | "DrawRect" => {
            let (x, y, width, height, color) = call.arguments()?;
            let (rect, paint) = (Rect::new(x, y, width, height), Paint::parse(color)?);
            if method == "Fill" { page.fill(rect, paint) } else { page.outline(rect, paint) }
        }
        "DrawLine" => {
            let (x1, y1, x2, y2, color) = call.arguments()?;
            page.line((x1, y1), (x2, y2), Paint::parse(color)?)
        }
        "DrawImage" => {
            let (_, options): (&[u8], _) = call.arguments()?;
            let (options, body) = (picture_options(options)?, call.body.clone());
            // The file is read where it lies in the message, which saves a copy of it.
            let picture = in_background(move || {
                let (file, _): (&[u8], OptionMap<'_>) =
                    body.deserialize().map_err(|error| Error::InvalidArgument(error.to_string()))?;
                page.picture(file, options)
            });
            let picture = picture.await?;
            return land(call, display, target, |scene| {
                scene.draw_icon(target, picture.patch, &picture.icons)
            });
        }
        "Freeze" => {
            let longest: u32 = call.arguments()?;
            limits::FREEZE_MS.check(longest)?;
            display.edit(|scene| scene.freeze(target, call.client, Duration::from_millis(longest.into())))?;
            return call.reply(&());
        }
        _ => return land(call, display, target, |scene| scene.thaw(target, call.client)),
    };
    land(call, display, target, |scene| scene.draw(target, &patch))
}
