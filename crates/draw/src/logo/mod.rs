//! Makes a logo legible. One with a transparent background was drawn for some other background than the panel's.
//!
//! The picture is divided into areas of one colour. An area that stands on the background and would not show
//! there is drawn in ink. Black letters on a white card stand on the card, so they are left alone.

mod backing;
mod details;

use crate::canvas::color::{Color, FULL_LIGHT, to_light};
use crate::canvas::{Canvas, Size};
use crate::{Medium, Painter};

/// Colours whose brightness differs by less than this cannot be told apart on a small panel.
const LEAST_CONTRAST: u8 = 56;
/// With no channel further from the ground's than this, a colour is hard to read, as dark gray is on black.
const LEAST_DIFFERENCE: u8 = 88;
/// A pixel that is less opaque than this is background.
const LEAST_OPACITY: u8 = 32;
/// The most by which a channel differs between neighbours in flat artwork, and within one area.
const FLAT_STEP: u8 = 8;
const AREA_STEP: u8 = 24;
/// In pixels.
const SMALL_SIDE: usize = 48;

fn difference(one: Color, other: Color) -> u8 {
    one.rgb().into_iter().zip(other.rgb()).map(|(one, other)| one.abs_diff(other)).max().unwrap_or(0)
}

fn vanishes(color: Color, ground: Color) -> bool {
    color.brightness().abs_diff(ground.brightness()) < LEAST_CONTRAST
}

/// How much of `color` would differ from `ground` once it is dithered, from 0 to 1.
fn dithered_share(color: Color, ground: Color) -> f32 {
    to_light(color.brightness()).abs_diff(to_light(ground.brightness())) as f32 / FULL_LIGHT as f32
}

/// Connected pixels of one colour, or of a gradient.
#[derive(Default)]
struct Area {
    pixels: Vec<usize>,
    /// The length of its border with the background.
    shore: usize,
    /// The length of its border with other areas, and with those of them that show.
    inland: usize,
    beside_visible: usize,
}

impl Area {
    /// Whether it stands on the background, and not within another area.
    fn is_outer(&self) -> bool {
        // Details lengthen the inland border, so a shore as long as the area is wide counts too.
        4 * self.shore > self.inland || self.shore * self.shore > self.pixels.len()
    }
}

/// What becomes of a pixel.
#[derive(Clone, Copy, PartialEq)]
enum Fate {
    /// It is of an outer area that shows as it is.
    Kept,
    Inner,
    Inked,
    /// It is within an inked area, and must stand out from that.
    Detail,
}

struct Logo {
    size: Size,
    pixels: Vec<Color>,
    ground: Color,
    ink: Color,
    has_shades: bool,
}

impl Logo {
    fn is_opaque(&self, at: usize) -> bool {
        self.pixels[at].alpha() >= LEAST_OPACITY
    }

    fn opaque(&self) -> impl Iterator<Item = usize> {
        (0..self.pixels.len()).filter(|&at| self.is_opaque(at))
    }

    fn neighbours(&self, at: usize) -> impl Iterator<Item = usize> + use<> {
        let Size { width, height } = self.size;
        let (x, y) = (at % width, at / width);
        let places = [(x.wrapping_sub(1), y), (x + 1, y), (x, y.wrapping_sub(1)), (x, y + 1)];
        places.into_iter().filter(move |&(x, y)| x < width && y < height).map(move |(x, y)| y * width + x)
    }

    /// Whether it is artwork. In a photograph few neighbours are alike, and dark hair must not turn to ink.
    fn is_flat(&self) -> bool {
        let (mut alike, mut all) = (0, 0);
        for at in self.opaque() {
            for next in self.neighbours(at).filter(|&next| self.is_opaque(next)) {
                alike += usize::from(difference(self.pixels[at], self.pixels[next]) <= FLAT_STEP);
                all += 1;
            }
        }
        // More of a small drawing is edges. Without shades, so small a photograph would show nothing anyway.
        let is_small = !self.has_shades && self.size.width.min(self.size.height) <= SMALL_SIDE;
        if is_small { 8 * alike >= all } else { 2 * alike >= all }
    }

