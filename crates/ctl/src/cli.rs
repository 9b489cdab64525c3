//! The command line of `lcdctl`.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Parser, Subcommand};
use lcdd_client::Bus;

use super::image::ImageOptions;
use super::layer::LayerCommand;
use super::piped::shielded;
use super::place::Place;
use super::print::{LineOptions, PrintOptions};

const AFTER_HELP: &str = "\
Examples:
  lcdctl print 'Hello, 21°C'
  tail -f /var/log/syslog | lcdctl print --follow
  lcdctl -d tft image photo.jpg
  lcdctl set backlight 40
  lcdctl ask 'Shut down?' --timeout 10 && poweroff

Exit codes: 0 done; 1 refused; 2 wrong usage; 3 lcdd is not running; 4 access denied;
5 the panel cannot be reached (what was drawn is kept for it);
6 a dialog was left with Escape, or its time ran out; 7 the answer is no.
NO_COLOR turns colours off.";

/// Draws on the displays of lcdd, and shows how they are.
#[derive(Parser)]
#[command(name = "lcdctl", version, after_help = AFTER_HELP)]
pub(super) struct Cli {
    /// The bus that lcdd is on: system, session, or a D-Bus address
    #[arg(long, global = true, env = "LCDD_BUS", default_value = "system", value_parser = Bus::parse)]
    pub bus: Bus,
    /// The display, or DISPLAY/LAYER; not needed if there is only one display
    #[arg(short, long, global = true, env = "LCDD_DISPLAY", value_name = "NAME")]
    pub display: Option<String>,
    #[command(subcommand)]
    pub command: Command,
}

impl Cli {
    /// The command line. A text may start with a dash, unless it looks like an option.
    pub fn read() -> Self {
        Self::try_parse().unwrap_or_else(|error| {
            let takes_text = |cli: &Self| {
                matches!(
                    cli.command,
                    Command::Print(_) | Command::Line(_) | Command::Notify { .. } | Command::Dialog(_)
                )
            };
            Self::try_parse_from(std::env::args_os().map(shielded))
                .ok()
                .filter(takes_text)
                .unwrap_or_else(|| error.exit())
        })
    }
}

#[derive(Subcommand)]
pub(super) enum Injection {
    /// Disturb the module
    Fault {
        /// stray-strobe, doubled-strobe, lost-strobe, flipped-bit, random-command, power-loss, unplug, plug or panic
        name: String,
    },
    /// Press a key and let it go
    Key {
        /// Such as Up, Down, Enter or Escape
        name: String,
    },
    /// Turn a knob
    Knob {
        /// Clockwise, or below 0 anticlockwise
        #[arg(allow_negative_numbers = true)]
        clicks: i32,
    },
    /// Tap the touch panel
    Touch {
        /// From 0 to 1 across the touch panel
        x: f64,
        /// From 0 to 1 down it
        y: f64,
    },
}

fn fraction(text: &str) -> Result<f64, String> {
    let number = text
        .trim_end_matches('%')
        .parse::<f64>()
        .ok()
        .map(|number| if text.ends_with('%') { number / 100.0 } else { number });
    number
        .filter(|number| (0.0..=1.0).contains(number))
        .ok_or_else(|| "give 0 to 1, or 0% to 100%".to_owned())
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// List the displays
    List,
    /// Show the state, settings, statistics and layers of the displays
    Status {
        /// Print every property as JSON
        #[arg(long)]
        json: bool,
    },
    /// Replace everything with text, or put text at a place
    Print(PrintOptions),
    /// Replace one row of text
    Line(LineOptions),
    /// List the fonts, and the heights of those that are bitmaps
    Fonts {
        /// Only those with this in their name
        word: Option<String>,
    },
    /// Add or remove a layer
    #[command(subcommand)]
    Layer(LayerCommand),
    /// Show a picture, or play an animation
    Image(ImageOptions),
    /// Draw a bar
    Bar {
        /// How full it is: 0 to 1, or 0% to 100%
        #[arg(value_parser = fraction)]
        fraction: f64,
        /// The text row that it fills
        #[arg(short, long, default_value_t = 0, conflicts_with = "y")]
        row: u32,
        #[command(flatten)]
        place: Place,
    },
    /// Show a message on top for a while
    Notify {
        /// The text; standard input if left out
        #[arg(allow_negative_numbers = true)]
        text: Vec<OsString>,
        /// For how many milliseconds
        #[arg(long, default_value_t = 3000)]
        ms: u32,
    },
    #[command(flatten)]
    Dialog(super::dialogs::DialogCommand),
    /// Blank the display
    Clear,
    /// Print one property, or all
    Get {
        /// Such as backlight or refresh-rate
        property: Option<String>,
    },
    /// Set a property
    Set {
        /// power, backlight, contrast, refresh-rate or dither; of a layer, x, y, z or visible
        property: String,
        /// The new value
        #[arg(allow_negative_numbers = true)]
        value: String,
    },
    /// Save what the panel shows as a picture
    Snapshot {
        /// Its ending chooses the format; a PNG on standard output if left out or "-"
        file: Option<PathBuf>,
        /// Enlarge it this many times
        #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..=16))]
        scale: u32,
        /// Give the rows of a character display as text
        #[arg(long, conflicts_with = "scale")]
        text: bool,
    },
    /// Show the test card
    TestCard,
    /// Show the panels live in the terminal
    Watch {
        /// Show them once, and exit
        #[arg(long)]
        once: bool,
        /// Milliseconds between looks
        #[arg(long, default_value_t = 200, value_parser = clap::value_parser!(u64).range(10..=3_600_000))]
        interval_ms: u64,
    },
    /// Print touches, keys and actions as they come
    Events(super::events::EventsOptions),
    /// Guide the calibration of a touch panel
    Calibrate,
    /// List the modules that lcdd can drive, or show how to configure and wire one
    Modules(super::modules::ModulesOptions),
    /// Go from a freshly wired panel to its status page
    Setup(super::setup::SetupOptions),
    /// Set, read or list the values that pages show
    Value(super::value::ValueOptions),
    /// List the pages of a display, or hold one
    Page(super::page::PageOptions),
    /// Show how a page looks on a module; needs no daemon
    Preview(super::preview::PreviewOptions),
    /// Serve the displays and a page editor to a browser
    Web(super::web::WebOptions),
    /// Find out why nothing shows, without disturbing a running display
    Doctor {
        /// The configuration file
        #[arg(long, value_name = "PATH", default_value = lcdd_config::DEFAULT_PATH)]
        config: PathBuf,
    },
    /// Reset the panel if it has a reset line, or else heal it; or retry one that has failed
    Reinitialize,
    /// Make lcdd read its configuration again
    Reload,
    /// Give a simulated display a fault, a key, a turn of a knob or a touch
    #[command(subcommand)]
    Inject(Injection),
    /// Print completions for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    Manual,
}
