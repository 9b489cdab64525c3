//! `lcdctl modules`: what lcdd can drive, and how to configure and wire one. It needs no daemon.

mod search;

use std::path::PathBuf;

use clap::Args;
use serde::Serialize;

pub(super) use search::Search;

use super::{Cause, Failure, Result, output};
use lcdd_base::keyword::Keyword;
use lcdd_base::table;
use lcdd_base::table::ConfigError;
use lcdd_base::table::Field;
use lcdd_base::table::Table;
use lcdd_base::table::files::Source;
use lcdd_base::text::printable;
use lcdd_config::Config;
use lcdd_config::Entry;
use lcdd_draw::canvas::Size;
use lcdd_panel::Panel;
use lcdd_panel::link::Attachment;
use lcdd_panel::link::BusKind;
use lcdd_panel::link::Role;
use lcdd_panel::modules::Catalogue;
use lcdd_panel::modules::Hints;
use lcdd_panel::modules::Module;

/// Free lines to suggest, for the pins in the order in which a bus asks for them, and for data.
const SPARE_LINES: [u32; 4] = [25, 24, 23, 22];
const FOUR_DATA_LINES: &str = "[23, 17, 18, 22]";
const EIGHT_DATA_LINES: &str = "[5, 6, 12, 13, 16, 19, 20, 21]";
const RESET_LINE: u32 = 27;
/// Their values depend on the glass, so the table to paste shows them.
const CORRECTIONS: [&str; 2] = ["invert", "bgr"];

#[derive(Args)]
pub(super) struct ModulesOptions {
    /// Part of a name, size or description; a full name gives a table to paste, and its wiring
    word: Vec<String>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// The configuration file; the user's modules are in modules/ beside it
    #[arg(long, value_name = "PATH", default_value = lcdd_config::DEFAULT_PATH)]
    config: PathBuf,
}

/// What there is to say of a module.
#[derive(Clone, Serialize)]
pub struct Summary {
    /// Its name.
    pub name: String,
    /// Its usual size, if it has one.
    pub size: Option<String>,
    /// Every size that it knows.
    pub sizes: Vec<String>,
    /// Its usual bus first.
    pub buses: Vec<&'static str>,
    /// One line.
    pub description: String,
    /// What the owner of such a board should know.
    pub note: Option<String>,
    /// Its controller.
    pub chip: String,
    /// Other names for it.
    pub aliases: Vec<String>,
    /// Whether it is a board that sits on the header.
    pub hat: bool,
    /// Whether it is a file of the user's.
    pub user: bool,
    /// The least lines that make a valid display of it, on its usual bus.
    pub example: String,
    /// Whether it fixes the size, whatever others its chip is sold in.
    #[serde(skip)]
    has_one_glass: bool,
    /// Diagonals in inches, each with the size that it stands for.
    #[serde(skip)]
    inches: Vec<(f64, Size)>,
}

/// A key that a module leaves open, with a likely value in TOML.
pub(super) struct Suggestion {
    pub key: &'static str,
    pub value: String,
}

/// What a person has to choose for a module.
pub(super) struct Choices {
    /// The chosen or usual one first.
    pub buses: Vec<&'static str>,
    /// What makes a valid display on that bus.
    pub suggestions: Vec<Suggestion>,
}

/// `text` as a TOML string.
pub(super) fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

fn suggested_pins(attachment: &Attachment) -> Option<String> {
    let controls = attachment.required.iter().filter(|&&role| role != Role::Reset).zip(SPARE_LINES);
    let mut pins: Vec<String> = controls.map(|(role, line)| format!("{} = {line}", role.key())).collect();
    let has_reset = attachment.required.iter().chain(attachment.optional).any(|&role| role == Role::Reset);
    if has_reset && attachment.bus != BusKind::I2c {
        pins.push(format!("reset = {RESET_LINE}"));
    }
    let data = attachment
        .data_widths
        .first()
        .map(|&width| if width == 4 { FOUR_DATA_LINES } else { EIGHT_DATA_LINES });
    pins.extend(data.map(|lines| format!("data = {lines}")));
    (!pins.is_empty()).then(|| format!("{{ {} }}", pins.join(", ")))
}

impl Choices {
    /// For a table that has its module's defaults beneath it.
    pub fn of(mut table: Table) -> table::Result<Self> {
        let offer = Panel::offer(&mut table)?;
        let mut attachments = offer.attachments;
        let usual = table.optional("bus", Field::keyword::<BusKind>)?;
        attachments
            .sort_by_key(|attachment| usual.is_none_or(|usual| usual.plain() != attachment.bus.plain()));
        let examples = offer.examples.iter().map(|&(key, value)| (key, Some(value.to_owned())));
        let bus =
            (usual.is_none() && attachments.len() > 1).then(|| format!("\"{}\"", attachments[0].bus.name()));
        let suggestions = examples
            .chain([("bus", bus), ("pins", suggested_pins(&attachments[0]))])
            .filter(|(key, _)| table.peek(key).is_none())
            .filter_map(|(key, value)| Some(Suggestion { key, value: value? }))
            .collect();
        if table.flag("hat")? {
            attachments.truncate(1);
        }
        Ok(Self { buses: attachments.iter().map(|attachment| attachment.bus.name()).collect(), suggestions })
    }
}

