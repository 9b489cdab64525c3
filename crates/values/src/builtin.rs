//! The built-in values. Each is sampled when it is asked for, and no more often than it is worth.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use lcdd_base::keywords;
use serde_json::{Value, json};

use crate::clock::Moment;

pub use crate::clock::time_zone;
use crate::machine;
use crate::machine::Counters;
use crate::machine::Uplink;
use lcdd_base::keyword::Keyword;

/// The names of the built-in values.
pub const NAMES: [&str; 10] = ["host", "ip", "cpu", "memory", "disk", "load", "temp", "uptime", "net", "now"];

/// How long after [`Sampler::prime`] a rate is known.
pub const PRIMING: Duration = Duration::from_millis(250);
/// A rate over less time than this is mostly noise.
const SHORTEST_SPAN: Duration = Duration::from_millis(200);
/// A rate over more time than this does not tell of the present. A page's turn comes round sooner.
const LONGEST_SPAN: Duration = Duration::from_secs(60);
/// A rate that is older than this is measured afresh for a caller who can wait.
const RECENT: Duration = Duration::from_secs(2);

keywords! {
    /// A built-in value.
    pub enum Builtin {
        /// The host name.
        Host = "host",
        /// The address.
        Ip = "ip",
        /// Percent of the processors' time.
        Cpu = "cpu",
        /// Percent of the memory.
        Memory = "memory",
        /// Percent of `/`.
        Disk = "disk",
        /// The load of the last minute.
        Load = "load",
        /// The processor's °C.
        Temp = "temp",
        /// Seconds since the boot.
        Uptime = "uptime",
        /// Bytes a second, as `rx` and `tx`.
        Net = "net",
        /// Seconds since 1970.
        Now = "now",
    }
}

impl Builtin {
    /// The one with exactly this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|builtin| builtin.name() == name)
    }

    /// Seconds between two samples.
    pub fn period(self) -> u64 {
        match self {
            Self::Cpu | Self::Net | Self::Uptime | Self::Now => 1,
            Self::Host | Self::Ip | Self::Memory | Self::Temp | Self::Load | Self::Disk => 2,
        }
    }
}

/// How much two counts have grown.
#[derive(Clone, Copy)]
struct Growth {
    counts: [f64; 2],
    seconds: f64,
}

/// Turns counts into rates.
#[derive(Default)]
struct Meter {
    last: Option<Counters>,
    read_at: Option<Instant>,
    growth: Option<Growth>,
}

impl Meter {
    fn age(&self, now: Instant) -> Duration {
        self.read_at.map_or(Duration::MAX, |then| now.saturating_duration_since(then))
    }

    fn measure(&mut self, now: Instant, read: impl FnOnce() -> Option<Counters>) -> Option<Growth> {
        let age = self.age(now);
        if age >= SHORTEST_SPAN {
            let old = std::mem::replace(&mut self.last, read());
            self.read_at = self.last.is_some().then_some(now);
            self.growth = old.zip(self.last.as_ref()).and_then(|(old, new)| {
                let grown = |index: usize| Some(new.counts[index].checked_sub(old.counts[index])? as f64);
                let growth = Growth { counts: [grown(0)?, grown(1)?], seconds: age.as_secs_f64() };
                (old.source == new.source && age <= LONGEST_SPAN).then_some(growth)
            });
        }
        self.growth
    }
}

/// What was found in one tick of the clock.
struct Sample<T> {
    tick: u64,
    found: Option<T>,
}

/// Samples this machine.
#[derive(Default)]
pub struct Sampler {
    samples: BTreeMap<&'static str, Sample<Value>>,
    uplink: Option<Sample<Uplink>>,
    thermometer: Option<Sample<PathBuf>>,
    processor: Meter,
    traffic: Meter,
}

/// What is `kept` from this `tick`, or else what `find` gives.
fn once_a_tick<T: Clone>(
    kept: &mut Option<Sample<T>>,
    tick: u64,
    find: impl FnOnce() -> Option<T>,
) -> Option<T> {
    kept.take_if(|sample| sample.tick != tick);
    kept.get_or_insert_with(|| Sample { tick, found: find() }).found.clone()
}

fn tenths(number: f64) -> Option<Value> {
    number.is_finite().then(|| ((number * 10.0).round() / 10.0).into())
}

impl Sampler {
    fn uplink(&mut self, now: Moment) -> Option<Uplink> {
        once_a_tick(&mut self.uplink, now.tick(Builtin::Ip.period()), machine::uplink)
    }

    fn sample(&mut self, builtin: Builtin, now: Moment) -> Option<Value> {
        match builtin {
            Builtin::Host => Some(machine::host().into()),
            Builtin::Ip => Some(self.uplink(now)?.address.to_string().into()),
            Builtin::Cpu => {
                let [busy, all] = self.processor.measure(now.instant, machine::processor_ticks)?.counts;
                tenths((100.0 * busy / all).min(100.0))
            }
            Builtin::Memory => tenths(machine::memory()?),
            Builtin::Disk => machine::disk().map(Value::from),
            Builtin::Load => machine::load().map(Value::from),
            Builtin::Temp => {
                let thermometer =
                    once_a_tick(&mut self.thermometer, now.tick(60), machine::find_thermometer)?;
                tenths(machine::temperature(&thermometer)?)
            }
            Builtin::Uptime => machine::uptime().map(Value::from),
            Builtin::Net => {
                let interface = self.uplink(now)?.interface;
                let growth = self.traffic.measure(now.instant, || machine::traffic(&interface))?;
                let [rx, tx] = growth.counts.map(|bytes| (bytes / growth.seconds).round() as u64);
                Some(json!({ "rx": rx, "tx": tx }))
            }
            Builtin::Now => Some(now.unix_seconds().into()),
        }
    }

    fn meter(&mut self, builtin: Builtin) -> Option<&mut Meter> {
        match builtin {
            Builtin::Cpu => Some(&mut self.processor),
            Builtin::Net => Some(&mut self.traffic),
            _ => None,
        }
    }

    /// The value, if it can be had.
    pub fn value(&mut self, builtin: Builtin, now: Moment) -> Option<Value> {
        let tick = now.tick(builtin.period());
        let is_rate = self.meter(builtin).is_some();
        let mut kept = self.samples.remove(builtin.name()).filter(|kept| kept.found.is_some() || !is_rate);
        let value = once_a_tick(&mut kept, tick, || self.sample(builtin, now));
        self.samples.extend(kept.map(|sample| (builtin.name(), sample)));
        value
    }

    /// Starts measuring a rate that nobody follows. True if the caller is to wait for [`PRIMING`].
    pub fn prime(&mut self, builtin: Builtin, now: Moment) -> bool {
        let Some(meter) = self.meter(builtin) else { return false };
        if meter.age(now.instant) > RECENT {
            *meter = Meter::default();
        }
        self.value(builtin, now).is_none()
    }
}

/// Samples those of `names` that are built in. With `cpu` or `net` among them it takes a moment.
pub fn sample_once<'a>(names: impl IntoIterator<Item = &'a str>) -> BTreeMap<String, Value> {
    let wanted: Vec<Builtin> = names.into_iter().filter_map(Builtin::named).collect();
    let mut sampler = Sampler::default();
    if wanted.iter().filter(|&&builtin| sampler.prime(builtin, Moment::now())).count() > 0 {
        std::thread::sleep(PRIMING);
    }
    let now = Moment::now();
    wanted
        .into_iter()
        .filter_map(|builtin| Some((builtin.name().to_owned(), sampler.value(builtin, now)?)))
        .collect()
}
