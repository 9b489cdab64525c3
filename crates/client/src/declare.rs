//! How an interface is declared. Each member is one declaration, from which come its async form, its
//! blocking form and its entry in [`crate::schema`].

/// Declares the members of an interface, in a file of its own. The name on the bus stands first:
///
/// ```text
/// interface! {
///     impl Display for names::interface::DISPLAY;
///     methods {
///         Notify = fn notify(text: &str, duration: Duration);
///         ReadText = fn read_text() -> Vec<String>;
///     }
///     properties in DisplayProperties {
///         Module = module: String;
///         Power = power: bool, set_power(bool);
///     }
///     signals in DisplayEvent {
///         Key { key: String, pressed: bool }
///     }
/// }
/// ```
///
/// An argument is a `wire::Argument`, and all else is `wire::Received`. A method may also return a proxy.
/// `signals` is left out if there are none. The struct and the enum that it names are exported in `lib.rs`.
macro_rules! interface {
    (
        impl $proxy:ident for $interface:path;
        methods {$(
            $(#[$method_doc:meta])*
            $method:ident = fn $function:ident($($input:ident: $input_type:ty),*) $(-> $output:ty)?;
        )*}
        properties in $properties:ident {$(
            $(#[$property_doc:meta])*
            $property:ident = $getter:ident: $type:ty $(, $setter:ident($given:ty))?;
        )*}
        $(signals in $event:ident {$(
            $(#[$signal_doc:meta])*
            $signal:ident { $($(#[$field_doc:meta])* $field:ident: $field_type:ty),* $(,)? }
        )*})?
    ) => {
        pub const INTERFACE: $crate::schema::Interface = $crate::schema::Interface {
            name: $interface,
            methods: &[$($crate::schema::Method {
                name: stringify!($method),
                inputs: &[$(signature!(Argument, $input_type)),*],
                output: <or_unit!($($output)?) as $crate::wire::Reply<$crate::object::Object>>::SIGNATURE,
            }),*],
            properties: &[$($crate::schema::Property {
                name: stringify!($property),
                signature: signature!(Received, $type),
                is_writable: !stringify!($($setter)?).is_empty(),
            }),*],
            signals: &[$($($crate::schema::Signal {
                name: stringify!($signal),
                arguments: &[$(signature!(Received, $field_type)),*],
            }),*)?],
        };

        #[doc = concat!("The properties of a [`", stringify!($proxy), "`](crate::", stringify!($proxy), "), ")]
        /// as they were at one moment.
        #[derive(Clone, Debug, PartialEq)]
        #[non_exhaustive]
        pub struct $properties {
            $($(#[$property_doc])* pub $getter: $type,)*
        }

        impl $properties {
            pub(crate) fn read(given: &$crate::wire::Variants) -> $crate::Result<Self> {
                Ok(Self {
                    $($getter: $crate::wire::property(stringify!($property), given.get(stringify!($property)))?,)*
                })
            }
        }

        $(events! { $proxy, $event, $($(#[$signal_doc])* $signal { $($(#[$field_doc])* $field: $field_type),* })* })?

        both_forms! {
            impl $proxy, |object, called|
            $(
                $(#[$method_doc])*
                fn $function($($input: $input_type),*) -> or_unit!($($output)?) {
                    let arguments = ($($crate::wire::Argument::into_wire($input)?,)*);
                    object.call(called, INTERFACE.name, stringify!($method), &arguments).await
                }
            )*
            $(
                $(#[$property_doc])*
                fn $getter() -> $type {
                    object.get(INTERFACE.name, stringify!($property)).await
                }
                $(
                    #[doc = concat!("Sets [`", stringify!($getter), "`](Self::", stringify!($getter), ").")]
                    fn $setter(value: $given) -> () {
                        object.set(INTERFACE.name, stringify!($property), value.into()).await
                    }
                )?
            )*
            /// Reads all of its properties in one call.
            fn properties() -> $properties {
                $properties::read(&object.get_all(INTERFACE.name).await?)
            }
        }
    };
}

/// Declares methods that exist in both forms. Each body is async, and sees the proxy's `object::Object` under
/// the first name between the bars. The second is that object in the proxy's own form, async or blocking.
///
/// In the blocking form, the name of a proxy stands for the type in [`crate::blocking`].
macro_rules! both_forms {
    (
        impl $proxy:ident, |$object:ident, $called:ident|
        $($(#[$doc:meta])* fn $name:ident($($input:ident: $type:ty),*) -> $output:ty $body:block)*
    ) => {
        #[allow(unused_imports, unused_variables, reason = "no method needs all of them")]
        const _: () = {
            use $crate::{Canvas, Client, Display, Events, Layer, Simulator};

            impl $proxy {$(
                $(#[$doc])*
                pub async fn $name(&self, $($input: $type),*) -> $crate::Result<$output> {
                    let ($object, $called) = (self.object(), self.object());
                    $body
                }
            )*}
        };

        #[allow(unused_imports, unused_variables, reason = "no method needs all of them")]
        const _: () = {
            use $crate::blocking::{Canvas, Client, Display, Events, Layer, Simulator};

            impl $proxy {$(
                $(#[$doc])*
                pub fn $name(&self, $($input: $type),*) -> $crate::Result<$output> {
                    let ($object, $called) = (&self.object().inner, self.object());
                    $called.runtime.block_on(async { $body })
                }
            )*}
        };
    };
}

/// The enum of an interface's signals, and the proxy's way to receive them.
macro_rules! events {
    (
        $proxy:ident, $event:ident,
        $($(#[$doc:meta])* $signal:ident { $($(#[$field_doc:meta])* $field:ident: $type:ty),* })*
    ) => {
        #[doc = concat!("A signal of a [`", stringify!($proxy), "`](crate::", stringify!($proxy), ").")]
        #[derive(Clone, Debug, PartialEq)]
        #[non_exhaustive]
        pub enum $event {
            $($(#[$doc])* $signal { $($(#[$field_doc])* $field: $type),* },)*
        }

        impl $event {
            pub(crate) fn read(signal: &zbus::Message) -> Option<Self> {
                match signal.header().member()?.as_str() {
                    $(stringify!($signal) => {
                        let ($($field,)*) = signal.body().deserialize().ok()?;
                        Some(Self::$signal { $($field: <$type as $crate::wire::Received>::from_wire($field)),* })
                    })*
                    _ => None,
                }
            }
        }

        both_forms! {
            impl $proxy, |object, called|
            /// Its signals from now on. On the system bus, those who may not draw get none, and no error.
            fn events() -> Events<$event> {
                let rule = format!("interface='{}',path='{}'", INTERFACE.name, object.checked_path()?);
                Ok(called.adopt($crate::Events::subscribe(object, &[rule], $event::read).await?))
            }
        }
    };
}

macro_rules! signature {
    ($way:ident, $type:ty) => {
        <<$type as $crate::wire::$way>::Wire as zbus::Type>::SIGNATURE
    };
}

macro_rules! or_unit {
    () => {
        ()
    };
    ($type:ty) => {
        $type
    };
}

/// Declares the proxies, around whichever `Object` is in scope: the async one or the blocking one.
macro_rules! proxies {
    () => {
        /// A connection to the daemon.
        #[derive(Clone, Debug)]
        pub struct Client(pub(crate) Object);

        /// What can be drawn on: a display or a layer.
        ///
        /// Coordinates count from 0, in cells on a character display and in pixels elsewhere. A colour is
        /// `#rgb`, `#rrggbb`, `#rrggbbaa`, `ink`, `paper`, `transparent` or a name such as `red`. A call
        /// returns when the canvas has changed, and [`Display::flush`] waits for the panel.
        #[derive(Clone, Debug)]
        pub struct Canvas(pub(crate) Object);

        /// A panel. It dereferences to its [`Canvas`].
        #[derive(Clone, Debug)]
        pub struct Display(pub(crate) Canvas);

        /// A layer above a display's own canvas. It dereferences to its [`Canvas`].
        ///
        /// Dropping this does not remove the layer; see [`LayerOptions::owned`](crate::LayerOptions::owned).
        #[derive(Clone, Debug)]
        pub struct Layer(pub(crate) Canvas);

        /// Faults and input for a display of `lcdd --simulate`, and what its module has counted.
        #[derive(Clone, Debug)]
        pub struct Simulator(pub(crate) Object);

        proxies!(objects: Client, Canvas, Simulator);
        proxies!(canvases: Display, Layer);

        impl Client {
            /// The display called `name`. Whether there is one shows at the first call.
            pub fn display(&self, name: &str) -> Display {
                Display(Canvas(self.0.at($crate::names::path_of(name, None))))
            }
        }

        impl Display {
            /// Its name in the configuration.
            pub fn name(&self) -> &str {
                $crate::names::names_in(self.object().path()).map_or("", |(display, _)| display)
            }

            /// Its layer called `name`, whoever made it. Whether there is one shows at the first call.
            pub fn layer(&self, name: &str) -> Layer {
                Layer(Canvas(self.object().at($crate::names::path_of(self.name(), Some(name)))))
            }

            /// Its simulator. On a real display, every call to that fails.
            pub fn simulator(&self) -> Simulator {
                Simulator(self.object().clone())
            }
        }

        impl $crate::wire::Reply<Object> for Layer {
            const SIGNATURE: &'static zbus::Signature = <zbus::OwnedObjectPath as zbus::Type>::SIGNATURE;

            fn from_body(body: &zbus::message::Body, called: &Object) -> zbus::Result<Self> {
                let path: zbus::OwnedObjectPath = body.deserialize()?;
                Ok(Self(Canvas(called.at(path.to_string()))))
            }
        }
    };
    (objects: $($proxy:ident),*) => {$(
        impl $proxy {
            pub(crate) fn object(&self) -> &Object {
                &self.0
            }
        }
    )*};
    (canvases: $($proxy:ident),*) => {$(
        impl std::ops::Deref for $proxy {
            type Target = Canvas;

            fn deref(&self) -> &Canvas {
                &self.0
            }
        }
    )*};
}
