//! The last reading of each sensor, and which files are being read. It is told the time, and does no reading.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::time::{Duration, Instant};

use super::SensorConfig;
use super::reader::{Content, PATIENCE, Reader};
use crate::Json;
use crate::clock::Moment;

/// How long after a reading has begun a caller still waits for it.
const CALLER_PATIENCE: Duration = Duration::from_secs(2);

struct Sensor {
    config: SensorConfig,
    value: Option<Json>,
    /// The tick in which it last asked for a reading.
    tick: Option<u64>,
    has_complained: bool,
    has_warned_of_json: bool,
}

impl Sensor {
    fn take(&mut self, name: &str, reading: Result<Json, String>) {
        match (&reading, std::mem::replace(&mut self.has_complained, reading.is_err())) {
            (Err(error), false) => tracing::warn!("the value {name} is missing: {error}"),
            (Ok(_), true) => tracing::info!("the value {name} is back"),
            _ => {}
        }
        self.value = reading.ok();
    }

    fn take_content(&mut self, name: &str, content: &Content) {
        self.take(name, self.config.value(content));
        let text = content.bytes.as_deref().ok().and_then(|bytes| str::from_utf8(bytes).ok());
        let near_miss = self.value.as_ref().and(text).and_then(Json::near_miss);
        if let (Some(warning), false) = (&near_miss, self.has_warned_of_json) {
            tracing::warn!("the value {name} {warning}");
        }
        self.has_warned_of_json = near_miss.is_some();
    }
}

/// A file has at most one thread, however long that hangs and whatever reloads do to its sensors.
enum Activity {
    Idle(Reader),
    Reading { since: Instant },
}

struct Source {
    activity: Activity,
    /// Whether its last reading took longer than a caller waits.
    is_slow: bool,
}

/// A reading that is due, for a thread to take and to hand to [`Readings::finish`].
pub struct Job {
    /// As in the `file` of its sensors.
    pub file: String,
    reader: Reader,
}

impl Job {
    /// This takes as long as the kernel does.
    pub fn read(&mut self, is_wanted: &dyn Fn(&str) -> bool) -> Content {
        self.reader.read(&self.file, &|| is_wanted(&self.file))
    }

    /// In place of one for `file` that could not be run, with what that has found.
    pub fn failed(file: String, error: io::Error) -> (Self, Content) {
        let content = Content { path: file.clone().into(), bytes: Err(error) };
        (Self { file, reader: Reader::default() }, content)
    }
}

/// All sensors, and the files that they read.
#[derive(Default)]
pub struct Readings {
    sensors: BTreeMap<String, Sensor>,
    /// By their `file`.
    sources: BTreeMap<String, Source>,
}

impl Readings {
    /// Replaces the sensors. One that stays the same keeps its reading.
    pub fn configure(&mut self, configs: &BTreeMap<String, SensorConfig>) {
        self.sensors.retain(|name, sensor| configs.get(name) == Some(&sensor.config));
        for (name, config) in configs {
            let config = config.clone();
            let sensor =
                Sensor { config, value: None, tick: None, has_complained: false, has_warned_of_json: false };
            self.sensors.entry(name.clone()).or_insert(sensor);
        }
        self.sources.retain(|file, source| {
            matches!(source.activity, Activity::Reading { .. })
                || configs.values().any(|config| config.file == *file)
        });
    }

    /// The names of their values.
    pub fn names(&self) -> impl Iterator<Item = &String> {
        self.sensors.keys()
    }

    /// Seconds between two readings, if there is such a sensor.
    pub fn period(&self, name: &str) -> Option<u64> {
        self.sensors.get(name).map(|sensor| sensor.config.every)
    }

    /// Whether any sensor reads `file`.
    pub fn wants(&self, file: &str) -> bool {
        self.sensors.values().any(|sensor| sensor.config.file == file)
    }

    /// Begins a reading, if one is due and none is under way.
    pub fn begin(&mut self, name: &str, now: Moment) -> Option<Job> {
        let sensor = self.sensors.get_mut(name)?;
        let tick = now.tick(sensor.config.every);
        if sensor.tick.replace(tick) == Some(tick) {
            return None;
        }
        let file = sensor.config.file.clone();
        let unread = Source { activity: Activity::Idle(Reader::default()), is_slow: false };
        let source = self.sources.entry(file.clone()).or_insert(unread);
        let Activity::Idle(reader) = &mut source.activity else { return None };
        let reader = std::mem::take(reader);
        source.activity = Activity::Reading { since: now.instant };
        Some(Job { file, reader })
    }

    /// Takes what a job has found, and gives the names of the sensors that it concerns.
    pub fn finish(&mut self, job: Job, content: &Content, now: Instant) -> Vec<String> {
        let is_slow = self.reading_since(&job.file).is_some_and(|since| since + CALLER_PATIENCE < now);
        let mut names = Vec::new();
        for (name, sensor) in self.sensors.iter_mut().filter(|(_, sensor)| sensor.config.file == job.file) {
            sensor.take_content(name, content);
            names.push(name.clone());
        }
        match names.is_empty() {
            true => self.sources.remove(&job.file),
            false => self.sources.insert(job.file, Source { activity: Activity::Idle(job.reader), is_slow }),
        };
        names
    }

    fn reading_since(&self, file: &str) -> Option<Instant> {
        match self.sources.get(file)?.activity {
            Activity::Reading { since } => Some(since),
            Activity::Idle(_) => None,
        }
    }

    /// A sensor's last reading, and when to ask again unless a job finishes before. None if there is no such sensor.
    pub fn last(&mut self, name: &str, now: Moment) -> Option<(Option<Json>, Option<Instant>)> {
        let given_up = self.reading_since(&self.sensors.get(name)?.config.file).map(|since| since + PATIENCE);
        let sensor = self.sensors.get_mut(name)?;
        if given_up.is_some_and(|time| time <= now.instant) {
            sensor.take(name, Err("its file does not answer".to_owned()));
            return Some((None, None));
        }
        Some((sensor.value.clone(), given_up.or(Some(now.next_tick(sensor.config.every)))))
    }

    /// Until when it is worth waiting for the readings of `names` that are under way.
    pub fn awaited_until(&self, names: &BTreeSet<String>) -> Option<Instant> {
        let files = names.iter().filter_map(|name| Some(&self.sensors.get(name)?.config.file));
        let quick = files.filter(|file| self.sources.get(*file).is_some_and(|source| !source.is_slow));
        quick.filter_map(|file| Some(self.reading_since(file)? + CALLER_PATIENCE)).max()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn room(every: u64) -> BTreeMap<String, SensorConfig> {
        [("room".to_owned(), SensorConfig { file: "/hung".to_owned(), scale: None, offset: None, every })]
            .into()
    }

    #[test]
    fn a_file_that_hangs_has_one_thread_and_is_waited_for_once() {
        let (mut readings, now, names) = (Readings::default(), Moment::now(), room(1).into_keys().collect());
        readings.configure(&room(1));
        let job = readings.begin("room", now).unwrap();
        for configs in [room(2), BTreeMap::new(), room(3)] {
            readings.configure(&configs);
            assert!(readings.begin("room", now).is_none());
        }
        assert_eq!(readings.awaited_until(&names), Some(now.instant + CALLER_PATIENCE));

        let silence = Content { path: "/hung".into(), bytes: Err(io::ErrorKind::TimedOut.into()) };
        assert_eq!(readings.finish(job, &silence, now.instant + PATIENCE), ["room"]);
        readings.configure(&room(4));
        assert!(readings.begin("room", now).is_some());
        assert_eq!(readings.awaited_until(&names), None);
    }
}
