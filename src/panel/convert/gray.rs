//! Gray to one or two bits a pixel.
//!
//! Each pixel's thresholds are worked out once, in linear light, and stored as sRGB codes. A frame
//! then costs byte compares only, in loops that the compiler vectorises.

use std::ops::Range;

use multiversion::multiversion;

use super::Dither;
use super::diffusion::Diffuser;
use super::masks::{RANKS, rank};
use crate::scene::canvas::Size;
use crate::scene::canvas::color::to_light;

/// How a controller wants its pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Packing {
    /// A byte is eight rows of one column, the top in bit 0.
    Pages,
    /// A byte is three pixels of a row, in bits 7-5, 4-2 and 1-0.
    Triples,
}

/// Converts `gray8` for a panel with two or four levels.
pub struct GrayConverter {
    size: Size,
    packing: Packing,
    levels: Vec<u8>,
    /// Turns a shade into a drive: on positive glass, drive darkens.
    drive_mask: u8,
    dither: Option<Dither>,
    /// For each step between levels and each pixel, the lightest input that stays below the step.
    thresholds: Vec<Vec<u8>>,
    diffuser: Diffuser,
    shades: Vec<u8>,
}

impl GrayConverter {
    /// `levels` is how the panel's two or four levels look, in rising order.
    pub fn new(size: Size, packing: Packing, levels: &[u8], is_negative: bool) -> Self {
        let shades = (0..=3).step_by(3 / (levels.len() - 1));
        let diffuser = Diffuser::new(&levels.iter().copied().zip(shades).collect::<Vec<_>>(), size.width);
        Self {
            size,
            packing,
            levels: levels.to_vec(),
            drive_mask: if is_negative { 0 } else { 3 },
            dither: None,
            thresholds: Vec::new(),
            diffuser,
            shades: vec![0; size.area()],
        }
    }

    /// The last result, from 0 for the darkest level to 3 for the lightest.
    pub fn shades(&self) -> &[u8] {
        &self.shades
    }

    fn prepare(&mut self, dither: Dither) {
        let width = self.size.width;
        let plane = |pair: &[u8]| {
            let (low, high) = (pair[0], pair[1]);
            let lights: Vec<u32> =
                (low + 1..high).map(|code| (to_light(code) - to_light(low)) * 2 * RANKS).collect();
            let threshold = |rank: u32| {
                let limit = (2 * rank + 1) * (to_light(high) - to_light(low));
                low + lights.partition_point(|&light| light <= limit) as u8
            };
            (0..self.size.area())
                .map(|pixel| rank(dither, pixel % width, pixel / width).map_or(low.midpoint(high), threshold))
                .collect()
        };
        self.thresholds = self.levels.windows(2).map(plane).collect();
        self.diffuser.reset();
        self.dither = Some(dither);
    }

    /// Updates `packed` from `gray`, of which only `rows` changed.
    pub fn convert(&mut self, gray: &[u8], mut rows: Range<usize>, dither: Dither, packed: &mut Vec<u8>) {
        let Size { width, height } = self.size;
        if self.dither != Some(dither) {
            self.prepare(dither);
        }
        if dither == Dither::Diffusion {
            rows = 0..height;
        }
        let span = rows.start * width..rows.end * width;
        let (input, shades) = (&gray[span.clone()], &mut self.shades[span.clone()]);
        match (dither, self.thresholds.as_slice()) {
            (Dither::Diffusion, _) => self.diffuser.diffuse(input, shades),
            (_, [dark, middle, light]) => {
                quantise_to_four(input, [dark, middle, light].map(|plane| &plane[span.clone()]), shades);
            }
            (_, planes) => quantise_to_two(input, &planes[0][span.clone()], shades),
        }
        match self.packing {
            Packing::Pages => {
                packed.resize(width * height / 8, 0);
                let pages = rows.start / 8 * width..rows.end.div_ceil(8) * width;
                pack_pages(
                    &self.shades[pages.start * 8..pages.end * 8],
                    width,
                    self.drive_mask,
                    &mut packed[pages],
                );
            }
            Packing::Triples => {
                packed.resize(width * height / 3, 0);
                pack_triples(
                    &self.shades[span.clone()],
                    self.drive_mask,
                    &mut packed[span.start / 3..span.end / 3],
                );
            }
        }
    }
}

// NEON is part of every 64-bit ARM, so only x86-64 needs a second version. The kernels are never
// inlined, which lets scripts/check-vectorised find them in the disassembly.

#[multiversion(targets("x86_64+avx2"), attrs(inline(never)))]
#[inline(never)]
fn quantise_to_two(gray: &[u8], thresholds: &[u8], shades: &mut [u8]) {
    for ((shade, value), threshold) in shades.iter_mut().zip(gray).zip(thresholds) {
        *shade = if value > threshold { 3 } else { 0 };
    }
}

#[multiversion(targets("x86_64+avx2"), attrs(inline(never)))]
#[inline(never)]
fn quantise_to_four(gray: &[u8], thresholds: [&[u8]; 3], shades: &mut [u8]) {
    let thresholds = thresholds[0].iter().zip(thresholds[1]).zip(thresholds[2]);
    for ((shade, value), ((dark, middle), light)) in shades.iter_mut().zip(gray).zip(thresholds) {
        *shade = u8::from(value > dark) + u8::from(value > middle) + u8::from(value > light);
    }
}

#[multiversion(targets("x86_64+avx2"), attrs(inline(never)))]
#[inline(never)]
fn pack_pages(shades: &[u8], width: usize, drive_mask: u8, packed: &mut [u8]) {
    for (page, rows) in packed.chunks_exact_mut(width).zip(shades.chunks_exact(8 * width)) {
        let rows: [&[u8]; 8] = std::array::from_fn(|row| &rows[row * width..][..width]);
        for (x, byte) in page[..width].iter_mut().enumerate() {
            let lit = (0..8).fold(0, |bits, row| bits | if rows[row][x] == 0 { 0 } else { 1 << row });
            *byte = if drive_mask == 0 { lit } else { !lit };
        }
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