impl Summary {
    /// Describes `module`.
    pub fn of(module: &Module, catalogue: &Catalogue) -> table::Result<Self> {
        let (mut table, lineage) = catalogue.defaults(module)?;
        let chip = table.peek("chip").map(Field::text).transpose()?.unwrap_or_default();
        let Choices { buses, suggestions } = Choices::of(table.clone())?;
        let mut example = format!("module = {}\n", quoted(&module.name));
        example.extend(suggestions.iter().map(|Suggestion { key, value }| format!("{key} = {value}\n")));
        let size =
            table.optional("size", Field::dimensions)?.map(|[width, height]| format!("{width}x{height}"));
        let hat = table.flag("hat")?;
        // A board has one glass, whatever else its chip is sold with.
        let sizes = if hat {
            size.iter().cloned().collect()
        } else {
            lineage.sizes.iter().map(ToString::to_string).collect()
        };
        let own = module.table()?;
        Ok(Self {
            has_one_glass: own.peek("based_on").is_some()
                && (own.peek("size").is_some() || own.peek("pins").is_some()),
            inches: Hints::of(module)?.inches,
            note: lineage.note,
            name: module.name.clone(),
            size,
            sizes,
            hat,
            buses,
            description: lineage.description,
            chip,
            aliases: module.aliases(),
            user: module.is_users,
            example,
        })
    }
}

pub(super) fn refused(error: ConfigError) -> Failure {
    Failure(Cause::Refused, error.to_string())
}

/// Says that a search found nothing, and what may have been meant.
pub(super) fn no_match(words: &str, catalogue: &Catalogue) -> String {
    let hint = catalogue.nearest(words).map(|module| format!("did you mean {}?", module.name));
    format!("no module matches \"{}\"; {}", printable(words), hint.as_deref().unwrap_or("try fewer words."))
}

fn list(summaries: &[Summary]) -> String {
    let row = |summary: &Summary| {
        let own = if summary.user { " (yours)" } else { "" };
        let size = summary.size.clone().unwrap_or_else(|| "any".to_owned());
        [summary.name.clone(), size, summary.buses.join(","), format!("{}{own}", summary.description)]
    };
    let heading = ["MODULE", "SIZE", "BUSES", "DESCRIPTION"].map(str::to_owned);
    let rows: Vec<[String; 4]> = std::iter::once(heading).chain(summaries.iter().map(row)).collect();
    let [names, sizes, buses] =
        [0, 1, 2].map(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0));
    rows.iter()
        .map(|[name, size, bus, text]| format!("{name:names$}  {size:sizes$}  {bus:buses$}  {text}\n"))
        .collect()
}

fn details(module: &Module, summary: &Summary, catalogue: &Catalogue) -> Result<String> {
    let (defaults, lineage) = catalogue.defaults(module).map_err(refused)?;
    let mut table = format!("[display.front]\n{}pages = [\"status\"]\n", summary.example);
    let source = Source { name: module.name.clone(), text: table.clone() };
    let config = Config::from_sources(&[source], catalogue);
    if let (Some(size), [_, _, ..]) = (&summary.size, summary.sizes.as_slice()) {
        let others: Vec<&str> =
            summary.sizes.iter().filter(|&other| other != size).map(String::as_str).collect();
        table += &format!("#size = \"{size}\"    # or {}\n", others.join(", "));
    }
    if let ([usual, others @ ..], false) = (summary.buses.as_slice(), summary.example.contains("\nbus = "))
        && !others.is_empty()
    {
        table +=
            &format!("#bus = \"{usual}\"    # or {}; `lcdctl setup` gives their wiring\n", others.join(", "));
    }
    if !summary.hat
        && config.iter().flat_map(|config| &config.displays).any(|entry| entry.display.has_color())
    {
        for key in CORRECTIONS {
            let value = defaults.peek(key).is_some_and(|field| field.boolean() == Ok(true));
            table += &format!("#{key} = {value}    # give the other value if the test card asks for it\n");
        }
    }
    let wiring = match config {
        Ok(config) => config.displays.iter().map(Entry::wiring).collect(),
        Err(error) => format!("That is not complete yet: {error}\n"),
    };
    let warning = lineage.warning.map(|warning| format!("Warning: {warning}\n")).unwrap_or_default();
    Ok(format!("# {}: {}\n{table}\n{wiring}{warning}", summary.name, summary.description))
}

pub(super) fn modules(options: &ModulesOptions) -> Result<()> {
    let catalogue = lcdd_config::load_catalogue(&options.config).map_err(refused)?;
    let wanted = options.word.join(" ");
    let all = catalogue.all();
    let named = catalogue.named(&wanted).ok();
    let candidates = named.as_ref().map_or(all.as_slice(), std::slice::from_ref);
    let mut summaries = Vec::new();
    for module in candidates {
        let mut summary = Summary::of(module, &catalogue).map_err(refused)?;
        if named.is_some() {
            let spelt = catalogue.spelt(&wanted).map_err(refused)?;
            summary.example = summary.example.replacen(&quoted(&module.name), &quoted(&spelt), 1);
        }
        summaries.push(summary);
    }
    if named.is_none() {
        summaries = Search::new(&wanted).matching(summaries);
    }
    match (named, summaries.as_slice()) {
        _ if options.json => output(serde_json::to_string_pretty(&summaries).unwrap_or_default() + "\n"),
        (Some(module), [summary]) => output(details(module, summary, &catalogue)?),
        (_, []) => {
            let message = format!("{} `lcdctl modules` lists them all", no_match(&wanted, &catalogue));
            Err(Failure(Cause::Refused, message))
        }
        _ => output(list(&summaries)),
    }
}
