//! X11's compiled bitmap fonts.

use std::ops::Range;

use super::mask::{Extent, Mask, Properties};

pub(super) const MAGIC: &[u8] = b"\x01fcp";

const PROPERTIES: u32 = 1;
const METRICS: u32 = 4;
const BITMAPS: u32 = 8;
const ENCODINGS: u32 = 32;

const BIG_ENDIAN: u32 = 4;
const LEFT_BIT_FIRST: u32 = 8;
const SHORT_METRICS: u32 = 0x100;

/// One table: its format, and the bytes after that.
struct Table<'a> {
    format: u32,
    bytes: &'a [u8],
}

impl<'a> Table<'a> {
    fn find(file: &'a [u8], kind: u32) -> Option<Self> {
        let word = |at: usize| Some(u32::from_le_bytes(*file.get(at..)?.first_chunk()?));
        let entry = (0..word(4)?.min(32) as usize).map(|n| 8 + 16 * n).find(|&at| word(at) == Some(kind))?;
        let start = word(entry + 12)? as usize;
        Some(Self { format: word(start)?, bytes: file.get(start + 4..)? })
    }

    fn number(&self, at: usize, length: usize) -> Option<usize> {
        let (bytes, push) =
            (self.bytes.get(at..)?.get(..length)?.iter(), |n, &byte| n << 8 | usize::from(byte));
        Some(if self.format & BIG_ENDIAN != 0 { bytes.fold(0, push) } else { bytes.rfold(0, push) })
    }
}

/// The start of the file is enough for these.
pub(super) fn properties(file: &[u8]) -> Option<Properties> {
    let table = Table::find(file, PROPERTIES)?;
    let count = table.number(0, 4).filter(|&count| count < 1024)?;
    let strings = table.bytes.get(8 + (9 * count).next_multiple_of(4)..)?;
    let string =
        |at: usize| Some(String::from_utf8_lossy(strings.get(at..)?.split(|&byte| byte == 0).next()?));
    let property = |at: usize| {
        let value = table.number(at + 5, 4)?;
        let value = if table.number(at + 4, 1)? == 0 { value.to_string() } else { string(value)?.into() };
        Some((string(table.number(at, 4)?)?.into(), value))
    };
    Some((0..count).filter_map(|n| property(4 + 9 * n)).collect())
}

/// The low bytes and the high bytes of the codes that the table lists.
fn code_bytes(encodings: &Table<'_>) -> Option<[Range<usize>; 2]> {
    let [first_low, last_low, first_high, last_high] = [0, 2, 4, 6].map(|at| encodings.number(at, 2));
    Some([first_low?..last_low?.min(255) + 1, first_high?..last_high?.min(255) + 1])
}

fn index(encodings: &Table<'_>, code: u32) -> Option<usize> {
    let [lows, highs] = code_bytes(encodings)?;
    let (high, low) = (code as usize >> 8, code as usize & 255);
    let place = (highs.contains(&high) && lows.contains(&low))
        .then(|| (high - highs.start) * lows.len() + low - lows.start)?;
    encodings.number(10 + 2 * place, 2).filter(|&index| index != 0xFFFF)
}

/// The code points that have a glyph, in order.
pub(super) fn codes(file: &[u8]) -> impl Iterator<Item = u32> {
    let encodings = Table::find(file, ENCODINGS);
    let [lows, highs] = encodings.as_ref().and_then(code_bytes).unwrap_or_default();
    let listed = highs.flat_map(move |high| lows.clone().map(move |low| (high << 8 | low) as u32));
    listed.filter(move |&code| encodings.as_ref().is_some_and(|table| index(table, code).is_some()))
}

fn extent(metrics: &Table<'_>, index: usize) -> Option<Extent> {
    let field = |n: usize| match metrics.format & SHORT_METRICS {
        0 => metrics.number(4 + 12 * index + 2 * n, 2).map(|value| i32::from(value as i16)),
        _ => metrics.number(2 + 5 * index + n, 1).map(|value| value as i32 - 128),
    };
    let (left, right, advance, top, descent) = (field(0)?, field(1)?, field(2)?, field(3)?, field(4)?);
    Some(Extent { advance, left, top, width: right - left, height: top + descent })
}

pub(super) fn glyph(file: &[u8], code: u32) -> Option<Mask> {
    let index = index(&Table::find(file, ENCODINGS)?, code)?;
    let extent = extent(&Table::find(file, METRICS)?, index)?;
    let bitmaps = Table::find(file, BITMAPS)?;
    let count = bitmaps.number(0, 4).filter(|&count| count <= 1 << 24)?;
    let rows = bitmaps.bytes.get(20 + 4 * count..)?.get(bitmaps.number(4 + 4 * index, 4)?..)?;
    let stride = usize::try_from(extent.width).ok()?.div_ceil(8).next_multiple_of(1 << (bitmaps.format & 3));
    let is_left_first = bitmaps.format & LEFT_BIT_FIRST != 0;
    // Where the orders of bits and bytes differ, the bytes of each unit are swapped.
    let is_swapped = is_left_first != (bitmaps.format & BIG_ENDIAN != 0);
    let swap = if is_swapped { (1 << (bitmaps.format >> 4 & 3)) - 1 } else { 0 };
    Mask::new(extent, |x, y| {
        let bit = if is_left_first { 7 - x % 8 } else { x % 8 };
        Some(255 * (rows.get((y * stride + x / 8) ^ swap)? >> bit & 1))
    })
}
