//! The flags, with which a script answers every question.

use std::path::PathBuf;

use super::symptom::Symptom;

#[derive(clap::Args)]
#[command(after_help = "\
-d NAME names the display, and its file in conf.d.

Examples:
  sudo lcdctl setup
  sudo lcdctl setup --module SSD1306 --set size=128x32 --seen upside-down --yes
  lcdctl setup --simulate 'module = \"SH1106\"'")]
pub struct SetupOptions {
    /// The module; `lcdctl modules` lists them
    #[arg(long, value_name = "NAME")]
    pub module: Option<String>,
    /// A key of the display, such as bus=spi, address=0x3d, size=128x32 or pins.dc=24
    #[arg(long, value_name = "KEY=VALUE")]
    pub set: Vec<String>,
    /// What the panel shows, for each test card in turn
    #[arg(long, value_name = "WHAT", value_delimiter = ',')]
    pub seen: Vec<Symptom>,
    /// Ask nothing: take what is proposed, drive the panel, stop lcdd meanwhile if it holds it, and call the last card right
    #[arg(short, long)]
    pub yes: bool,
    /// Replace the display's file in conf.d, if it has one
    #[arg(long)]
    pub replace: bool,
    /// The configuration file, beside which conf.d is [default: /etc/lcdd/lcdd.toml]
    #[arg(long, value_name = "PATH")]
    pub config: Option<PathBuf>,
    /// Touch no device, but pretend that the display with these keys is wired; saves nothing without --config
    #[arg(long, value_name = "TOML")]
    pub simulate: Option<String>,
    /// Write the simulated glass to this file and not to the terminal: a PNG, or the rows of a character module
    #[arg(long, value_name = "FILE", requires = "simulate")]
    pub glass: Option<PathBuf>,
}
