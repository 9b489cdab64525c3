//! A layer's buffer.

use std::fs::File;
use std::os::fd::OwnedFd;
use std::os::unix::fs::FileExt;

use crate::wire::Received;
use crate::{Error, Format, Result};

/// Memory that is shared with the daemon, of its layer's size. [`Layer::present`](crate::Layer::present)
/// shows what it holds.
#[derive(Debug)]
#[non_exhaustive]
pub struct Buffer {
    /// The memory. Its size is sealed, so it may also be mapped.
    pub file: File,
    /// How a pixel or a cell is stored.
    pub format: Format,
    /// The bytes from one row to the next.
    pub stride: u32,
}

impl Buffer {
    /// Copies `rows` into it, from the top. They may be fewer than it has, but not more.
    pub fn write(&self, rows: &[u8]) -> Result<()> {
        let failed = |error| Error::Other(format!("cannot write to the buffer: {error}"));
        let size = self.file.metadata().map_err(failed)?.len();
        if rows.len() as u64 > size {
            return Err(Error::InvalidArgument(format!(
                "{} bytes do not fit a buffer of {size}",
                rows.len()
            )));
        }
        self.file.write_all_at(rows, 0).map_err(failed)
    }
}

impl Received for Buffer {
    type Wire = (zbus::OwnedFd, String, u32);

    fn from_wire((descriptor, format, stride): Self::Wire) -> Self {
        Self { file: OwnedFd::from(descriptor).into(), format: Format::from_wire(format), stride }
    }
}
