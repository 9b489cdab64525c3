//! Bitmap fonts in Adobe's text format.

use std::collections::BTreeMap;

use super::mask::{Extent, Mask, Properties};

pub(super) const MAGIC: &[u8] = b"STARTFONT";

/// Each line as its keyword and the rest.
fn lines(text: &[u8]) -> impl Iterator<Item = (&str, &str)> {
    let lines = text.split(|&byte| byte == b'\n').filter_map(|line| str::from_utf8(line).ok()).map(str::trim);
    lines
        .map(|line| line.split_once([' ', '\t']).map_or((line, ""), |(keyword, rest)| (keyword, rest.trim())))
}

fn numbers(text: &str) -> Vec<i32> {
    text.split_whitespace().map_while(|word| word.parse::<i16>().ok()).map(i32::from).collect()
}

/// The start of the file is enough for these.
pub(super) fn properties(file: &[u8]) -> Properties {
    let head = lines(file).take_while(|&(keyword, _)| keyword != "CHARS");
    let mut properties: Properties =
        head.map(|(keyword, value)| (keyword.to_owned(), value.trim_matches('"').to_owned())).collect();
    if let Some(height) = properties.get("FONTBOUNDINGBOX").and_then(|bounds| numbers(bounds).get(1).copied())
    {
        properties.entry("PIXEL_SIZE".to_owned()).or_insert(height.to_string());
    }
    properties
}

/// Where the glyph of each code point starts in the file.
pub(super) fn index(file: &[u8]) -> BTreeMap<u32, usize> {
    let mut end = 0;
    let start_of = |line: &[u8]| {
        end += line.len();
        let code = str::from_utf8(line.strip_prefix(b"ENCODING")?).ok()?.split_whitespace().next()?;
        Some((code.parse().ok()?, end))
    };
    file.split_inclusive(|&byte| byte == b'\n').filter_map(start_of).collect()
}

/// The glyph with which `text` starts.
pub(super) fn glyph(text: &[u8]) -> Option<Mask> {
    let mut lines = lines(text).take_while(|&(keyword, _)| keyword != "ENDCHAR");
    let head: BTreeMap<&str, &str> = lines.by_ref().take_while(|&(keyword, _)| keyword != "BITMAP").collect();
    let rows: Vec<&[u8]> = lines.map(|(row, _)| row.as_bytes()).collect();
    let &[width, height, left, bottom] = numbers(head.get("BBX")?).as_slice() else { return None };
    let advance = head.get("DWIDTH").and_then(|pair| numbers(pair).first().copied()).unwrap_or(width);
    Mask::new(Extent { advance, left, top: bottom + height, width, height }, |x, y| {
        let digit = char::from(*rows.get(y)?.get(x / 4)?).to_digit(16)?;
        Some(255 * (digit >> (3 - x % 4) & 1) as u8)
    })
}
