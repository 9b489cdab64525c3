//! How full a file system is. On a network mount, any of this may hang.

use std::io;
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use rustix::fs::{AtFlags, CWD, StatxAttributes, StatxFlags};

/// The figures that `df` gives.
pub struct Usage {
    /// Of what ordinary users can have, rounded up.
    pub percent: u64,
    /// In bytes, without what is reserved for root.
    pub free: u64,
    pub used: u64,
    pub size: u64,
}

/// Of the file system that holds `path`.
pub fn usage(path: &Path) -> io::Result<Usage> {
    let blocks = rustix::fs::statvfs(path)?;
    let used = blocks.f_blocks.saturating_sub(blocks.f_bfree);
    let usable = u128::from(used) + u128::from(blocks.f_bavail);
    if usable == 0 {
        return Err(io::Error::other("its file system has no size"));
    }
    let bytes = |count: u64| count.saturating_mul(blocks.f_frsize);
    Ok(Usage {
        percent: (100 * u128::from(used)).div_ceil(usable) as u64,
        free: bytes(blocks.f_bavail),
        used: bytes(used),
        size: bytes(blocks.f_blocks),
    })
}

fn is_mount_point(folder: &Path) -> io::Result<bool> {
    let Some(parent) = folder.parent() else { return Ok(true) };
    match rustix::fs::statx(CWD, folder, AtFlags::empty(), StatxFlags::empty()) {
        Ok(found) if found.stx_attributes_mask.contains(StatxAttributes::MOUNT_ROOT) => {
            Ok(found.stx_attributes.contains(StatxAttributes::MOUNT_ROOT))
        }
        // Linux tells only since 5.8.
        _ => Ok(folder.metadata()?.dev() != parent.metadata()?.dev()),
    }
}

/// Of the file system that is mounted at `folder`. The one beneath would pass for a disk that has dropped out.
pub fn usage_of_mount(folder: &Path) -> io::Result<Usage> {
    let folder = folder.canonicalize()?;
    if !is_mount_point(&folder)? {
        return Err(io::Error::other("nothing is mounted there"));
    }
    // systemd hides a folder by mounting one without any permission on it.
    if folder.metadata()?.mode() & 0o777 == 0 {
        return Err(io::Error::other("it is hidden from the service"));
    }
    usage(&folder)
}