    fn area_around(&self, start: usize, is_seen: &mut [bool]) -> Area {
        let mut area = Area::default();
        let mut waiting = vec![start];
        is_seen[start] = true;
        while let Some(at) = waiting.pop() {
            area.pixels.push(at);
            for next in self.neighbours(at) {
                if !self.is_opaque(next) {
                    area.shore += 1;
                } else if difference(self.pixels[at], self.pixels[next]) > AREA_STEP {
                    area.inland += 1;
                    area.beside_visible += usize::from(!vanishes(self.pixels[next], self.ground));
                } else if !std::mem::replace(&mut is_seen[next], true) {
                    waiting.push(next);
                }
            }
        }
        area
    }

    fn fate_of(&self, area: &Area) -> Fate {
        let colors = || area.pixels.iter().map(|&at| self.pixels[at]);
        let is_dull =
            |color: Color| vanishes(color, self.ground) || difference(color, self.ground) < LEAST_DIFFERENCE;
        let is_lost = if 10 * colors().filter(|&color| is_dull(color)).count() > 9 * area.pixels.len() {
            // Otherwise it is an outline, a shadow or a card, and what it borders on can be read without it.
            area.shore > 2 * area.beside_visible
        } else {
            // Dithering would break it up.
            !self.has_shades && colors().any(|color| difference(color, self.ink) > AREA_STEP)
        };
        match (area.is_outer(), is_lost) {
            (false, _) => Fate::Inner,
            (true, false) => Fate::Kept,
            (true, true) => Fate::Inked,
        }
    }

    fn fates(&self) -> Vec<Fate> {
        let mut fates = vec![Fate::Kept; self.pixels.len()];
        if !self.is_flat() {
            let is_faint = |color: Color| {
                vanishes(color, self.ground) || !self.has_shades && dithered_share(color, self.ground) < 0.25
            };
            let lost = self.opaque().filter(|&at| is_faint(self.pixels[at])).count();
            if 20 * lost > 19 * self.opaque().count() {
                fates.fill(Fate::Inked);
            }
            return fates;
        }
        let mut is_seen = vec![false; self.pixels.len()];
        for start in self.opaque() {
            if !is_seen[start] {
                let area = self.area_around(start, &mut is_seen);
                let fate = self.fate_of(&area);
                for at in area.pixels {
                    fates[at] = fate;
                }
            }
        }
        self.find_details(&mut fates);
        fates
    }
}

impl Painter {
    /// `color` for a pixel of a shape, which covers it by `opacity` / 255.
    pub(super) fn stencilled(&self, color: Color, opacity: u8) -> Color {
        match self.medium {
            Medium::Pixels { has_shades: true, .. } => color.faded(opacity),
            // Dithering would fray its edges. Below half, or thin strokes would break up.
            _ => color.faded(255 * u8::from(opacity >= 100)),
        }
    }

    /// Draws in ink what would not show of `picture` on `ground`, if it has a transparent background.
    pub fn make_legible(&self, picture: &mut Canvas, ground: Color) {
        if picture.values().all(|pixel| Color(pixel).alpha() >= LEAST_OPACITY) {
            return;
        }
        let has_shades = matches!(self.medium, Medium::Pixels { has_shades: true, .. });
        let ink = if vanishes(self.ink, ground) { self.paper } else { self.ink };
        let pixels = picture.values().map(Color).collect();
        let mut logo = Logo { size: picture.size, pixels, ground, ink, has_shades };
        let mut fates = logo.fates();
        if !has_shades && logo.is_flat() && logo.remove_backing(&fates) {
            fates = logo.fates();
        }
        let is_all_ink = logo.opaque().all(|at| logo.pixels[at].rgb() == ink.rgb());
        if !is_all_ink && !fates.contains(&Fate::Inked) {
            return;
        }
        for (at, (&own, fate)) in logo.pixels.iter().zip(fates).enumerate() {
            let color = match fate {
                Fate::Inked => self.stencilled(ink, own.alpha()),
                Fate::Detail if !has_shades || vanishes(own, ink) => self.stencilled(ground, own.alpha()),
                _ if has_shades => own,
                _ => {
                    self.stencilled(if dithered_share(own, ground) < 0.5 { ground } else { ink }, own.alpha())
                }
            };
            picture.set(at % logo.size.width, at / logo.size.width, color.0);
        }
    }
}
