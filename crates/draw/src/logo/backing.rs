//! A card or an outline that does not show. Without shades, it is the background of what lies within it.

use super::{Fate, Logo, difference, vanishes};
use crate::canvas::color::Color;

impl Logo {
    /// Makes background of the outer areas that were kept and do not show. False if there are none.
    pub(super) fn remove_backing(&mut self, fates: &[Fate]) -> bool {
        let is_backing = |at: usize| {
            fates[at] == Fate::Kept && self.is_opaque(at) && vanishes(self.pixels[at], self.ground)
        };
        let mut pixels = self.pixels.clone();
        for at in self.opaque() {
            if is_backing(at) {
                pixels[at] = self.ground.faded(0);
            } else if let Some(backing) = self.neighbours(at).find(|&next| is_backing(next)) {
                pixels[at] = self.unmixed(at, self.pixels[backing]);
            }
        }
        let has_changed = pixels != self.pixels;
        self.pixels = pixels;
        has_changed
    }

    /// A pixel on a soft edge is a mix of `backing` and the colour beyond. This is that colour, partly transparent.
    fn unmixed(&self, at: usize, backing: Color) -> Color {
        let distance = |at: usize| u32::from(difference(self.pixels[at], backing));
        let mut purest = at;
        for next in self.neighbours(at) {
            if self.is_opaque(next) && distance(next) > distance(purest) {
                purest = next;
            }
        }
        self.pixels[purest].faded((255 * distance(at) / distance(purest).max(1)) as u8)
    }
}
