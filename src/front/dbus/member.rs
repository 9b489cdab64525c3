//! How an interface is declared. Each member is one declaration, from which come the check of a call, the
//! introspection data and the call of its handler. Signatures are made from the Rust types, so a handler
//! that is missing, or takes or returns something else, does not compile.

use std::collections::BTreeMap;

use futures_util::future::LocalBoxFuture;
use lcdd_base::error::Result;
use lcdd_base::text::printable;
use zbus::{Message, Signature, Variant};

use super::call::{Answer, Call, Refusal};
use super::given::Given;
use super::object::{Kind, Object};

pub struct Argument {
    pub name: &'static str,
    pub signature: &'static Signature,
}

pub struct Method {
    pub name: &'static str,
    pub inputs: &'static [Argument],
    pub outputs: &'static [Argument],
    pub handler: for<'a> fn(&'a Request<'a>) -> LocalBoxFuture<'a, Answer<Message>>,
}

/// How a property changes.
#[derive(Clone, Copy)]
pub enum Access {
    /// Never.
    Constant,
    /// By itself, with a signal.
    Signalled,
    /// By itself, all the time, without a signal.
    Silent,
    /// When a client sets it through this handler, with a signal.
    Writable(fn(&Object<'_>, &Given<'_>) -> Result<()>),
}

pub struct Property {
    pub name: &'static str,
    pub signature: &'static Signature,
    pub access: Access,
    pub read: fn(&Object<'_>) -> Result<Variant<'static>>,
}

impl Property {
    pub fn is_writable(&self) -> bool {
        matches!(self.access, Access::Writable(_))
    }
}

pub struct Signal {
    pub name: &'static str,
    pub arguments: &'static [Argument],
}

pub struct Interface {
    pub name: &'static str,
    /// The objects that have it.
    pub found_on: &'static [Kind],
    pub methods: &'static [Method],
    pub properties: &'static [Property],
    pub signals: &'static [Signal],
}

/// Properties by name.
pub type Values = BTreeMap<&'static str, Variant<'static>>;
/// The properties of an object, by interface.
pub type Description = BTreeMap<&'static str, Values>;

pub fn values<'a>(object: &Object<'_>, properties: impl IntoIterator<Item = &'a Property>) -> Result<Values> {
    properties.into_iter().map(|property| Ok((property.name, (property.read)(object)?))).collect()
}

/// Every interface of the daemon.
#[derive(Clone, Copy)]
pub struct Catalogue(pub &'static [Interface]);

impl Catalogue {
    pub fn on(self, kind: Kind) -> impl Iterator<Item = &'static Interface> {
        self.0.iter().filter(move |interface| interface.found_on.contains(&kind))
    }

    /// Without those that every object has.
    pub fn own(self, kind: Kind) -> impl Iterator<Item = &'static Interface> {
        self.on(kind).filter(|interface| interface.found_on != Kind::ALL)
    }

    /// The interface called `name`, or all of them.
    pub fn called(self, kind: Kind, name: Option<&str>) -> Answer<Vec<&'static Interface>> {
        let chosen: Vec<_> =
            self.on(kind).filter(|interface| name.is_none_or(|name| name == interface.name)).collect();
        if chosen.is_empty() {
            let own: Vec<&str> = self.own(kind).map(|interface| interface.name).collect();
            let message = format!(
                "there is no interface {} here; there are [{}]",
                printable(name.unwrap_or_default()),
                own.join(", ")
            );
            return Err(Refusal::standard("UnknownInterface", message));
        }
        Ok(chosen)
    }

    pub fn describe(self, object: &Object<'_>) -> Result<Description> {
        let own = self.own(object.kind());
        own.map(|interface| Ok((interface.name, values(object, interface.properties)?))).collect()
    }
}

/// What a handler is given, besides its arguments.
pub struct Request<'a> {
    pub call: &'a Call<'a>,
    pub object: Object<'a>,
    pub catalogue: Catalogue,
}

macro_rules! arguments {
    ($($name:ident: $type:ty),*) => {
        &[$($crate::front::dbus::member::Argument {
            name: stringify!($name),
            signature: <$type as zbus::Type>::SIGNATURE,
        }),*]
    };
}

/// `method!(AddLayer(name: &str) -> (layer: OwnedObjectPath) = add_layer)` declares a method whose handler
/// is `async fn add_layer(request: &Request<'_>, name: &str) -> Answer<OwnedObjectPath>`. Several results
/// are returned as a tuple.
macro_rules! method {
    ($name:ident($($input:ident: $input_type:ty),*) $(-> ($($output:ident: $output_type:ty),+))? = $handler:path) => {
        $crate::front::dbus::member::Method {
            name: stringify!($name),
            inputs: $crate::front::dbus::member::arguments!($($input: $input_type),*),
            outputs: $crate::front::dbus::member::arguments!($($($output: $output_type),+)?),
            #[allow(unused_parens, reason = "a list of one is no tuple")]
            handler: |request| {
                Box::pin(async move {
                    let ($($input),*): ($($input_type),*) = request.call.arguments()?;
                    let results: ($($($output_type),+)?) = $handler(request, $($input),*).await?;
                    request.call.reply(&results)
                })
            },
        }
    };
}

/// `property!(Constant Width: u32 = |object| …)` declares a property by its [`Access`] and its value, in
/// which `?` may be used. A `Writable` one goes on with `, |object, given| …`, which sets it.
macro_rules! property {
    ($access:ident $name:ident: $type:ty = |$object:pat_param| $value:expr $(, $write:expr)?) => {
        $crate::front::dbus::member::Property {
            name: stringify!($name),
            signature: <$type as zbus::Type>::SIGNATURE,
            access: $crate::front::dbus::member::Access::$access $(($write))?,
            read: |$object| {
                let value: $type = $value;
                Ok(value.into())
            },
        }
    };
}

/// `signal!(Key(key: &str, pressed: bool))` declares a signal.
macro_rules! signal {
    ($name:ident($($argument:ident: $type:ty),*)) => {
        $crate::front::dbus::member::Signal {
            name: stringify!($name),
            arguments: $crate::front::dbus::member::arguments!($($argument: $type),*),
        }
    };
}

pub(super) use {arguments, method, property, signal};
