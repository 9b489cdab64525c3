//! The keys of a display's table that open ways in.

use lcdd_base::table::{Field, Result, Table};
use lcdd_panel::resource::Claim;

use crate::buttons::Buttons;
use crate::display::DisplayConfig;
use crate::lcdproc::LcdprocConfig;
use crate::mirror::MirrorConfig;
use crate::schedule::Schedule;

/// The keys of [`FrontConfig::read`].
pub const KEYS: &[&str] = &[
    "lcdproc",
    "lcdproc_charset",
    "input",
    "keys",
    "knob",
    "knob_steps",
    "mirror",
    "mirror_fit",
    "pages",
    "night",
    "idle_off",
    "locale",
    "on",
];

/// What one display takes beside D-Bus calls and its surface.
#[derive(Clone, Debug, PartialEq)]
pub struct FrontConfig {
    /// Where to serve LCDproc clients.
    pub lcdproc: Option<LcdprocConfig>,
    /// The paths or names of its input devices.
    pub input: Vec<String>,
    /// Its keys and its knob on GPIO lines.
    pub buttons: Buttons,
    /// A framebuffer to follow.
    pub mirror: Option<MirrorConfig>,
    /// Its pages, and when it rests.
    pub schedule: Schedule,
}

impl FrontConfig {
    /// Reads what `display` has left of its table.
    pub fn read(table: &mut Table, display: &DisplayConfig) -> Result<Self> {
        let input = table.take("input").map_or_else(Vec::new, Field::items);
        Ok(Self {
            lcdproc: LcdprocConfig::read(table)?,
            input: input.iter().map(Field::text).collect::<Result<_>>()?,
            buttons: Buttons::read(table, display.panel.hardware.link.gpiochip.clone())?,
            mirror: MirrorConfig::read(table, display)?,
            schedule: Schedule::read(table, display)?,
        })
    }

    /// All that it takes.
    pub fn claims(&self) -> impl Iterator<Item = Claim> {
        self.buttons.claims().chain(self.lcdproc.as_ref().map(LcdprocConfig::claim))
    }
}
