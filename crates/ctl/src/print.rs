//! `lcdctl print`, `line`, `bar` and `fonts`.

use std::collections::VecDeque;
use std::ffi::OsString;
use std::time::Duration;

use clap::Args;
use lcdd_base::keyword::Keyword;
use lcdd_base::limits;
use lcdd_base::text::escaped;
use lcdd_client::blocking::{Canvas, Client};
use lcdd_client::{Align, CanvasProperties, Font, Kind, TextOptions};
use lcdd_draw::canvas::Rect;
use lcdd_draw::font::bitmap::Face;
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use super::image::page_of;
use super::piped::{LONGEST, News, follow, shortened, whole_text};
use super::place::Place;
use super::target::Target;
use super::{Cause, Failure, Result, output};

/// The longest that a command holds back what it draws.
const FREEZE: Duration = Duration::from_secs(5);

/// No panel shows more lines of any font.
const MOST_LINES: usize = 128;

/// The options of `DrawText`.
#[derive(Args, Default, PartialEq)]
#[group(id = "style")]
struct Style {
    /// A name from `lcdctl fonts`
    #[arg(long)]
    font: Option<String>,
    /// The height of a line in pixels; of big digits on cells, in rows
    #[arg(long)]
    size: Option<u32>,
    /// Such as red, #ff8000, ink or paper
    #[arg(long, alias = "colour")]
    color: Option<String>,
    /// The colour behind the text
    #[arg(long, value_name = "COLOR")]
    background: Option<String>,
    /// left, center or right
    #[arg(long)]
    align: Option<String>,
}

#[derive(Args)]
pub(super) struct PrintOptions {
    /// The text; standard input if left out
    #[arg(allow_negative_numbers = true)]
    text: Vec<OsString>,
    /// Keep reading standard input, and show its last lines
    #[arg(short, long, conflicts_with_all = ["text", "x", "y", "width"])]
    follow: bool,
    /// Cut long lines off at the edge
    #[arg(long, conflicts_with = "width")]
    no_wrap: bool,
    /// The left edge, in cells or pixels. With a place, what else shows is left alone
    #[arg(short, long, allow_negative_numbers = true)]
    x: Option<i32>,
    /// The top edge
    #[arg(short, long, allow_negative_numbers = true)]
    y: Option<i32>,
    /// The width to wrap and align within [default: up to the edge]
    #[arg(long)]
    width: Option<u32>,
    #[command(flatten)]
    style: Style,
}

#[derive(Args)]
pub(super) struct LineOptions {
    /// The row, counted from 0
    row: u32,
    /// The text; standard input if left out
    #[arg(allow_negative_numbers = true)]
    text: Vec<OsString>,
    /// Keep it scrolling if it is too long
    #[arg(short, long)]
    scroll: bool,
    /// Keep reading standard input, and show its last line
    #[arg(short, long, conflicts_with = "text")]
    follow: bool,
    #[command(flatten)]
    style: Style,
}

impl Style {
    fn options(&self) -> TextOptions {
        TextOptions::new()
            .font(self.font.as_deref())
            .size(self.size)
            .color(self.color.as_deref())
            .background(self.background.as_deref())
            .align(self.align.as_deref().map(Align::from))
    }

    /// Has the daemon refuse a wrong font or colour before anything is wiped.
    fn check(&self, canvas: &Canvas) -> Result<()> {
        Ok(canvas.draw_text(0, i32::MIN, "", &self.options())?)
    }
}

/// What `draw` does appears at once.
fn at_once(canvas: &Canvas, draw: impl FnOnce() -> lcdd_client::Result<()>) -> Result<()> {
    canvas.freeze(FREEZE)?;
    Ok(draw().and(canvas.thaw())?)
}

/// Row by row, so that one which grows in spelling cannot push the last off the end.
fn set_rows<'a>(target: &Target, mut texts: impl Iterator<Item = &'a str>) -> Result<()> {
    let canvas = target.canvas();
    at_once(canvas, || {
        for row in 0..target.listed.size().rows.max(1) {
            canvas.set_line(row, texts.next().unwrap_or_default())?;
        }
        Ok(())
    })
}

