//! The last reading of each sensor, and which sources are being read. It is told the time, and does no reading.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::time::{Duration, Instant};

use super::SensorConfig;
use super::file::PATIENCE;
use super::source::{Content, Reader, Source};
use crate::Json;
use crate::clock::Moment;

/// How long after a reading has begun a caller still waits for it.
const CALLER_PATIENCE: Duration = Duration::from_secs(2);

struct Sensor {
    config: SensorConfig,
    value: Option<Json>,
    /// The tick in which it last asked for a reading.
    tick: Option<u64>,
    /// Until then it is read each second.
    hurried_until: Option<Instant>,
    has_complained: bool,
    has_warned_of_json: bool,
}

impl Sensor {
    fn new(config: SensorConfig) -> Self {
        Self {
            config,
            value: None,
            tick: None,
            hurried_until: None,
            has_complained: false,
            has_warned_of_json: false,
        }
    }

    /// Seconds between two readings at present.
    fn period(&self, now: Moment) -> u64 {
        if self.hurried_until.is_some_and(|until| now.instant < until) { 1 } else { self.config.every }
    }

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

/// A source has at most one thread, however long that hangs and whatever reloads do to its sensors.
enum Activity {
    Idle(Reader),
    Reading { since: Instant },
}

struct SourceState {
    activity: Activity,
    /// Whether its last reading took longer than a caller waits.
    is_slow: bool,
}

/// A reading that is due, for a thread to take and to hand to [`Readings::finish`].
pub struct Job {
    /// What it reads.
    pub source: Source,
    reader: Reader,
}

impl Job {
    /// This takes as long as the kernel does.
    pub fn read(&mut self, is_wanted: &dyn Fn(&Source) -> bool) -> Content {
        self.reader.read(&self.source, &|| is_wanted(&self.source))
    }

    /// In place of one for `source` that could not be run, with what that has found.
    pub fn failed(source: Source, error: io::Error) -> (Self, Content) {
        let content = source.failure(error);
        (Self { source, reader: Reader::default() }, content)
    }
}

/// All sensors, and the sources that they read.
#[derive(Default)]
pub struct Readings {
    sensors: BTreeMap<String, Sensor>,
    sources: BTreeMap<Source, SourceState>,
}

impl Readings {
    /// Replaces the sensors. One that stays the same keeps its reading.
    pub fn configure(&mut self, configs: &BTreeMap<String, SensorConfig>) {
        self.sensors.retain(|name, sensor| configs.get(name) == Some(&sensor.config));
        for (name, config) in configs {
            self.sensors.entry(name.clone()).or_insert_with(|| Sensor::new(config.clone()));
        }
        self.sources.retain(|source, state| {
            matches!(state.activity, Activity::Reading { .. })
                || configs.values().any(|config| config.source == *source)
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

    /// What the sensor reads, if there is one of that name.
    pub fn source(&self, name: &str) -> Option<&Source> {
        self.sensors.get(name).map(|sensor| &sensor.config.source)
    }

    /// Has a sensor read each second for a while, as its value is about to change.
    pub fn hurry(&mut self, name: &str, until: Instant) {
        if let Some(sensor) = self.sensors.get_mut(name) {
            sensor.hurried_until = Some(until);
        }
    }

    /// Whether any sensor reads `source`.
    pub fn wants(&self, source: &Source) -> bool {
        self.sensors.values().any(|sensor| sensor.config.source == *source)
    }

    /// Begins a reading, if one is due and none is under way.
    pub fn begin(&mut self, name: &str, now: Moment) -> Option<Job> {
        let sensor = self.sensors.get_mut(name)?;
        let tick = now.tick(sensor.period(now));
        if sensor.tick.replace(tick) == Some(tick) {
            return None;
        }
        let source = sensor.config.source.clone();
        let unread = SourceState { activity: Activity::Idle(Reader::default()), is_slow: false };
        let state = self.sources.entry(source.clone()).or_insert(unread);
        let Activity::Idle(reader) = &mut state.activity else { return None };
        let reader = std::mem::take(reader);
        state.activity = Activity::Reading { since: now.instant };
        Some(Job { source, reader })
    }

    /// Takes what a job has found, and gives the names of the sensors that it concerns.
    pub fn finish(&mut self, job: Job, content: &Content, now: Instant) -> Vec<String> {
        let is_slow = self.reading_since(&job.source).is_some_and(|since| since + CALLER_PATIENCE < now);
        let mut names = Vec::new();
        for (name, sensor) in self.sensors.iter_mut().filter(|(_, sensor)| sensor.config.source == job.source)
        {
            sensor.take_content(name, content);
            names.push(name.clone());
        }
        match names.is_empty() {
            true => self.sources.remove(&job.source),
            false => {
                self.sources.insert(job.source, SourceState { activity: Activity::Idle(job.reader), is_slow })
            }
        };
        names
    }

    fn reading_since(&self, source: &Source) -> Option<Instant> {
        match self.sources.get(source)?.activity {
            Activity::Reading { since } => Some(since),
            Activity::Idle(_) => None,
        }
    }

    /// A sensor's last reading, and when to ask again unless a job finishes before. None if there is no such sensor.
    pub fn last(&mut self, name: &str, now: Moment) -> Option<(Option<Json>, Option<Instant>)> {
        let given_up =
            self.reading_since(&self.sensors.get(name)?.config.source).map(|since| since + PATIENCE);
        let sensor = self.sensors.get_mut(name)?;
        if given_up.is_some_and(|time| time <= now.instant) {
            sensor.take(name, Err(format!("its {} does not answer", sensor.config.source.key())));
            return Some((None, None));
        }
        Some((sensor.value.clone(), given_up.or(Some(now.next_tick(sensor.period(now))))))
    }

    /// Until when it is worth waiting for the readings of `names` that are under way.
    pub fn awaited_until(&self, names: &BTreeSet<String>) -> Option<Instant> {
        let sources = names.iter().filter_map(|name| Some(&self.sensors.get(name)?.config.source));
        let quick = sources.filter(|source| self.sources.get(*source).is_some_and(|state| !state.is_slow));
        quick.filter_map(|source| Some(self.reading_since(source)? + CALLER_PATIENCE)).max()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn room(every: u64) -> BTreeMap<String, SensorConfig> {
        let source = Source::File("/hung".to_owned());
        [("room".to_owned(), SensorConfig { source, scale: None, offset: None, every })].into()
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

        let silence = Content { origin: "/hung".into(), bytes: Err(io::ErrorKind::TimedOut.into()) };
        assert_eq!(readings.finish(job, &silence, now.instant + PATIENCE), ["room"]);
        readings.configure(&room(4));
        assert!(readings.begin("room", now).is_some());
        assert_eq!(readings.awaited_until(&names), None);
    }
}
