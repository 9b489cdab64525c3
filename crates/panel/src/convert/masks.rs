//! The threshold patterns, fixed to the screen.

use super::Dither;

/// Ranks run from 0 to one less than this.
pub const RANKS: u32 = 4096;

const BLUE_NOISE: &[u8; 2 * 64 * 64] = include_bytes!("../../../../assets/blue-noise.bin");

/// How late a pixel turns to the lighter of two levels, or None for a dither without a pattern.
pub fn rank(dither: Dither, x: usize, y: usize) -> Option<u32> {
    match dither {
        Dither::BlueNoise => {
            let at = 2 * (y % 64 * 64 + x % 64);
            Some(u16::from_le_bytes([BLUE_NOISE[at], BLUE_NOISE[at + 1]]).into())
        }
        Dither::Ordered => {
            let bayer = (0..3).fold(0, |rank, bit| rank << 2 | ((x ^ y) >> bit & 1) << 1 | y >> bit & 1);
            Some(bayer as u32 * 64 + 32)
        }
        Dither::Diffusion | Dither::None => None,
    }
}
