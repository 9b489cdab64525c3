//! What the page can do to a display. The daemon checks the values.

use lcdd_client::Display;
use serde::Deserialize;

use crate::{Cause, Failure, Result};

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

/// The daemon checks the range, but cannot be sent every number.
fn percent(name: &str, number: i64) -> Result<u32> {
    u32::try_from(number)
        .map_err(|_| Failure(Cause::Refused, format!("{name} is {number}; it must be from 0 to 100")))
}

impl Action {
    pub async fn perform(self, display: &Display) -> Result<()> {
        let outcome = match self {
            Self::Print(text) => display.print(&text).await,
            Self::Clear {} => display.clear().await,
            Self::Power(is_on) => display.set_power(is_on).await,
            Self::Backlight(number) => display.set_backlight(percent("Backlight", number)?).await,
            Self::BacklightColor(color) => display.set_backlight_color(&color).await,
            Self::Contrast(number) => display.set_contrast(percent("Contrast", number)?).await,
            Self::Dither(mode) => display.set_dither(mode.as_str().into()).await,
            Self::Page(name) => display.show_page(&name).await,
            Self::Key { name, pressed } => display.simulator().inject_key(&name, pressed).await,
            Self::Touch { phase, x, y } => {
                display.simulator().inject_touch(phase.as_str().into(), x, y).await
            }
        };
        Ok(outcome?)
    }
}
