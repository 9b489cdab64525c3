//! What the kernel tells of this machine. A figure that cannot be had is None.

pub(super) mod disk;
mod uplink;

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use lcdd_base::folder::{entries, file_name};

pub(super) use uplink::{Uplink, address_of, uplink};

/// Two counts that only grow.
#[derive(Clone, Debug)]
pub(super) struct Counters {
    /// What was counted. Counts of different things cannot be compared.
    pub source: String,
    pub counts: [u64; 2],
}

/// The first lines of a file. What follows them in /proc can be long.
fn start_of(path: impl AsRef<Path>) -> Option<String> {
    let mut bytes = [0; 256];
    let length = File::open(path).ok()?.read(&mut bytes).ok()?;
    Some(String::from_utf8_lossy(&bytes[..length]).into_owned())
}

fn first_number(path: impl AsRef<Path>) -> Option<f64> {
    start_of(path)?.split_whitespace().next()?.parse().ok()
}

pub(super) fn host() -> String {
    rustix::system::uname().nodename().to_string_lossy().into_owned()
}

pub(super) fn load() -> Option<f64> {
    first_number("/proc/loadavg")
}

pub(super) fn uptime() -> Option<u64> {
    first_number("/proc/uptime").map(|seconds| seconds as u64)
}

/// The ticks of all processors: those at work, and all.
pub(super) fn processor_ticks() -> Option<Counters> {
    let text = start_of("/proc/stat")?;
    // The time of guests, which follows these, is counted in the first two already.
    let fields = text.lines().next()?.split_whitespace().skip(1).take(8);
    let ticks: Vec<u64> = fields.map(|field| field.parse().ok()).collect::<Option<_>>()?;
    let [_user, _nice, _system, idle, waiting, ..] = ticks[..] else { return None };
    let all: u64 = ticks.iter().sum();
    Some(Counters { source: String::new(), counts: [all - idle - waiting, all] })
}

/// Percent of the memory that is not available, which is what `free` calls used.
pub(super) fn memory() -> Option<f64> {
    let text = start_of("/proc/meminfo")?;
    let kilobytes = |name: &str| -> Option<f64> {
        text.lines().find_map(|line| line.strip_prefix(name))?.split_whitespace().next()?.parse().ok()
    };
    Some(100.0 * (1.0 - kilobytes("MemAvailable:")? / kilobytes("MemTotal:")?))
}

/// The file with the processor's temperature.
pub(super) fn find_thermometer() -> Option<PathBuf> {
    let kind = |zone: &PathBuf| start_of(zone.join("type")).unwrap_or_default().to_lowercase();
    let is_processor = |zone: &PathBuf| ["cpu", "soc", "pkg"].iter().any(|part| kind(zone).contains(part));
    let zones = entries("/sys/class/thermal").into_iter();
    // What a PC's firmware reports is often a constant.
    let zones =
        zones.filter(|zone| file_name(zone).starts_with("thermal_zone") && !kind(zone).contains("acpi"));
    zones.min_by_key(|zone| !is_processor(zone)).map(|zone| zone.join("temp"))
}

/// In °C.
pub(super) fn temperature(thermometer: &Path) -> Option<f64> {
    first_number(thermometer).map(|thousandths| thousandths / 1000.0)
}

/// Whether `interface` is switched on and connected.
pub(super) fn has_link(interface: &str) -> bool {
    let state = start_of(Path::new("/sys/class/net").join(interface).join("operstate")).unwrap_or_default();
    // Tunnels and some drivers never tell, and the kernel takes them to be up.
    ["up", "unknown"].contains(&state.trim())
}

/// The bytes that `interface` has received, and sent.
pub(super) fn traffic(interface: &str) -> Option<Counters> {
    let table = std::fs::read_to_string("/proc/net/dev").ok()?;
    let line = table.lines().find_map(|line| line.trim_start().strip_prefix(interface)?.strip_prefix(':'))?;
    let count = |column: usize| line.split_whitespace().nth(column)?.parse().ok();
    Some(Counters { source: interface.to_owned(), counts: [count(0)?, count(8)?] })
}
