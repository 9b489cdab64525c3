//! `ask`, `choose`, `number` and `progress`.

mod percentage;
mod progress;

use std::ffi::OsString;
use std::io::Read;
use std::time::Duration;

use clap::{Args, Subcommand};
use lcdd_base::limits;
use lcdd_base::text::decode;
use lcdd_client::Bus;
use lcdd_client::blocking::{Client, Display};

use super::piped::{shortened, unreadable, unshielded, whole_text};
use super::target::Target;
use super::{Cause, Failure, Result, output};

/// The most that `choose` reads of its input.
const MOST_INPUT: usize = 1 << 20;

#[derive(Args)]
pub(super) struct Question {
    /// The question
    #[arg(allow_negative_numbers = true)]
    text: OsString,
    /// Give up this long after the question shows, with exit code 6; 0 never does
    #[arg(long, value_name = "SECONDS", default_value = "0", value_parser = seconds)]
    timeout: Duration,
}

#[derive(Subcommand)]
pub(super) enum DialogCommand {
    /// Ask a question on the display; exit with 0 for yes, and 7 for no
    Ask(Question),
    /// Offer a list on the display, and print the option that is chosen
    Choose {
        #[command(flatten)]
        question: Question,
        /// The options; the lines of standard input if left out
        #[arg(value_name = "OPTION", allow_negative_numbers = true)]
        options: Vec<OsString>,
    },
    /// Ask for a number on the display, and print it
    #[command(allow_negative_numbers = true)]
    Number {
        #[command(flatten)]
        question: Question,
        /// The number that shows at first
        start: f64,
        /// The lowest
        #[arg(long, default_value_t = 0.0)]
        min: f64,
        /// The highest
        #[arg(long, default_value_t = 100.0)]
        max: f64,
        /// How much a key changes it
        #[arg(long, default_value_t = 1.0)]
        step: f64,
    },
    /// Show a bar that follows the percentages on standard input, until that ends
    Progress {
        /// What is being done
        #[arg(allow_negative_numbers = true)]
        text: OsString,
    },
}

fn seconds(text: &str) -> std::result::Result<Duration, String> {
    const MOST: f64 = 30.0 * 24.0 * 3600.0;
    match text.parse::<f64>() {
        Ok(seconds) if (0.0..=MOST).contains(&seconds) => Ok(Duration::from_secs_f64(seconds.abs())),
        _ => Err(format!("give seconds, from 0 to {MOST}")),
    }
}

/// The lines of standard input that are not blank.
fn piped_options() -> Result<Vec<Vec<u8>>> {
    let mut bytes = Vec::new();
    std::io::stdin().take(MOST_INPUT as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() > MOST_INPUT {
        return Err(Failure(Cause::Refused, format!("the options are over the limit of {MOST_INPUT} bytes")));
    }
    let lines = bytes.split(|&byte| byte == b'\n').filter(|line| !line.trim_ascii().is_empty());
    Ok(lines.map(|line| line.strip_suffix(b"\r").unwrap_or(line).to_vec()).collect())
}

fn ask(display: &Display, text: &str, timeout: Duration) -> Result<()> {
    if display.ask(text, timeout)? {
        return output("yes\n");
    }
    // A closed output counts as success, and must not turn a no into a yes.
    let _ = output("no\n");
    Err(Failure(Cause::No, String::new()))
}

/// Prints the option as it came, since it may name a file, however it had to be shown.
fn choose(display: &Display, text: &str, timeout: Duration, arguments: &[OsString]) -> Result<()> {
    let mut options: Vec<Vec<u8>> = arguments.iter().map(|option| unshielded(option).to_vec()).collect();
    if options.is_empty() {
        options = piped_options()?;
    }
    limits::DIALOG_OPTIONS.check(options.len())?;
    let label =
        |option: &Vec<u8>| shortened(decode(option).replace('\0', ""), limits::DIALOG_TEXT_BYTES.most);
    let labels: Vec<String> = options.iter().map(label).collect();
    let position = display.choose(text, timeout, &labels.iter().map(String::as_str).collect::<Vec<_>>())?;
    let Some(option) = options.get(position as usize) else {
        return Err(Failure(Cause::Refused, format!("lcdd has answered {position}, which is no option")));
    };
    output([option.as_slice(), b"\n"].concat())
}

pub(super) fn run(bus: &Bus, wanted: Option<&str>, command: DialogCommand) -> Result<()> {
    let display = Target::find(&Client::connect_to(bus)?, wanted)?.display;
    let text_of = |question: Question| -> Result<String> {
        // Nobody could see a question on a panel that has failed.
        display.flush()?;
        whole_text(&[question.text])
    };
    match command {
        DialogCommand::Ask(question @ Question { timeout, .. }) => {
            ask(&display, &text_of(question)?, timeout)
        }
        DialogCommand::Choose { question: question @ Question { timeout, .. }, options } => {
            choose(&display, &text_of(question)?, timeout, &options)
        }
        DialogCommand::Number { question: question @ Question { timeout, .. }, start, min, max, step } => {
            let number = display.ask_number(&text_of(question)?, timeout, start, min, max, step)?;
            output(format!("{number}\n"))
        }
        DialogCommand::Progress { text } => progress::show(bus, display.name(), &whole_text(&[text])?),
    }
}
