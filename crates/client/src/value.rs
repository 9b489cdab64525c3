//! Options and properties whose type is not known until the program runs.

use std::collections::BTreeMap;
use std::time::Duration;

use serde::Serialize;
use zbus::Variant;

use crate::wire::{Argument, milliseconds};
use crate::{Error, Result};

/// The value of any property, for a program that takes the property's name from its user.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(untagged)]
pub enum Value {
    /// True or false.
    Bool(bool),
    /// A whole number.
    Number(i64),
    /// A text.
    Text(String),
    /// A list, such as `Pages`.
    List(Vec<Value>),
    /// Values by name, such as `Statistics`.
    Map(BTreeMap<String, Value>),
}

impl Value {
    /// None for a type that no property has.
    pub(crate) fn of(variant: &Variant<'_>) -> Option<Self> {
        Some(match variant {
            Variant::Bool(value) => Self::Bool(*value),
            Variant::I32(number) => (*number).into(),
            Variant::U32(number) => (*number).into(),
            Variant::I64(number) => Self::Number(*number),
            Variant::U64(number) => Self::Number(i64::try_from(*number).unwrap_or(i64::MAX)),
            Variant::Str(text) => text.as_str().into(),
            Variant::Array(items) => Self::List(items.iter().map(Self::of).collect::<Option<_>>()?),
            Variant::Dict(entries) => {
                let entry = |(key, value)| Some((String::try_from(key).ok()?, Self::of(value)?));
                Self::Map(entries.iter().map(entry).collect::<Option<_>>()?)
            }
            _ => return None,
        })
    }
}

/// The daemon takes a number of any integer type.
impl<'a> Argument for &'a Value {
    type Wire = Variant<'a>;

    fn into_wire(self) -> Result<Variant<'a>> {
        match self {
            Value::Bool(value) => Ok((*value).into()),
            Value::Number(number) => Ok((*number).into()),
            Value::Text(text) => Ok(text.as_str().into_wire()?.into()),
            Value::List(_) | Value::Map(_) => {
                Err(Error::InvalidArgument("no property can be set to a list or a map".to_owned()))
            }
        }
    }
}

impl From<bool> for Value {
    fn from(value: bool) -> Self {
        Self::Bool(value)
    }
}

impl From<i32> for Value {
    fn from(number: i32) -> Self {
        Self::Number(number.into())
    }
}

impl From<u32> for Value {
    fn from(number: u32) -> Self {
        Self::Number(number.into())
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

/// In milliseconds.
impl From<Duration> for Value {
    fn from(duration: Duration) -> Self {
        milliseconds(duration).into()
    }
}
