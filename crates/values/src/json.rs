//! A value, kept as its JSON text. A tree of it could take a hundred times the memory.

use std::borrow::Cow;
use std::sync::Arc;

use lcdd_base::error::Result;
use lcdd_base::limits;
use serde::de::IgnoredAny;
use serde_json::Value;

use crate::switch::switch_position;

/// The digits of a fraction that are shown. Those beyond are the noise of binary arithmetic.
const SHOWN_DIGITS: usize = 12;
/// A program that prints a binary fraction needs no more.
const MOST_PRINTED_DIGITS: usize = 17;

/// Valid JSON, with its numbers as they were spelled. The default is null.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Json(Arc<str>);

impl Default for Json {
    fn default() -> Self {
        Value::Null.into()
    }
}

impl From<Value> for Json {
    fn from(tree: Value) -> Self {
        Self(tree.to_string().into())
    }
}

/// `number` without the noise that scaling leaves in the last digits, and never minus zero.
pub fn without_noise(number: f64) -> f64 {
    if number.abs() >= 10_f64.powi(SHOWN_DIGITS as i32) {
        return number;
    }
    format!("{number:.*e}", SHOWN_DIGITS - 1).parse().unwrap_or(number) + 0.0
}

/// `json` with those of its bare words and numbers replaced for which `replacement` gives something.
fn replace_words(json: &str, replacement: impl Fn(&str) -> Option<String>) -> String {
    let is_in_word = |character: char| character.is_ascii_alphanumeric() || "+-.".contains(character);
    let mut replaced = String::with_capacity(json.len());
    let mut rest = json;
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '"' => string_length(rest),
            _ if is_in_word(first) => rest.find(|character| !is_in_word(character)).unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        let (token, after) = rest.split_at(length);
        let new = if is_in_word(first) { replacement(token) } else { None };
        replaced += new.as_deref().unwrap_or(token);
        rest = after;
    }
    replaced
}

/// The bytes of the string that `json` starts with, both quotes included.
fn string_length(json: &str) -> usize {
    let mut is_escaped = false;
    for (at, byte) in json.bytes().enumerate().skip(1) {
        if byte == b'"' && !is_escaped {
            return at + 1;
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    json.len()
}

fn starts_a_container(text: &str) -> bool {
    text.trim_start().starts_with(['{', '['])
}

/// `text` with null for the `NaN` and `Infinity` of Python, and the `nan` and `inf` of C.
fn mended(text: &str) -> Cow<'_, str> {
    if !starts_a_container(text) {
        return text.into();
    }
    let is_no_number = |word: &str| word.parse::<f64>().is_ok_and(|number| !number.is_finite());
    replace_words(text, |word| is_no_number(word).then(|| "null".to_owned())).into()
}

/// Whether showing `word` as a number would change more than its trailing zeros or its noise.
fn needs_its_spelling(word: &str) -> bool {
    let Ok(number) = word.parse::<f64>() else { return false };
    if word.contains(['e', 'E']) {
        return true;
    }
    if !word.contains('.') {
        return word.parse::<i64>().is_err() && word.parse::<u64>().is_err();
    }
    let digits = word.trim_end_matches('0').replace(['-', '.'], "").trim_start_matches('0').len();
    let is_noise = (without_noise(number) - number).abs() <= 4.0 * f64::EPSILON * number.abs();
    digits > SHOWN_DIGITS && (digits > MOST_PRINTED_DIGITS || !is_noise)
}

fn nesting(tree: &Value) -> usize {
    match tree {
        Value::Array(items) => 1 + items.iter().map(nesting).max().unwrap_or(0),
        Value::Object(members) => 1 + members.values().map(nesting).max().unwrap_or(0),
        _ => 0,
    }
}

fn syntax_error(text: &str) -> Option<serde_json::Error> {
    serde_json::from_str::<IgnoredAny>(&mended(text)).err()
}

impl Json {
    /// Reads a JSON object, array, number or string as that, and anything else as text.
    pub fn parse(text: &str) -> Result<Self> {
        limits::VALUE_BYTES.check(text.len())?;
        let json = mended(text);
        let as_text = || Value::from(text).into();
        match serde_json::from_str(&json) {
            // The parser gives up at this depth, and has no other way to say so.
            Err(error) if error.to_string().starts_with("recursion limit") => {
                limits::VALUE_NESTING.check(128).map(|()| as_text())
            }
            Ok(Value::Null | Value::Bool(_)) | Err(_) => Ok(as_text()),
            Ok(tree) => limits::VALUE_NESTING.check(nesting(&tree)).map(|()| Self(json.into())),
        }
    }

    /// What the value `name` is to a template or a program while it holds a picture.
    pub fn of_picture(name: &str, width: u32, height: u32) -> Self {
        serde_json::json!({ "picture": name, "width": width, "height": height }).into()
    }

    /// Why `text` is taken as text, if it seems to be meant as JSON. `[Live] Encore` does not.
    pub fn near_miss(text: &str) -> Option<String> {
        let text = text.trim();
        let inside = text.get(1..)?.trim_start();
        let seems_json = match text.chars().next()? {
            '{' => !inside.starts_with(['{', '%']),
            '[' => {
                let is_closed_early = text.trim_end_matches(']').contains(']');
                inside.starts_with(['{', '[', '"', '\'']) || text.contains(',') && !is_closed_early
            }
            _ => false,
        };
        let error = if seems_json { syntax_error(text)? } else { return None };
        Some(format!("is taken as text, as it is not valid JSON: {error}"))
    }

    /// Whether `text` starts a list or an object that further lines could complete.
    pub fn is_unfinished(text: &str) -> bool {
        starts_a_container(text) && syntax_error(&format!("{text}\n")).is_some_and(|error| error.is_eof())
    }

    /// Whether `text` is JSON and nothing more.
    pub fn is_complete(text: &str) -> bool {
        syntax_error(text).is_none()
    }

    /// With each number as a number.
    pub fn tree(&self) -> Value {
        serde_json::from_str(&self.0).unwrap_or_default()
    }

    /// With text for the numbers that keep their spelling, such as `12E3`. Templates count that as the number.
    pub fn tree_as_spelled(&self) -> Value {
        self.tree_spelled_with(".")
    }

    /// The same, with `point` for the decimal point in those texts.
    pub fn tree_spelled_with(&self, point: &str) -> Value {
        let quote =
            |word: &str| needs_its_spelling(word).then(|| format!("\"{}\"", word.replace('.', point)));
        serde_json::from_str(&replace_words(&self.0, quote)).unwrap_or_default()
    }

    /// The JSON itself.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// Whether two programs could mean the same by the two, as by `"ON"` and `true`, or by `21` and `"21.0"`.
    pub fn agrees_with(&self, other: &Self) -> bool {
        let [own, other] = [self, other].map(|json| match json.tree() {
            Value::String(text) => text.trim().to_lowercase(),
            tree => tree.to_string(),
        });
        let agree_as =
            |read: &dyn Fn(&str) -> Option<f64>| read(&own).is_some() && read(&own) == read(&other);
        own == other
            || agree_as(&|text| text.parse().ok().map(without_noise))
            || agree_as(&|text| switch_position(text).map(f64::from))
    }
}
