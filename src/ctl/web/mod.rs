//! `lcdctl web`.

use super::{Cause, Failure, Result};

#[derive(clap::Args)]
pub(super) struct WebOptions {}

pub(super) fn web(_bus: &crate::front::dbus::Bus, _options: &WebOptions) -> Result<()> {
    Err(Failure(Cause::Refused, "this build has no `web` command".to_owned()))
}
