//! What happens on displays, and how any number of subscribers hear of it.

mod queue;
mod subscription;

use lcdd_config::settings::Setting;
use lcdd_pages::Action;

pub use subscription::{Events, Subscription};

use super::input::Routed;

/// Something about a display that can change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Property {
    /// Whether its panel can be reached.
    State,
    /// Why it last could not.
    LastError,
    /// The list of its pages.
    Pages,
    /// The page on show.
    Page,
    /// Whether a page is held.
    PageHeld,
    /// Whether the canvas hides the pages.
    PagesCovered,
    /// Whether the night, or being left alone, has switched it off.
    Asleep,
    /// Whether it is set to be on.
    Power,
    /// How bright its backlight is set.
    Backlight,
    /// The colour of that light.
    BacklightColor,
    /// Its contrast.
    Contrast,
    /// Its frames a second.
    RefreshRate,
    /// How it shows shades.
    Dither,
}

impl From<Setting> for Property {
    fn from(setting: Setting) -> Self {
        match setting {
            Setting::Power(_) => Self::Power,
            Setting::Backlight(_) => Self::Backlight,
            Setting::BacklightColor(_) => Self::BacklightColor,
            Setting::Contrast(_) => Self::Contrast,
            Setting::RefreshRate(_) => Self::RefreshRate,
            Setting::Dither(_) => Self::Dither,
        }
    }
}

/// Something about a client's layer that can change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LayerProperty {
    /// Its left edge.
    X,
    /// Its top edge.
    Y,
    /// Its place among the clients' layers.
    Z,
    /// Whether it shows.
    Visible,
}

/// Something that has happened on a display. A change carries no value: its subscriber reads the present one.
#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    /// The display has come.
    Started,
    /// It has gone.
    Stopped,
    /// These have changed together.
    Changed(Vec<Property>),
    /// A client's layer has come.
    LayerAdded(String),
    /// It has gone.
    LayerRemoved(String),
    /// It has changed.
    LayerChanged(String, LayerProperty),
    /// A message or a dialog has come or gone.
    MessageChanged,
    /// A client has switched the display on, whether or not it was off.
    SwitchedOn,
    /// A person has done something.
    Input(Routed),
    /// A key or a touch has started an action.
    Action(Action),
}

impl Event {
    /// The layer that has come, gone or changed, if any.
    pub fn layer(&self) -> Option<&str> {
        match self {
            Self::LayerAdded(name) | Self::LayerRemoved(name) | Self::LayerChanged(name, _) => Some(name),
            _ => None,
        }
    }

    /// Whether it tells of a change of `property`.
    pub fn changes(&self, property: Property) -> bool {
        matches!(self, Self::Changed(properties) if properties.contains(&property))
    }

    /// Whether [`super::Display::is_on`] may give another answer after it.
    pub fn may_switch_panel(&self) -> bool {
        self.changes(Property::Power) || self.changes(Property::Asleep)
    }
}

/// An event, and where it happened.
#[derive(Clone, Debug, PartialEq)]
pub struct Announcement {
    /// The display's name.
    pub display: String,
    /// What happened.
    pub event: Event,
}
