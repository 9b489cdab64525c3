//! What makes a listing out of date.

use std::collections::BTreeMap;

use zbus::{Message, OwnedObjectPath, OwnedVariant};

use crate::events::new_daemon;
use crate::listing::Interfaces;
use crate::names::names_in;

/// A change to the daemon, or to the displays and layers that it has.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Update {
    /// The daemon has come onto the bus. It has no layers yet.
    Started,
    /// It has left.
    Stopped,
    /// A display or a layer has come.
    Added {
        /// The display's name.
        display: String,
        /// None for the display itself.
        layer: Option<String>,
    },
    /// One has gone.
    Removed {
        /// The display's name.
        display: String,
        /// None for the display itself.
        layer: Option<String>,
    },
    /// Properties of one have changed.
    Changed {
        /// The display's name.
        display: String,
        /// None for the display itself.
        layer: Option<String>,
        /// Their names on the bus, such as `Power`.
        properties: Vec<String>,
    },
}

fn owned_names_in(path: &str) -> Option<(String, Option<String>)> {
    names_in(path).map(|(display, layer)| (display.to_owned(), layer.map(str::to_owned)))
}

impl Update {
    /// The layer that it is about, if any.
    pub fn layer(&self) -> Option<&str> {
        match self {
            Self::Started | Self::Stopped => None,
            Self::Added { layer, .. } | Self::Removed { layer, .. } | Self::Changed { layer, .. } => {
                layer.as_deref()
            }
        }
    }

    pub(crate) fn read(signal: &Message) -> Option<Self> {
        if let Some(daemon) = new_daemon(signal) {
            return Some(if daemon.is_empty() { Self::Stopped } else { Self::Started });
        }
        let (header, body) = (signal.header(), signal.body());
        match header.member()?.as_str() {
            "InterfacesAdded" => {
                let (path, _): (OwnedObjectPath, Interfaces) = body.deserialize().ok()?;
                owned_names_in(&path).map(|(display, layer)| Self::Added { display, layer })
            }
            "InterfacesRemoved" => {
                let (path, _): (OwnedObjectPath, Vec<&str>) = body.deserialize().ok()?;
                owned_names_in(&path).map(|(display, layer)| Self::Removed { display, layer })
            }
            "PropertiesChanged" => {
                let (_, changed, _): (&str, BTreeMap<String, OwnedVariant>, Vec<&str>) =
                    body.deserialize().ok()?;
                let (display, layer) = owned_names_in(header.path()?)?;
                Some(Self::Changed { display, layer, properties: changed.into_keys().collect() })
            }
            _ => None,
        }
    }
}
