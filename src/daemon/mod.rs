//! The life of the daemon: its command line, its start, its signals and its stop.

mod registry;
mod reload;
mod running;

use std::fs::File;
use std::io::Write;
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::rc::Rc;
use std::time::Duration;

use clap::{CommandFactory, Parser};
use lcdd_base::sys;
use lcdd_client::Bus;
use lcdd_config::{Config, Entry};
use sd_notify::NotifyState;
use tokio::signal::unix::{SignalKind, signal};

use crate::display::{Devices, Events};
use crate::front::dbus::{self, Link};
use crate::front::ways_in;
use registry::{Registry, tell_systemd};
use reload::Reloader;

const RUNTIME_DIR: &str = "/run/lcdd";
const STATE_DIR: &str = "/var/lib/lcdd";
/// How long the first calls wait for the pages' pictures. Those that take longer appear when they are ready.
const PICTURE_PATIENCE: Duration = Duration::from_secs(1);

/// Drives small LCDs, and takes drawing over D-Bus and through a file for each display.
#[derive(Parser)]
#[command(
    name = "lcdd",
    version,
    after_help = "LCDD_LOG sets the log level: error, warn, info, debug or trace.\nSIGHUP reloads the configuration."
)]
struct Options {
    /// The configuration file; conf.d/*.toml beside it is read too
    #[arg(long, value_name = "PATH", default_value = lcdd_config::DEFAULT_PATH)]
    config: PathBuf,
    /// Drive simulated modules, and touch no panel
    #[arg(long)]
    simulate: bool,
    /// The bus to serve: system, session, or a D-Bus address
    #[arg(long, default_value = "system", value_parser = Bus::parse)]
    bus: Bus,
    /// The folder for the surface files
    #[arg(long, value_name = "DIR", default_value = RUNTIME_DIR)]
    runtime_dir: PathBuf,
    /// The folder for what outlives a reboot [default: /var/lib/lcdd; with --simulate or another runtime folder, state/ in that]
    #[arg(long, value_name = "DIR")]
    state_dir: Option<PathBuf>,
    /// Check the configuration, touch no device, and exit
    #[arg(long)]
    check: bool,
    /// Print how to wire each configured display, and exit
    #[arg(long)]
    wiring: bool,
    /// Print the manual page, and exit
    #[arg(long)]
    manual: bool,
    /// Print completions for a shell, and exit
    #[arg(long, value_name = "SHELL")]
    completions: Option<clap_complete::Shell>,
}

impl Options {
    /// A trial run leaves the service's state alone.
    fn state_folder(&self) -> PathBuf {
        match &self.state_dir {
            Some(folder) => folder.clone(),
            None if self.simulate || self.runtime_dir != Path::new(RUNTIME_DIR) => {
                self.runtime_dir.join("state")
            }
            None => STATE_DIR.into(),
        }
    }
}

fn start_logging() {
    let level =
        std::env::var("LCDD_LOG").ok().and_then(|level| level.parse().ok()).unwrap_or(tracing::Level::INFO);
    let logger = tracing_subscriber::fmt()
        .with_max_level(level)
        .with_target(false)
        .with_writer(std::io::stderr)
        .log_internal_errors(false);
    // The journal keeps the time itself.
    if std::env::var_os("JOURNAL_STREAM").is_some() { logger.without_time().init() } else { logger.init() }
}

/// Makes the runtime folder ours for as long as the result is kept.
fn claim_folder(folder: &Path) -> Result<File, String> {
    let unusable = |error: std::io::Error| {
        format!("cannot use {}: {error}; choose another --runtime-dir", folder.display())
    };
    std::fs::create_dir_all(folder).map_err(unusable)?;
    let flags = libc::O_NOFOLLOW | libc::O_NONBLOCK;
    let lock = File::options()
        .append(true)
        .create(true)
        .mode(0o600)
        .custom_flags(flags)
        .open(folder.join(".lock"))
        .map_err(unusable)?;
    match lock.try_lock() {
        Ok(()) => Ok(lock),
        Err(std::fs::TryLockError::WouldBlock) => {
            Err(format!("another lcdd already uses {}", folder.display()))
        }
        Err(std::fs::TryLockError::Error(error)) => Err(unusable(error)),
    }
}

/// Refuses to go on if another daemon holds anything that a panel or a way in claims.
fn check_claims(config: &Config) -> Result<(), String> {
    for Entry { display, front } in &config.displays {
        let mut claims = display.panel.claims();
        for way in ways_in(front, Devices::Real) {
            claims.extend(way.claims());
        }
        if let Some(claim) = claims.iter().find(|claim| claim.resource.is_held_by_a_daemon()) {
            return Err(format!("another lcdd already uses {}", claim.resource));
        }
    }
    Ok(())
}

