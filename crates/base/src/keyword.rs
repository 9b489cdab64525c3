//! Enums whose values people type, in the configuration or over D-Bus.

use crate::text::printable;

/// A value with a name.
pub trait Keyword: Copy + 'static {
    /// Every value.
    const ALL: &'static [Self];

    /// Its name, then any others that it answers to.
    fn names(self) -> &'static [&'static str];

    /// Its name.
    fn name(self) -> &'static str {
        self.names()[0]
    }

    /// Finds a value by name, in any letter case. The error lists the valid names.
    fn parse(text: &str) -> Result<Self, String> {
        Self::parse_among(text, Self::ALL)
    }

    /// The same, where only some values are valid.
    fn parse_among(text: &str, valid: &[Self]) -> Result<Self, String> {
        let wanted = text.trim().replace(['_', ' '], "-");
        let found =
            valid.iter().find(|value| value.names().iter().any(|name| name.eq_ignore_ascii_case(&wanted)));
        found.copied().ok_or_else(|| format!("\"{}\" is not one of {}", printable(text), list(valid)))
    }
}

/// The names of some values, for a message.
pub fn list<K: Keyword>(values: &[K]) -> String {
    values.iter().map(|value| value.name()).collect::<Vec<_>>().join(", ")
}

/// Declares an enum that is a [`Keyword`].
#[macro_export]
macro_rules! keywords {
    ($(#[$doc:meta])* pub enum $name:ident { $($(#[$each:meta])* $variant:ident = $($word:literal)|+,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name {
            $($(#[$each])* $variant,)+
        }

        impl $crate::keyword::Keyword for $name {
            const ALL: &'static [Self] = &[$(Self::$variant),+];

            fn names(self) -> &'static [&'static str] {
                match self {
                    $(Self::$variant => &[$($word),+],)+
                }
            }
        }
    };
}
