//! `lcdctl page`: listing a display's pages, and holding one.

use lcdd_base::text::escaped;
use lcdd_client::DisplayInfo;
use lcdd_client::blocking::Client;

use super::status::COVERED;
use super::target::{Target, display_in};
use super::{Result, output, remark};

#[derive(clap::Args)]
pub(super) struct PageOptions {
    /// The page to hold; "" lets the pages turn again. They are listed if left out
    name: Option<String>,
}

fn list(display: &DisplayInfo) -> Result<()> {
    let pages = &display.properties.pages;
    if pages.is_empty() {
        remark(&format!(
            "{} has no pages; add `pages = [\"status\"]` to its table, and reload lcdd",
            display.name
        ));
    }
    let mark = if display.properties.page_held { " (held)" } else { "" };
    let line = |page: &str| match page == display.properties.page {
        true => format!("* {}{mark}\n", escaped(page)),
        false => format!("  {}\n", escaped(page)),
    };
    output(pages.iter().map(|page| line(page)).collect::<String>())
}

pub(super) fn page(client: &Client, wanted: Option<&str>, options: &PageOptions) -> Result<()> {
    let Target { listed, display, .. } = Target::find(client, display_in(wanted))?;
    if listed.display.properties.pages_covered {
        remark(&format!("the pages are {COVERED}"));
    }
    let Some(name) = &options.name else { return list(&listed.display) };
    display.show_page(name)?;
    Ok(display.flush()?)
}
