//! Every value by its name, wherever it comes from. Nothing is sampled until it is asked for.

mod chosen;
mod fetch;
mod follower;
mod histories;
mod pushed;
mod saver;
mod setting;
mod state_file;

pub use follower::Follower;
pub(crate) use histories::SAVING_PERIOD;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::{Arc, Once, Weak};
use std::time::Instant;

use image::DynamicImage;
use jiff::tz::TimeZone;
use lcdd_base::keyword::Keyword;
use lcdd_values::Json;
use lcdd_values::builtin::{self, Builtin, Sampler};
use lcdd_values::clock::{self, Moment};
use lcdd_values::sensor::{Job, Readings, SensorConfig};
use parking_lot::Mutex;

use chosen::{Chosen, Unconfirmed};
use histories::Histories;
use pushed::Store;
use saver::{Medium, Saver};

/// A value, as it is at one moment.
#[derive(Default)]
pub(super) struct Reading {
    pub value: Option<Json>,
    /// The pixels, if it is a picture.
    pub picture: Option<Arc<DynamicImage>>,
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
    chosen: Mutex<Chosen>,
    pub(super) histories: Mutex<Histories>,
    /// Writes the files of the state folder.
    state: Arc<Saver>,
    sampler: Mutex<Sampler>,
    sensors: Mutex<Readings>,
    zone: Mutex<Option<Zone>>,
    followers: Mutex<Vec<Weak<dyn Follower>>>,
    clock_watch: Once,
    sensor_read: tokio::sync::Notify,
}

impl Values {
    /// With the values that an earlier daemon has left in the two folders.
    pub fn open(runtime_folder: &Path, state_folder: &Path) -> Arc<Self> {
        let state = Arc::new(Saver::new(state_folder, Medium::Disk));
        Arc::new(Self {
            pushed: Mutex::new(Store::open(runtime_folder)),
            chosen: Mutex::new(Chosen::open(Arc::clone(&state))),
            histories: Mutex::new(Histories::new(Arc::clone(&state))),
            state,
            sampler: Mutex::default(),
            sensors: Mutex::default(),
            zone: Mutex::default(),
            followers: Mutex::default(),
            clock_watch: Once::new(),
            sensor_read: tokio::sync::Notify::new(),
        })
    }

    /// Writes what is to outlive a reboot. It is for when the pages have stopped.
    pub async fn close(&self) {
        self.histories.lock().save(Moment::now());
        // A failure is logged.
        let _ = self.state.flush().await;
    }

    /// Replaces the sensors. One that stays the same keeps its reading.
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
        for follower in self.followers.lock().iter().filter_map(Weak::upgrade) {
            follower.note_change(name);
        }
    }

    fn run_job(&self, mut job: Job) {
        let content = job.read(&|source| self.sensors.lock().wants(source));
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
            let (values, source) = (Arc::clone(self), job.source.clone());
            if let Err(error) =
                std::thread::Builder::new().name("sensor".to_owned()).spawn(move || values.run_job(job))
            {
                let (job, content) = Job::failed(source, error);
                sensors.finish(job, &content, now.instant);
            }
        }
        sensors.last(name, now).map(|(value, until)| Reading { value, picture: None, until })
    }

    /// What a source has `reported`, or in its place a person's choice that the source may yet confirm.
    fn with_choice(&self, name: &str, reported: Reading, now: Moment) -> Reading {
        let choice = self.chosen.lock().unconfirmed(name, reported.value.as_ref(), now.instant);
        let Some(Unconfirmed { value, until }) = choice else { return reported };
        let until = reported.until.map_or(until, |sooner| sooner.min(until));
        Reading { value: Some(value), picture: None, until: Some(until) }
    }

    /// A value as it is now. This waits for no sensor, but samples a built-in value on the calling thread.
    pub(super) fn read(self: &Arc<Self>, name: &str, now: Moment) -> Reading {
        if let Some(reading) = self.read_sensor(name, now) {
            return self.with_choice(name, reading, now);
        }
        if let Some(builtin) = Builtin::named(name) {
            let value = self.sampler.lock().value(builtin, now).map(Json::from);
            return Reading { value, picture: None, until: Some(now.next_tick(builtin.period())) };
        }
        if let Some(pushed) = self.pushed.lock().get(name, now.instant) {
            let value = Some(pushed.value.clone());
            return Reading { value, picture: pushed.picture.clone(), until: pushed.expires };
        }
        Reading { value: self.chosen.lock().value(name).cloned(), ..Reading::default() }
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
        names.extend(self.chosen.lock().names().cloned());
        names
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
