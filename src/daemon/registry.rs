//! The displays that are running, and bringing them in line with the configuration.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use lcdd_config::{Config, Entry};
use sd_notify::NotifyState;
use tokio::sync::{Notify, oneshot, watch};

use super::running::Running;
use crate::dialogs::Dialogs;
use crate::display::{Devices, Display, Events, saved_settings};
use crate::pages::Pager;
use crate::pages::pictures::Pictures;
use crate::scene::surface;
use crate::values::Values;

/// How often to try again to start what the system had no thread or descriptor for.
const START_RETRY: Duration = Duration::from_secs(2);
/// How long a call waits for a restart. Only a display that hangs as it stops takes this long.
const RESTART_PATIENCE: Duration = Duration::from_secs(10);

/// Ends once each picture of a configuration has been tried.
pub type PicturesTried = oneshot::Receiver<()>;

/// A display and its refresh thread, or why there is none.
type Started = io::Result<(Arc<Display>, JoinHandle<()>)>;

/// Every display of the daemon.
pub struct Registry {
    pub config_path: PathBuf,
    runtime_dir: PathBuf,
    pub devices: Devices,
    events: Events,
    pub values: Arc<Values>,
    pictures: Arc<Pictures>,
    running: RefCell<BTreeMap<String, Running>>,
    /// Held while displays are being stopped and started.
    changing: tokio::sync::Mutex<()>,
    /// The names of the displays that are being started, or stopped in order to start again.
    restarting: watch::Sender<BTreeSet<String>>,
    /// The configuration in force, while some of it could not be started.
    unfinished: watch::Sender<Option<Config>>,
    /// The display whose stop is being waited for, and when that counts as hung.
    finishing: RefCell<Option<(String, Instant)>>,
    is_stopping: Cell<bool>,
    /// Notified whenever a configuration has been applied.
    pub applied: Notify,
}

/// Lets the calls that wait for displays go on, however their restart ends.
struct Restart<'a>(&'a watch::Sender<BTreeSet<String>>);

impl Drop for Restart<'_> {
    fn drop(&mut self) {
        self.0.send_modify(BTreeSet::clear);
    }
}

