//! What a surface file holds: the bytes of a canvas, or text that somebody has echoed into it.

use std::fs::File;
use std::ops::Range;
use std::os::unix::fs::FileExt;
use std::sync::Arc;

use lcdd_base::text::decode;
use lcdd_draw::Painter;
use lcdd_draw::canvas::compare::differing_pixels;
use lcdd_draw::canvas::{Canvas, Damage, Format, Region};

/// Small enough to stay in the processor's cache between reading and comparing.
const CHUNK: usize = 32 << 10;

/// What came of reading some rows.
#[derive(Default)]
pub struct Loaded {
    /// Where they differed.
    pub changed: Damage,
    /// The bytes that the file had.
    pub length: usize,
}

/// Copies `bytes` to the rows of `canvas` from `top` on, and notes where they differed.
fn take_in(canvas: &mut Arc<Canvas>, top: usize, bytes: &[u8], changed: &mut Damage) {
    let stride = canvas.stride();
    for (row, y) in bytes.chunks(stride).zip(top..) {
        let span = y * stride..y * stride + row.len();
        if let Some(columns) = differing_pixels(&canvas.bytes[span.clone()], row, canvas.format.bytes()) {
            Arc::make_mut(canvas).bytes[span].copy_from_slice(row);
            changed.add(Region { columns, rows: y..y + 1 });
        }
    }
}

/// The text in the file of a character display, if it cannot be UTF-32, where every cell has a zero byte.
fn as_text(bytes: &[u8]) -> Option<String> {
    // One byte alone is a short write to the first cell.
    if bytes.contains(&0) || (bytes.len() < 2 && bytes != b"\n") {
        return None;
    }
    match str::from_utf8(bytes) {
        Ok(text) => Some(text.to_owned()),
        // The end cuts a character in two.
        Err(error) if error.error_len().is_none() => Some(decode(&bytes[..error.valid_up_to()])),
        Err(_) => bytes.ends_with(b"\n").then(|| decode(bytes)),
    }
}

/// Whether a character display has a cell that holds no character.
pub fn has_bad_cells(canvas: &Canvas) -> bool {
    canvas.format == Format::Utf32 && canvas.values().any(|value| char::from_u32(value).is_none())
}

/// Replaces `canvas` with `text`, as `Print` would. Returns where it may have changed.
fn print(painter: &Painter, canvas: &mut Arc<Canvas>, text: &str) -> Damage {
    // The text is no longer than the file, which is far below the limit.
    let Ok(patch) = painter.print(text) else { return Damage::default() };
    Arc::make_mut(canvas).apply(&patch);
    Damage::whole(canvas.size)
}

/// Reads a file into a canvas.
#[derive(Default)]
pub struct Reader {
    buffer: Vec<u8>,
    /// Text that is on the canvas and still in the file. Printing it again would undo what was drawn since.
    printed: Option<String>,
}

impl Reader {
    /// Takes into `canvas` what `file` has of `rows`.
    pub fn load(&mut self, file: &File, canvas: &mut Arc<Canvas>, rows: &Range<usize>) -> Loaded {
        let span = canvas.span(rows);
        let stride = canvas.stride();
        self.buffer.resize((CHUNK / stride).max(1) * stride, 0);
        let mut changed = Damage::default();
        let mut at = span.start;
        while at < span.end {
            let wanted = self.buffer.len().min(span.end - at);
            let count = file.read_at(&mut self.buffer[..wanted], at as u64).unwrap_or(0);
            take_in(canvas, at / stride, &self.buffer[..count], &mut changed);
            at += count;
            if count < wanted {
                break;
            }
        }
        Loaded { changed, length: at - span.start }
    }

    /// Takes into `canvas` all that `file` has. Text has no length, since none of it can stay in the file.
    pub fn load_whole(&mut self, file: &File, painter: &Painter, canvas: &mut Arc<Canvas>) -> Loaded {
        if canvas.format != Format::Utf32 {
            return self.load(file, canvas, &(0..painter.size.height));
        }
        // One reading serves both: text that arrived between two would be taken for cells.
        self.buffer.resize(canvas.bytes.len(), 0);
        let length = file.read_at(&mut self.buffer, 0).unwrap_or(0);
        let printed = std::mem::replace(&mut self.printed, as_text(&self.buffer[..length]));
        match &self.printed {
            Some(_) if self.printed == printed => Loaded::default(),
            Some(text) => Loaded { changed: print(painter, canvas, text), length: 0 },
            None => {
                let mut changed = Damage::default();
                take_in(canvas, 0, &self.buffer[..length], &mut changed);
                Loaded { changed, length }
            }
        }
    }

    /// Notes that cells have taken the place of any text in the file.
    pub fn forget_text(&mut self) {
        self.printed = None;
    }
}
