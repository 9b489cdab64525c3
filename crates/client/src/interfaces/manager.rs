//! `org.lcdd1.Manager`: the daemon as a whole.

use std::collections::BTreeMap;

use crate::names::interface::MANAGER;
use crate::wire::Received;

interface! {
    impl Client for MANAGER;

    methods {
        /// Applies the configuration again. With a bad file it fails, and the running configuration stays.
        Reload = fn reload();
        /// The fonts that the daemon can draw with.
        ListFonts = fn list_fonts() -> Vec<Font>;
        /// Sets a value for pages to show, from JSON or text. An empty one removes it, and 0 never expires.
        SetValue = fn set_value(name: &str, value: &str, ttl_seconds: u32);
        /// Sets a value to a picture of at most 480 pixels a side. `pixels` are RGB or RGBA, row by row.
        SetPicture = fn set_picture(name: &str, width: u32, height: u32, pixels: &[u8], ttl_seconds: u32);
        /// A value as JSON, or an empty text if it is missing. `net.rx` names a member of `net`.
        GetValue = fn get_value(name: &str) -> String;
        /// Every value that is not missing, as JSON under its name.
        ListValues = fn list_values() -> BTreeMap<String, String>;
    }

    properties in ManagerProperties {
        /// The daemon's version.
        Version = version: String;
    }
}

/// A font that the daemon can draw with.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Font {
    /// What [`TextOptions::font`](crate::TextOptions::font) takes.
    pub name: String,
    /// The heights of its bitmaps. There are none if it scales freely.
    pub heights: Vec<u32>,
}

impl Received for Font {
    type Wire = (String, Vec<u32>);

    fn from_wire((name, heights): Self::Wire) -> Self {
        Self { name, heights }
    }
}
