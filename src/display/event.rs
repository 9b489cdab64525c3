//! What displays tell their clients.

use lcdd_base::keywords;
use tokio::sync::mpsc;

keywords! {
    /// A moment in a touch.
    pub enum Phase {
        /// The finger lands.
        Down = "down",
        /// It slides.
        Move = "move",
        /// It lifts.
        Up = "up",
    }
}

/// Where a touch is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point<T> {
    /// From the left.
    pub x: T,
    /// From the top.
    pub y: T,
}

/// Something that clients may want to hear of.
#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    /// Properties of the display, or of a layer on it, have changed.
    Changed {
        /// None for the display itself.
        layer: Option<String>,
        /// Their names.
        properties: Vec<&'static str>,
    },
    /// The display, or a client's layer on it, has come.
    Added {
        /// None for the display itself.
        layer: Option<String>,
    },
    /// It has gone.
    Removed {
        /// None for the display itself.
        layer: Option<String>,
    },
    /// A touch.
    Touch {
        /// Its moment.
        phase: Phase,
        /// On the canvas.
        at: Point<i32>,
        /// As fractions of the device's own range.
        raw: Point<f64>,
    },
    /// A key went down, or up.
    Key {
        /// Such as `Enter`.
        name: String,
        /// Whether it went down.
        is_pressed: bool,
    },
}

impl Event {
    /// The layer that it is about, if any.
    pub fn layer(&self) -> Option<&str> {
        match self {
            Self::Changed { layer, .. } | Self::Added { layer } | Self::Removed { layer } => layer.as_deref(),
            Self::Touch { .. } | Self::Key { .. } => None,
        }
    }
}

/// An event, and where it happened.
#[derive(Clone, Debug)]
pub struct Announcement {
    /// The display's name.
    pub display: String,
    /// What happened.
    pub event: Event,
}

/// Where displays send their events.
pub type Events = mpsc::UnboundedSender<Announcement>;