/// Adds `line` to `rows` as a terminal would.
fn wrap_onto(rows: &mut VecDeque<String>, line: &str, columns: usize) {
    let mut row = String::new();
    let mut used = 0;
    for grapheme in line.trim_end().graphemes(true) {
        if used + grapheme.width() > columns && used > 0 {
            rows.push_back(shortened(std::mem::take(&mut row), LONGEST));
            used = 0;
        }
        row.push_str(grapheme);
        used += grapheme.width();
    }
    rows.push_back(shortened(row, LONGEST));
}

/// A round glass has no first and last rows to speak of, so there the lines are printed in its middle.
fn print_last_lines(target: &Target, no_wrap: bool) -> Result<()> {
    let page = page_of(target);
    let inner = page.inner_rect();
    let fitting =
        |count: u32, part: i64, whole: usize| (count as usize * part as usize / whole.max(1)).max(1);
    let width = fitting(target.listed.size().columns, inner.width, page.size.width);
    let height = fitting(target.listed.size().rows, inner.height, page.size.height);
    let columns = if no_wrap { usize::MAX } else { width };
    let mut rows = VecDeque::new();
    target.canvas().clear()?;
    follow(|News { finished, unfinished }| {
        finished.iter().for_each(|line| wrap_onto(&mut rows, line, columns));
        rows.drain(..rows.len().saturating_sub(height));
        let mut shown = rows.clone();
        unfinished.iter().for_each(|line| wrap_onto(&mut shown, line, columns));
        let last = shown.iter().skip(shown.len().saturating_sub(height)).map(String::as_str);
        if !page.is_round() {
            return set_rows(target, last);
        }
        let cut: Vec<String> = last.map(|row| row.graphemes(true).take(width).collect()).collect();
        Ok(target.canvas().print(&shortened(cut.join("\n"), LONGEST))?)
    })
}

/// The end of `lines`, within what one call takes.
fn last_text<'a>(lines: impl DoubleEndedIterator<Item = &'a String>) -> String {
    let mut text = String::new();
    for line in lines.rev().take(MOST_LINES) {
        if !text.is_empty() && text.len() + line.len() >= LONGEST {
            break;
        }
        text.insert_str(0, &format!("{line}\n"));
    }
    shortened(text, LONGEST)
}

/// The same in a style. Only the daemon knows how large a font is, so it wraps the lines and picks the last.
fn print_last_styled_lines(target: &Target, no_wrap: bool, style: &Style) -> Result<()> {
    let canvas = target.canvas();
    style.check(canvas)?;
    let inner = page_of(target).inner_rect();
    let options = style.options().width((!no_wrap).then_some(inner.width as u32)).height(inner.height as u32);
    let mut lines = VecDeque::new();
    canvas.clear()?;
    follow(|News { finished, unfinished }| {
        lines.extend(finished);
        lines.drain(..lines.len().saturating_sub(MOST_LINES));
        let text = last_text(lines.iter().chain(&unfinished));
        at_once(canvas, || {
            canvas.print("")?;
            canvas.draw_text(inner.x as i32, inner.y as i32, &text, &options)
        })
    })
}

pub(super) fn print(target: &Target, options: &PrintOptions) -> Result<()> {
    let &PrintOptions { follow, no_wrap, x, y, width, ref style, .. } = options;
    if follow && *style != Style::default() {
        return print_last_styled_lines(target, no_wrap, style);
    }
    if follow {
        return print_last_lines(target, no_wrap);
    }
    let canvas = target.canvas();
    let text = whole_text(&options.text)?;
    let has_place = x.or(y).is_some() || width.is_some();
    if !has_place && !no_wrap && *style == Style::default() {
        return Ok(canvas.print(&text)?);
    }
    style.check(canvas)?;
    let inner = page_of(target).inner_rect();
    let corner = if x.or(y).is_some() { (0, 0) } else { (inner.x as i32, inner.y as i32) };
    let (x, y) = (x.unwrap_or(corner.0), y.unwrap_or(corner.1));
    at_once(canvas, || {
        if !has_place {
            canvas.print("")?;
        }
        // A width blanks all of its cells, so placed text has one only if it is given.
        let width = width.or((!no_wrap && !has_place).then_some(inner.width as u32));
        canvas.draw_text(x, y, &text, &style.options().width(width))
    })
}

