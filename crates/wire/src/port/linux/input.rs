//! Finds the kernel's input devices.

use std::path::{Path, PathBuf};

use lcdd_base::folder::{entries, file_name};

/// Where their nodes are.
pub const FOLDER: &str = "/dev/input";

/// The name of the device behind an event node. Asking sysfs needs no access to the node.
pub fn device_name(node: &Path) -> Option<String> {
    let name = std::fs::read_to_string(format!("/sys/class/input/{}/device/name", file_name(node))).ok()?;
    Some(name.trim().to_owned())
}

/// Every event node.
pub fn nodes() -> impl Iterator<Item = PathBuf> {
    entries(FOLDER).into_iter().filter(|node| file_name(node).starts_with("event"))
}

/// The event nodes that a path or a name stands for.
pub fn find(wanted: &str) -> Vec<PathBuf> {
    if wanted.starts_with('/') {
        return Path::new(wanted).canonicalize().into_iter().collect();
    }
    nodes().filter(|node| device_name(node).is_some_and(|name| name.eq_ignore_ascii_case(wanted))).collect()
}
