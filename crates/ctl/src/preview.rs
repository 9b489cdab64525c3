//! `lcdctl preview`: a page as a module would show it. It needs no daemon.

use std::path::{Path, PathBuf};

use jiff::{Timestamp, ZonedDateTime, civil};
use lcdd_base::name::is_valid_name;
use lcdd_base::table::{ConfigError, nearest};
use lcdd_base::text::printable;
use lcdd_config::{Config, pictures};
use lcdd_pages::{Book, Facts, Locale, Needs, Page};
use lcdd_preview::{Preview, SheetPreview};
use lcdd_values::{Json, builtin};

use super::image::read_small;
use super::render::{Block, cell, terminal};
use super::{Cause, Failure, Result, output, remark};

#[derive(clap::Args)]
pub(super) struct PreviewOptions {
    /// A built-in page (status, clock), or one of the configuration
    page: String,
    /// Save a PNG of the sheet, or "-" to write it to the output [default: print every sheet]
    #[arg(value_name = "FILE.png")]
    file: Option<PathBuf>,
    /// The module to show it on; `lcdctl modules` lists them
    #[arg(long, value_name = "NAME")]
    module: String,
    /// The size of the glass, in pixels or cells [default: the module's usual]
    #[arg(long, value_name = "WxH")]
    size: Option<String>,
    /// Give a value, or override a built-in one; nothing after the = makes it missing
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment)]
    set: Vec<(String, String)>,
    /// Give a value that is a picture
    #[arg(long, value_name = "NAME=FILE", value_parser = picture_assignment)]
    picture: Vec<(String, PathBuf)>,
    /// The language of dates, and the decimal mark, such as de_DE [default: English]
    #[arg(long, value_name = "NAME")]
    locale: Option<Locale>,
    /// Show only this sheet of a page that has several [default for a file: 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    sheet: Option<u32>,
    /// The configuration file
    #[arg(long, value_name = "PATH", default_value = lcdd_config::DEFAULT_PATH)]
    config: PathBuf,
}

fn assignment(text: &str) -> std::result::Result<(String, String), String> {
    let parts = text.split_once('=').filter(|(name, _)| name.splitn(2, '.').all(is_valid_name));
    let (name, value) =
        parts.ok_or("write it as NAME=VALUE, with a name of letters, digits and underscores")?;
    Ok((name.to_owned(), value.to_owned()))
}

fn picture_assignment(text: &str) -> std::result::Result<(String, PathBuf), String> {
    let parts = text.split_once('=').filter(|(name, file)| is_valid_name(name) && !file.is_empty());
    let (name, file) =
        parts.ok_or("write it as NAME=FILE, with a name of letters, digits and underscores")?;
    Ok((name.to_owned(), file.into()))
}

/// Seconds since 1970, a date and a time in ISO 8601, or a time of `today`.
fn time(text: &str, today: &ZonedDateTime) -> Option<ZonedDateTime> {
    let zone = today.time_zone().clone();
    let seconds = || {
        Timestamp::from_second(text.parse::<f64>().ok().filter(|seconds| seconds.is_finite())? as i64).ok()
    };
    if let Some(stamp) = seconds().or_else(|| text.parse().ok()) {
        return Some(stamp.to_zoned_datetime(zone));
    }
    // ISO 8601 wants two digits for the hour.
    let time_of_day = if text.find(':') == Some(1) { format!("0{text}") } else { text.to_owned() };
    let local = text
        .parse::<civil::DateTime>()
        .or_else(|_| time_of_day.parse().map(|time| today.date().to_datetime(time)));
    local.ok()?.to_zoned_datetime(zone).ok()
}

fn needs(page: &Page) -> Needs {
    Needs::of_all([page.cell_needs(), page.when_needs()])
}

/// The built-in values that `page` names, from this machine, under those that are `given`.
pub(super) fn facts(page: &Page, given: &[(String, String)]) -> std::result::Result<Facts, String> {
    let mut facts = Facts::new(Timestamp::now().to_zoned_datetime(builtin::time_zone()));
    let needs = needs(page);
    let sampled = needs.names.iter().filter(|&name| given.iter().all(|(other, _)| other != name));
    for (name, value) in builtin::sample_once(sampled.map(String::as_str)) {
        facts.set(&name, value);
    }
    for (name, text) in given {
        let wrong = |cause: String| format!("{}: {cause}", printable(name));
        match (name.as_str(), text.as_str()) {
            ("now", _) => {
                let expected = || {
                    wrong(format!("\"{}\" is not a time such as 12:30 or 2026-03-14T12:30", printable(text)))
                };
                facts.now = time(text, &facts.now).ok_or_else(expected)?;
            }
            (_, "") => facts.set(name, serde_json::Value::Null),
            _ => facts.set(name, Json::parse(text).map_err(|error| wrong(error.to_string()))?),
        }
    }
    Ok(facts)
}

