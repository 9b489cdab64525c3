//! `lcdctl layer`.

use std::time::Duration;

use clap::Subcommand;
use lcdd_client::LayerOptions;

use super::Result;
use super::place::Place;
use super::target::{Target, find_layer};

#[derive(Subcommand)]
pub(super) enum LayerCommand {
    /// Add a transparent layer, to draw on with -d DISPLAY/NAME
    Add {
        /// ASCII letters, digits and underscores
        name: String,
        #[command(flatten)]
        place: Place,
        /// A higher one is nearer
        #[arg(short, long, allow_negative_numbers = true)]
        z: Option<i32>,
        /// Show it only after `set visible on`
        #[arg(long)]
        hidden: bool,
        /// Remove it after this many milliseconds
        #[arg(long)]
        ms: Option<u32>,
        /// Take the keys, and the touches on it; `events -d DISPLAY/NAME` prints them
        #[arg(long)]
        input: bool,
    },
    /// Remove a layer
    Remove {
        /// Not needed with -d DISPLAY/NAME
        name: Option<String>,
    },
}

pub(super) fn run(target: &Target, command: LayerCommand) -> Result<()> {
    match command {
        LayerCommand::Add { name, place: Place { x, y, width, height }, z, hidden, ms, input } => {
            let place = LayerOptions::new().x(x).y(y).z(z).width(width).height(height);
            let timeout = ms.map(|ms| Duration::from_millis(ms.into()));
            target
                .display
                .add_layer(&name, &place.visible(!hidden).timeout(timeout).input(input.then_some(true)))?;
        }
        LayerCommand::Remove { name } => {
            let chosen = target.listed.layer.as_ref().map(|layer| layer.name.as_str());
            let layer = find_layer(&target.listed.display, name.as_deref().or(chosen).unwrap_or_default())?;
            target.display.layer(&layer.name).remove()?;
        }
    }
    Ok(())
}
