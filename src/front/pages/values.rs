//! Every value by its name, wherever it comes from. Nothing is sampled until it is asked for.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::{Arc, Once, Weak};
use std::time::{Duration, Instant};

use jiff::tz::TimeZone;
use parking_lot::Mutex;
use serde_json::Value;

use super::builtin::{self, Builtin, PRIMING, Sampler};
use super::clock::{self, Moment};
use super::mailbox::Follower;
use super::pushed::Store;
use super::sensor::{PATIENCE, SensorConfig};
use crate::base::error::{Error, Result};
use crate::base::keyword::Keyword;

/// How long a caller waits for a file that is being read.
const CALLER_PATIENCE: Duration = Duration::from_secs(2);

/// A file and its last reading.
struct Sensor {
    config: SensorConfig,
    value: Option<Value>,
    /// The tick in which the last reading began.
    tick: Option<u64>,
    /// Since when a thread is reading it. There is never a second, however long that hangs.
    busy_since: Option<Instant>,
    has_complained: bool,
}

impl Sensor {
    fn take(&mut self, name: &str, reading: std::result::Result<Value, String>) {
        match (&reading, std::mem::replace(&mut self.has_complained, reading.is_err())) {
            (Err(error), false) => tracing::warn!("the value {name} is missing: {error}"),
            (Ok(_), true) => tracing::info!("the value {name} is back"),
            _ => {}
        }
        self.value = reading.ok();
    }
}

/// A value, as it is at one moment.
pub(super) struct Reading {
    pub value: Option<Value>,
    /// When to ask again, unless a change is announced before.
    pub until: Option<Instant>,
}

/// The time zone, and the minute in which it was read.
struct Zone {
    minute: u64,
    rules: TimeZone,
}

/// The values of the daemon.
pub struct Values {
    pushed: Mutex<Store>,
    sampler: Mutex<Sampler>,
    sensors: Mutex<BTreeMap<String, Sensor>>,
    zone: Mutex<Option<Zone>>,
    followers: Mutex<Vec<Weak<dyn Follower>>>,
    clock_watch: Once,
    sensor_read: tokio::sync::Notify,
}

impl Values {
    /// With the values that were pushed to an earlier daemon in `folder`.
    pub fn open(folder: &Path) -> Arc<Self> {
        Arc::new(Self {
            pushed: Mutex::new(Store::open(folder)),
            sampler: Mutex::default(),
            sensors: Mutex::default(),
            zone: Mutex::default(),
            followers: Mutex::default(),
            clock_watch: Once::new(),
            sensor_read: tokio::sync::Notify::new(),
        })
    }

    /// Replaces the files that are read. One that stays the same keeps its reading.
    pub fn configure(&self, configs: &BTreeMap<String, SensorConfig>) {
        let mut sensors = self.sensors.lock();
        sensors.retain(|name, sensor| configs.get(name) == Some(&sensor.config));
        for (name, config) in configs {
            let config = config.clone();
            let sensor = Sensor { config, value: None, tick: None, busy_since: None, has_complained: false };
            sensors.entry(name.clone()).or_insert(sensor);
            self.pushed.lock().remove(name);
        }
    }

    pub(super) fn add_follower(self: &Arc<Self>, follower: Weak<dyn Follower>) {
        self.clock_watch.call_once(|| Arc::clone(self).watch_clock());
        let mut followers = self.followers.lock();
        followers.retain(|old| old.strong_count() > 0);
        followers.push(follower);
    }

    fn announce(&self, name: &str) {
        self.followers
            .lock()
            .iter()
            .filter_map(Weak::upgrade)
            .for_each(|follower| follower.note_change(name));
    }

    /// Sets a value from its text, for `life` or for good. An empty text removes it.
    pub fn push(&self, name: &str, text: &str, life: Option<Duration>) -> Result<()> {
        let refusal = |source: &str| {
            Err(Error::InvalidArgument(format!("the value {name} is {source}; choose another name")))
        };
        if self.sensors.lock().contains_key(name) {
            return refusal(&format!("read from a file, as [value.{name}] says"));
        }
        if Builtin::named(name).is_some() {
            return refusal("built in");
        }
        self.pushed.lock().set(name, text, life)?;
        self.announce(name);
        Ok(())
    }

    fn finish_reading(&self, name: &str, began: Instant, reading: std::result::Result<Value, String>) {
        let mut sensors = self.sensors.lock();
        // A reload may have put another file under the name.
        let Some(sensor) = sensors.get_mut(name).filter(|sensor| sensor.busy_since == Some(began)) else {
            return;
        };
        sensor.busy_since = None;
        sensor.take(name, reading);
        drop(sensors);
        self.announce(name);
        self.sensor_read.notify_waiters();
    }

