//! The options of a dialog, of which no more are read than the limit allows.

use std::fmt;

use lcdd_base::error::{Error, Result};
use lcdd_base::limits::{DIALOG_OPTIONS, DIALOG_TEXT_BYTES};
use serde::de::{Deserialize, Deserializer, SeqAccess, Visitor};
use zbus::{Signature, Type};

/// An `as` that is the last argument of its call. A message can hold millions of texts, and reading them all
/// only to refuse them would hold up every other client.
pub struct Choices<'a>(Vec<&'a str>);

impl Choices<'_> {
    /// All of them, unless there are too many, or one is too long.
    pub fn within_limits(self) -> Result<Vec<String>> {
        if self.0.len() > DIALOG_OPTIONS.most {
            let most = DIALOG_OPTIONS.most;
            return Err(Error::LimitExceeded(format!(
                "the list is over the limit of {most} options in a dialog"
            )));
        }
        let mut options = Vec::new();
        for option in self.0 {
            DIALOG_TEXT_BYTES.check(option.len())?;
            options.push(option.to_owned());
        }
        Ok(options)
    }
}

impl Type for Choices<'_> {
    const SIGNATURE: &'static Signature = <Vec<String>>::SIGNATURE;
}

struct UpToLimit;

impl<'de> Visitor<'de> for UpToLimit {
    type Value = Choices<'de>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a list of texts")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> std::result::Result<Choices<'de>, A::Error> {
        let mut options = Vec::new();
        while options.len() <= DIALOG_OPTIONS.most
            && let Some(option) = list.next_element()?
        {
            options.push(option);
        }
        Ok(Choices(options))
    }
}

impl<'de> Deserialize<'de> for Choices<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_seq(UpToLimit)
    }
}
