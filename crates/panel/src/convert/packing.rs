//! Shades to the bytes that a controller takes.

use lcdd_draw::canvas::{Region, Size};
use multiversion::multiversion;

/// Takes shades and the drive mask, and fills the bytes.
type PackRow = fn(&[u8], u8, &mut [u8]);

/// How a controller wants its pixels. A row that does not fill its last byte is padded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Packing {
    /// A byte is eight rows of one column, the top in bit 0.
    Pages,
    /// A byte is eight pixels of a row, the left in bit 0.
    Bits,
    /// A byte is three pixels of a row, in bits 7-5, 4-2 and 1-0.
    Triples,
    /// A byte is two pixels of a row, the left in the high nibble.
    Nibbles,
}

impl Packing {
    /// Updates `packed` for `region` of `shades`, which holds whole pages. A shade XOR `drive_mask` is a drive.
    /// Returns the bytes that it wrote.
    pub(super) fn pack(
        self,
        shades: &[u8],
        size: Size,
        Region { columns, rows }: &Region,
        drive_mask: u8,
        packed: &mut Vec<u8>,
    ) -> Region {
        let Size { width, height } = size;
        let (per_byte, pack_row): (usize, PackRow) = match self {
            Self::Pages => {
                packed.resize(width * height.div_ceil(8), 0);
                let pages = rows.start / 8..rows.end.div_ceil(8);
                for page in pages.clone() {
                    let bytes = &mut packed[page * width..][columns.clone()];
                    pack_pages(&shades[page * 8 * width + columns.start..], width, drive_mask, bytes);
                }
                return Region { columns: columns.clone(), rows: pages };
            }
            Self::Bits => (8, pack_bits),
            Self::Triples => (3, pack_triples),
            Self::Nibbles => (2, pack_nibbles),
        };
        let stride = width.div_ceil(per_byte);
        packed.resize(stride * height, 0);
        let bytes =
            Region { columns: columns.start / per_byte..columns.end.div_ceil(per_byte), rows: rows.clone() };
        if width % per_byte == 0 {
            for span in bytes.spans(stride) {
                pack_row(&shades[span.start * per_byte..span.end * per_byte], drive_mask, &mut packed[span]);
            }
            return bytes;
        }
        let pixels = bytes.columns.start * per_byte..width.min(bytes.columns.end * per_byte);
        for y in rows.clone() {
            let (whole, rest) =
                shades[y * width..][pixels.clone()].split_at(pixels.len() / per_byte * per_byte);
            let packed = &mut packed[y * stride..][bytes.columns.clone()];
            let mut padded = [0; 8];
            padded[..rest.len()].copy_from_slice(rest);
            pack_row(whole, drive_mask, packed);
            pack_row(&padded[..per_byte], drive_mask, &mut packed[whole.len() / per_byte..]);
        }
        bytes
    }
}

fn pack_bits(shades: &[u8], drive_mask: u8, packed: &mut [u8]) {
    for (byte, eight) in packed.iter_mut().zip(shades.as_chunks::<8>().0) {
        *byte = eight.iter().rev().fold(0, |bits, shade| bits << 1 | (shade ^ drive_mask) & 1);
    }
}

fn pack_nibbles(shades: &[u8], drive_mask: u8, packed: &mut [u8]) {
    for (byte, &[left, right]) in packed.iter_mut().zip(shades.as_chunks::<2>().0) {
        *byte = (left ^ drive_mask) << 4 | right ^ drive_mask;
    }
}

// These two are never inlined, which lets scripts/check-vectorised find them in the disassembly.

/// Fills `packed` from eight rows that begin `width` apart in `shades`.
#[multiversion(targets("x86_64+avx2"), attrs(inline(never)))]
#[inline(never)]
fn pack_pages(shades: &[u8], width: usize, drive_mask: u8, packed: &mut [u8]) {
    let count = packed.len();
    let rows: [&[u8]; 8] = std::array::from_fn(|row| &shades[row * width..][..count]);
    for (x, byte) in packed[..count].iter_mut().enumerate() {
        let lit = (0..8).fold(0, |bits, row| bits | if rows[row][x] == 0 { 0 } else { 1 << row });
        *byte = if drive_mask == 0 { lit } else { !lit };
    }
}

#[multiversion(targets("x86_64+avx2"), attrs(inline(never)))]
#[inline(never)]
fn pack_triples(shades: &[u8], drive_mask: u8, packed: &mut [u8]) {
    for (byte, &[first, second, third]) in packed.iter_mut().zip(shades.as_chunks::<3>().0) {
        let pairs = (first << 6 | second << 3 | third) ^ (drive_mask * 0b0100_1001);
        // The three-bit fields hold 000, 010, 100 or 111: their last bit is set with both others.
        *byte = pairs | (pairs >> 2 & pairs >> 1 & 0b0010_0100);
    }
}
