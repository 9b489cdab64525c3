//! Opening and replacing files in a folder where anything may lie in wait under their names.

use std::fs::{File, Permissions};
use std::io::{self, Read, Write};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::time::Duration;

use lcdd_base::folder::entries;

/// How often to try again to write a file, as when its folder is full.
pub const RETRY: Duration = Duration::from_secs(1);

/// The group that may open the surfaces, as it may /dev/fb0.
const GROUP: &str = "video";

/// No note of the daemon's is this long.
const LONGEST_TEXT: u64 = 1 << 20;

/// What a descriptor may do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Only read.
    Read,
    /// Write too.
    ReadWrite,
}

/// Opens `path` only if it is a regular file with no other name. It follows no link and never blocks.
pub fn open_plain(path: &Path, mode: Mode) -> Option<File> {
    let is_plain = |metadata: std::fs::Metadata| metadata.is_file() && metadata.nlink() == 1;
    // Even opening a device can have an effect.
    path.symlink_metadata().is_ok_and(is_plain).then_some(())?;
    let flags = libc::O_NOFOLLOW | libc::O_NONBLOCK | libc::O_NOCTTY;
    File::options()
        .read(true)
        .write(mode == Mode::ReadWrite)
        .custom_flags(flags)
        .open(path)
        .ok()
        .filter(|file| file.metadata().is_ok_and(is_plain))
}

/// The text of a plain file.
pub fn read_text(path: &Path) -> Option<String> {
    let mut text = String::new();
    open_plain(path, Mode::Read)?.take(LONGEST_TEXT).read_to_string(&mut text).ok()?;
    Some(text)
}

/// The files `NAME.extension` in `folder` whose names are not `kept`. The folder may hold other things too, so
/// only a file that starts with `heading` counts.
pub fn left_over(folder: &Path, extension: &str, heading: &str, kept: &[&str]) -> Vec<PathBuf> {
    let mut paths = entries(folder);
    paths.retain(|path| {
        path.extension().is_some_and(|own| own == extension)
            && !path.file_stem().is_some_and(|stem| kept.iter().any(|&name| stem == name))
            && read_text(path).is_some_and(|text| text.starts_with(heading))
    });
    paths
}

/// Removes a file, which need not exist. A failure is logged.
pub fn remove(path: &Path) {
    match std::fs::remove_file(path) {
        Err(error) if error.kind() != io::ErrorKind::NotFound => {
            tracing::warn!("cannot remove {}: {error}", path.display())
        }
        _ => {}
    }
}

/// Whether this process's user owns `file`, which a lease needs.
pub fn is_ours(file: &File) -> bool {
    file.metadata().is_ok_and(|metadata| metadata.uid() == rustix::process::geteuid().as_raw())
}

fn group_id() -> Option<u32> {
    let groups = std::fs::read_to_string("/etc/group").ok()?;
    groups
        .lines()
        .find_map(|line| line.strip_prefix(GROUP)?.strip_prefix(':')?.split(':').nth(1)?.parse().ok())
}

/// Puts a new file with `content` at `path`, whole and in one step, whatever was there.
pub fn replace(path: &Path, content: &[u8]) -> io::Result<File> {
    let draft = path.with_added_extension("new");
    std::fs::create_dir_all(path.parent().unwrap_or(path))?;
    // These fail when nothing is in the way. If something stays, the steps below report it.
    let _ = (std::fs::remove_file(&draft), std::fs::remove_dir(path));
    let mut file = File::options().read(true).write(true).create_new(true).mode(0o600).open(&draft)?;
    // A daemon run by a user outside the group keeps that user's own group.
    let _ = std::os::unix::fs::fchown(&file, None, group_id());
    let placed = file
        .set_permissions(Permissions::from_mode(0o660))
        .and_then(|()| file.write_all(content))
        .and_then(|()| std::fs::rename(&draft, path));
    if placed.is_err() {
        let _ = std::fs::remove_file(&draft);
    }
    placed.map(|()| file)
}
