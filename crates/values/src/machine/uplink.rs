//! Which of this machine's addresses is the one to reach it by.

use std::collections::BTreeMap;
use std::net::{IpAddr, Ipv6Addr};
use std::path::Path;

use if_addrs::Interface;
use lcdd_base::folder::{entries, file_name};

/// How the names start that Docker, Podman, Kubernetes, LXC, libvirt and Home Assistant give to their private networks.
const GUEST_NETWORKS: [&str; 10] =
    ["docker", "br-", "veth", "podman", "cni", "flannel", "lxc", "lxd", "virbr", "hassio"];
const BRIDGES_AND_TUNNELS: [&str; 6] = ["br", "tun", "tap", "wg", "tailscale", "zt"];
/// The flags IFA_F_TEMPORARY, IFA_F_DADFAILED, IFA_F_DEPRECATED and IFA_F_TENTATIVE of linux/if_addr.h.
const PASSING: u32 = 0x01 | 0x08 | 0x20 | 0x40;

/// The interface by which the machine is reached.
#[derive(Clone, Debug)]
pub struct Uplink {
    pub interface: String,
    pub address: IpAddr,
}

/// An interface's default route. The kernel uses the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Route {
    Version4 { metric: u32 },
    Version6 { metric: u32 },
    None,
}

/// What an interface is, the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    /// Hardware, or a bridge that has some among its ports.
    Real,
    Other,
    BridgeOrTunnel,
    /// Only containers and virtual machines on this machine are on it.
    ForGuests,
}

/// The least is the best.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    route: Route,
    is_for_guests: bool,
    is_link_local: bool,
    kind: Kind,
    /// IPv4 fits a display.
    is_version_6: bool,
    is_passing: bool,
}

/// The fields of each line of a table in /proc/net.
fn table(name: &str) -> Vec<Vec<String>> {
    let text = std::fs::read_to_string(Path::new("/proc/net").join(name)).unwrap_or_default();
    text.lines().map(|line| line.split_whitespace().map(str::to_owned).collect()).collect()
}

/// The best default route of each interface that has one.
fn default_routes() -> BTreeMap<String, Route> {
    let version_4 = table("route").into_iter().filter_map(|fields| match fields.as_slice() {
        [interface, _, _, _, _, _, metric, mask, ..] if mask == "00000000" => {
            Some((interface.clone(), Route::Version4 { metric: metric.parse().ok()? }))
        }
        _ => None,
    });
    let version_6 = table("ipv6_route").into_iter().filter_map(|fields| match fields.as_slice() {
        [_, prefix_length, _, _, _, metric, _, _, _, interface] if prefix_length == "00" => {
            Some((interface.clone(), Route::Version6 { metric: u32::from_str_radix(metric, 16).ok()? }))
        }
        _ => None,
    });
    let mut routes = BTreeMap::new();
    for (interface, route) in version_4.chain(version_6) {
        let best = routes.entry(interface).or_insert(route);
        *best = route.min(*best);
    }
    routes
}

/// The IPv6 addresses that are temporary, on their way out, or not usable yet.
fn passing_addresses() -> Vec<IpAddr> {
    let passing = |fields: Vec<String>| {
        let address = Ipv6Addr::from(u128::from_str_radix(fields.first()?, 16).ok()?);
        (u32::from_str_radix(fields.get(4)?, 16).ok()? & PASSING != 0).then_some(address.into())
    };
    table("if_inet6").into_iter().filter_map(passing).collect()
}

fn kind(interface: &str, is_point_to_point: bool) -> Kind {
    let folder = |interface: &str| Path::new("/sys/class/net").join(interface);
    let has = |part: &str| folder(interface).join(part).exists();
    let is_named = |starts: &[&str]| starts.iter().any(|start| interface.starts_with(start));
    let ports = entries(folder(interface).join("brif"));
    if has("device") || ports.iter().any(|port| folder(&file_name(port)).join("device").exists()) {
        Kind::Real
    } else if is_named(&GUEST_NETWORKS) {
        Kind::ForGuests
    } else if is_point_to_point || has("bridge") || has("tun_flags") || is_named(&BRIDGES_AND_TUNNELS) {
        Kind::BridgeOrTunnel
    } else {
        Kind::Other
    }
}

/// A further address may have a label, such as eth0:1.
fn without_label(name: &str) -> &str {
    name.split(':').next().unwrap_or_default()
}

fn best_address(is_eligible: impl Fn(&Interface) -> bool) -> Option<Uplink> {
    let (routes, passing) = (default_routes(), passing_addresses());
    let addresses = if_addrs::get_if_addrs().ok()?.into_iter();
    let ranked = addresses.filter(is_eligible).map(|each| {
        let interface = without_label(&each.name).to_owned();
        let kind = kind(&interface, each.is_p2p());
        let rank = Rank {
            route: routes.get(&interface).copied().unwrap_or(Route::None),
            is_for_guests: kind == Kind::ForGuests,
            is_link_local: each.is_link_local(),
            kind,
            is_version_6: each.ip().is_ipv6(),
            is_passing: passing.contains(&each.ip()),
        };
        (rank, Uplink { interface, address: each.ip() })
    });
    ranked.min_by(|(a, _), (b, _)| a.cmp(b)).map(|(_, uplink)| uplink)
}

/// The best address of the interfaces that have a link. A route outlasts its cable, and then counts for nothing.
pub fn uplink() -> Option<Uplink> {
    best_address(|each| each.is_oper_up() && !each.is_loopback())
}

/// The best address of one interface.
pub fn address_of(interface: &str) -> Option<IpAddr> {
    best_address(|each| without_label(&each.name) == interface).map(|best| best.address)
}
