//! `lcdctl`: what `busctl` cannot do, or makes clumsy.

mod calibrate;
mod cli;
mod dialogs;
mod doctor;
mod events;
mod failure;
mod image;
mod layer;
pub mod modules;
mod page;
mod piped;
mod place;
mod preview;
mod print;
mod property;
mod render;
mod setup;
mod snapshot;
mod status;
mod target;
mod value;
mod watch;
mod web;

use std::io::Write;
use std::process::ExitCode;
use std::time::Duration;

use clap::CommandFactory;
use lcdd_client::Phase;
use lcdd_client::blocking::{Client, Simulator};
use tokio::runtime::Runtime;

use cli::{Cli, Command, Injection};
use failure::{Cause, Failure, Result};
use target::{Target, choose_displays};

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

fn runtime() -> Result<Runtime> {
    let built = tokio::runtime::Builder::new_current_thread().enable_all().build();
    built.map_err(|error| Failure(Cause::Refused, format!("cannot start an event loop: {error}")))
}

fn inject(simulator: &Simulator, injection: Injection) -> Result<()> {
    match injection {
        Injection::Fault { name } => simulator.inject_fault(name.as_str().into())?,
        Injection::Key { name } => {
            simulator.inject_key(&name, true)?;
            simulator.inject_key(&name, false)?;
        }
        Injection::Knob { clicks } => simulator.inject_knob(clicks)?,
        Injection::Touch { x, y } => {
            simulator.inject_touch(Phase::Down, x, y)?;
            simulator.inject_touch(Phase::Up, x, y)?;
        }
    }
    Ok(())
}

/// Runs a command that is for one display or layer.
fn run_on(target: &Target, command: Command) -> Result<()> {
    let display = &target.display;
    match command {
        Command::Print(options) => print::print(target, &options)?,
        Command::Line(options) => print::line(target, &options)?,
        Command::Layer(command) => layer::run(target, command)?,
        Command::Image(options) => image::show(target, &options)?,
        Command::Bar { fraction, row, place } => print::bar(target, fraction, place, row)?,
        Command::Notify { text, ms } => {
            display.notify(&piped::whole_text(&text)?, Duration::from_millis(ms.into()))?
        }
        Command::Clear => target.canvas().clear()?,
        Command::TestCard => display.show_test_card()?,
        Command::Reinitialize => display.reinitialize()?,
        Command::Set { property, value } => property::set(target, &property, &value)?,
        Command::Get { property } => return property::get(&target.listed, property.as_deref()),
        Command::Snapshot { file, scale, text } => {
            return snapshot::snapshot(target, file.as_deref(), scale, text);
        }
        Command::Calibrate => return calibrate::calibrate(target),
        Command::Inject(injection) => return inject(&display.simulator(), injection),
        _ => return Ok(()),
    }
    Ok(display.flush()?)
}

fn run(Cli { bus, display, command }: Cli) -> Result<()> {
    let connect = || Client::connect_to(&bus);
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
        Command::Dialog(command) => dialogs::run(&bus, wanted, command),
        Command::Doctor { config } => doctor::doctor(&bus, &config, wanted),
        Command::Reload => Ok(connect()?.reload()?),
        Command::Fonts { word } => print::fonts(&connect()?, word.as_deref()),
        Command::List => status::list(&choose_displays(&connect()?.displays()?, wanted)?),
        Command::Status { json } => status::status(&connect()?.displays()?, wanted, json),
        Command::Watch { once, interval_ms } => {
            watch::watch(&bus, wanted, once, Duration::from_millis(interval_ms))
        }
        Command::Events(options) => events::print(&bus, wanted, &options),
        command => run_on(&Target::find(&connect()?, wanted)?, command),
    }
}

/// The `lcdctl` command.
pub fn main() -> ExitCode {
    let Err(Failure(cause, message)) = run(Cli::read()) else { return ExitCode::SUCCESS };
    if !message.is_empty() {
        remark(&format!(
            "lcdctl: {}",
            message.lines().map(lcdd_base::text::escaped).collect::<Vec<_>>().join("\n")
        ));
    }
    ExitCode::from(cause as u8)
}
