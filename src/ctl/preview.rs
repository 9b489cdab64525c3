//! `lcdctl preview`.

use super::{Cause, Failure, Result};

#[derive(clap::Args)]
pub(super) struct PreviewOptions {}

pub(super) fn preview(_options: &PreviewOptions) -> Result<()> {
    Err(Failure(Cause::Refused, "this build has no `preview` command".to_owned()))
}
