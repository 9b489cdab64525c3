//! `lcdctl print`, `line`, `bar` and `fonts`.

use std::collections::{HashMap, VecDeque};
use std::ffi::OsString;

use clap::Args;
use lcdd_base::keyword::Keyword;
use lcdd_base::limits;
use lcdd_base::text::escaped;
use lcdd_client::names::ROOT;
use lcdd_client::names::interface::{CANVAS, MANAGER};
use lcdd_draw::font::bitmap::Face;
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;
use zbus::Variant;

use super::client::{Client, Object};
use super::image::page_of;
use super::piped::{LONGEST, News, follow, shortened, whole_text};
use super::place::Place;
use super::{Cause, Failure, Result, output};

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
    #[arg(short, long, conflicts_with_all = ["text", "style", "x", "y", "width"])]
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
    #[arg(short, long, conflicts_with = "style")]
    scroll: bool,
    /// Keep reading standard input, and show its last line
    #[arg(short, long, conflicts_with = "text")]
    follow: bool,
    #[command(flatten)]
    style: Style,
}

impl Style {
    fn options(&self, width: Option<u32>) -> HashMap<&str, Variant<'_>> {
        let texts = [
            ("font", &self.font),
            ("color", &self.color),
            ("background", &self.background),
            ("align", &self.align),
        ];
        let texts = texts.into_iter().filter_map(|(name, text)| Some((name, text.as_deref()?.into())));
        let numbers = [("size", self.size), ("width", width)];
        texts.chain(numbers.into_iter().filter_map(|(name, number)| Some((name, number?.into())))).collect()
    }

    /// Has the daemon refuse a wrong font or colour before anything is wiped.
    fn check(&self, client: &Client, target: &Object) -> Result<()> {
        client.call(&target.path, CANVAS, "DrawText", &(0, i32::MIN, "", self.options(None))).map(drop)
    }
}

/// What `draw` does appears at once.
fn at_once(client: &Client, target: &Object, draw: impl FnOnce() -> Result<()>) -> Result<()> {
    client.call(&target.path, CANVAS, "Freeze", &5000_u32)?;
    draw().and(client.call(&target.path, CANVAS, "Thaw", &()).map(drop))
}

