//! JPEG at a half, a quarter or an eighth of its size, in memory for only that much.
//!
//! The `image` crate always decodes every pixel. This keeps the low frequencies of each block. Of a
//! progressive file it reads only the blocks' averages, and passes over the scans that hold the rest.

mod entropy;
mod header;
mod planes;

pub(super) use header::Header;
pub(super) use planes::Samples;

use header::{Segments, Tables};
use planes::Plane;

/// How many pixels across a block of eight becomes: 1, 2, 4 or 8.
pub(super) type Eighths = usize;

impl Header {
    /// Whether [`Self::decode`] can give this size.
    pub fn can_decode(&self, eighths: Eighths) -> bool {
        self.is_supported && (!self.is_progressive || eighths == 1)
    }

    /// The most memory that decoding takes, with turning the result upright.
    pub fn bytes_needed(&self, eighths: Eighths) -> u64 {
        let pixels =
            self.width.div_ceil(8) as u64 * self.height.div_ceil(8) as u64 * (eighths * eighths) as u64;
        pixels * self.components.len() as u64 * if self.is_progressive { 3 } else { 2 }
    }

    /// None if the file is damaged before its first pixel. Where it ends early, the rest is gray.
    pub fn decode(&self, file: &[u8], eighths: Eighths) -> Option<Samples> {
        let mut planes: Vec<Plane> =
            self.components.iter().map(|each| Plane::new(self, each, eighths)).collect();
        let mut tables = Tables::default();
        let mut segments = Segments::new(file);
        let mut scans = 0;
        while let Some(segment) = segments.next() {
            if segment.marker != header::SCAN {
                tables.read(&segment)?;
                continue;
            }
            let Some(scan) = self.scan(segment.body) else { break };
            if !self.is_progressive || scan.first_frequency == 0 {
                scans += 1;
                // No true file has more, and each takes time even if it is empty.
                if scans > 32
                    || planes::read_scan(self, &scan, &tables, segments.rest(), &mut planes).is_none()
                {
                    return None;
                }
            }
            if !self.is_progressive && planes.iter().all(|plane| plane.is_read) {
                break;
            }
        }
        (scans > 0).then(|| planes::interleave(self, planes, eighths))
    }
}
