//! Where two runs of bytes differ.

use std::ops::Range;

/// So many bytes are compared in a few instructions, with no call.
const BLOCK: usize = 16;

/// Where two slices of one length first differ.
#[inline]
pub fn first_difference(old: &[u8], new: &[u8]) -> Option<usize> {
    let blocks = old.as_chunks::<BLOCK>().0.iter().zip(new.as_chunks::<BLOCK>().0);
    let same = BLOCK * blocks.take_while(|(old, new)| old == new).count();
    old[same..].iter().zip(&new[same..]).position(|(old, new)| old != new).map(|at| same + at)
}

/// Where they last differ.
#[inline]
pub fn last_difference(old: &[u8], new: &[u8]) -> Option<usize> {
    let blocks = old.as_rchunks::<BLOCK>().1.iter().zip(new.as_rchunks::<BLOCK>().1);
    let end = old.len() - BLOCK * blocks.rev().take_while(|(old, new)| old == new).count();
    old[..end].iter().zip(&new[..end]).rposition(|(old, new)| old != new)
}

/// From the first difference to the last, counted in pixels of `depth` bytes.
#[inline]
pub fn differing_pixels(old: &[u8], new: &[u8], depth: usize) -> Option<Range<usize>> {
    // Most rows are equal, and the C library finds that out faster.
    if old == new {
        return None;
    }
    Some(first_difference(old, new)? / depth..last_difference(old, new)? / depth + 1)
}
