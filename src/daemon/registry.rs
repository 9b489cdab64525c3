//! The displays that are running, and bringing them in line with the configuration.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::Duration;

use futures_util::FutureExt;
use futures_util::future::LocalBoxFuture;
use sd_notify::NotifyState;
use tokio::task::JoinSet;

use super::config::{Config, Entry};
use crate::display::{Devices, Display, Event, Events, lasting};
use crate::front::dbus::Service;
use crate::front::input;
use crate::front::lcdproc;
use crate::front::mirror;
use crate::front::pages::{Pager, PagesConfig, Values};
use crate::panel::resource::Resource;
use crate::wire::port::linux::framebuffer::Device;

/// No frame and no healing takes this long, even with the slowest waits that can be configured.
const STUCK: Duration = Duration::from_secs(50);
/// How often to look for a device whose size a display is waiting to learn.
const DEVICE_POLL: Duration = Duration::from_secs(2);

struct Running {
    entry: Entry,
    display: Arc<Display>,
    refresh: JoinHandle<()>,
    mirror: Option<JoinHandle<()>>,
    pager: Arc<Pager>,
    front_ends: JoinSet<()>,
}

/// Every display of the daemon.
pub struct Registry {
    config_path: PathBuf,
    runtime_dir: PathBuf,
    devices: Devices,
    events: Events,
    values: Arc<Values>,
    running: RefCell<BTreeMap<String, Running>>,
    /// Held while displays are being stopped and started.
    changing: tokio::sync::Mutex<()>,
    applied: tokio::sync::Notify,
}

/// Tells systemd, if it is listening.
pub fn tell_systemd(states: &[NotifyState<'_>]) {
    if let Err(error) = sd_notify::notify(states) {
        tracing::warn!("cannot notify systemd: {error}");
    }
}

impl Registry {
    /// Starts nothing yet.
    pub fn new(config_path: PathBuf, runtime_dir: PathBuf, devices: Devices, events: Events) -> Self {
        Self {
            config_path,
            values: Values::open(&runtime_dir),
            runtime_dir,
            devices,
            events,
            running: RefCell::default(),
            changing: tokio::sync::Mutex::default(),
            applied: tokio::sync::Notify::new(),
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

    fn start(&self, entry: Entry) -> std::io::Result<()> {
        let (display, refresh) =
            Display::start(entry.display.clone(), &self.runtime_dir, self.devices, self.events.clone())?;
        let front = entry.front.clone();
        let mut running = Running {
            entry,
            display: Arc::clone(&display),
            refresh,
            mirror: None,
            pager: Pager::new(Arc::clone(&display)),
            front_ends: JoinSet::new(),
        };
        if !self.is_simulated() {
            running.front_ends.spawn_local(input::lines::serve(Arc::clone(&display), front.buttons));
            if !front.input.is_empty() {
                running.front_ends.spawn_local(input::serve(Arc::clone(&display), front.input));
            }
        }
        if let Some(config) = front.lcdproc {
            running.front_ends.spawn_local(lcdproc::serve(Arc::clone(&display), config));
        }
        let mirror = front.mirror.map(|config| mirror::start(Arc::clone(&display), config)).transpose();
        let outcome = mirror.map(|thread| running.mirror = thread);
        self.running.borrow_mut().insert(display.name().to_owned(), running);
        display.announce(Event::Added { layer: None });
        outcome
    }

    /// Gives a running display its pages.
    fn schedule(&self, entry: Entry, pages: &PagesConfig) -> std::io::Result<()> {
        let mut running = self.running.borrow_mut();
        let Some(running) = running.get_mut(&entry.display.name) else { return Ok(()) };
        running.entry = entry;
        running.pager.configure(&running.entry.front.schedule, &pages.book, &self.values)
    }

    /// Stops the displays that are `unwanted`, side by side, and waits until their devices are free.
    async fn stop(&self, unwanted: impl Fn(&Entry) -> bool) {
        let stopping: Vec<_> =
            self.running.borrow_mut().extract_if(.., |_, running| unwanted(&running.entry)).collect();
        stopping.iter().for_each(|(_, running)| running.display.stop());
        for (_, Running { display, refresh, mirror, pager, mut front_ends, .. }) in stopping {
            mirror.iter().for_each(|mirror| mirror.thread().unpark());
            let pages = pager.stop();
            // A panic has been printed already, and there is nothing left to do about it.
            let _ = tokio::task::spawn_blocking(|| {
                mirror.into_iter().chain(pages).chain([refresh]).for_each(|thread| drop(thread.join()))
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
        config.doubts().for_each(|warning| tracing::warn!("{warning}"));
        if config.is_missing && config.displays.is_empty() {
            tracing::warn!("{} does not exist", self.config_path.display());
        }
        self.stop(|running| !config.displays.iter().any(|entry| running.differs_only_in_schedule(entry)))
            .await;
        let names: Vec<&str> = config.displays.iter().map(|entry| entry.display.name.as_str()).collect();
        lasting::forget_all_but(&self.runtime_dir, &names);
        let mut outcome = Ok(());
        self.values.configure(&config.pages.sensors);
        for entry in config.displays {
            let name = entry.display.name.clone();
            if self.display(&name).is_none() {
                outcome = outcome.and(self.start(entry.clone()).map_err(|error| {
                    format!("cannot start {name} with its surface in {}: {error}", self.runtime_dir.display())
                }));
            }
            let scheduled = self.schedule(entry, &config.pages);
            outcome =
                outcome.and(scheduled.map_err(|error| format!("cannot start the pages of {name}: {error}")));
        }
        self.applied.notify_one();
        outcome
    }

    /// The displays whose size is a guess.
    fn guesses(&self) -> Vec<Entry> {
        let running = self.running.borrow();
        let entries = running.values().map(|running| &running.entry);
        entries
            .filter(|entry| !self.is_simulated() && entry.display.panel.family.awaits_device())
            .cloned()
            .collect()
    }

    /// Reloads when a device appears whose size a display had to guess, as a kernel driver may load after lcdd.
    pub async fn await_devices(&self) {
        let is_there = |entry: &Entry| {
            entry.claims().any(
                |claim| matches!(claim.resource, Resource::Framebuffer(path) if Device::open(&path).is_ok()),
            )
        };
        loop {
            tokio::select! {
                () = self.applied.notified() => continue,
                () = tokio::time::sleep(DEVICE_POLL), if !self.guesses().is_empty() => {}
            }
            // If a reload does not help, the next one that is asked for is soon enough.
            if self.guesses().iter().any(is_there)
                && (self.reload().await.is_err() || self.guesses().iter().any(is_there))
            {
                self.applied.notified().now_or_never();
                self.applied.notified().await;
            }
        }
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

    fn pager(&self, display: &str) -> Option<Arc<Pager>> {
        self.running.borrow().get(display).map(|running| Arc::clone(&running.pager))
    }

    fn values(&self) -> &Arc<Values> {
        &self.values
    }

    fn is_simulated(&self) -> bool {
        self.devices == Devices::Simulated
    }

    fn reload(&self) -> LocalBoxFuture<'_, Result<(), String>> {
        Box::pin(async { self.load_and_apply().await.inspect_err(|error| tracing::error!("{error}")) })
    }
}
