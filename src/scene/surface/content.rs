//! What a surface file holds: the bytes of a canvas, or text that somebody has echoed into it.

use std::fs::File;
use std::ops::Range;
use std::os::unix::fs::FileExt;
use std::sync::Arc;

use crate::base::text::decode;
use crate::scene::canvas::{Canvas, Format, union};
use crate::scene::draw::Page;

/// Small enough to stay in the processor's cache between reading and comparing.
const CHUNK: usize = 32 << 10;

/// What came of reading some rows.
#[derive(Default)]
pub struct Loaded {
    /// The rows that differed.
    pub changed: Range<usize>,
    /// The bytes that the file had.
    pub length: usize,
}

/// Copies `bytes` to `start`, where a row of `canvas` begins. Returns the rows that differed.
fn take_in(canvas: &mut Arc<Canvas>, start: usize, bytes: &[u8]) -> Range<usize> {
    let stride = canvas.stride();
    let mut changed = 0..0;
    for (row, at) in bytes.chunks(stride).zip((start..).step_by(stride)) {
        if *row != canvas.bytes[at..at + row.len()] {
            Arc::make_mut(canvas).bytes[at..at + row.len()].copy_from_slice(row);
            changed = union(changed, at / stride..at / stride + 1);
        }
    }
    changed
}

/// Takes into `canvas` what `file` has of `rows`.
pub fn load(file: &File, buffer: &mut Vec<u8>, canvas: &mut Arc<Canvas>, rows: &Range<usize>) -> Loaded {
    let span = canvas.span(rows);
    let stride = canvas.stride();
    buffer.resize((CHUNK / stride).max(1) * stride, 0);
    let mut changed = 0..0;
    let mut at = span.start;
    while at < span.end {
        let wanted = buffer.len().min(span.end - at);
        let count = file.read_at(&mut buffer[..wanted], at as u64).unwrap_or(0);
        changed = union(changed, take_in(canvas, at, &buffer[..count]));
        at += count;
        if count < wanted {
            break;
        }
    }
    Loaded { changed, length: at - span.start }
}

/// The text in the file of a character display, if it cannot be UTF-32, where every cell has a zero byte.
pub fn text_in(file: &File, canvas: &Canvas) -> Option<String> {
    if canvas.format != Format::Utf32 {
        return None;
    }
    let mut bytes = vec![0; canvas.bytes.len()];
    let length = file.read_at(&mut bytes, 0).ok()?;
    as_text(&bytes[..length])
}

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

/// Replaces `canvas` with `text`, as `Print` would. Returns the rows that may have changed.
pub fn print(page: &Page, canvas: &mut Arc<Canvas>, text: &str) -> Range<usize> {
    // The text is no longer than the file, which is far below the limit.
    let Ok(patch) = page.print(text) else { return 0..0 };
    Arc::make_mut(canvas).apply(&patch);
    0..canvas.size.height
}

/// Takes into `canvas` all that `file` has. Text has no length, since none of it can stay in the file.
pub fn load_whole(file: &File, buffer: &mut Vec<u8>, page: &Page, canvas: &mut Arc<Canvas>) -> Loaded {
    if canvas.format != Format::Utf32 {
        return load(file, buffer, canvas, &(0..page.size.height));
    }
    // One reading serves both: text that arrived between two would be taken for cells.
    buffer.resize(canvas.bytes.len(), 0);
    let length = file.read_at(buffer, 0).unwrap_or(0);
    match as_text(&buffer[..length]) {
        Some(text) => Loaded { changed: print(page, canvas, &text), length: 0 },
        None => Loaded { changed: take_in(canvas, 0, &buffer[..length]), length },
    }
}