    /// The last reading. If another is due, a thread takes it and announces it.
    fn read_sensor(self: &Arc<Self>, name: &str, sensor: &mut Sensor, now: Moment) -> Reading {
        let tick = Some(now.tick(sensor.config.every));
        if sensor.busy_since.is_none() && std::mem::replace(&mut sensor.tick, tick) != tick {
            let values = Arc::clone(self);
            let config = sensor.config.clone();
            let own_name = name.to_owned();
            let read = move || values.finish_reading(&own_name, now.instant, config.read());
            match std::thread::Builder::new().name("sensor".to_owned()).spawn(read) {
                Ok(_) => sensor.busy_since = Some(now.instant),
                Err(error) => sensor.take(name, Err(format!("cannot start a thread: {error}"))),
            }
        }
        let until = match sensor.busy_since.map(|since| since + PATIENCE) {
            Some(hung) if hung <= now.instant => {
                sensor.take(name, Err("its file does not answer".to_owned()));
                None
            }
            busy_until => busy_until.or(Some(now.next_tick(sensor.config.every))),
        };
        Reading { value: sensor.value.clone(), until }
    }

    /// A value as it is now. This never waits.
    pub(super) fn read(self: &Arc<Self>, name: &str, now: Moment) -> Reading {
        if let Some(sensor) = self.sensors.lock().get_mut(name) {
            return self.read_sensor(name, sensor, now);
        }
        if let Some(builtin) = Builtin::named(name) {
            let value = self.sampler.lock().value(builtin, now);
            return Reading { value, until: Some(now.next_tick(builtin.period())) };
        }
        let pushed = self.pushed.lock();
        Reading { value: pushed.value(name, now.instant).cloned(), until: pushed.expiry(name, now.instant) }
    }

    /// Seconds between two samples of a value. A pushed one is not sampled.
    pub(super) fn period(&self, name: &str) -> Option<u64> {
        let of_file = self.sensors.lock().get(name).map(|sensor| sensor.config.every);
        of_file.or(Builtin::named(name).map(Builtin::period))
    }

    /// The name of every value that there may be.
    pub fn names(&self) -> BTreeSet<String> {
        let mut names: BTreeSet<String> = builtin::NAMES.map(str::to_owned).into();
        names.extend(self.sensors.lock().keys().cloned());
        names.extend(self.pushed.lock().names().map(str::to_owned));
        names
    }

    /// Those of `names` that have a value, for a caller who can wait a moment for rates and files.
    pub async fn fetch(self: &Arc<Self>, names: &BTreeSet<String>) -> BTreeMap<String, Value> {
        let read_all = || {
            let now = Moment::now();
            names.iter().filter_map(|name| Some((name.clone(), self.read(name, now).value?))).collect()
        };
        let builtins = names.iter().filter_map(|name| Builtin::named(name));
        let must_wait =
            builtins.filter(|&builtin| self.sampler.lock().prime(builtin, Moment::now())).count() > 0;
        let _: BTreeMap<String, Value> = read_all();
        if must_wait {
            tokio::time::sleep(PRIMING).await;
        }
        let is_busy =
            |(name, sensor): (&String, &Sensor)| sensor.busy_since.is_some() && names.contains(name);
        let files_read = async {
            loop {
                let news = self.sensor_read.notified();
                if !self.sensors.lock().iter().any(is_busy) {
                    return;
                }
                news.await;
            }
        };
        // A file that takes longer gives its last reading.
        let _ = tokio::time::timeout(CALLER_PATIENCE, files_read).await;
        read_all()
    }

    /// The zone in which `now` is shown.
    pub(super) fn time_zone(&self, now: Moment) -> TimeZone {
        let mut zone = self.zone.lock();
        zone.take_if(|known| known.minute != now.tick(60));
        zone.get_or_insert_with(|| Zone { minute: now.tick(60), rules: clock::time_zone() }).rules.clone()
    }

    /// From now on, announces the jumps of the clock and the changes of its zone.
    fn watch_clock(self: Arc<Self>) {
        let complain = |error: std::io::Error| {
            tracing::warn!("a change of the clock or the time zone may take a minute to show: {error}");
        };
        let watch = move || {
            let Err(error) = clock::watch(|| {
                self.zone.lock().take();
                self.announce(Builtin::Now.name());
            });
            complain(error);
        };
        std::thread::Builder::new().name("clock".to_owned()).spawn(watch).map_or_else(complain, drop);
    }
}
