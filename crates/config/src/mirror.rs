//! The keys `mirror` and `mirror_fit`.

use std::path::PathBuf;

use lcdd_base::table::{self, Field, Table};
use lcdd_draw::scale::Fit;
use lcdd_panel::resource::Resource;

use crate::display::DisplayConfig;

/// A framebuffer to follow.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MirrorConfig {
    /// Its node.
    pub device: PathBuf,
    /// How it meets the display.
    pub fit: Fit,
}

impl MirrorConfig {
    /// None unless the table of a pixel display has `mirror`.
    pub fn read(table: &mut Table, display: &DisplayConfig) -> table::Result<Option<Self>> {
        if display.has_cells() {
            return Ok(None);
        }
        let Some(device) = table.optional("mirror", Field::path)? else { return Ok(None) };
        if display.panel.claims().iter().any(|claim| claim.resource == Resource::Framebuffer(device.clone()))
        {
            return Err(table
                .place_of("mirror")
                .error("a display cannot follow the framebuffer that it draws on"));
        }
        Ok(Some(Self { device, fit: table.optional("mirror_fit", Field::keyword)?.unwrap_or(Fit::Contain) }))
    }
}