async fn feed_watchdog(registry: &Registry) {
    let Some(timeout) = sd_notify::watchdog_enabled() else { return std::future::pending().await };
    loop {
        match registry.stuck_display() {
            Some(name) => {
                tracing::error!("{name}: its refresh thread has stopped, so systemd will restart the service")
            }
            None => tell_systemd(&[NotifyState::Watchdog]),
        }
        tokio::time::sleep(timeout / 2).await;
    }
}

async fn serve(options: Options, config: Config) -> Result<(), String> {
    let listen =
        |kind: SignalKind| signal(kind).map_err(|error| format!("cannot listen for signals: {error}"));
    let mut terminate = listen(SignalKind::terminate())?;
    let mut interrupt = listen(SignalKind::interrupt())?;
    let mut hang_up = listen(SignalKind::hangup())?;
    // Nothing is touched until it is certain that no other daemon is in the way.
    let link = Link::open(&options.bus).await?;
    let state_folder = options.state_folder();
    let folder = std::path::absolute(&options.runtime_dir).unwrap_or(options.runtime_dir);
    let _lock = claim_folder(&folder)?;
    if !options.simulate {
        check_claims(&config)?;
    }
    let events = Events::default();
    let announcements = events.subscribe(|_| true);
    let devices = if options.simulate { Devices::Simulated } else { Devices::Real };
    let registry = Rc::new(Registry::new(options.config, folder, &state_folder, devices, events));
    let pictures_tried = match registry.apply(config).await {
        Ok(pictures_tried) => pictures_tried,
        Err(error) => {
            tell_systemd(&[NotifyState::Stopping]);
            registry.stop_all().await;
            return Err(error);
        }
    };
    let _ = tokio::time::timeout(PICTURE_PATIENCE, pictures_tried).await;
    registry.report_ready();
    let reloader = Rc::new(Reloader::new(Rc::clone(&registry)));
    let reload_on_hang_up = async {
        while hang_up.recv().await.is_some() {
            // The failure is logged, and there is nobody else to tell.
            let _ = reloader.apply_file().await;
        }
    };
    tokio::select! {
        _ = terminate.recv() => {}
        _ = interrupt.recv() => {}
        () = reload_on_hang_up => {}
        () = reloader.await_devices() => {}
        () = registry.retry_starts() => {}
        () = feed_watchdog(&registry) => {}
        () = dbus::serve(link, &options.bus, reloader.clone(), announcements) => {}
    }
    tell_systemd(&[NotifyState::Stopping]);
    registry.forget_settings().await;
    registry.stop_all().await;
    Ok(())
}

fn warnings(config: &Config) -> String {
    let pictures = config.check_pictures();
    config.all_warnings().iter().chain(&pictures).map(|warning| format!("warning: {warning}\n")).collect()
}

fn summary(config: &Config) -> String {
    let line = |Entry { display, .. }: &Entry| {
        format!("{}: {}, {}\n", display.name, display.panel.module(), display.size())
    };
    let verdict = match config.displays.as_slice() {
        [] if config.is_missing => {
            format!(
                "warning: {} does not exist; create it, or name another file with --config\n",
                lcdd_config::DEFAULT_PATH
            )
        }
        [] => "The configuration is valid, but it has no display.\n".to_owned(),
        _ => "The configuration is valid.\n".to_owned(),
    };
    config.displays.iter().map(line).chain([warnings(config), verdict]).collect()
}

fn run(options: Options) -> Result<(), String> {
    // A reader that has seen enough is no error.
    let print = |bytes: &[u8]| drop(std::io::stdout().write_all(bytes));
    if options.manual || options.completions.is_some() {
        print(&options.completions.map_or_else(
            || lcdd_manual::page(Options::command(), "8"),
            |shell| lcdd_manual::completions(Options::command(), shell),
        ));
        return Ok(());
    }
    let config = Config::load(&options.config).map_err(|error| error.to_string())?;
    if options.wiring && !config.displays.is_empty() {
        // A slip in the pins matters most to whoever is about to wire them.
        let _ = std::io::stderr().write_all(warnings(&config).as_bytes());
        let tables: Vec<String> = config.displays.iter().map(Entry::wiring).collect();
        print(tables.join("\n").as_bytes());
        return Ok(());
    }
    if options.check || options.wiring {
        print(summary(&config).as_bytes());
        return Ok(());
    }
    sys::keep_heap_small();
    start_logging();
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()
        .map_err(|error| format!("cannot start: {error}"))?;
    let outcome = tokio::task::LocalSet::new().block_on(&runtime, serve(options, config));
    // A picture that is still being decoded is of no more use.
    runtime.shutdown_background();
    outcome
}

/// The `lcdd` command.
pub fn main() -> ExitCode {
    let Err(error) = run(Options::parse()) else { return ExitCode::SUCCESS };
    // There is nowhere left to report a failure of this.
    let _ = writeln!(std::io::stderr(), "lcdd: {error}");
    ExitCode::FAILURE
}
