//! How the types of this crate travel on the bus.

use std::collections::{BTreeMap, HashMap};
use std::time::Duration;

use serde::Serialize;
use serde::de::DeserializeOwned;
use zbus::message::Body;
use zbus::{OwnedVariant, Signature, Type};

use crate::{Error, Result};

/// The properties of one interface, by name.
pub type Variants = HashMap<String, OwnedVariant>;

/// What a method can take.
pub trait Argument {
    type Wire: Serialize + Type;

    fn into_wire(self) -> Result<Self::Wire>;
}

/// What a reply, a signal or a property can hold.
pub trait Received {
    type Wire: DeserializeOwned + Type;

    fn from_wire(wire: Self::Wire) -> Self;
}

/// What a method can return. `Called` is the object that was called, from which a proxy gets its connection.
pub trait Reply<Called>: Sized {
    const SIGNATURE: &'static Signature;

    fn from_body(body: &Body, called: &Called) -> zbus::Result<Self>;
}

impl<Called, T: Received> Reply<Called> for T {
    const SIGNATURE: &'static Signature = T::Wire::SIGNATURE;

    fn from_body(body: &Body, _: &Called) -> zbus::Result<Self> {
        body.deserialize().map(T::from_wire)
    }
}

/// Read as a slice, a file is copied whole and not byte by byte.
impl<Called> Reply<Called> for Vec<u8> {
    const SIGNATURE: &'static Signature = <&[u8]>::SIGNATURE;

    fn from_body(body: &Body, _: &Called) -> zbus::Result<Self> {
        body.deserialize().map(<[u8]>::to_vec)
    }
}

macro_rules! sent_as_they_are {
    ($($type:ty),*) => {$(
        impl Argument for $type {
            type Wire = Self;

            fn into_wire(self) -> Result<Self> {
                Ok(self)
            }
        }
    )*};
}

macro_rules! received_as_they_are {
    ($($type:ty),*) => {$(
        impl Received for $type {
            type Wire = Self;

            fn from_wire(wire: Self) -> Self {
                wire
            }
        }
    )*};
}

sent_as_they_are!(bool, i32, u32, u64, f64, &[u8]);
received_as_they_are!((), bool, i32, u32, u64, f64, String, BTreeMap<String, String>, BTreeMap<String, u64>);

impl<T: Received> Received for Vec<T> {
    type Wire = Vec<T::Wire>;

    fn from_wire(wire: Self::Wire) -> Self {
        wire.into_iter().map(T::from_wire).collect()
    }
}

impl Argument for &str {
    type Wire = Self;

    fn into_wire(self) -> Result<Self> {
        // The bus throws out a client that sends one.
        if self.contains('\0') {
            return Err(Error::InvalidArgument("a text cannot hold the character NUL".to_owned()));
        }
        Ok(self)
    }
}

impl<'a> Argument for &[&'a str] {
    type Wire = Vec<&'a str>;

    fn into_wire(self) -> Result<Self::Wire> {
        self.iter().map(|text| text.into_wire()).collect()
    }
}

/// Rounded up, as 0 often has a meaning of its own.
pub fn milliseconds(duration: Duration) -> u32 {
    u32::try_from(duration.as_nanos().div_ceil(1_000_000)).unwrap_or(u32::MAX)
}

impl Argument for Duration {
    type Wire = u32;

    fn into_wire(self) -> Result<u32> {
        Ok(milliseconds(self))
    }
}

/// The value of the property `name`. It is an error if it is missing, or of another type.
pub fn property<T: Received<Wire: TryFrom<OwnedVariant>>>(
    name: &str,
    variant: Option<&OwnedVariant>,
) -> Result<T> {
    let incompatible = |what: String| Error::Incompatible(format!("{what}; lcdd may be of another version"));
    let variant = variant.ok_or_else(|| incompatible(format!("the property {name} is missing")))?;
    let (found, expected) = (variant.value_signature(), T::Wire::SIGNATURE);
    match T::Wire::try_from(variant.clone()) {
        Ok(wire) if found == expected => Ok(T::from_wire(wire)),
        _ => Err(incompatible(format!("the property {name} is of type \"{found}\", not \"{expected}\""))),
    }
}