/// Row by row, so that one which grows in spelling cannot push the last off the end.
fn set_rows<'a>(client: &Client, target: &Object, rows: impl Iterator<Item = &'a str>) -> Result<()> {
    let mut rows = (0..target.number("Rows").max(1)).zip(rows.chain(std::iter::repeat("")));
    at_once(client, target, || {
        rows.try_for_each(|row| client.call(&target.path, CANVAS, "SetLine", &row).map(drop))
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
fn print_last_lines(client: &Client, target: &Object, no_wrap: bool) -> Result<()> {
    let page = page_of(client, target)?;
    let inner = page.inner_rect();
    let fitting = |count: &str, part: i64, whole: usize| {
        (target.number(count) as usize * part as usize / whole.max(1)).max(1)
    };
    let width = fitting("Columns", inner.width, page.size.width);
    let height = fitting("Rows", inner.height, page.size.height);
    let columns = if no_wrap { usize::MAX } else { width };
    let mut rows = VecDeque::new();
    client.call(&target.path, CANVAS, "Clear", &())?;
    follow(|News { finished, unfinished }| {
        finished.iter().for_each(|line| wrap_onto(&mut rows, line, columns));
        rows.drain(..rows.len().saturating_sub(height));
        let mut shown = rows.clone();
        unfinished.iter().for_each(|line| wrap_onto(&mut shown, line, columns));
        let last = shown.iter().skip(shown.len().saturating_sub(height)).map(String::as_str);
        if !page.is_round() {
            return set_rows(client, target, last);
        }
        let cut: Vec<String> = last.map(|row| row.graphemes(true).take(width).collect()).collect();
        client.call(&target.path, CANVAS, "Print", &shortened(cut.join("\n"), LONGEST)).map(drop)
    })
}

pub(super) fn print(client: &Client, target: &Object, options: &PrintOptions) -> Result<()> {
    let &PrintOptions { follow, no_wrap, x, y, width, ref style, .. } = options;
    if follow {
        return print_last_lines(client, target, no_wrap);
    }
    let text = whole_text(&options.text)?;
    let has_place = x.or(y).is_some() || width.is_some();
    if !has_place && !no_wrap && *style == Style::default() {
        return client.call(&target.path, CANVAS, "Print", &text).map(drop);
    }
    style.check(client, target)?;
    let inner = page_of(client, target)?.inner_rect();
    let corner = if x.or(y).is_some() { (0, 0) } else { (inner.x as i32, inner.y as i32) };
    let (x, y) = (x.unwrap_or(corner.0), y.unwrap_or(corner.1));
    at_once(client, target, || {
        if !has_place {
            client.call(&target.path, CANVAS, "Print", &"")?;
        }
        // A width blanks all of its cells, so placed text has one only if it is given.
        let width = width.or((!no_wrap && !has_place).then_some(inner.width as u32));
        client.call(&target.path, CANVAS, "DrawText", &(x, y, &text, style.options(width))).map(drop)
    })
}

pub(super) fn line(client: &Client, target: &Object, options: &LineOptions) -> Result<()> {
    let &LineOptions { row, scroll, ref style, .. } = options;
    let (method, longest) =
        if scroll { ("ScrollLine", limits::SCROLLING_BYTES.most) } else { ("SetLine", LONGEST) };
    let set = |text: &str| client.call(&target.path, CANVAS, method, &(row, text)).map(drop);
    let show = |text: String| {
        let text = shortened(text, longest);
        if *style == Style::default() {
            return set(&text);
        }
        style.check(client, target)?;
        let placed = (
            0,
            row_top(client, target, row)?,
            text.trim_end_matches('\n').replace('\n', " "),
            style.options(None),
        );
        at_once(client, target, || {
            set("").and_then(|()| client.call(&target.path, CANVAS, "DrawText", &placed).map(drop))
        })
    };
    match options.follow {
        true => follow(|mut news| news.unfinished.or(news.finished.pop()).map_or(Ok(()), show)),
        false => show(whole_text(&options.text)?),
    }
}

/// In cells or pixels. The rows that fit may leave some pixels over, so this is the highest font that gives as many.
fn row_height(client: &Client, target: &Object) -> Result<u32> {
    let display = client.target(Some(target.display_name()))?;
    let gives_the_grid = |face: &&Face| {
        display.number("Height") / face.height() as u32 == display.number("Rows")
            && display.number("Width") / face.width() as u32 == display.number("Columns")
    };
    let face = Face::ALL.iter().rfind(gives_the_grid);
    Ok(face.filter(|_| !display.has_cells()).map_or(1, |face| face.height() as u32))
}

fn row_top(client: &Client, target: &Object, row: u32) -> Result<i32> {
    match target.number("Rows").max(1) {
        rows if row < rows => Ok((row * row_height(client, target)?) as i32),
        rows => {
            Err(Failure(Cause::Refused, format!("there is no row {row}; the rows are 0 to {}", rows - 1)))
        }
    }
}

pub(super) fn bar(client: &Client, target: &Object, fraction: f64, place: Place, row: u32) -> Result<()> {
    let (x, y) = (place.x.unwrap_or(0), place.y.map_or_else(|| row_top(client, target, row), Ok)?);
    let width = place.width.unwrap_or(target.number("Width").saturating_sub(x.max(0) as u32));
    let height = place.height.map_or_else(|| row_height(client, target), Ok)?;
    client.call(&target.path, CANVAS, "DrawBar", &(x, y, width, height, fraction)).map(drop)
}

/// The daemon is asked, as it does not see the fonts in a user's home.
pub(super) fn fonts(client: &Client, word: Option<&str>) -> Result<()> {
    let fonts: Vec<(String, Vec<u32>)> =
        client.call(ROOT, MANAGER, "ListFonts", &())?.body().deserialize()?;
    let word = word.unwrap_or_default().to_lowercase();
    let describe = |(name, heights): &(String, Vec<u32>)| {
        let heights = heights.iter().map(u32::to_string).collect::<Vec<_>>().join(" ");
        format!("{:40}  {}\n", escaped(name), if heights.is_empty() { "any size" } else { &heights })
    };
    output(
        fonts
            .iter()
            .filter(|(name, _)| name.to_lowercase().contains(&word))
            .map(describe)
            .collect::<String>(),
    )
}
