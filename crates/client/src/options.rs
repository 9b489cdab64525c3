//! The options of calls, as builders.

use std::collections::BTreeMap;
use std::time::Duration;

use zbus::Variant;

use crate::wire::Argument;
use crate::{Align, Fit, Format, Result, Value};

/// Each option is its name on the bus, and the method that gives it.
macro_rules! options {
    ($($(#[$doc:meta])* $name:ident {
        $($(#[$each:meta])* $key:literal = $method:ident$(<$life:lifetime>)?($type:ty);)+
    })+) => {$(
        $(#[$doc])*
        ///
        /// Each method takes a value or an `Option` of one. With `None`, the daemon's default holds.
        #[derive(Clone, Debug, Default, PartialEq, Eq)]
        #[must_use]
        pub struct $name(BTreeMap<&'static str, Value>);

        impl $name {
            /// The defaults.
            pub fn new() -> Self {
                Self::default()
            }

            $(
                $(#[$each])*
                pub fn $method$(<$life>)?(mut self, $method: impl Into<Option<$type>>) -> Self {
                    match $method.into() {
                        Some(value) => self.0.insert($key, value.into()),
                        None => self.0.remove($key),
                    };
                    self
                }
            )+
        }

        impl<'a> Argument for &'a $name {
            type Wire = BTreeMap<&'static str, Variant<'a>>;

            fn into_wire(self) -> Result<Self::Wire> {
                self.0.iter().map(|(&key, value)| Ok((key, value.into_wire()?))).collect()
            }
        }
    )+};
}

options! {
    /// How [`Canvas::draw_text`](crate::Canvas::draw_text) sets its text.
    TextOptions {
        /// A name from [`Client::list_fonts`](crate::Client::list_fonts).
        "font" = font<'a>(&'a str);
        /// The height of a line in pixels; of big digits on cells, in rows.
        "size" = size(u32);
        /// The colour of the text. It is `ink` by default.
        "color" = color<'a>(&'a str);
        /// The colour behind the text.
        "background" = background<'a>(&'a str);
        /// The width to wrap and align within.
        "width" = width(u32);
        /// The height to keep within. If not all lines fit, the first are left out.
        "height" = height(u32);
        /// Where each line stands within the width.
        "align" = align(Align);
    }

    /// Where and how [`Canvas::draw_image`](crate::Canvas::draw_image) draws its picture.
    ImageOptions {
        /// The left edge of its box.
        "x" = x(i32);
        /// The top edge.
        "y" = y(i32);
        /// The width of its box.
        "width" = width(u32);
        /// The height.
        "height" = height(u32);
        /// How the picture meets its box.
        "fit" = fit(Fit);
        /// Fills the box with this colour first.
        "background" = background<'a>(&'a str);
        /// Draws all that is not transparent in this colour.
        "color" = color<'a>(&'a str);
        /// Draws in ink the parts of a logo that would not show against the background.
        "legible" = legible(bool);
    }

    /// The layer that [`Display::add_layer`](crate::Display::add_layer) makes.
    LayerOptions {
        /// Its left edge.
        "x" = x(i32);
        /// Its top edge.
        "y" = y(i32);
        /// A higher one is nearer, and among equals the newer.
        "z" = z(i32);
        /// By default it reaches to the display's edge.
        "width" = width(u32);
        /// By default it reaches to the display's edge.
        "height" = height(u32);
        /// Whether it shows from the start, as it does by default.
        "visible" = visible(bool);
        /// Removes it after this time.
        "timeout_ms" = timeout(Duration);
        /// Removes it when this connection ends.
        "owned" = owned(bool);
        /// The format of its buffer. By default it is that of the display's surface.
        "format" = format(Format);
        /// Takes the keys while it can be seen, and the touches that begin on it, as its own
        /// [events](crate::Layer::events).
        "input" = input(bool);
    }
}
