//! What a value may be called.

use lcdd_base::error::{Error, Result};
use lcdd_base::name::{LONGEST_NAME, is_valid_name};
use lcdd_base::text::printable;

/// Refuses a name that a template could not use.
pub fn check_name(name: &str) -> Result<()> {
    if is_valid_name(name) && !name.starts_with(|first: char| first.is_ascii_digit()) {
        return Ok(());
    }
    let hint = if name.contains('.') { "; for names with dots, set a JSON object" } else { "" };
    Err(Error::InvalidArgument(format!(
        "\"{}\" cannot name a value: a name is 1 to {LONGEST_NAME} ASCII letters, digits and underscores, \
         and starts with no digit{hint}",
        printable(name)
    )))
}
