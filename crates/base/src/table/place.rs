//! Where a setting stands: its file, and the way to it within the file.

use std::fmt::{self, Display};

use crate::text::printable;

/// One step from a table or a list to something inside it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// To the value of a key.
    Key(String),
    /// To an item of a list, such as row 2.
    Item {
        /// What an item is called. The list's key may be left out if it is this word's plural.
        noun: &'static str,
        /// Counted from 1.
        number: usize,
    },
}

/// A file and a key in it. It prints as `lcdd.toml: page.music, row 2.bar`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Place {
    /// The file, safe to print. It is empty for what stands in no file, or in several.
    pub file: String,
    /// The way from the top of the file.
    pub steps: Vec<Step>,
}

impl Place {
    /// The whole of `file`.
    pub fn of_file(file: &str) -> Self {
        Self { file: file.to_owned(), steps: Vec::new() }
    }

    fn further(&self, step: Step) -> Self {
        let mut place = self.clone();
        place.steps.push(step);
        place
    }

    /// The place of `key` within this one.
    pub fn child(&self, key: &str) -> Self {
        self.further(Step::Key(key.to_owned()))
    }

    /// The place of an item within this one, counted from 1.
    pub fn item(&self, noun: &'static str, number: usize) -> Self {
        self.further(Step::Item { noun, number })
    }

    /// The keys that lead to it.
    pub fn keys(&self) -> Vec<&str> {
        let mut keys = Vec::new();
        for step in &self.steps {
            if let Step::Key(key) = step {
                keys.push(key.as_str());
            }
        }
        keys
    }
}

impl Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.file)?;
        let mut separator = if self.file.is_empty() { "" } else { ": " };
        for step in &self.steps {
            match step {
                Step::Key(key) => write!(formatter, "{separator}{}", printable(key))?,
                Step::Item { noun, number } => write!(formatter, ", {noun} {number}")?,
            }
            separator = ".";
        }
        Ok(())
    }
}
