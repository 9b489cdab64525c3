//! `lcdctl layer`.

use std::collections::HashMap;

use clap::Subcommand;
use lcdd_client::names::interface::{DISPLAY, LAYER};
use zbus::Variant;

use super::Result;
use super::client::{Client, Object};
use super::place::Place;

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
    },
    /// Remove a layer
    Remove {
        /// Not needed with -d DISPLAY/NAME
        name: Option<String>,
    },
}

pub(super) fn run(client: &Client, target: &Object, command: LayerCommand) -> Result<()> {
    match command {
        LayerCommand::Add { name, place: Place { x, y, width, height }, z, hidden, ms } => {
            let signed = [("x", x), ("y", y), ("z", z)].map(|(name, number)| (name, number.map(i64::from)));
            let unsigned = [("width", width), ("height", height), ("timeout_ms", ms)];
            let numbers =
                signed.into_iter().chain(unsigned.map(|(name, number)| (name, number.map(i64::from))));
            let mut options: HashMap<&str, Variant<'_>> =
                numbers.filter_map(|(name, number)| Some((name, number?.into()))).collect();
            options.insert("visible", (!hidden).into());
            client.call(&target.display_path(), DISPLAY, "AddLayer", &(name, options)).map(drop)
        }
        LayerCommand::Remove { name } => {
            let name = name.as_deref().or(target.name.split('/').nth(1)).unwrap_or_default();
            let layer = client.target(Some(&format!("{}/{name}", target.display_name())))?;
            client.call(&layer.path, LAYER, "Remove", &()).map(drop)
        }
    }
}
