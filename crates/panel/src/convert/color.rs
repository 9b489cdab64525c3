//! `xrgb8888` to the pixels of a framebuffer or a chip, dithered to the depth that reaches the panel.
//!
//! The levels of five or six bits lie so close that, between two of them, a straight line is
//! within one sRGB code of linear light. So the patterns need no table, and the loop vectorises.

use lcdd_draw::canvas::{Damage, Region, Size};
use lcdd_wire::port::{Channel, FramebufferLayout};
use multiversion::multiversion;

use super::Dither;
use super::diffusion::Diffuser;
use super::masks::{RANKS, rank};

/// The patterns repeat after this many rows.
const PATTERN_ROWS: usize = 64;

/// How one colour gets from the canvas to the framebuffer.
#[derive(Clone, Copy)]
struct Route {
    /// The bits that both the framebuffer and the panel have.
    bits: u32,
    /// Multiplying a level by this repeats its bits down a 24-bit number.
    repeat: u32,
    length: u32,
    offset: u32,
}

impl Route {
    /// The level for `value`, with `noise` from 0 to 255.
    #[inline(always)]
    fn level(self, value: u32, noise: u32) -> u32 {
        // Subtracting the top bits undoes their repetition, so an exact level has no remainder.
        (value - (value >> self.bits) + (noise >> self.bits)) >> (8 - self.bits)
    }

    #[inline(always)]
    fn widen(self, level: u32, length: u32) -> u32 {
        (level * self.repeat) >> (24 - length)
    }
}

/// A diffuser and its last result.
struct Diffusing {
    diffuser: Diffuser,
    codes: Vec<u8>,
}

/// Converts `xrgb8888` for a framebuffer or a chip.
pub struct ColorConverter {
    size: Size,
    bytes_per_pixel: usize,
    is_high_byte_first: bool,
    /// Red, green and blue.
    routes: [Route; 3],
    dither: Option<Dither>,
    noise: Vec<u8>,
    /// For red, green and blue, if the dither is diffusion.
    diffusers: Vec<Diffusing>,
    /// One row of their three results, as `xrgb8888`.
    diffused: Vec<u8>,
}

impl ColorConverter {
    /// `panel_bits` is how many bits of red, green and blue the panel uses. `layout` must be true colour.
    pub fn new(size: Size, layout: &FramebufferLayout, panel_bits: [u32; 3]) -> Self {
        Self::with_channels(size, layout.bytes_per_pixel, layout.channels, panel_bits)
    }

    /// For a chip that takes `RRRRRGGG GGGBBBBB`.
    pub fn for_16_bit_chip(size: Size) -> Self {
        let channels = [(11, 5), (5, 6), (0, 5)].map(|(offset, length)| Channel { offset, length });
        Self { is_high_byte_first: true, ..Self::with_channels(size, 2, channels, [5, 6, 5]) }
    }

    /// For a chip that takes a byte each of red, green and blue, and uses their top six bits.
    pub fn for_18_bit_chip(size: Size) -> Self {
        Self::with_channels(size, 3, [0, 8, 16].map(|offset| Channel { offset, length: 8 }), [6; 3])
    }

    fn with_channels(
        size: Size,
        bytes_per_pixel: usize,
        channels: [Channel; 3],
        panel_bits: [u32; 3],
    ) -> Self {
        let routes = [0, 1, 2].map(|color| {
            let channel = channels[color];
            let bits = channel.length.min(panel_bits[color]);
            let repeat = (1..=24 / bits).map(|copy| 1 << (24 - copy * bits)).sum();
            Route { bits, repeat, length: channel.length, offset: channel.offset }
        });
        Self {
            size,
            bytes_per_pixel,
            is_high_byte_first: false,
            routes,
            dither: None,
            noise: Vec::new(),
            diffusers: Vec::new(),
            diffused: Vec::new(),
        }
    }

    /// The colours, as 0xRRGGBB, that the panel gets from a converted frame.
    pub fn colors(&self, packed: &[u8]) -> Vec<u32> {
        let color = |bytes: &[u8]| {
            let pixel = bytes.iter().rev().fold(0, |all, &byte| all << 8 | u32::from(byte));
            let pixel = if self.is_high_byte_first { (pixel as u16).swap_bytes().into() } else { pixel };
            self.routes.iter().fold(0, |rgb, route| {
                let level = pixel >> (route.offset + route.length - route.bits) & ((1 << route.bits) - 1);
                rgb << 8 | route.widen(level, 8)
            })
        };
        packed.chunks_exact(self.bytes_per_pixel).map(color).collect()
    }

    fn prepare(&mut self, dither: Dither) {
        let width = self.size.width;
        let noise = |pixel: usize| {
            rank(dither, pixel % width, pixel / width).map_or(127, |rank| (rank * 256 / RANKS) as u8)
        };
        self.noise = (0..width * PATTERN_ROWS).map(noise).collect();
        let area = if dither == Dither::Diffusion { self.size.area() } else { 0 };
        let diffuser = |route: &Route| {
            let levels: Vec<(u8, u8)> = (0..1 << route.bits)
                .map(|level| route.widen(level, 8) as u8)
                .map(|code| (code, code))
                .collect();
            Diffusing { diffuser: Diffuser::new(&levels, self.size), codes: vec![0; area] }
        };
        self.diffusers = if area > 0 { self.routes.iter().map(diffuser).collect() } else { Vec::new() };
        self.diffused = vec![0; width * 4];
        self.dither = Some(dither);
    }

