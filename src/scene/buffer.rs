//! The shared memory through which a client animates a layer.

use std::fs::File;
use std::io;
use std::ops::Range;
use std::os::fd::OwnedFd;
use std::os::unix::fs::FileExt;

use lcdd_draw::canvas::{Blend, Canvas, Format, Region, Size};
use rustix::fs::{MemfdFlags, SealFlags};

/// So many bytes are read at once, and stay in the processor's cache until they are copied.
const STRIP_BYTES: usize = 64 << 10;

/// One client's buffer on one layer.
pub(super) struct Buffer {
    file: File,
    size: Size,
    format: Format,
}

/// The columns that `regions` have in row `y`, from left to right, with none twice.
fn columns_in_row(regions: &[Region], y: usize) -> Vec<Range<usize>> {
    let crossing = regions.iter().filter(|region| region.rows.contains(&y));
    let mut runs: Vec<Range<usize>> = crossing.map(|region| region.columns.clone()).collect();
    runs.sort_unstable_by_key(|run| run.start);
    runs.dedup_by(|next, run| {
        let are_joined = next.start <= run.end;
        if are_joined {
            run.end = run.end.max(next.end);
        }
        are_joined
    });
    runs
}

impl Buffer {
    /// One that holds `picture`, and that no client can make longer or shorter.
    pub fn new(picture: &Canvas) -> io::Result<Self> {
        let flags = MemfdFlags::CLOEXEC | MemfdFlags::ALLOW_SEALING;
        let file = File::from(rustix::fs::memfd_create("lcdd-layer", flags)?);
        file.write_all_at(&picture.bytes, 0)?;
        rustix::fs::fcntl_add_seals(&file, SealFlags::SHRINK | SealFlags::GROW | SealFlags::SEAL)?;
        Ok(Self { file, size: picture.size, format: picture.format })
    }

    /// A descriptor for the client.
    pub fn share(&self) -> io::Result<OwnedFd> {
        self.file.try_clone().map(OwnedFd::from)
    }

    /// Copies `regions` to the same places on `canvas`. However they overlap, no pixel is copied twice.
    pub fn copy_to(&self, canvas: &mut Canvas, regions: &[Region]) -> io::Result<()> {
        let stride = self.size.width * self.format.bytes();
        let most_rows = (STRIP_BYTES / stride).max(1);
        let mut strip = Canvas { size: self.size, format: self.format, bytes: Vec::new() };
        let mut top = 0;
        // From one top or bottom edge to the next, all rows have the same columns.
        let edges = || regions.iter().flat_map(|region| [region.rows.start, region.rows.end]);
        while let Some(edge) = edges().filter(|&edge| edge > top).min() {
            let runs = columns_in_row(regions, top);
            let (Some(first), Some(last)) = (runs.first(), runs.last()) else {
                top = edge;
                continue;
            };
            let rows = top..edge.min(top + most_rows);
            strip.size.height = rows.len();
            strip.bytes.resize(rows.len() * stride, 0);
            // One call for all the rows is quicker than one for each, though it brings what lies between.
            let span = strip.span_in_row(0, first).start..strip.span_in_row(rows.len() - 1, last).end;
            self.file.read_exact_at(&mut strip.bytes[span.clone()], (top * stride + span.start) as u64)?;
            for columns in runs {
                canvas.blit_within(
                    &strip,
                    (0, top as i64),
                    Blend::Replace,
                    &Region { columns, rows: rows.clone() },
                );
            }
            top = rows.end;
        }
        Ok(())
    }
}
