//! Every value by its name, wherever it comes from. Nothing is sampled until it is asked for.

mod follower;
mod pushed;

pub use follower::Follower;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::{Arc, Once, Weak};
use std::time::{Duration, Instant};

use jiff::tz::TimeZone;
use lcdd_base::error::{Error, Result};
use lcdd_base::keyword::Keyword;
use lcdd_values::Json;
use lcdd_values::builtin::{self, Builtin, PRIMING, Sampler};
use lcdd_values::clock::{self, Moment};
use lcdd_values::sensor::{Job, Readings, SensorConfig};
use parking_lot::Mutex;

use crate::values::pushed::Store;

/// A value, as it is at one moment.
pub(super) struct Reading {
    pub value: Option<Json>,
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
    sensors: Mutex<Readings>,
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
        self.sensors.lock().configure(configs);
        for name in configs.keys() {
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

    /// Sets a value from its text, for `life` or for good. An empty text removes it. It returns once that is saved.
    pub async fn push(&self, name: &str, text: &str, life: Option<Duration>) -> Result<()> {
        let refusal = |source: &str| {
            Err(Error::InvalidArgument(format!("the value {name} is {source}; choose another name")))
        };
        if self.sensors.lock().period(name).is_some() {
            return refusal(&format!("read from a file, as [value.{name}] says"));
        }
        if Builtin::named(name).is_some() {
            return refusal("built in");
        }
        let saving = self.pushed.lock().set(name, text, life)?;
        self.announce(name);
        if let Some(saving) = saving {
            // A value that cannot be saved shows all the same.
            let _ = saving.await;
        }
        Ok(())
    }

    fn run_job(&self, mut job: Job) {
        let content = job.read(&|file| self.sensors.lock().wants(file));
        let names = self.sensors.lock().finish(job, &content, Instant::now());
        for name in names {
            self.announce(&name);
        }
        self.sensor_read.notify_waiters();
    }

    /// The last reading, if there is such a sensor. If another is due, a thread takes it and announces it.
    fn read_sensor(self: &Arc<Self>, name: &str, now: Moment) -> Option<Reading> {
        let mut sensors = self.sensors.lock();
        if let Some(job) = sensors.begin(name, now) {
            let (values, file) = (Arc::clone(self), job.file.clone());
            if let Err(error) =
                std::thread::Builder::new().name("sensor".to_owned()).spawn(move || values.run_job(job))
            {
                let (job, content) = Job::failed(file, error);
                sensors.finish(job, &content, now.instant);
            }
        }
        sensors.last(name, now).map(|(value, until)| Reading { value, until })
    }

    /// A value as it is now. This waits for no sensor, but samples a built-in value on the calling thread.
    pub(super) fn read(self: &Arc<Self>, name: &str, now: Moment) -> Reading {
        if let Some(reading) = self.read_sensor(name, now) {
            return reading;
        }
        if let Some(builtin) = Builtin::named(name) {
            let value = self.sampler.lock().value(builtin, now).map(Json::from);
            return Reading { value, until: Some(now.next_tick(builtin.period())) };
        }
        let pushed = self.pushed.lock();
        Reading { value: pushed.value(name, now.instant).cloned(), until: pushed.expiry(name, now.instant) }
    }

    /// Seconds between two samples of a value. A pushed one is not sampled.
    pub(super) fn period(&self, name: &str) -> Option<u64> {
        let of_file = self.sensors.lock().period(name);
        of_file.or(Builtin::named(name).map(Builtin::period))
    }

    /// The name of every value that there may be.
    pub fn names(&self) -> BTreeSet<String> {
        let mut names: BTreeSet<String> = builtin::NAMES.map(str::to_owned).into();
        names.extend(self.sensors.lock().names().cloned());
        names.extend(self.pushed.lock().names().map(str::to_owned));
        names
    }

    /// Starts the readings and the rates that are due. True if a rate needs [`PRIMING`].
    fn prepare(self: &Arc<Self>, names: &BTreeSet<String>) -> bool {
        let mut must_wait = false;
        for name in names {
            if let (None, Some(builtin)) = (self.read_sensor(name, Moment::now()), Builtin::named(name)) {
                must_wait |= self.sampler.lock().prime(builtin, Moment::now());
            }
        }
        must_wait
    }

    /// Waits for the readings of `names` that are under way. A file that is slow gives its last reading.
    async fn await_sensors(&self, names: &BTreeSet<String>) {
        let Some(latest) = self.sensors.lock().awaited_until(names) else { return };
        loop {
            let news = self.sensor_read.notified();
            let Some(until) = self.sensors.lock().awaited_until(names) else { return };
            if tokio::time::timeout_at(until.min(latest).into(), news).await.is_err() {
                return;
            }
        }
    }

    /// Sampling reads the kernel's files, which the thread that serves every client must not wait for.
    async fn in_pool<T: Default + Send + 'static>(
        self: &Arc<Self>,
        work: impl FnOnce(&Arc<Self>) -> T + Send + 'static,
    ) -> T {
        let values = Arc::clone(self);
        tokio::task::spawn_blocking(move || work(&values)).await.unwrap_or_default()
    }

    /// What `describe` makes of those of `names` that have a value, for a caller who can wait for rates and files.
    pub async fn fetch(
        self: &Arc<Self>,
        names: BTreeSet<String>,
        describe: impl Fn(&serde_json::Value) -> Option<String> + Send + 'static,
    ) -> BTreeMap<String, String> {
        let wanted = names.clone();
        if self.in_pool(move |values| values.prepare(&wanted)).await {
            tokio::time::sleep(PRIMING).await;
        }
        self.await_sensors(&names).await;
        let read_all = move |values: &Arc<Self>| {
            let now = Moment::now();
            let described = |name: String| {
                let tree = values.read(&name, now).value?.tree();
                Some((name, describe(&tree)?))
            };
            names.into_iter().filter_map(described).collect()
        };
        self.in_pool(read_all).await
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
