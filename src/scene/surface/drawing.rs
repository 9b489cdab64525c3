//! Drawing on the canvas and its file alike, while programs may be writing to the file.

use std::fs::File;
use std::io;
use std::os::unix::fs::FileExt;
use std::sync::Arc;
use std::time::Instant;

use lcdd_draw::canvas::{Canvas, Damage, Format, Patch, Region};

use super::Surface;
use super::content::Loaded;
use super::files::Mode;

/// Writes `region` to `file`, which ends at `end`. Writing past that would leave a black hole.
fn store(file: &File, canvas: &Canvas, region: &Region, end: usize) -> io::Result<()> {
    let depth = canvas.format.bytes();
    // The other columns are left alone, as a program may be writing to them right now.
    for pixels in region.spans(canvas.size.width) {
        let span = end.min(pixels.start * depth)..end.min(pixels.end * depth);
        file.write_all_at(&canvas.bytes[span.clone()], span.start as u64)?;
    }
    Ok(())
}

impl Surface {
    /// Applies `patch` to the canvas and the file alike. Returns what it found a program to have changed before.
    pub fn draw(&mut self, canvas: &mut Arc<Canvas>, patch: &Patch) -> Damage {
        // A stale file would undo what could not be stored in it.
        if self.retry.is_some() || self.reopen(Mode::ReadWrite).is_err() {
            self.retry.get_or_insert_with(Instant::now);
            Arc::make_mut(canvas).apply(patch);
            return Damage::default();
        }
        let region = patch.rect().clip(canvas.size);
        let has_cells = canvas.format == Format::Utf32;
        let whole = canvas.bytes.len();
        let lease = if has_cells { self.company.exclude(&self.file, whole) } else { None };
        let (written, end) = if has_cells {
            let Loaded { changed, length } = self.reader.load_whole(&self.file, &self.painter, canvas);
            (changed, length)
        } else {
            let Loaded { changed, length } = self.reader.load(&self.file, canvas, &region.rows);
            (changed, canvas.span(&region.rows).start + length)
        };
        Arc::make_mut(canvas).apply(patch);
        let stored = if lease.is_some() && end < whole {
            // Whoever left the file short, or left text in it, has finished.
            self.reader.forget_text();
            self.file.write_all_at(&canvas.bytes, 0)
        } else {
            store(&self.file, canvas, &region, end)
        };
        self.company.admit(lease);
        self.has_stored = true;
        if stored.is_err() {
            self.retry = Some(Instant::now());
        }
        self.check_cells(canvas, &written);
        written
    }
}
