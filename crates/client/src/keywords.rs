//! The words that the daemon takes and gives, as enums.

use std::fmt;

use crate::wire::{Argument, Received};
use crate::{Result, Value};

macro_rules! keywords {
    ($($(#[$doc:meta])* $name:ident { $($(#[$each:meta])* $variant:ident = $word:literal,)+ })+) => {$(
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$each])* $variant,)+
            /// A word that this crate does not know. The daemon judges it.
            Other(String),
        }

        impl $name {
            /// Its word on the bus.
            pub fn as_str(&self) -> &str {
                match self {
                    $(Self::$variant => $word,)+
                    Self::Other(word) => word,
                }
            }
        }

        impl From<&str> for $name {
            fn from(word: &str) -> Self {
                match word {
                    $($word => Self::$variant,)+
                    _ => Self::Other(word.to_owned()),
                }
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.pad(self.as_str())
            }
        }

        impl From<$name> for Value {
            fn from(keyword: $name) -> Self {
                keyword.as_str().into()
            }
        }

        impl Argument for $name {
            type Wire = String;

            fn into_wire(self) -> Result<String> {
                self.as_str().into_wire().map(str::to_owned)
            }
        }

        impl Received for $name {
            type Wire = String;

            fn from_wire(word: String) -> Self {
                word.as_str().into()
            }
        }
    )+};
}

keywords! {
    /// What a display is made of.
    Kind {
        /// Cells that each show a character.
        Character = "character",
        /// Pixels.
        Pixel = "pixel",
    }

    /// How a panel is doing.
    State {
        /// It has not been reached yet.
        Starting = "starting",
        /// It takes what is sent.
        Running = "running",
        /// It cannot be reached, and is tried again.
        Failed = "failed",
    }

    /// How the shades that a panel lacks are made.
    Dither {
        /// An even grain.
        BlueNoise = "blue-noise",
        /// The most detail, for somewhat more traffic.
        Diffusion = "diffusion",
        /// A regular pattern.
        Ordered = "ordered",
        /// The nearest level.
        None = "none",
    }

    /// How a pixel or a cell is stored. Numbers are little-endian.
    Format {
        /// A cell's character, in four bytes. On a layer, 0 is transparent.
        Utf32 = "utf32",
        /// One byte of brightness.
        Gray8 = "gray8",
        /// Two bytes, with red in the high bits.
        Rgb565 = "rgb565",
        /// Four bytes: blue, green, red and one that is unused.
        Xrgb8888 = "xrgb8888",
        /// Four bytes: blue, green, red and opacity, not premultiplied.
        Argb8888 = "argb8888",
    }

    /// Where text stands within its width.
    Align {
        /// At the left.
        Left = "left",
        /// In the middle.
        Center = "center",
        /// At the right.
        Right = "right",
    }

    /// How a picture meets its box.
    Fit {
        /// Whole, as large as fits, and centred.
        Contain = "contain",
        /// Filling the box, centred and cropped.
        Cover = "cover",
        /// Filling the box, whatever its shape.
        Stretch = "stretch",
        /// At its own size, from the top left.
        None = "none",
    }

    /// A moment in a touch.
    Phase {
        /// The finger lands.
        Down = "down",
        /// It slides.
        Move = "move",
        /// It lifts.
        Up = "up",
    }

    /// What can go wrong with a simulated module.
    Fault {
        /// One strobe out of nowhere.
        StrayStrobe = "stray-strobe",
        /// One of the next strobes counts twice.
        DoubledStrobe = "doubled-strobe",
        /// One of the next strobes is missed.
        LostStrobe = "lost-strobe",
        /// One of the next strobes reads a line wrongly.
        FlippedBit = "flipped-bit",
        /// A random command arrives.
        RandomCommand = "random-command",
        /// The supply drops out and returns.
        PowerLoss = "power-loss",
        /// Every device fails from now on.
        Unplug = "unplug",
        /// The devices are back.
        Plug = "plug",
        /// The next call to a device panics.
        Panic = "panic",
    }
}
