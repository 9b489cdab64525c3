//! Text from arguments or from a pipe, in whatever encoding it comes.

use std::collections::VecDeque;
use std::ffi::OsString;
use std::io::Read;
use std::os::unix::ffi::OsStrExt;

use unicode_width::UnicodeWidthChar;

use super::client::{Client, Object};
use super::{Cause, Failure, Result};
use crate::base::limits;
use crate::base::text::{decode, showable, utf16_encoding};
use crate::front::dbus::interfaces::CANVAS;

/// No display holds more than the start of a longer text.
const LONGEST: usize = limits::TEXT_BYTES.most;

fn unreadable(error: std::io::Error) -> Failure {
    Failure(Cause::Refused, format!("cannot read standard input: {error}"))
}

fn shortened(mut text: String, bytes: usize) -> String {
    text.truncate(text.floor_char_boundary(bytes));
    text
}

/// Decodes the start of a longer text, which may end within a character.
fn decode_start(bytes: &[u8]) -> String {
    let cut =
        str::from_utf8(bytes).err().filter(|error| error.error_len().is_none() && bytes.len() >= LONGEST);
    decode(&bytes[..cut.map_or(bytes.len(), |error| error.valid_up_to())])
}

/// The arguments joined by spaces, or else standard input.
pub(super) fn whole_text(arguments: &[OsString]) -> Result<String> {
    let mut text = arguments.iter().map(|argument| decode(argument.as_bytes())).collect::<Vec<_>>().join(" ");
    if arguments.is_empty() {
        let mut bytes = Vec::new();
        std::io::stdin().take(4 * LONGEST as u64).read_to_end(&mut bytes).map_err(unreadable)?;
        text = decode_start(&bytes);
    }
    // D-Bus cannot carry a NUL.
    Ok(shortened(text.replace('\0', ""), LONGEST))
}

/// Calls `show` with the lines that have come since its last call, until standard input ends.
fn follow(mut show: impl FnMut(Vec<String>) -> Result<()>) -> Result<()> {
    let (mut chunk, mut line, mut after_return) = (vec![0; 64 << 10], Vec::new(), false);
    let mut wide: Option<Option<encoding_rs::Decoder>> = None;
    loop {
        let count = std::io::stdin().read(&mut chunk).map_err(unreadable)?;
        let mut widened = String::with_capacity(3 * count + 16);
        let bytes = match wide
            .get_or_insert_with(|| utf16_encoding(&chunk[..count]).map(|encoding| encoding.new_decoder()))
        {
            Some(decoder) => {
                // There is room for all of it.
                let _ = decoder.decode_to_string(&chunk[..count], &mut widened, count == 0);
                widened.as_bytes()
            }
            None => &chunk[..count],
        };
        let mut lines = Vec::new();
        for &byte in bytes {
            match byte {
                b'\n' if after_return => {}
                b'\n' | b'\r' => lines.push(std::mem::take(&mut line)),
                _ if line.len() < LONGEST && byte != 0 => line.push(byte),
                _ => {}
            }
            after_return = byte == b'\r';
        }
        lines.extend((count == 0 && !line.is_empty()).then(|| std::mem::take(&mut line)));
        show(lines.iter().map(|line| showable(&decode_start(line))).collect())?;
        if count == 0 {
            return Ok(());
        }
    }
}

/// Adds `line` to `rows` as a terminal would.
fn wrap_onto(rows: &mut VecDeque<String>, line: &str, columns: usize) {
    let (mut row, mut used) = (String::new(), 0);
    for character in line.trim_end().chars() {
        let width = character.width().unwrap_or(0);
        if used + width > columns && used > 0 {
            rows.push_back(std::mem::take(&mut row));
            used = 0;
        }
        row.push(character);
        used += width;
    }
    rows.push_back(shortened(row, LONGEST));
}

pub(super) fn print(client: &Client, target: &Object, arguments: &[OsString], follows: bool) -> Result<()> {
    if !follows {
        return client.call(&target.path, &CANVAS, "Print", &whole_text(arguments)?).map(drop);
    }
    let (columns, height) = (target.number("Columns") as usize, target.number("Rows").max(1) as usize);
    let mut rows = VecDeque::new();
    client.call(&target.path, &CANVAS, "Clear", &())?;
    follow(|lines| {
        lines.iter().for_each(|line| wrap_onto(&mut rows, line, columns));
        rows.drain(..rows.len().saturating_sub(height));
        // Row by row, so that one which grows in spelling cannot push the newest off the end.
        client.call(&target.path, &CANVAS, "Freeze", &1000_u32)?;
        (0_u32..)
            .zip(&rows)
            .try_for_each(|row| client.call(&target.path, &CANVAS, "SetLine", &row).map(drop))?;
        client.call(&target.path, &CANVAS, "Thaw", &()).map(drop)
    })
}

pub(super) fn line(
    client: &Client,
    target: &Object,
    row: u32,
    arguments: &[OsString],
    scrolls: bool,
    follows: bool,
) -> Result<()> {
    let (method, longest) =
        if scrolls { ("ScrollLine", limits::SCROLLING_BYTES.most) } else { ("SetLine", LONGEST) };
    let show =
        |text: String| client.call(&target.path, &CANVAS, method, &(row, shortened(text, longest))).map(drop);
    if follows { follow(|mut lines| lines.pop().map_or(Ok(()), show)) } else { show(whole_text(arguments)?) }
}
