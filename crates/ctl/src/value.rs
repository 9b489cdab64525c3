//! `lcdctl value`: setting, reading and listing the values that pages show.

use std::ffi::OsString;
use std::io::{BufRead, Read};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use lcdd_base::limits;
use lcdd_base::text::{decode, escaped, printable};
use lcdd_client::blocking::Client;
use lcdd_values::{Json, Splitter, check_name};
use serde_json::Value;

use super::image::read_small;
use super::piped::unreadable;
use super::{Cause, Failure, Result, output, remark};

/// No encoding of a value within the limit is this long.
const LONGEST_INPUT: u64 = 4 * limits::VALUE_BYTES.most as u64;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("source").args(["value", "follow", "picture"]))]
pub(super) struct ValueOptions {
    /// Its name; all values are listed if left out
    name: Option<String>,
    /// JSON or text; "" removes it, and "-" reads standard input. It is printed if left out
    #[arg(allow_hyphen_values = true)]
    value: Option<OsString>,
    /// Let it expire after this many seconds
    #[arg(long, value_name = "SECONDS", requires = "source")]
    ttl: Option<u32>,
    /// Take it as text, even if it looks like JSON
    #[arg(long, requires = "source")]
    text: bool,
    /// Set it to each line of standard input, or to each JSON value that spans lines
    #[arg(short, long, requires = "name")]
    follow: bool,
    /// Set it to the picture in a file, or on standard input; empty input removes it
    #[arg(long, value_name = "FILE", num_args = 0..=1, default_missing_value = "-", requires = "name", conflicts_with = "text")]
    picture: Option<PathBuf>,
}

/// A value may start with a dash, so the parser takes an unknown option for one.
fn is_mistyped_option(value: &OsString) -> bool {
    let name = value.to_str().and_then(|text| text.strip_prefix("--"));
    name.is_some_and(|name| {
        name.starts_with(|first: char| first.is_ascii_alphabetic()) && !name.contains(' ')
    }) && std::env::args_os().all(|argument| argument != "--")
}

fn list(client: &Client) -> Result<()> {
    let values = client.list_values()?;
    let width = values.keys().map(String::len).max().unwrap_or(0);
    output(
        values
            .iter()
            .map(|(name, json)| format!("{:width$}  {}\n", escaped(name), escaped(json)))
            .collect::<String>(),
    )
}

fn print(client: &Client, name: &str) -> Result<()> {
    let json = client.get_value(name)?;
    match serde_json::from_str(&json) {
        Ok(Value::String(text)) => {
            output(text.split('\n').map(|line| escaped(line) + "\n").collect::<String>())
        }
        Ok(_) => output(escaped(&json) + "\n"),
        Err(_) => Err(Failure(Cause::Refused, format!("the value {} is missing", printable(name)))),
    }
}

/// What was typed or piped, without the end of its last line.
fn text_of(bytes: &[u8]) -> Result<String> {
    limits::VALUE_BYTES.check(bytes.len()).map_err(|error| Failure(Cause::Refused, error.to_string()))?;
    // D-Bus cannot carry a NUL.
    Ok(decode(bytes).replace('\0', "").trim_end_matches(['\r', '\n']).to_owned())
}

fn set(client: &Client, name: &str, text: &str, options: &ValueOptions) -> Result<()> {
    let text = if options.text && !text.is_empty() { Value::from(text).to_string() } else { text.to_owned() };
    client.set_value(name, &text, options.ttl.unwrap_or(0))?;
    if let Some(warning) = Json::near_miss(&text) {
        remark(&format!("lcdctl: the value {name} {warning}"));
    }
    Ok(())
}

fn set_picture(client: &Client, name: &str, file: &Path, ttl_seconds: u32) -> Result<()> {
    match read_small(file)? {
        Some(picture) => {
            client.set_picture(name, picture.width(), picture.height(), picture.as_bytes(), ttl_seconds)?
        }
        None => client.set_value(name, "", 0)?,
    }
    Ok(())
}

/// A pipe may run for months, so neither a bad line nor a restart of the daemon ends it.
fn follow(client: &Client, name: &str, options: &ValueOptions) -> Result<()> {
    check_name(name).map_err(|error| Failure(Cause::Refused, error.to_string()))?;
    client.get_value(name)?;
    let mut last = Ok(());
    let mut take = |text: Result<String>| {
        last = text.and_then(|text| set(client, name, &text, options)).map_err(|Failure(cause, message)| {
            remark(&format!("lcdctl: {}", escaped(&message)));
            cause
        });
    };
    let mut input = std::io::stdin().lock();
    let mut splitter = Splitter::default();
    loop {
        let mut line = Vec::new();
        if input.by_ref().take(LONGEST_INPUT).read_until(b'\n', &mut line).map_err(unreadable)? == 0 {
            break;
        }
        if line.pop_if(|last| *last == b'\n').is_none() {
            input.skip_until(b'\n').map_err(unreadable)?;
        }
        match text_of(&line) {
            Ok(line) if !options.text => splitter.feed(&line).into_iter().map(Ok).for_each(&mut take),
            line => take(line),
        }
    }
    if let Some(unfinished) = splitter.finish() {
        take(Ok(unfinished));
    }
    last.map_err(|cause| Failure(cause, "the last line was not taken".to_owned()))
}

pub(super) fn value(client: &Client, options: &ValueOptions) -> Result<()> {
    let Some(name) = &options.name else { return list(client) };
    if let Some(file) = &options.picture {
        return set_picture(client, name, file, options.ttl.unwrap_or(0));
    }
    match &options.value {
        None if options.follow => follow(client, name, options),
        None => print(client, name),
        Some(value) if value == "-" => {
            let mut bytes = Vec::new();
            std::io::stdin().take(LONGEST_INPUT).read_to_end(&mut bytes).map_err(unreadable)?;
            set(client, name, &text_of(&bytes)?, options)
        }
        Some(value) if is_mistyped_option(value) => {
            let typed = printable(&value.to_string_lossy());
            Err(Failure(
                Cause::Usage,
                format!("there is no option {typed}; for such a value, put `--` before it"),
            ))
        }
        Some(value) => set(client, name, &text_of(value.as_bytes())?, options),
    }
}
