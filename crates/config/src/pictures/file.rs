//! From a picture's file to the pixels that are kept of it.

use std::fs::Metadata;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::time::{Duration, SystemTime};

use image::DynamicImage;
use lcdd_base::table::files;
use lcdd_base::text::printable;
use lcdd_draw::canvas::Size;
use lcdd_draw::decode::decode;
use lcdd_pages::PictureFile;

/// A larger picture is kept at this size.
const LONGEST_SIDE: usize = 480;
/// The most memory that one picture keeps.
pub const MOST_BYTES: usize = 4 * LONGEST_SIDE * LONGEST_SIDE;
/// A file's times move in steps of the kernel's tick, which is shorter than this.
const TIME_STEP: Duration = Duration::from_millis(20);

/// Tells one state of a file from another, without reading it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Stamp {
    device: u64,
    inode: u64,
    length: u64,
    changed: SystemTime,
}

impl Stamp {
    /// None if the file is missing, or so fresh that a further change could leave the same stamp.
    pub fn of(path: &Path) -> Option<Self> {
        let metadata: Metadata = path.metadata().ok()?;
        let since_epoch = Duration::new(metadata.ctime().try_into().ok()?, metadata.ctime_nsec() as u32);
        let changed = SystemTime::UNIX_EPOCH.checked_add(since_epoch)?;
        if changed.elapsed().is_ok_and(|age| age < TIME_STEP) {
            return None;
        }
        Some(Self { device: metadata.dev(), inode: metadata.ino(), length: metadata.len(), changed })
    }
}

/// The content of a picture's file.
pub fn read(path: &Path) -> Result<Vec<u8>, String> {
    files::read_bytes(path).map_err(|error| error.to_string())
}

fn kept_size(size: Size) -> Size {
    let longest = size.width.max(size.height).max(LONGEST_SIDE);
    let side = |side: usize| (side * LONGEST_SIDE / longest).max(1);
    Size { width: side(size.width), height: side(size.height) }
}

/// The picture in `bytes`, in at most [`MOST_BYTES`].
pub fn decode_small(bytes: &[u8]) -> Result<DynamicImage, String> {
    let decoded =
        std::panic::catch_unwind(|| decode(bytes, &kept_size)).map_err(|_| "its decoder has failed")?;
    let decoded = decoded.map_err(|error| error.to_string())?;
    let side = LONGEST_SIDE as u32;
    let is_large = decoded.image.width().max(decoded.image.height()) > side;
    let image = if is_large { decoded.image.thumbnail(side, side) } else { decoded.image };
    Ok(if image.as_bytes().len() > MOST_BYTES { image.into_rgba8().into() } else { image })
}

/// The warning for a picture that cannot be shown.
pub fn warning(file: &PictureFile, cause: &str) -> String {
    let path = printable(&file.path.to_string_lossy());
    format!("{}: cannot read {path}: {cause}; its cell is blank", file.place)
}
