//! Values whose type the client chooses: options and properties.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use lcdd_base::error::{Error, Result};
use lcdd_base::keyword::Keyword;
use lcdd_base::text::printable;
use zbus::Variant;

/// A variant from a client, with the name of the option or the property that it is for.
pub struct Given<'a> {
    pub name: &'a str,
    pub variant: &'a Variant<'a>,
}

impl Given<'_> {
    fn value(&self) -> &Variant<'_> {
        // Some bindings wrap a variant in another.
        if let Variant::Variant(inner) = self.variant { inner } else { self.variant }
    }

    fn wrong(&self, expected: &str) -> Error {
        Error::InvalidArgument(format!(
            "{} must be {expected}, not of type \"{}\"",
            self.name,
            printable(&self.value().value_signature().to_string())
        ))
    }

    /// Any type of number will do, as many bindings choose it for their users.
    pub fn whole_number(&self) -> Result<i128> {
        Ok(match *self.value() {
            Variant::U8(number) => number.into(),
            Variant::I16(number) => number.into(),
            Variant::U16(number) => number.into(),
            Variant::I32(number) => number.into(),
            Variant::U32(number) => number.into(),
            Variant::I64(number) => number.into(),
            Variant::U64(number) => number.into(),
            Variant::F64(number) if number.fract() == 0.0 => number as i128,
            _ => return Err(self.wrong("a whole number")),
        })
    }

    pub fn number<T: TryFrom<i128> + Into<i128> + Copy>(&self, range: RangeInclusive<T>) -> Result<T> {
        let number = self.whole_number()?;
        let least: i128 = (*range.start()).into();
        let most: i128 = (*range.end()).into();
        match T::try_from(number) {
            Ok(valid) if (least..=most).contains(&number) => Ok(valid),
            _ => Err(Error::InvalidArgument(format!(
                "{} is {number}; it must be from {least} to {most}",
                self.name
            ))),
        }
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
        lcdd_base::limits::TEXT_BYTES.check(text.len()).map(|()| text.to_string())
    }

    pub fn keyword<K: Keyword>(&self) -> Result<K> {
        self.keyword_among(K::ALL)
    }

    pub fn keyword_among<K: Keyword>(&self, valid: &[K]) -> Result<K> {
        K::parse_among(&self.text()?, valid)
            .map_err(|message| Error::InvalidArgument(format!("{}: {message}", self.name)))
    }
}

/// The `a{sv}` of a call, as it arrives.
pub type OptionMap<'a> = BTreeMap<&'a str, Variant<'a>>;

/// Options whose names are all known.
pub struct Options<'a>(OptionMap<'a>);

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
        self.0.get(name).map(|variant| read(&Given { name, variant })).transpose()
    }
}
