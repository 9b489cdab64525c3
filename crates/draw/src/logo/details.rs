//! The details within the areas that turn to ink, such as white letters on a dark badge.

use super::{Fate, Logo, difference};
use crate::canvas::color::Color;

/// A channel of a detail differs by more than this from the area around it.
const DETAIL_STEP: u8 = 96;

/// Connected pixels of inner areas, of any colours.
#[derive(Default)]
struct Interior {
    pixels: Vec<usize>,
    /// The colour of each step of its border with inked areas.
    inked_border: Vec<Color>,
    /// The length of its border with areas that are kept.
    kept_border: usize,
}

/// The middle one by brightness, of at least one.
fn median(colors: &[Color]) -> Color {
    let mut colors = colors.to_vec();
    colors.sort_by_key(|color| color.brightness());
    colors[colors.len() / 2]
}

impl Logo {
    fn interior_around(&self, start: usize, fates: &[Fate], is_seen: &mut [bool]) -> Interior {
        let mut interior = Interior::default();
        let mut waiting = vec![start];
        is_seen[start] = true;
        while let Some(at) = waiting.pop() {
            interior.pixels.push(at);
            for next in self.neighbours(at).filter(|&next| self.is_opaque(next)) {
                match fates[next] {
                    Fate::Inked => interior.inked_border.push(self.pixels[next]),
                    Fate::Kept => interior.kept_border += 1,
                    _ if !std::mem::replace(&mut is_seen[next], true) => waiting.push(next),
                    _ => {}
                }
            }
        }
        interior
    }

    /// What lies within inked areas is either of their colour, or a detail.
    pub(super) fn find_details(&self, fates: &mut [Fate]) {
        let mut is_seen = vec![false; fates.len()];
        for start in self.opaque() {
            if fates[start] != Fate::Inner || is_seen[start] {
                continue;
            }
            let interior = self.interior_around(start, fates, &mut is_seen);
            // One inked speck of an outline must not make a whole drawing its detail.
            if interior.inked_border.len() <= interior.kept_border {
                continue;
            }
            let around = median(&interior.inked_border);
            for at in interior.pixels {
                let is_detail = difference(self.pixels[at], around) > DETAIL_STEP;
                fates[at] = if is_detail { Fate::Detail } else { Fate::Inked };
            }
        }
    }
}