    /// Returns where the result of any colour may have changed.
    fn diffuse(&mut self, xrgb: &[u8], damage: &Damage) -> Damage {
        let width = self.size.width;
        let mut changed = Damage::default();
        for (Diffusing { diffuser, codes }, byte) in self.diffusers.iter_mut().zip([2, 1, 0]) {
            let read_row = |y: usize, row: &mut [u8]| {
                for (value, pixel) in row.iter_mut().zip(&xrgb.as_chunks::<4>().0[y * width..]) {
                    *value = pixel[byte];
                }
            };
            changed.add_all(&diffuser.diffuse(read_row, damage, codes));
        }
        changed
    }

    /// Puts row `y` of the diffusers' results together in `diffused`.
    fn gather_diffused(&mut self, y: usize) {
        for (Diffusing { codes, .. }, byte) in self.diffusers.iter().zip([2, 1, 0]) {
            let pixels = self.diffused.as_chunks_mut::<4>().0;
            for (pixel, &code) in pixels.iter_mut().zip(&codes[y * self.size.width..]) {
                pixel[byte] = code;
            }
        }
    }

    /// Updates `region` of `packed`. Returns the same region, with its columns counted in bytes.
    fn pack(&mut self, xrgb: &[u8], Region { columns, rows }: &Region, packed: &mut [u8]) -> Region {
        let width = self.size.width;
        let depth = self.bytes_per_pixel;
        let pack_row = match depth {
            2 if self.is_high_byte_first => pack_colors_high_byte_first,
            2 if self.routes.iter().all(|route| route.bits == route.length) => pack_colors::<2, false>,
            1 => pack_colors::<1, true>,
            2 => pack_colors::<2, true>,
            3 => pack_colors::<3, true>,
            _ => pack_colors::<4, true>,
        };
        let bytes = columns.start * depth..columns.end * depth;
        for y in rows.clone() {
            let pixels = if self.diffusers.is_empty() {
                &xrgb[y * width * 4..]
            } else {
                self.gather_diffused(y);
                &self.diffused
            };
            pack_row(
                &pixels[columns.start * 4..columns.end * 4],
                &self.noise[y % PATTERN_ROWS * width..][columns.clone()],
                self.routes,
                &mut packed[y * width * depth..][bytes.clone()],
            );
        }
        Region { columns: bytes, rows: rows.clone() }
    }

    /// Updates `packed` from `xrgb`, of which only `damage` changed. Returns the bytes that may have changed.
    pub fn convert(&mut self, xrgb: &[u8], damage: &Damage, dither: Dither, packed: &mut Vec<u8>) -> Damage {
        if self.dither != Some(dither) {
            self.prepare(dither);
        }
        let damage = if dither == Dither::Diffusion { &self.diffuse(xrgb, damage) } else { damage };
        packed.resize(self.size.area() * self.bytes_per_pixel, 0);
        let mut changed = Damage::default();
        for region in damage.regions() {
            changed.add(self.pack(xrgb, region, packed));
        }
        changed
    }
}

/// Without `WIDENS`, each of the framebuffer's fields must be exactly as wide as the panel's.
#[multiversion(targets("x86_64+avx2"), attrs(inline(never)))]
#[inline(never)]
fn pack_colors<const DEPTH: usize, const WIDENS: bool>(
    xrgb: &[u8],
    noise: &[u8],
    routes: [Route; 3],
    packed: &mut [u8],
) {
    let pixels = xrgb.as_chunks::<4>().0.iter().zip(noise);
    for (bytes, (&pixel, &noise)) in packed.as_chunks_mut::<DEPTH>().0.iter_mut().zip(pixels) {
        let pixel = u32::from_le_bytes(pixel);
        let field = |route: Route, shift: u32| {
            let level = route.level(pixel >> shift & 255, noise.into());
            (if WIDENS { route.widen(level, route.length) } else { level }) << route.offset
        };
        let stored = field(routes[0], 16) | field(routes[1], 8) | field(routes[2], 0);
        bytes.copy_from_slice(&stored.to_le_bytes()[..DEPTH]);
    }
}

/// [`Route::level`] for 5, 6 and 5 bits. It keeps to 16-bit numbers, of which a vector holds twice as many.
#[multiversion(targets("x86_64+avx2"), attrs(inline(never)))]
#[inline(never)]
fn pack_colors_high_byte_first(xrgb: &[u8], noise: &[u8], _routes: [Route; 3], packed: &mut [u8]) {
    let pixels = xrgb.as_chunks::<4>().0.iter().zip(noise);
    for (bytes, (&pixel, &noise)) in packed.as_chunks_mut::<2>().0.iter_mut().zip(pixels) {
        let pixel = u32::from_le_bytes(pixel);
        let [green_and_blue, red] = [pixel as u16, (pixel >> 16) as u16 & 255];
        let level =
            |value: u16, bits: u32| (value - (value >> bits) + (u16::from(noise) >> bits)) >> (8 - bits);
        let stored =
            level(red, 5) << 11 | level(green_and_blue >> 8, 6) << 5 | level(green_and_blue & 255, 5);
        *bytes = stored.to_be_bytes();
    }
}
