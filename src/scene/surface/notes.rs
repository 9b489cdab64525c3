//! The file beside a surface that says what its bytes mean, for the next daemon.
//!
//! ```text
//! lcdd-surface 1 utf32 20x4
//! 2665 00 0A 1F 1F 0E 04 00 00
//! ```
//!
//! The first line has the version of this format, and the surface's format and size. Each further
//! line is a code point and the rows of its glyph, in hexadecimal.

use std::io;
use std::path::Path;

use lcdd_base::keyword::Keyword;
use lcdd_draw::canvas::Canvas;
use lcdd_draw::canvas::glyph_table::GlyphTable;
use lcdd_draw::font::cell::Dots;

use super::files;

pub const EXTENSION: &str = "glyphs";
/// How the file starts.
pub const SIGNATURE: &str = "lcdd-surface 1";

fn heading(canvas: &Canvas) -> String {
    format!("{SIGNATURE} {} {}x{}", canvas.format.name(), canvas.size.width, canvas.size.height)
}

fn parse_glyph(line: &str) -> Option<(char, Dots)> {
    let (code, rows) = line.split_once(' ')?;
    let rows: Option<Vec<u8>> =
        rows.split(' ').map(|row| Some(u8::from_str_radix(row, 16).ok()? & 31)).collect();
    Some((char::from_u32(u32::from_str_radix(code, 16).ok()?)?, rows?.try_into().ok()?))
}

/// The glyphs of the surface at `path`, or None if it was made for another kind of canvas.
pub fn read(path: &Path, canvas: &Canvas) -> Option<GlyphTable> {
    let Some(text) = files::read_text(&path.with_extension(EXTENSION)).filter(|text| !text.is_empty()) else {
        return Some(GlyphTable::default());
    };
    let mut lines = text.lines();
    (lines.next()? == heading(canvas)).then(|| GlyphTable(lines.filter_map(parse_glyph).collect()))
}

/// Notes what the surface at `path` holds.
pub fn write(path: &Path, canvas: &Canvas, glyphs: &GlyphTable) -> io::Result<()> {
    let mut text = heading(canvas);
    for (&character, rows) in &glyphs.0 {
        text += &format!("\n{:X}", u32::from(character));
        text.extend(rows.map(|row| format!(" {row:02X}")));
    }
    files::replace(&path.with_extension(EXTENSION), (text + "\n").as_bytes()).map(drop)
}
