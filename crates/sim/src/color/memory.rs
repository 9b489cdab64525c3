//! A colour chip's RAM, and the window through which it is written.

use crate::view::widen;

const MIRROR_ROWS: u8 = 0x80;
const MIRROR_COLUMNS: u8 = 0x40;
const EXCHANGE: u8 = 0x20;

/// The first and the last address on one axis.
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub first: usize,
    pub last: usize,
}

pub(super) struct Memory {
    width: usize,
    height: usize,
    /// The top byte of each is not used.
    pixels: Vec<u32>,
    pub columns: Span,
    pub rows: Span,
    x: usize,
    y: usize,
    /// The bytes of an unfinished pixel.
    partial: Vec<u8>,
}

fn from_16_bits([high, low]: [u8; 2]) -> u32 {
    let word = u32::from(u16::from_be_bytes([high, low]));
    widen(word >> 11, 5) << 16 | widen(word >> 5 & 63, 6) << 8 | widen(word & 31, 5)
}

fn from_18_bits([red, green, blue]: [u8; 3]) -> u32 {
    let top = u32::from_be_bytes([0, red, green, blue]) & 0xFC_FCFC;
    top | top >> 6 & 0x03_0303
}

impl Memory {
    pub fn new([width, height]: [usize; 2], random: &mut fastrand::Rng) -> Self {
        let pixels = (0..width * height).map(|_| random.u32(..)).collect();
        let (columns, rows) = (Span { first: 0, last: width - 1 }, Span { first: 0, last: height - 1 });
        Self { width, height, pixels, columns, rows, x: 0, y: 0, partial: Vec::new() }
    }

    pub fn open_whole_window(&mut self) {
        self.columns = Span { first: 0, last: self.width - 1 };
        self.rows = Span { first: 0, last: self.height - 1 };
    }

    pub fn row(&self, row: usize) -> &[u32] {
        &self.pixels[row * self.width..][..self.width]
    }

    /// How many addresses there are across and down.
    fn extent(&self, madctl: u8) -> (usize, usize) {
        if madctl & EXCHANGE == 0 { (self.width, self.height) } else { (self.height, self.width) }
    }

    /// Goes to the start of the window, and says whether all of that lies in the RAM.
    pub fn rewind(&mut self, madctl: u8) -> bool {
        (self.x, self.y) = (self.columns.first, self.rows.first);
        let (across, down) = self.extent(madctl);
        let fits = |span: Span, end: usize| span.first <= span.last && span.last < end;
        fits(self.columns, across) && fits(self.rows, down)
    }

    /// Drops an unfinished pixel, and says whether there was one.
    pub fn end_write(&mut self) -> bool {
        !std::mem::take(&mut self.partial).is_empty()
    }

    pub fn write_16_bits(&mut self, bytes: &[u8], madctl: u8) {
        self.write(bytes, madctl, from_16_bits);
    }

    pub fn write_18_bits(&mut self, bytes: &[u8], madctl: u8) {
        self.write(bytes, madctl, from_18_bits);
    }

    fn write<const N: usize>(&mut self, mut bytes: &[u8], madctl: u8, decode: impl Fn([u8; N]) -> u32) {
        if !self.partial.is_empty() {
            let (rest_of_pixel, after) = bytes.split_at(bytes.len().min(N - self.partial.len()));
            self.partial.extend(rest_of_pixel);
            let Ok(pixel) = <[u8; N]>::try_from(&self.partial[..]) else { return };
            self.partial.clear();
            self.store(&[pixel], madctl, &decode);
            bytes = after;
        }
        let (pixels, rest) = bytes.as_chunks();
        self.store(pixels, madctl, &decode);
        self.partial.extend(rest);
    }

    fn store<const N: usize>(&mut self, mut pixels: &[[u8; N]], madctl: u8, decode: impl Fn([u8; N]) -> u32) {
        let (across, down) = self.extent(madctl);
        while !pixels.is_empty() && self.x <= self.columns.last {
            let (run, rest) = pixels.split_at(pixels.len().min(self.columns.last + 1 - self.x));
            if self.x < across && self.y < down {
                let (mut at, step) = self.place(madctl);
                for &pixel in run.iter().take(across - self.x) {
                    self.pixels[at] = decode(pixel);
                    at = at.wrapping_add_signed(step);
                }
            }
            self.x += run.len();
            if self.x > self.columns.last {
                self.x = self.columns.first;
                self.y = if self.y >= self.rows.last { self.rows.first } else { self.y + 1 };
            }
            pixels = rest;
        }
    }

    /// Where the address counters point in the RAM, and how far from there the next pixel of the row lies.
    fn place(&self, madctl: u8) -> (usize, isize) {
        let is_set = |bit: u8| madctl & bit != 0;
        let (column, row) = if is_set(EXCHANGE) { (self.y, self.x) } else { (self.x, self.y) };
        let column = if is_set(MIRROR_COLUMNS) { self.width - 1 - column } else { column };
        let row = if is_set(MIRROR_ROWS) { self.height - 1 - row } else { row };
        let (step, mirror) =
            if is_set(EXCHANGE) { (self.width as isize, MIRROR_ROWS) } else { (1, MIRROR_COLUMNS) };
        (row * self.width + column, if is_set(mirror) { -step } else { step })
    }
}
