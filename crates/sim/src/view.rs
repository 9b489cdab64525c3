//! Where a glass lies in its chip's RAM, and how it is held.

/// A glass at its chip's first orientation, in pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Area {
    pub width: usize,
    pub height: usize,
    /// The RAM address of the top left pixel.
    pub x: usize,
    pub y: usize,
}

impl Area {
    /// The value of each pixel, row by row.
    pub fn pixels<T>(self, pixel: impl Fn(usize, usize) -> T) -> Vec<T> {
        let mut all = Vec::with_capacity(self.width * self.height);
        for y in 0..self.height {
            all.extend((0..self.width).map(|x| pixel(x, y)));
        }
        all
    }

    /// The picture that lies on `pixels` turned clockwise by so many quarters.
    pub fn turn<T: Copy>(self, mut pixels: Vec<T>, quarters: u8) -> Vec<T> {
        if quarters & 2 != 0 {
            pixels.reverse();
        }
        if quarters & 1 == 0 {
            return pixels;
        }
        let turned = Self { width: self.height, height: self.width, ..self };
        turned.pixels(|x, y| pixels[x * self.width + self.width - 1 - y])
    }
}

/// Stretches a value of `bits` bits to eight, by repeating it.
pub(super) const fn widen(value: u32, bits: u32) -> u32 {
    let mut wide = value as u64;
    let mut filled = bits;
    while filled < 8 {
        (wide, filled) = (wide << bits | value as u64, filled + bits);
    }
    (wide >> (filled - 8)) as u32
}

/// How a chip walks through its common outputs.
#[derive(Clone, Copy)]
pub(super) struct Scan {
    /// The outputs that the chip has.
    pub commons: usize,
    /// How many lines it scans.
    pub lines: usize,
    pub offset: usize,
    pub reversed: bool,
}

impl Scan {
    /// The scanned line that appears on `common`, if any.
    pub fn line_on(self, common: usize) -> Option<usize> {
        let Self { commons, lines, offset, reversed } = self;
        let offset = offset % commons;
        if reversed {
            (lines - 1).checked_sub((common + commons - offset) % commons)
        } else {
            Some((common + offset) % commons).filter(|&line| line < lines)
        }
    }

    /// For a glass of unknown wiring: the line on the row that shows `line` in a reversed scan.
    pub fn line_in_place_of(self, line: usize) -> Option<usize> {
        (line < self.lines).then(|| if self.reversed { line } else { self.lines - 1 - line })
    }
}