pub(super) fn line(target: &Target, options: &LineOptions) -> Result<()> {
    let &LineOptions { row, scroll, ref style, .. } = options;
    let canvas = target.canvas();
    let show = |text: String| {
        if scroll {
            let text = shortened(text, limits::SCROLLING_BYTES.most);
            if *style == Style::default() {
                return Ok(canvas.scroll_line(row, &text)?);
            }
            return Ok(canvas.scroll_text(row_top(target, row)? as u32, &text, &style.options())?);
        }
        let text = shortened(text, LONGEST);
        if *style == Style::default() {
            return Ok(canvas.set_line(row, &text)?);
        }
        style.check(canvas)?;
        let top = row_top(target, row)?;
        let text = text.trim_end_matches('\n').replace('\n', " ");
        let CanvasProperties { width, columns, .. } = *target.listed.size();
        let likely_width = text.width() as u32 * width / columns.max(1);
        let glass = glass_of_row(target, top, row_height(target), likely_width);
        // Without a width, other text is aligned up to the edge.
        let left = if matches!(style.align.as_deref(), None | Some("left")) { glass.x as i32 } else { 0 };
        at_once(canvas, || {
            canvas.set_line(row, "")?;
            canvas.draw_text(left, top, &text, &style.options())
        })
    };
    match options.follow {
        true => follow(|mut news| news.unfinished.or(news.finished.pop()).map_or(Ok(()), show)),
        false => show(whole_text(&options.text)?),
    }
}

/// In cells or pixels. The rows that fit may leave some pixels over, so this is the highest font that gives as many.
fn row_height(target: &Target) -> u32 {
    let display = &target.listed.display;
    if display.properties.kind == Kind::Character {
        return 1;
    }
    let CanvasProperties { width, height, columns, rows, .. } = display.canvas;
    let gives_the_grid =
        |face: &&Face| height / face.height() as u32 == rows && width / face.width() as u32 == columns;
    Face::ALL.iter().rfind(gives_the_grid).map_or(1, |face| face.height() as u32)
}

fn row_top(target: &Target, row: u32) -> Result<i32> {
    match target.listed.size().rows.max(1) {
        rows if row < rows => Ok((row * row_height(target)) as i32),
        rows => {
            Err(Failure(Cause::Refused, format!("there is no row {row}; the rows are 0 to {}", rows - 1)))
        }
    }
}

/// The part of a row that is on the glass, or its middle `least_width` if that is more.
fn glass_of_row(target: &Target, top: i32, height: u32, least_width: u32) -> Rect {
    let page = page_of(target);
    page.on_the_glass(Rect { y: top.into(), height: height.into(), ..page.rect() }, least_width.into())
}

pub(super) fn bar(target: &Target, fraction: f64, place: Place, row: u32) -> Result<()> {
    let y = place.y.map_or_else(|| row_top(target, row), Ok)?;
    let height = place.height.unwrap_or_else(|| row_height(target));
    // The first and last rows of a round display have hardly any glass.
    let glass = glass_of_row(target, y, height, target.listed.size().width / 3);
    let x = place.x.unwrap_or(glass.x as i32);
    let width = place.width.unwrap_or(((glass.x + glass.width) as u32).saturating_sub(x.max(0) as u32));
    Ok(target.canvas().draw_bar(x, y, width, height, fraction)?)
}

/// The daemon is asked, as it does not see the fonts in a user's home.
pub(super) fn fonts(client: &Client, word: Option<&str>) -> Result<()> {
    let fonts = client.list_fonts()?;
    let word = word.unwrap_or_default().to_lowercase();
    let describe = |Font { name, heights, .. }: &Font| {
        let heights = heights.iter().map(u32::to_string).collect::<Vec<_>>().join(" ");
        format!("{:40}  {}\n", escaped(name), if heights.is_empty() { "any size" } else { &heights })
    };
    output(
        fonts
            .iter()
            .filter(|font| font.name.to_lowercase().contains(&word))
            .map(describe)
            .collect::<String>(),
    )
}
