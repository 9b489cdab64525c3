//! `lcdctl value`.

use super::{Cause, Failure, Result};

#[derive(clap::Args)]
pub(super) struct ValueOptions {}

pub(super) fn value(_client: &super::client::Client, _options: &ValueOptions) -> Result<()> {
    Err(Failure(Cause::Refused, "this build has no `value` command".to_owned()))
}
