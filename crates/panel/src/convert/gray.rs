//! Gray to one, two or four bits a pixel.
//!
//! Each pixel's thresholds are worked out once, in linear light, and stored as sRGB codes. A frame
//! then costs byte compares only, in loops that the compiler vectorises. More than four levels use a
//! table of the two levels around each value instead.

use std::ops::Range;

use lcdd_draw::canvas::color::to_light;
use lcdd_draw::canvas::{Damage, Size};
use multiversion::multiversion;

use super::Dither;
use super::diffusion::Diffuser;
use super::masks::{RANKS, rank};
use super::packing::Packing;

/// How a driven pixel looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Drive {
    /// Darker, as on positive glass.
    Darkens,
    /// Lighter, as on negative glass or an OLED.
    Lightens,
}

/// A value between two of many levels.
#[derive(Clone, Copy)]
struct Between {
    lower_shade: u8,
    /// The pixels whose rank is below this take the level above.
    ranks_above: u16,
}

enum Pattern {
    /// For each step between levels and each pixel, the lightest input that stays below the step.
    Thresholds(Vec<Vec<u8>>),
    /// For each value where it lies, and for each pixel its rank.
    Ranks(Box<[Between; 256]>, Vec<u16>),
}

/// Converts `gray8` for a panel with a few levels.
pub struct GrayConverter {
    size: Size,
    packing: Packing,
    levels: Vec<u8>,
    /// The shade of the lightest level.
    lightest: u8,
    /// Turns a shade into a drive.
    drive_mask: u8,
    dither: Option<Dither>,
    pattern: Pattern,
    diffuser: Diffuser,
    /// With blank rows below, up to a whole page.
    shades: Vec<u8>,
}

impl GrayConverter {
    /// `levels` is how the panel's 2, 4 or 16 levels look, in rising order.
    pub fn new(size: Size, packing: Packing, levels: &[u8], drive: Drive) -> Self {
        let lightest = (levels.len() - 1).max(3) as u8;
        let shades = (0..=lightest).step_by(usize::from(lightest) / (levels.len() - 1));
        let diffuser = Diffuser::new(&levels.iter().copied().zip(shades).collect::<Vec<_>>(), size);
        Self {
            size,
            packing,
            levels: levels.to_vec(),
            lightest,
            drive_mask: if drive == Drive::Lightens { 0 } else { lightest },
            dither: None,
            pattern: Pattern::Thresholds(Vec::new()),
            diffuser,
            shades: vec![0; size.width * size.height.next_multiple_of(8)],
        }
    }

    /// The last result, from 0 for the darkest level. The lightest of two or four levels is 3.
    pub fn shades(&self) -> &[u8] {
        &self.shades[..self.size.area()]
    }

    /// How the level looks that lies `fraction` of 255 of the way from the darkest to the lightest.
    pub fn look(&self, fraction: u8) -> u8 {
        self.levels[usize::from(fraction) * self.levels.len() / 256]
    }

    /// How each pixel of the last result looks.
    pub fn looks(&self) -> Vec<u8> {
        self.shades().iter().map(|&shade| self.look(shade * (u8::MAX / self.lightest))).collect()
    }

    fn ranks(&self, dither: Dither) -> impl Iterator<Item = Option<u32>> {
        (0..self.size.area()).map(move |pixel| rank(dither, pixel % self.size.width, pixel / self.size.width))
    }

    fn thresholds(&self, dither: Dither, low: u8, high: u8) -> Vec<u8> {
        let lights: Vec<u32> =
            (low + 1..high).map(|code| (to_light(code) - to_light(low)) * 2 * RANKS).collect();
        let threshold = |rank: u32| {
            let limit = (2 * rank + 1) * (to_light(high) - to_light(low));
            low + lights.partition_point(|&light| light <= limit) as u8
        };
        self.ranks(dither).map(|rank| rank.map_or(low.midpoint(high), threshold)).collect()
    }

    fn between(&self, dither: Dither, value: u8) -> Between {
        let lower = self.levels.partition_point(|&level| level <= value).clamp(1, self.levels.len() - 1) - 1;
        let (low, high) = (self.levels[lower], self.levels[lower + 1]);
        let ranks_above = if dither == Dither::None {
            RANKS * u32::from(value > low.midpoint(high))
        } else {
            let above = to_light(value.clamp(low, high)) - to_light(low);
            let step = (to_light(high) - to_light(low)).max(1);
            // How many ranks satisfy (rank + 1/2) / RANKS < above / step.
            (2 * RANKS * above).div_ceil(step) / 2
        };
        Between { lower_shade: lower as u8, ranks_above: ranks_above as u16 }
    }

    fn prepare(&mut self, dither: Dither) {
        self.pattern = if self.levels.len() <= 4 {
            Pattern::Thresholds(
                self.levels.windows(2).map(|pair| self.thresholds(dither, pair[0], pair[1])).collect(),
            )
        } else {
            Pattern::Ranks(
                Box::new(std::array::from_fn(|value| self.between(dither, value as u8))),
                self.ranks(dither).map(|rank| rank.unwrap_or(0) as u16).collect(),
            )
        };
        self.diffuser.reset();
        self.dither = Some(dither);
    }

    /// Updates a span of `shades` by the pattern.
    fn quantise(&mut self, gray: &[u8], span: Range<usize>) {
        let input = &gray[span.clone()];
        let shades = &mut self.shades[span.clone()];
        match &self.pattern {
            Pattern::Ranks(table, ranks) => quantise_to_many(input, table, &ranks[span], shades),
            Pattern::Thresholds(planes) => match planes.as_slice() {
                [dark, middle, light] => {
                    quantise_to_four(input, [dark, middle, light].map(|plane| &plane[span.clone()]), shades);
                }
                planes => quantise_to_two(input, &planes[0][span], shades),
            },
        }
    }

    /// Updates `packed` from `gray`, of which only `damage` changed. Returns the bytes that may have changed.
    pub fn convert(&mut self, gray: &[u8], damage: &Damage, dither: Dither, packed: &mut Vec<u8>) -> Damage {
        if self.dither != Some(dither) {
            self.prepare(dither);
        }
        let width = self.size.width;
        let damage = if dither == Dither::Diffusion {
            let read_row = |y: usize, row: &mut [u8]| row.copy_from_slice(&gray[y * width..][..width]);
            &self.diffuser.diffuse(read_row, damage, &mut self.shades)
        } else {
            for span in damage.regions().iter().flat_map(|region| region.spans(width)) {
                self.quantise(gray, span);
            }
            damage
        };
        let mut changed = Damage::default();
        for region in damage.regions() {
            changed.add(self.packing.pack(&self.shades, self.size, region, self.drive_mask, packed));
        }
        changed
    }
}

fn quantise_to_many(gray: &[u8], table: &[Between; 256], ranks: &[u16], shades: &mut [u8]) {
    for ((shade, &value), &rank) in shades.iter_mut().zip(gray).zip(ranks) {
        let Between { lower_shade, ranks_above } = table[usize::from(value)];
        *shade = lower_shade + u8::from(rank < ranks_above);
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
