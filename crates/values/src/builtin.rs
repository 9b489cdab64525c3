//! The built-in values. Each is sampled when it is asked for, and no more often than it is worth.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Duration;

use lcdd_base::keywords;
use serde_json::{Value, json};

use crate::clock::Moment;

pub use crate::clock::time_zone;
use crate::machine;
use crate::machine::Uplink;
use crate::meter::Meter;
pub use crate::meter::PRIMING;
use lcdd_base::keyword::Keyword;

/// The names of the built-in values.
pub const NAMES: [&str; 10] = ["host", "ip", "cpu", "memory", "disk", "load", "temp", "uptime", "net", "now"];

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
            Builtin::Disk => Some(machine::disk::usage(Path::new("/")).ok()?.percent.into()),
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
                let [rx, tx] = growth.per_second();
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
