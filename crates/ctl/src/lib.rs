//! `lcdctl`: what `busctl` cannot do, or makes clumsy.

mod calibrate;
mod cli;
mod client;
mod doctor;
mod events;
mod image;
mod layer;
pub mod modules;
mod page;
mod piped;
mod place;
mod preview;
mod print;
mod render;
mod setup;
mod status;
mod value;
mod watch;
mod web;

use std::io::Write;
use std::process::ExitCode;

use clap::CommandFactory;
use lcdd_client::names::interface::{CANVAS, DISPLAY, MANAGER, SIMULATOR};

use cli::{Cli, Command, Injection};
use client::{Client, Object};

/// Why a command failed. Each has its own exit code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Cause {
    /// Whoever read the output has gone, which is no failure.
    ClosedPipe = 0,
    Refused = 1,
    Usage = 2,
    NoDaemon = 3,
    Denied = 4,
    PanelFailed = 5,
}

#[derive(Debug)]
struct Failure(Cause, String);

type Result<T> = std::result::Result<T, Failure>;

fn output(bytes: impl AsRef<[u8]>) -> Result<()> {
    let mut stdout = std::io::stdout().lock();
    stdout.write_all(bytes.as_ref()).and_then(|()| stdout.flush()).map_err(|error| match error.kind() {
        std::io::ErrorKind::BrokenPipe => Failure(Cause::ClosedPipe, String::new()),
        _ => Failure(Cause::Refused, format!("cannot write the output: {error}")),
    })
}

/// Says something on standard error. If that fails, there is nowhere left to say so.
fn remark(text: &str) {
    let _ = writeln!(std::io::stderr(), "{text}");
}

fn inject(client: &Client, display: &str, injection: Injection) -> Result<()> {
    match injection {
        Injection::Fault { name } => client.call(display, SIMULATOR, "InjectFault", &name).map(drop),
        Injection::Key { name } => [true, false].iter().try_for_each(|pressed| {
            client.call(display, SIMULATOR, "InjectKey", &(&name, pressed)).map(drop)
        }),
        Injection::Touch { x, y } => ["down", "up"]
            .iter()
            .try_for_each(|phase| client.call(display, SIMULATOR, "InjectTouch", &(phase, x, y)).map(drop)),
    }
}

/// Runs a command that is for one display or layer.
fn run_on(client: &Client, target: &Object, command: Command) -> Result<()> {
    let display = target.display_path();
    match command {
        Command::Print(options) => print::print(client, target, &options)?,
        Command::Line(options) => print::line(client, target, &options)?,
        Command::Layer(command) => layer::run(client, target, command)?,
        Command::Image(options) => image::show(client, target, &options)?,
        Command::Bar { fraction, row, place } => print::bar(client, target, fraction, place, row)?,
        Command::Notify { text, ms } => {
            drop(client.call(&display, DISPLAY, "Notify", &(piped::whole_text(&text)?, ms))?)
        }
        Command::Clear => drop(client.call(&target.path, CANVAS, "Clear", &())?),
        Command::TestCard => drop(client.call(&display, DISPLAY, "ShowTestCard", &())?),
        Command::Reinitialize => drop(client.call(&display, DISPLAY, "Reinitialize", &())?),
        Command::Set { property, value } => status::set(client, target, &property, &value)?,
        Command::Get { property } => return status::get(target, property.as_deref()),
        Command::Snapshot { file, scale, text } => {
            return watch::snapshot(client, target, file.as_deref(), scale, text);
        }
        Command::Calibrate => return calibrate::calibrate(client, target),
        Command::Inject(injection) => return inject(client, &display, injection),
        _ => return Ok(()),
    }
    client.flush(target)
}

fn run(Cli { bus, display, command }: Cli) -> Result<()> {
    let connect = || Client::connect(&bus);
    let wanted = display.as_deref().filter(|name| !name.is_empty());
    match command {
        Command::Manual => output(lcdd_manual::page(Cli::command(), "1")),
        Command::Completions { shell } => output(lcdd_manual::completions(Cli::command(), shell)),
        Command::Modules(options) => modules::modules(&options),
        Command::Setup(options) => setup::setup(&bus, wanted, &options),
        Command::Preview(options) => preview::preview(&options),
        Command::Web(options) => web::web(&bus, &options),
        Command::Value(options) => value::value(&connect()?, &options),
        Command::Page(options) => page::page(&connect()?, wanted, &options),
        Command::Doctor { config } => doctor::doctor(&bus, &config, wanted),
        Command::Reload => connect()?.call(lcdd_client::names::ROOT, MANAGER, "Reload", &()).map(drop),
        Command::Fonts { word } => print::fonts(&connect()?, word.as_deref()),
        Command::List => status::list(&connect()?.displays(wanted)?),
        Command::Status { json } => status::status(&connect()?.objects()?, wanted, json),
        Command::Watch { once, interval_ms } => watch::watch(&connect()?, wanted, once, interval_ms),
        Command::Events { count } => events::print(&connect()?, wanted, count),
        command => {
            let client = connect()?;
            run_on(&client, &client.target(wanted)?, command)
        }
    }
}

/// The `lcdctl` command.
pub fn main() -> ExitCode {
    let Err(Failure(cause, message)) = run(Cli::read()) else { return ExitCode::SUCCESS };
    if cause != Cause::ClosedPipe {
        remark(&format!(
            "lcdctl: {}",
            message.lines().map(lcdd_base::text::escaped).collect::<Vec<_>>().join("\n")
        ));
    }
    ExitCode::from(cause as u8)
}
