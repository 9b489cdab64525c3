//! The displays that are running, and bringing them in line with the configuration.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::Duration;

use futures_util::future::LocalBoxFuture;
use sd_notify::NotifyState;
use tokio::task::JoinSet;

use crate::display::config::{Config, DisplayConfig};
use crate::display::{Display, Event, Events, Hardware, lasting};
use crate::front::dbus::Service;
use crate::front::input;
use crate::front::lcdproc;
use crate::front::mirror;

/// No frame and no healing takes this long, even with the slowest waits that can be configured.
const STUCK: Duration = Duration::from_secs(50);

struct Running {
    display: Arc<Display>,
    refresh: JoinHandle<()>,
    mirror: Option<JoinHandle<()>>,
    front_ends: JoinSet<()>,
}

/// Every display of the daemon.
pub struct Registry {
    config_path: PathBuf,
    runtime_dir: PathBuf,
    hardware: Hardware,
    events: Events,
    running: RefCell<BTreeMap<String, Running>>,
    /// Held while displays are being stopped and started.
    changing: tokio::sync::Mutex<()>,
}

/// Tells systemd, if it is listening.
pub fn tell_systemd(states: &[NotifyState<'_>]) {
    if let Err(error) = sd_notify::notify(states) {
        tracing::warn!("cannot notify systemd: {error}");
    }
}

impl Registry {
    /// Starts nothing yet.
    pub fn new(config_path: PathBuf, runtime_dir: PathBuf, hardware: Hardware, events: Events) -> Self {
        Self {
            config_path,
            runtime_dir,
            hardware,
            events,
            running: RefCell::default(),
            changing: tokio::sync::Mutex::default(),
        }
    }

    /// A display whose refresh thread has died or hangs. One whose panel has failed is not such.
    pub fn stuck_display(&self) -> Option<String> {
        let is_stuck = |running: &Running| {
            running.refresh.is_finished()
                || running.display.status().busy_since.is_some_and(|since| since.elapsed() > STUCK)
        };
        self.running.borrow().iter().find(|(_, running)| is_stuck(running)).map(|(name, _)| name.clone())
    }

    fn start(&self, config: DisplayConfig) -> std::io::Result<()> {
        let (display, refresh) =
            Display::start(config, &self.runtime_dir, self.hardware, self.events.clone())?;
        let mut running =
            Running { display: Arc::clone(&display), refresh, mirror: None, front_ends: JoinSet::new() };
        if !display.config.input.is_empty() && !self.is_simulated() {
            running.front_ends.spawn_local(input::serve(Arc::clone(&display)));
        }
        if let Some(config) = display.config.lcdproc.clone() {
            running.front_ends.spawn_local(lcdproc::serve(Arc::clone(&display), config));
        }
        let mirror = display
            .config
            .mirror
            .clone()
            .map(|source| mirror::start(Arc::clone(&display), source))
            .transpose();
        let outcome = mirror.map(|thread| running.mirror = thread);
        self.running.borrow_mut().insert(display.name().to_owned(), running);
        display.announce(Event::Added { layer: None });
        outcome
    }

    /// Stops the displays that are `unwanted`, side by side, and waits until their devices are free.
    async fn stop(&self, unwanted: impl Fn(&DisplayConfig) -> bool) {
        let stopping: Vec<_> = self
            .running
            .borrow_mut()
            .extract_if(.., |_, running| unwanted(&running.display.config))
            .collect();
        stopping.iter().for_each(|(_, running)| running.display.stop());
        for (_, Running { display, refresh, mirror, mut front_ends }) in stopping {
            mirror.iter().for_each(|mirror| mirror.thread().unpark());
            // A panic has been printed already, and there is nothing left to do about it.
            let _ = tokio::task::spawn_blocking(|| {
                mirror.into_iter().chain([refresh]).for_each(|thread| drop(thread.join()))
            })
            .await;
            front_ends.shutdown().await;
            display.edit(|scene| scene.remove_layers(|_| true));
            display.announce(Event::Removed { layer: None });
        }
    }

    /// Makes the next daemon start from the configuration's settings. systemd keeps the folder over a stop.
    pub fn forget_settings(&self) {
        lasting::forget_all_but(&self.runtime_dir, &[]);
    }

    /// Stops every display.
    pub async fn stop_all(&self) {
        let _turn = self.changing.lock().await;
        self.stop(|_| true).await;
    }

    /// Stops and starts the displays that differ from `config`, and leaves the others alone.
    pub async fn apply(&self, config: Config) -> Result<(), String> {
        let _turn = self.changing.lock().await;
        config.warnings.iter().for_each(|warning| tracing::warn!("{warning}"));
        self.stop(|running| !config.displays.contains(running)).await;
        let names: Vec<&str> = config.displays.iter().map(|display| display.name.as_str()).collect();
        lasting::forget_all_but(&self.runtime_dir, &names);
        let mut outcome = Ok(());
        for display in config.displays.into_iter().filter(|display| self.display(&display.name).is_none()) {
            let name = display.name.clone();
            outcome = outcome.and(self.start(display).map_err(|error| {
                format!("cannot start {name} with its surface in {}: {error}", self.runtime_dir.display())
            }));
        }
        outcome
    }

    /// Tells systemd that the daemon is ready, and what it drives.
    pub fn report_ready(&self) {
        let names: Vec<String> = self.running.borrow().keys().cloned().collect();
        let status = match names.as_slice() {
            [] => format!(
                "No display is configured. Add one to {}, then run: systemctl reload lcdd",
                self.config_path.display()
            ),
            names => format!("Displays: {}", names.join(", ")),
        };
        tracing::info!("{status}");
        tell_systemd(&[NotifyState::Ready, NotifyState::Status(&status)]);
    }

    async fn load_and_apply(&self) -> Result<(), String> {
        let config = Config::load(&self.config_path)
            .map_err(|error| format!("{error}; the running configuration stays in force"))?;
        let mut states = vec![NotifyState::Reloading];
        states.extend(NotifyState::monotonic_usec_now().ok());
        tell_systemd(&states);
        let applied = self.apply(config).await;
        self.report_ready();
        applied
    }
}

impl Service for Registry {
    fn display(&self, name: &str) -> Option<Arc<Display>> {
        self.running.borrow().get(name).map(|running| Arc::clone(&running.display))
    }

    fn displays(&self) -> Vec<Arc<Display>> {
        self.running.borrow().values().map(|running| Arc::clone(&running.display)).collect()
    }

    fn is_simulated(&self) -> bool {
        self.hardware == Hardware::Simulated
    }

    fn reload(&self) -> LocalBoxFuture<'_, Result<(), String>> {
        Box::pin(async { self.load_and_apply().await.inspect_err(|error| tracing::error!("{error}")) })
    }
}
