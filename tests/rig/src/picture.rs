//! Pictures to send, and snapshots to compare.

use std::io::Cursor;

use image::{DynamicImage, ImageFormat, Rgb, RgbImage};

/// 0xRRGGBB, row by row.
#[derive(Clone, PartialEq, Eq)]
pub struct Picture {
    pub width: usize,
    pub height: usize,
    pub pixels: Vec<u32>,
}

pub const BLACK: u32 = 0;
pub const WHITE: u32 = 0xFF_FFFF;

pub fn gray(brightness: u8) -> u32 {
    u32::from(brightness) * 0x01_0101
}

pub fn encode(image: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    image.into().write_to(&mut file, format).unwrap();
    file.into_inner()
}

impl Picture {
    pub fn new(width: usize, height: usize, mut pixel: impl FnMut(usize, usize) -> u32) -> Self {
        Self { width, height, pixels: (0..width * height).map(|at| pixel(at % width, at / width)).collect() }
    }

    pub fn decode(file: &[u8]) -> Self {
        let image = image::load_from_memory(file).unwrap().into_rgb8();
        let pixels = image
            .pixels()
            .map(|&Rgb([red, green, blue])| u32::from_be_bytes([0, red, green, blue]))
            .collect();
        Self { width: image.width() as usize, height: image.height() as usize, pixels }
    }

    /// Smooth shapes, edges and grain, like a photograph's. `seed` picks the scene.
    pub fn scene(width: usize, height: usize, seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        let waves: [[f64; 3]; 3] =
            [(); 3].map(|()| [3.0 + 9.0 * random.f64(), 3.0 + 9.0 * random.f64(), 6.0 * random.f64()]);
        Self::new(width, height, |x, y| {
            let (x, y, grain) = (x as f64 / width as f64, y as f64 / height as f64, 12.0 * random.f64());
            let edge = if (x - 0.4).hypot(y - 0.5) < 0.25 { 50.0 } else { 0.0 };
            waves.iter().fold(0, |rgb, [a, b, phase]| {
                rgb << 8 | (100.0 + 85.0 * (a * x + phase).sin() * (b * y).cos() + edge + grain) as u32
            })
        })
    }

    pub fn image(&self) -> RgbImage {
        RgbImage::from_fn(self.width as u32, self.height as u32, |x, y| {
            let [_, red, green, blue] = self.at(x as usize, y as usize).to_be_bytes();
            Rgb([red, green, blue])
        })
    }

    pub fn png(&self) -> Vec<u8> {
        encode(self.image(), ImageFormat::Png)
    }

    /// The bytes of a surface in `format`. For `gray8` the picture's green is taken.
    pub fn bytes(&self, format: &str) -> Vec<u8> {
        let pixels = self.pixels.iter();
        match format {
            "gray8" => pixels.map(|pixel| (pixel >> 8) as u8).collect(),
            "rgb565" => pixels
                .flat_map(|pixel| {
                    ((pixel >> 8 & 0xF800 | pixel >> 5 & 0x7E0 | pixel >> 3 & 0x1F) as u16).to_le_bytes()
                })
                .collect(),
            _ => pixels.flat_map(|pixel| (pixel | 0xFF00_0000).to_le_bytes()).collect(),
        }
    }

    pub fn at(&self, x: usize, y: usize) -> u32 {
        self.pixels[y * self.width + x]
    }

    pub fn crop(&self, x: usize, y: usize, width: usize, height: usize) -> Self {
        Self::new(width, height, |column, row| self.at(x + column, y + row))
    }

    pub fn count(&self, color: u32) -> usize {
        self.pixels.iter().filter(|&&pixel| pixel == color).count()
    }

    /// The x, y, width and height of all that is not `background`.
    pub fn bounds(&self, background: u32) -> (usize, usize, usize, usize) {
        let inked = || {
            (0..self.pixels.len())
                .filter(|&at| self.pixels[at] != background)
                .map(|at| (at % self.width, at / self.width))
        };
        let (left, top) =
            inked().fold((self.width, self.height), |(left, top), (x, y)| (left.min(x), top.min(y)));
        let (right, bottom) =
            inked().fold((left, top), |(right, bottom), (x, y)| (right.max(x + 1), bottom.max(y + 1)));
        (left, top, right - left, bottom - top)
    }

    /// All that is not `background`, without the margins.
    pub fn trimmed(&self, background: u32) -> Self {
        let (x, y, width, height) = self.bounds(background);
        self.crop(x, y, width, height)
    }

    /// Rows of `#` for black, `.` for white and `+` for anything else.
    pub fn art(&self) -> Vec<String> {
        let mark = |pixel: &u32| match *pixel {
            BLACK => '#',
            WHITE => '.',
            _ => '+',
        };
        self.pixels.chunks(self.width.max(1)).map(|row| row.iter().map(mark).collect()).collect()
    }
}

impl std::fmt::Debug for Picture {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let corner = self.crop(0, 0, self.width.min(122), self.height.min(36));
        write!(
            formatter,
            "{}x{} starting {:06x}\n{}",
            self.width,
            self.height,
            self.pixels.first().unwrap_or(&0),
            corner.art().join("\n")
        )
    }
}

/// Maps a surface or a layer's buffer, as a client would.
#[allow(unsafe_code)]
pub fn map(file: &std::fs::File) -> memmap2::MmapMut {
    // SAFETY: the daemon changes these bytes only when the same test draws, and never shortens the file.
    unsafe { memmap2::MmapMut::map_mut(file) }.unwrap()
}
