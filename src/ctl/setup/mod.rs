//! `lcdctl setup`.

use super::{Cause, Failure, Result};

#[derive(clap::Args)]
pub(super) struct SetupOptions {}

pub(super) fn setup(
    _bus: &crate::front::dbus::Bus,
    _display: Option<&str>,
    _options: &SetupOptions,
) -> Result<()> {
    Err(Failure(Cause::Refused, "this build has no `setup` command".to_owned()))
}
