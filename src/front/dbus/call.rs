//! One call from a client: its arguments, its options, and the ways in which it can end.

use std::collections::BTreeMap;

use serde::Serialize;
use tokio::sync::watch;
use zbus::message::Body;
use zbus::wire::DynamicDeserialize;
use zbus::{DynamicType, Message, Variant};

use crate::base::error::{Error, Result};
use crate::base::keyword::Keyword;
use crate::base::text::printable;

/// An error reply.
#[derive(Debug)]
pub(super) struct Refusal {
    pub name: String,
    pub message: String,
}

impl Refusal {
    /// One of the errors that the D-Bus specification names.
    pub fn standard(name: &str, message: String) -> Self {
        Self { name: format!("org.freedesktop.DBus.Error.{name}"), message }
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        let name = match error {
            Error::InvalidArgument(_) => "InvalidArgument",
            Error::NotSupported(_) => "NotSupported",
            Error::LimitExceeded(_) => "LimitExceeded",
            Error::DeviceFailed(_) => "DeviceFailed",
        };
        Self { name: format!("org.lcdd1.Error.{name}"), message: error.to_string() }
    }
}

impl From<zbus::Error> for Refusal {
    fn from(error: zbus::Error) -> Self {
        Self::standard("InvalidArgs", printable(&error.to_string()))
    }
}

pub(super) type Outcome = std::result::Result<Message, Refusal>;

pub(super) struct Call<'a> {
    /// The caller's unique name.
    pub client: &'a str,
    pub has_left: watch::Receiver<bool>,
    pub body: Body,
}

impl Call<'_> {
    pub fn arguments<'s, T: DynamicDeserialize<'s>>(&'s self) -> std::result::Result<T, Refusal> {
        Ok(self.body.deserialize()?)
    }

    pub fn reply(&self, values: &(impl Serialize + DynamicType)) -> Outcome {
        Ok(Message::method_return(&self.body.message().header()).build(values)?)
    }

    /// Waits for the panel, but not once the caller has left: its freeze and its layers are to go at once.
    pub async fn wait<T>(&self, answer: impl Future<Output = Result<T>>) -> Result<T> {
        let mut has_left = self.has_left.clone();
        tokio::select! {
            biased;
            outcome = answer => outcome,
            _ = has_left.wait_for(|&has_left| has_left) => Err(Error::DeviceFailed("the caller has left".to_owned())),
        }
    }
}

/// A variant from a client, with the name of the option or the property that it is for.
pub(super) struct Given<'a>(pub &'a str, pub &'a Variant<'a>);

impl Given<'_> {
    fn value(&self) -> &Variant<'_> {
        // Some bindings wrap a variant in another.
        if let Variant::Variant(inner) = self.1 { inner } else { self.1 }
    }

    fn wrong(&self, expected: &str) -> Error {
        Error::InvalidArgument(format!(
            "{} must be {expected}, not of type \"{}\"",
            self.0,
            printable(&self.value().value_signature().to_string())
        ))
    }

    /// Any type of number will do, as many bindings choose it for their users.
    pub fn number<T: TryFrom<i128> + Into<i128> + Copy>(
        &self,
        range: std::ops::RangeInclusive<T>,
    ) -> Result<T> {
        let number = match *self.value() {
            Variant::U8(number) => number.into(),
            Variant::I16(number) => number.into(),
            Variant::U16(number) => number.into(),
            Variant::I32(number) => number.into(),
            Variant::U32(number) => number.into(),
            Variant::I64(number) => number.into(),
            Variant::U64(number) => number.into(),
            Variant::F64(number) if number.fract() == 0.0 => number as i128,
            _ => return Err(self.wrong("a whole number")),
        };
        let (least, most): (i128, i128) = ((*range.start()).into(), (*range.end()).into());
        let valid = T::try_from(number).ok().filter(|_| (least..=most).contains(&number));
        valid.ok_or_else(|| {
            Error::InvalidArgument(format!("{} is {number}; it must be from {least} to {most}", self.0))
        })
    }

    pub fn signed(&self) -> Result<i32> {
        self.number(i32::MIN..=i32::MAX)
    }

    pub fn unsigned(&self) -> Result<u32> {
        self.number(0..=u32::MAX)
    }

    pub fn boolean(&self) -> Result<bool> {
        if let Variant::Bool(value) = *self.value() { Ok(value) } else { Err(self.wrong("a boolean")) }
    }

    pub fn text(&self) -> Result<String> {
        let Variant::Str(text) = self.value() else { return Err(self.wrong("a string")) };
        crate::base::limits::TEXT_BYTES.check(text.len()).map(|()| text.to_string())
    }

    pub fn keyword<K: Keyword>(&self) -> Result<K> {
        self.keyword_among(K::ALL)
    }

    pub fn keyword_among<K: Keyword>(&self, valid: &[K]) -> Result<K> {
        K::parse_among(&self.text()?, valid)
            .map_err(|message| Error::InvalidArgument(format!("{}: {message}", self.0)))
    }
}

/// The `a{sv}` of a call, as it arrives.
pub(super) type OptionMap<'a> = BTreeMap<&'a str, Variant<'a>>;

/// Options whose names are all known.
pub(super) struct Options<'a>(OptionMap<'a>);

impl<'a> Options<'a> {
    pub fn new(given: OptionMap<'a>, valid: &[&str]) -> Result<Self> {
        match given.keys().find(|name| !valid.contains(name)) {
            Some(name) => Err(Error::InvalidArgument(format!(
                "\"{}\" is not an option; the options are {}",
                printable(name),
                valid.join(", ")
            ))),
            None => Ok(Self(given)),
        }
    }

    pub fn get<'s, T>(
        &'s self,
        name: &'s str,
        read: impl FnOnce(&Given<'s>) -> Result<T>,
    ) -> Result<Option<T>> {
        self.0.get(name).map(|value| read(&Given(name, value))).transpose()
    }
}
