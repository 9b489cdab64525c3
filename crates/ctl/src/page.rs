//! `lcdctl page`: listing a display's pages, and holding one.

use lcdd_base::text::escaped;
use lcdd_client::names::interface::DISPLAY;

use super::client::{Client, Object};
use super::status::COVERED;
use super::{Result, output, remark};

#[derive(clap::Args)]
pub(super) struct PageOptions {
    /// The page to hold; "" lets the pages turn again. They are listed if left out
    name: Option<String>,
}

fn list(display: &Object) -> Result<()> {
    let pages = display.texts("Pages");
    if pages.is_empty() {
        remark(&format!(
            "{} has no pages; add `pages = [\"status\"]` to its table, and reload lcdd",
            display.name
        ));
    }
    let mark = if display.properties.get("PageHeld") == Some(&true.into()) { " (held)" } else { "" };
    let line = |page: &str| match page == display.text("Page") {
        true => format!("* {}{mark}\n", escaped(page)),
        false => format!("  {}\n", escaped(page)),
    };
    output(pages.iter().map(|page| line(page)).collect::<String>())
}

pub(super) fn page(client: &Client, wanted: Option<&str>, options: &PageOptions) -> Result<()> {
    let display = client.target(wanted.and_then(|name| name.split('/').next()))?;
    if display.properties.get("PagesCovered") == Some(&true.into()) {
        remark(&format!("the pages are {COVERED}"));
    }
    let Some(name) = &options.name else { return list(&display) };
    client.call(&display.path, DISPLAY, "ShowPage", name)?;
    client.flush(&display)
}