fn no_such_page(name: &str, book: &Book) -> Failure {
    let hint =
        nearest(name, book.names()).map(|hint| format!("; did you mean \"{hint}\"?")).unwrap_or_default();
    let names = book.names().collect::<Vec<_>>().join(", ");
    Failure(Cause::Refused, format!("there is no page \"{}\"{hint} (there are {names})", printable(name)))
}

fn print(glasses: &[SheetPreview]) -> Result<()> {
    let terminal = terminal();
    let sheet = |glass: &SheetPreview| {
        let lines: Vec<String> = match &glass.rows {
            Some(rows) => rows.iter().map(|row| row.chars().map(cell).collect()).collect(),
            None => {
                Block::of_picture(
                    &image::load_from_memory(&glass.png)?,
                    terminal.columns.max(3) as u32 - 2,
                    terminal.has_color,
                )
                .framed("")
                .lines
            }
        };
        Ok(lines.iter().map(|line| format!("{line}\n")).collect())
    };
    output(glasses.iter().map(sheet).collect::<Result<Vec<String>>>()?.join("\n"))
}

fn save(glass: &SheetPreview, path: &Path) -> Result<()> {
    if path == Path::new("-") {
        return output(&glass.png);
    }
    let written = std::fs::write(path, &glass.png);
    written.map_err(|error| Failure(Cause::Refused, format!("cannot write {}: {error}", path.display())))
}

pub(super) fn preview(options: &PreviewOptions) -> Result<()> {
    let refused = |message: String| Failure(Cause::Refused, message);
    let unreadable = |error: ConfigError| refused(error.to_string());
    let is_png = |path: &&Path| path.extension().is_none_or(|ending| ending.eq_ignore_ascii_case("png"));
    if let Some(path) = options.file.as_deref().filter(|path| !is_png(path)) {
        return Err(Failure(Cause::Usage, format!("cannot save {}: a preview is a .png", path.display())));
    }
    let Config { pages, .. } = Config::load(&options.config).map_err(unreadable)?;
    let page = pages.book.page(&options.page).ok_or_else(|| no_such_page(&options.page, &pages.book))?;
    for warning in pages.warnings() {
        remark(&format!("lcdctl: {warning}"));
    }
    let catalogue = lcdd_config::load_catalogue(&options.config).map_err(unreadable)?;
    let size = options.size.as_deref();
    let unlisted = || Preview::of_unlisted_glass(&catalogue, &options.module, size?).ok();
    let preview = Preview::of_module(&catalogue, &options.module, size)
        .or_else(|error| unlisted().ok_or(error))
        .map_err(refused)?;
    let mut facts = facts(page, &options.set).map_err(|message| Failure(Cause::Usage, message))?;
    for name in needs(page).names.iter().filter(|&name| options.set.iter().all(|(given, _)| given != name)) {
        let Some(sensor) = pages.sensors.get(name) else { continue };
        let value = sensor.read().inspect_err(|cause| remark(&format!("lcdctl: {name}: {cause}")));
        facts.set(name, value.unwrap_or_default());
    }
    facts.locale = options.locale.unwrap_or_default();
    for (name, file) in &options.picture {
        if let Some(picture) = read_small(file)? {
            facts.set_picture(name, picture);
        }
    }
    for warning in pictures::read_once(page, &mut facts) {
        remark(&format!("lcdctl: {warning}"));
    }
    let glasses = preview.show(page, &facts).map_err(refused)?;

    let first = options.sheet.map_or(0, |number| number as usize - 1);
    let Some(glass) = glasses.get(first) else {
        return Err(refused(format!("there is no sheet {}; here the page has {}", first + 1, glasses.len())));
    };
    if !page.is_due(&facts) {
        remark(
            "lcdctl: the page's `when` is false with these values or it is empty, so a display would skip it",
        );
    }
    glasses.iter().flat_map(|glass| &glass.errors).for_each(|error| remark(&format!("lcdctl: {error}")));
    match (&options.file, options.sheet) {
        (Some(path), None) if glasses.len() > 1 => {
            remark(&format!(
                "lcdctl: this is the first of {} sheets; --sheet chooses another",
                glasses.len()
            ));
            save(glass, path)
        }
        (Some(path), _) => save(glass, path),
        (None, Some(_)) => print(std::slice::from_ref(glass)),
        (None, None) => print(&glasses),
    }
}
