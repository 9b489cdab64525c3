//! What a missing value, a text and a number are worth, wherever one is wanted. The manual has this as a table.

use lcdd_values::without_noise;
use minijinja::Value;
use minijinja::value::ValueKind;

/// Jinja calls it undefined.
pub const MISSING: Value = Value::UNDEFINED;
/// What a missing value shows as.
pub const DASHES: &str = "--";
/// Stands for the dashes in a template's output. It is a noncharacter, which no text has.
pub const GAP: &str = "\u{fdd0}";
/// Stands for the decimal point of a figure that is to be shown with a comma. It is a noncharacter too.
pub const POINT: &str = "\u{fdd1}";

/// What Home Assistant, ESPHome, Python, jq and others send in place of a reading, in any letter case.
const NO_READING: [&str; 8] = ["unavailable", "unknown", "nan", "-nan", "inf", "none", "null", "n/a"];
/// In bytes. Longer text is not searched for a number.
const LONGEST_NUMBER: usize = 400;

/// What an operator, a filter or a test wants of an operand.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Want {
    /// Even a missing value.
    Anything,
    /// Any value that is not missing.
    Present,
    Number,
    /// A number that says how to work, such as a count of decimals. Other text is a mistake in the template.
    Setting,
    /// A text that is read or compared.
    Text,
    /// A text that is handed on, and may be shown.
    Shown,
    /// The same, unless another operand looks for a point in it.
    Searched,
    List,
    /// A list, or a text as the list of its characters.
    ListOrText,
    Object,
}

impl Want {
    /// `value` as what is wanted. None makes the whole result missing.
    pub fn convert(self, value: &Value) -> Option<Value> {
        match self {
            Self::Anything => Some(value.clone()),
            _ if is_missing(value) => None,
            Self::Present => Some(value.clone()),
            Self::Number | Self::Setting => number(value),
            Self::Text => Some(plain(&text(value))),
            Self::Shown | Self::Searched => Some(text(value)),
            Self::List => value.as_object().is_some().then(|| value.clone()),
            Self::ListOrText if value.is_number() => Some(text(value)),
            Self::ListOrText => Some(value.clone()),
            Self::Object => (value.kind() == ValueKind::Map).then(|| value.clone()),
        }
    }
}

/// A number that is not an integer.
fn float(value: &Value) -> Option<f64> {
    if value.is_number() && !value.is_integer() { f64::try_from(value.clone()).ok() } else { None }
}

pub fn is_missing(value: &Value) -> bool {
    value.is_undefined() || value.is_none() || float(value).is_some_and(|float| !float.is_finite())
}

/// Whether it is missing, or a word that says so.
pub fn is_no_reading(value: &Value) -> bool {
    let says_so = |text: &str| NO_READING.iter().any(|word| word.eq_ignore_ascii_case(text));
    is_missing(value) || value.as_str().is_some_and(says_so)
}

pub fn is_list(value: &Value) -> bool {
    matches!(value.kind(), ValueKind::Seq | ValueKind::Iterable)
}

/// A finite number, or the one that a text spells. True and false are 1 and 0.
pub fn number(value: &Value) -> Option<Value> {
    let number = match value.as_str() {
        Some(text) if text.len() > LONGEST_NUMBER => return None,
        Some(text) if text.contains(POINT) => return number(&plain(value)),
        Some(text) => match text.trim().parse::<i128>() {
            Ok(integer) => Value::from(integer),
            Err(_) => Value::from(text.trim().parse::<f64>().ok()?),
        },
        None if value.kind() == ValueKind::Bool => Value::from(i64::from(value.is_true())),
        None => value.clone(),
    };
    (number.is_number() && !is_missing(&number)).then_some(number)
}

/// The same for a measurement, which true and false are not.
pub fn quantity(value: &Value) -> Option<f64> {
    if value.kind() == ValueKind::Bool { None } else { f64::try_from(number(value)?).ok() }
}

/// The text that it shows as.
pub fn text(value: &Value) -> Value {
    match float(value) {
        _ if is_missing(value) => Value::from(GAP),
        Some(float) => Value::from(Value::from(without_noise(float)).to_string()),
        None if value.kind() == ValueKind::String => value.clone(),
        None => Value::from(value.to_string()),
    }
}

/// A text with ordinary points in its figures. Anything else stays as it is.
pub fn plain(value: &Value) -> Value {
    match value.as_str() {
        Some(text) if text.contains(POINT) => text.replace(POINT, ".").into(),
        _ => value.clone(),
    }
}

/// What is missing, zero or empty is false.
pub fn is_true(value: &Value) -> bool {
    !is_missing(value) && number(value).as_ref().unwrap_or(value).is_true()
}

/// What it is compared by: text that spells a number is that number, in a list too.
pub fn comparable(value: &Value) -> Value {
    match value.try_iter() {
        Ok(items) if is_list(value) => items.map(|item| comparable(&item)).collect(),
        _ => number(value).unwrap_or_else(|| plain(value)),
    }
}

/// Whether one of two comparable values can be called the greater.
pub fn have_an_order(left: &Value, right: &Value) -> bool {
    left.kind() == right.kind() && !is_no_reading(left) && !is_no_reading(right)
}

/// A result, which is never infinite, nor minus zero.
pub fn settled(result: Value) -> Value {
    match float(&result) {
        Some(float) if float.is_finite() => Value::from(float + 0.0),
        Some(_) => MISSING,
        None => result,
    }
}
