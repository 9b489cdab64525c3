//! What the kernel tells of this machine. A figure that cannot be had is None.

use std::fs::File;
use std::io::Read;
use std::net::IpAddr;
use std::path::{Path, PathBuf};

use crate::base::folder::{entries, file_name};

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

/// Percent of `/` in use. Like `df`, it leaves out what is reserved for root, and rounds up.
pub(super) fn disk() -> Option<u64> {
    let blocks = rustix::fs::statvfs("/").ok()?;
    let used = blocks.f_blocks.checked_sub(blocks.f_bfree)?;
    let usable = used + blocks.f_bavail;
    (usable > 0).then(|| (100 * used).div_ceil(usable))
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

/// A default route. The least is the one in use.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Route {
    metric: u32,
    interface: String,
}

fn best_route(table: &str, read: impl Fn(&[&str]) -> Option<Route>) -> Option<String> {
    let table = std::fs::read_to_string(table).ok()?;
    let routes = table.lines().filter_map(|line| read(&line.split_whitespace().collect::<Vec<_>>()));
    // Routes that lead nowhere are listed under these names.
    routes.filter(|route| !["lo", "*"].contains(&route.interface.as_str())).min().map(|route| route.interface)
}

fn default_interface() -> Option<String> {
    let version_4 = |fields: &[&str]| match *fields {
        [interface, "00000000", _, _, _, _, metric, "00000000", ..] => {
            Some(Route { metric: metric.parse().ok()?, interface: interface.to_owned() })
        }
        _ => None,
    };
    let version_6 = |fields: &[&str]| match *fields {
        [_, "00", _, _, _, metric, _, _, _, interface] => {
            Some(Route { metric: u32::from_str_radix(metric, 16).ok()?, interface: interface.to_owned() })
        }
        _ => None,
    };
    best_route("/proc/net/route", version_4).or_else(|| best_route("/proc/net/ipv6_route", version_6))
}

/// The interface by which the machine is reached.
#[derive(Clone, Debug)]
pub(super) struct Uplink {
    pub interface: String,
    pub address: IpAddr,
}

/// That of the default route, or else any that is up. IPv4 comes first, as it fits a display.
pub(super) fn uplink() -> Option<Uplink> {
    let default = default_interface();
    let addresses = if_addrs::get_if_addrs().ok()?.into_iter();
    let best = addresses.filter(|each| each.is_oper_up() && !each.is_loopback()).min_by_key(|each| {
        (Some(&each.name) != default.as_ref(), each.is_link_local(), each.ip().is_ipv6())
    })?;
    Some(Uplink { address: best.ip(), interface: best.name })
}

/// The bytes that `interface` has received, and sent.
pub(super) fn traffic(interface: &str) -> Option<Counters> {
    let table = std::fs::read_to_string("/proc/net/dev").ok()?;
    let line = table.lines().find_map(|line| line.trim_start().strip_prefix(interface)?.strip_prefix(':'))?;
    let count = |column: usize| line.split_whitespace().nth(column)?.parse().ok();
    Some(Counters { source: interface.to_owned(), counts: [count(0)?, count(8)?] })
}
