//! `lcdctl page`.

use super::{Cause, Failure, Result};

#[derive(clap::Args)]
pub(super) struct PageOptions {}

pub(super) fn page(
    _client: &super::client::Client,
    _display: Option<&str>,
    _options: &PageOptions,
) -> Result<()> {
    Err(Failure(Cause::Refused, "this build has no `page` command".to_owned()))
}
