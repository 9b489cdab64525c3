//! The editor's preview. It runs as a job: an order on standard input, and packets on standard output.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::Arc;

use lcdd_base::text::printable;
use lcdd_config::display::DisplayConfig;
use lcdd_config::load_catalogue;
use lcdd_pages::{Draft, Facts, Mistake, Page};
use lcdd_panel::modules::Catalogue;
use lcdd_preview::Preview;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::packet::packet;
use crate::preview::facts;
use crate::{Cause, Failure, Result, output};

/// A panel to show a page on.
#[derive(Deserialize, Serialize)]
pub struct Screen {
    module: String,
    /// Of its canvas, in pixels or cells.
    width: u16,
    height: u16,
    /// Those of a real display, which may differ from its module's.
    features: Option<Vec<String>>,
}

/// What the editor asks for.
#[derive(Deserialize, Serialize)]
pub struct Order {
    text: String,
    /// The first page is shown if there is none of this name.
    page: String,
    /// Each is `NAME=VALUE`.
    values: Vec<String>,
    pub screens: Vec<Screen>,
    /// The daemon's values, as JSON. The server adds them.
    #[serde(default)]
    pub known: BTreeMap<String, String>,
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "lowercase")]
enum Severity {
    Error,
    Doubt,
}

fn tell(head: &Value) -> Result<()> {
    output(packet(head, &[]))
}

fn point_out(severity: Severity, Mistake { line, message }: &Mistake) -> Result<()> {
    tell(&json!({ "kind": "mistake", "severity": severity, "line": line, "message": message }))
}

fn remark(severity: Severity, message: String) -> Result<()> {
    point_out(severity, &Mistake { line: None, message })
}

impl Screen {
    /// Its module with a glass of its size, either way round.
    fn preview(&self, catalogue: &Catalogue) -> std::result::Result<Preview, String> {
        let Self { module, width, height, .. } = self;
        let upright = format!("{width}x{height}");
        let sideways = format!("{height}x{width}");
        let plain = |preview: Preview| preview.config().clone();
        let turned = |preview: Preview| DisplayConfig { quarter_turns: 1, ..plain(preview) };
        let mut config =
            Preview::of_module(catalogue, module, Some(&upright)).map(plain).or_else(|error| {
                Preview::of_module(catalogue, module, Some(&sideways))
                    .map(turned)
                    .or_else(|_| Preview::of_unlisted_glass(catalogue, module, &upright).map(plain))
                    .or_else(|_| Preview::of_unlisted_glass(catalogue, module, &sideways).map(turned))
                    .map_err(|_| error)
            })?;
        if let Some(features) = &self.features {
            let has = |wanted: &str| features.iter().any(|feature| feature == wanted);
            config.panel.hardware.is_negative = has("negative");
            config.panel.hardware.is_round = has("round");
        }
        Ok(Preview::of_display(config))
    }
}

/// Sends the sheets of one screen, and returns why templates on them have failed.
fn show(number: usize, preview: &Preview, page: &Arc<Page>, facts: &Facts) -> Result<Vec<String>> {
    let glasses = preview.show(page, facts).map_err(|message| Failure(Cause::Refused, message))?;
    let config = preview.config();
    let hardware = &config.panel.hardware;
    let features =
        [("color", config.has_color()), ("negative", hardware.is_negative), ("round", hardware.is_round)];
    let look = json!({
        "Kind": if config.has_cells() { "character" } else { "pixel" },
        "Features": features.iter().filter(|(_, has)| *has).map(|(name, _)| *name).collect::<Value>(),
        "Rotation": config.quarter_turns * 90,
    });
    for glass in &glasses {
        output(packet(
            &json!({ "kind": "sheet", "screen": number, "look": look, "rows": glass.rows }),
            &glass.png,
        ))?;
    }
    Ok(glasses.into_iter().flat_map(|glass| glass.errors).collect())
}

impl Order {
    fn facts(&self, page: &Page) -> std::result::Result<Facts, String> {
        let known = self.known.clone().into_iter().filter(|(name, _)| name != "now");
        let typed = self.values.iter().map(|line| {
            let parts =
                line.split_once('=').map(|(name, value)| (name.trim().to_owned(), value.trim().to_owned()));
            parts.ok_or_else(|| format!("write the value \"{}\" as NAME=VALUE", printable(line)))
        });
        facts(page, &known.map(Ok).chain(typed).collect::<std::result::Result<Vec<_>, _>>()?)
    }

    fn show(&self, page: &Arc<Page>, catalogue: &Catalogue) -> Result<()> {
        let facts = match self.facts(page) {
            Ok(facts) => facts,
            Err(message) => return remark(Severity::Error, message),
        };
        if !page.is_due(&facts) {
            remark(
                Severity::Doubt,
                "its `when` is false with these values or it is empty, so a display would skip it".to_owned(),
            )?;
        }
        let mut errors = BTreeSet::new();
        for (number, screen) in self.screens.iter().enumerate() {
            match screen.preview(catalogue) {
                Ok(preview) => errors.extend(show(number, &preview, page, &facts)?),
                Err(message) => tell(&json!({ "kind": "unfit", "screen": number, "message": message }))?,
            }
        }
        errors.into_iter().try_for_each(|message| remark(Severity::Doubt, message))
    }
}

/// The user's own modules are those beside `config`.
pub fn run(config: &Path) -> Result<()> {
    let order: Order = serde_json::from_reader(std::io::stdin().lock())
        .map_err(|error| Failure(Cause::Usage, format!("cannot read the order: {error}")))?;
    let draft = match Draft::read(&order.text) {
        Ok(draft) => draft,
        Err(mistake) => return point_out(Severity::Error, &mistake),
    };
    draft.warnings.iter().try_for_each(|doubt| point_out(Severity::Doubt, doubt))?;
    let name = draft.names.iter().find(|name| **name == order.page).or(draft.names.first());
    let Some(page) = name.and_then(|name| draft.book.page(name)) else {
        return remark(
            Severity::Error,
            "there is no page; one starts with a line such as [page.mine]".to_owned(),
        );
    };
    tell(&json!({ "kind": "pages", "names": draft.names, "shown": name }))?;
    // A module file that is broken is for `lcdctl doctor` to explain, and must not stop the editor.
    order.show(page, &load_catalogue(config).unwrap_or_else(|_| Catalogue::built_in()))
}
