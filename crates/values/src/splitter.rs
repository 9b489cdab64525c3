//! Splits a stream into values: each is a line, or JSON that spans lines.

use lcdd_base::limits;

use crate::Json;

/// Is fed one line after another.
#[derive(Default)]
pub struct Splitter {
    /// The lines of a list or an object that has not ended yet.
    held: String,
}

impl Splitter {
    /// Takes a line without its ending, and gives the values that end with it.
    pub fn feed(&mut self, line: &str) -> Vec<String> {
        if self.held.is_empty() {
            if Json::is_unfinished(line) {
                self.held = line.to_owned();
                return Vec::new();
            }
            return vec![line.to_owned()];
        }
        let is_indented = line.starts_with([' ', '\t']);
        let is_too_long = self.held.len() > limits::VALUE_BYTES.most;
        // What is too long is only kept so far that it is refused.
        let joined = if is_too_long { self.held.clone() } else { format!("{}\n{}", self.held, line.trim()) };
        let is_unfinished = !is_too_long && Json::is_unfinished(&joined);
        let is_complete = !is_too_long && !is_unfinished && Json::is_complete(&joined);
        // Where the JSON is faulty, its layout tells where it ends.
        if is_unfinished || is_indented && !is_complete {
            self.held = joined;
            return Vec::new();
        }
        if is_complete || line.starts_with(['}', ']']) {
            self.held.clear();
            return vec![joined];
        }
        self.finish().into_iter().chain(self.feed(line)).collect()
    }

    /// What has begun and not ended.
    pub fn finish(&mut self) -> Option<String> {
        (!self.held.is_empty()).then(|| std::mem::take(&mut self.held))
    }
}