/// Tells systemd, if it is listening.
pub fn tell_systemd(states: &[NotifyState<'_>]) {
    if let Err(error) = sd_notify::notify(states) {
        tracing::warn!("cannot notify systemd: {error}");
    }
}

/// Removes the files of the displays that have `stopped` for good, and those of an earlier daemon's displays.
fn tidy(folder: &Path, stopped: &[String], configured: &[String]) {
    for name in stopped.iter().filter(|name| !configured.contains(name)) {
        surface::remove(folder, name);
    }
    let kept: Vec<&str> = configured.iter().map(String::as_str).collect();
    surface::remove_all_but(folder, &kept);
    saved_settings::forget_all_but(folder, &kept);
}

impl Registry {
    /// Starts nothing yet.
    pub fn new(
        config_path: PathBuf,
        runtime_dir: PathBuf,
        state_dir: &Path,
        devices: Devices,
        events: Events,
    ) -> Self {
        Self {
            config_path,
            values: Values::open(&runtime_dir, state_dir),
            pictures: Arc::default(),
            runtime_dir,
            devices,
            events,
            running: RefCell::default(),
            changing: tokio::sync::Mutex::default(),
            restarting: watch::Sender::default(),
            unfinished: watch::Sender::default(),
            finishing: RefCell::default(),
            is_stopping: Cell::new(false),
            applied: Notify::new(),
        }
    }

    pub fn display(&self, name: &str) -> Option<Arc<Display>> {
        self.running.borrow().get(name).map(|running| Arc::clone(&running.display))
    }

    /// In the order of their names.
    pub fn displays(&self) -> Vec<Arc<Display>> {
        self.running.borrow().values().map(|running| Arc::clone(&running.display)).collect()
    }

    pub fn dialogs(&self, display: &str) -> Option<Arc<Dialogs>> {
        self.running.borrow().get(display).map(|running| Arc::clone(&running.dialogs))
    }

    pub fn pager(&self, display: &str) -> Option<Arc<Pager>> {
        self.running.borrow().get(display).map(|running| Arc::clone(&running.pager))
    }

    /// The name of a display whose refresh thread has died or hangs.
    pub fn stuck_display(&self) -> Option<String> {
        if let Some((name, deadline)) = &*self.finishing.borrow()
            && Instant::now() > *deadline
        {
            return Some(name.clone());
        }
        self.running.borrow().iter().find(|(_, running)| running.is_stuck()).map(|(name, _)| name.clone())
    }

    /// Waits while the display called `display` restarts, or with None, while any does.
    pub async fn await_restart(&self, display: Option<&str>) {
        let is_over =
            |names: &BTreeSet<String>| display.map_or(names.is_empty(), |name| !names.contains(name));
        let _ = tokio::time::timeout(RESTART_PATIENCE, self.restarting.subscribe().wait_for(is_over)).await;
    }

    /// Stops the displays that are `unwanted`, side by side. Returns their names once their devices are free.
    async fn stop(&self, unwanted: impl Fn(&Entry) -> bool) -> Vec<String> {
        let (names, stopping): (Vec<String>, Vec<Running>) =
            self.running.borrow_mut().extract_if(.., |_, running| unwanted(&running.entry)).unzip();
        for running in &stopping {
            running.dialogs.stop();
            running.display.stop();
        }
        for running in stopping {
            let deadline = Instant::now() + running.longest_stop();
            self.finishing.replace(Some((running.display.name().to_owned(), deadline)));
            running.finish().await;
        }
        self.finishing.take();
        names
    }

    /// Waits for a change that is under way, and allows no further one.
    async fn end_changes(&self) {
        self.is_stopping.set(true);
        drop(self.changing.lock().await);
    }

    /// Makes the next daemon start from the configuration's settings. systemd keeps the folder over a stop.
    pub async fn forget_settings(&self) {
        self.end_changes().await;
        saved_settings::forget_all_but(&self.runtime_dir, &[]);
    }

    /// Stops every display, for good.
    pub async fn stop_all(&self) {
        self.end_changes().await;
        self.stop(|_| true).await;
        self.values.close().await;
    }

    /// Does the file work of a change on another thread: tidies the folder, and opens the `new` displays.
    async fn open(&self, new: Vec<Entry>, stopped: Vec<String>, config: &Config) -> Vec<(Entry, Started)> {
        let configured: Vec<String> =
            config.displays.iter().map(|entry| entry.display.name.clone()).collect();
        let (folder, devices, events) = (self.runtime_dir.clone(), self.devices, self.events.clone());
        let displays: Vec<_> = new.iter().map(|entry| entry.display.clone()).collect();
        let work = tokio::task::spawn_blocking(move || -> Vec<Started> {
            tidy(&folder, &stopped, &configured);
            displays
                .into_iter()
                .map(|display| Display::start(display, &folder, devices, events.clone()))
                .collect()
        });
        let started = work.await.unwrap_or_else(|panic| {
            new.iter().map(|_| Err(io::Error::other(format!("{panic}, which is a bug in lcdd")))).collect()
        });
        new.into_iter().zip(started).collect()
    }

    /// Puts the `opened` displays, and all pages and values, in force. No call can come between these.
    fn commit(&self, opened: Vec<(Entry, Started)>, config: &Config) -> Result<PicturesTried, String> {
        let mut all = self.running.borrow_mut();
        let mut failures = Vec::new();
        for (entry, started) in opened {
            let name = entry.display.name.clone();
            match started {
                Ok((display, refresh)) => {
                    all.insert(name, Running::new(entry, display, refresh, self.devices));
                }
                Err(error) => failures.push(format!("cannot start {name}: {error}")),
            }
        }
        self.values.configure(&config.pages.sensors);
        self.values.set_defaults(config.pages.defaults());
        for entry in &config.displays {
            let name = &entry.display.name;
            let Some(running) = all.get_mut(name) else { continue };
            running.entry = entry.clone();
            running.dialogs.set_locale(entry.front.schedule.locale);
            failures.extend(running.start_ways_in());
            let book = &config.pages.book;
            if let Err(error) =
                running.pager.configure(&entry.front.schedule, book, &self.values, &self.pictures)
            {
                failures.push(format!("cannot start the pages of {name}: {error}"));
            }
        }
        match self.pictures.want(config.listed_pictures()) {
            Ok(tried) if failures.is_empty() => return Ok(tried),
            Ok(_) => {}
            Err(error) => failures.push(format!("cannot start to read pictures: {error}")),
        }
        Err(failures.join("; "))
    }

    /// The caller holds `changing`.
    async fn change_to(&self, config: Config) -> Result<PicturesTried, String> {
        if self.is_stopping.get() {
            return Err("lcdd is stopping".to_owned());
        }
        let mut new = config.displays.clone();
        new.retain(|entry| {
            let all = self.running.borrow();
            !all.get(&entry.display.name).is_some_and(|running| running.entry.differs_only_in_schedule(entry))
        });
        self.restarting.send_replace(new.iter().map(|entry| entry.display.name.clone()).collect());
        let _restart = Restart(&self.restarting);
        let is_unwanted =
            |old: &Entry| !config.displays.iter().any(|entry| old.differs_only_in_schedule(entry));
        let stopped = self.stop(is_unwanted).await;
        let opened = self.open(new, stopped, &config).await;
        let outcome = self.commit(opened, &config);
        self.unfinished.send_replace(outcome.is_err().then_some(config));
        outcome
    }

    /// Stops and starts the displays that differ from `config`, and leaves the others alone.
    /// Dropped half way, it would leave displays stopped.
    pub async fn apply(&self, config: Config) -> Result<PicturesTried, String> {
        let _turn = self.changing.lock().await;
        for warning in config.all_warnings() {
            tracing::warn!("{warning}");
        }
        if config.is_missing && config.displays.is_empty() {
            tracing::warn!("{} does not exist", self.config_path.display());
        }
        let outcome = self.change_to(config).await;
        self.applied.notify_one();
        outcome
    }

    /// Keeps trying to start what a reload could not.
    pub async fn retry_starts(&self) {
        let mut unfinished = self.unfinished.subscribe();
        while unfinished.wait_for(Option::is_some).await.is_ok() {
            tokio::time::sleep(START_RETRY).await;
            let _turn = self.changing.lock().await;
            let Some(config) = self.unfinished.send_replace(None) else { continue };
            if self.change_to(config).await.is_ok() {
                self.report_ready();
            }
        }
    }

    /// The displays whose size is a guess.
    pub fn guesses(&self) -> Vec<Entry> {
        let running = self.running.borrow();
        let entries = running.values().map(|running| &running.entry);
        entries
            .filter(|entry| self.devices == Devices::Real && entry.display.panel.family.awaits_device())
            .cloned()
            .collect()
    }

    /// Tells systemd that the daemon is ready, and what it drives.
    pub fn report_ready(&self) {
        if self.is_stopping.get() {
            return;
        }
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
}
