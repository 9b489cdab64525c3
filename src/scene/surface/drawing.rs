//! Drawing on the canvas and its file alike, while programs may be writing to the file.

use std::fs::File;
use std::io;
use std::ops::Range;
use std::os::unix::fs::FileExt;
use std::sync::Arc;
use std::time::Instant;

use lcdd_draw::canvas::{Canvas, Format, Patch};

use super::Surface;
use super::content::Loaded;
use super::files::Mode;

/// Writes `columns` of `rows` to `file`, which ends at `end`. Writing past that would leave a black hole.
fn store(
    file: &File,
    canvas: &Canvas,
    columns: &Range<usize>,
    rows: &Range<usize>,
    end: usize,
) -> io::Result<()> {
    let write = |span: Range<usize>| {
        let span = span.start.min(end)..span.end.min(end);
        file.write_all_at(&canvas.bytes[span.clone()], span.start as u64)
    };
    if columns.len() == canvas.size.width {
        return write(canvas.span(rows));
    }
    // The other columns are left alone, as a program may be writing to them right now.
    let depth = canvas.format.bytes();
    for row in canvas.span(rows).step_by(canvas.stride()) {
        write(row + columns.start * depth..row + columns.end * depth)?;
    }
    Ok(())
}

impl Surface {
    /// Applies `patch`, which covers `columns` of `rows`, to the canvas and the file alike.
    /// Returns the rows that it found a program to have changed before.
    pub fn draw(
        &mut self,
        canvas: &mut Arc<Canvas>,
        patch: &Patch,
        columns: &Range<usize>,
        rows: &Range<usize>,
    ) -> Range<usize> {
        // A stale file would undo what could not be stored in it.
        if self.retry.is_some() || self.reopen(Mode::ReadWrite).is_err() {
            self.retry.get_or_insert_with(Instant::now);
            Arc::make_mut(canvas).apply(patch);
            return 0..0;
        }
        let has_cells = canvas.format == Format::Utf32;
        let whole = canvas.bytes.len();
        let lease = if has_cells { self.company.exclude(&self.file, whole) } else { None };
        let (written, end) = if has_cells {
            let Loaded { changed, length } = self.reader.load_whole(&self.file, &self.painter, canvas);
            (changed, length)
        } else {
            let Loaded { changed, length } = self.reader.load(&self.file, canvas, rows);
            (changed, canvas.span(rows).start + length)
        };
        Arc::make_mut(canvas).apply(patch);
        let stored = if lease.is_some() && end < whole {
            // Whoever left the file short, or left text in it, has finished.
            self.reader.forget_text();
            self.file.write_all_at(&canvas.bytes, 0)
        } else {
            store(&self.file, canvas, columns, rows, end)
        };
        self.company.admit(lease);
        if stored.is_err() {
            self.retry = Some(Instant::now());
        }
        self.check_cells(canvas, &written);
        written
    }
}
