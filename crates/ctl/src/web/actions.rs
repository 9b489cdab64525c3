//! What the page can do to a display. The daemon checks the values.

use lcdd_client::names::interface::{CANVAS, DISPLAY, PROPERTIES, SIMULATOR};
use lcdd_client::names::path_of;
use serde::Deserialize;
use zbus::Variant;

use super::daemon::Daemon;
use crate::Result;

/// In JSON such as `{"print": "Hello"}`.
#[derive(Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Action {
    Print(String),
    Clear {},
    Power(bool),
    Backlight(i64),
    BacklightColor(String),
    Contrast(i64),
    Dither(String),
    /// An empty name lets the pages take turns again.
    Page(String),
    Key {
        name: String,
        pressed: bool,
    },
    Touch {
        phase: String,
        x: f64,
        y: f64,
    },
}

impl Action {
    /// The bus throws out a client that sends one.
    pub fn has_nul(&self) -> bool {
        match self {
            Self::Print(text) | Self::BacklightColor(text) | Self::Dither(text) | Self::Page(text) => text,
            Self::Key { name: text, .. } | Self::Touch { phase: text, .. } => text,
            Self::Clear {} | Self::Power(_) | Self::Backlight(_) | Self::Contrast(_) => return false,
        }
        .contains('\0')
    }

    pub async fn perform(self, daemon: &Daemon, display: &str) -> Result<()> {
        let path = path_of(display, None);
        let (property, value) = match self {
            Self::Power(is_on) => ("Power", Variant::from(is_on)),
            Self::Backlight(percent) => ("Backlight", percent.into()),
            Self::BacklightColor(color) => ("BacklightColor", color.into()),
            Self::Contrast(percent) => ("Contrast", percent.into()),
            Self::Dither(mode) => ("Dither", mode.into()),
            Self::Print(text) => return daemon.call(&path, CANVAS, "Print", &text).await.map(drop),
            Self::Clear {} => return daemon.call(&path, CANVAS, "Clear", &()).await.map(drop),
            Self::Page(name) => return daemon.call(&path, DISPLAY, "ShowPage", &name).await.map(drop),
            Self::Key { name, pressed } => {
                return daemon.call(&path, SIMULATOR, "InjectKey", &(name, pressed)).await.map(drop);
            }
            Self::Touch { phase, x, y } => {
                return daemon.call(&path, SIMULATOR, "InjectTouch", &(phase, x, y)).await.map(drop);
            }
        };
        daemon.call(&path, PROPERTIES, "Set", &(DISPLAY, property, value)).await.map(drop)
    }
}
