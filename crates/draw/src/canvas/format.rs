//! How a canvas stores its values, and how a row of one goes on a row of another.

use lcdd_base::keywords;

use super::color::Color;

/// The opacity of an `argb8888` pixel.
const OPAQUE: u32 = 0xFF00_0000;
/// So many pixels of a layer are tested at once for being all opaque or all transparent.
const RUN: usize = 32;

keywords! {
    /// How a canvas stores a pixel or a cell. All are little-endian.
    pub enum Format {
        /// One byte of brightness.
        Gray8 = "gray8",
        /// Five bits of red, six of green and five of blue.
        Rgb565 = "rgb565",
        /// Blue, green, red and an ignored byte.
        Xrgb8888 = "xrgb8888",
        /// Blue, green, red and opacity, not premultiplied.
        Argb8888 = "argb8888",
        /// One code point. On a layer, 0 is transparent.
        Utf32 = "utf32",
    }
}

impl Format {
    /// Bytes in a pixel or a cell.
    #[inline]
    pub fn bytes(self) -> usize {
        match self {
            Self::Gray8 => 1,
            Self::Rgb565 => 2,
            Self::Xrgb8888 | Self::Argb8888 | Self::Utf32 => 4,
        }
    }

    /// The format of layers and patches that go on a canvas of this format.
    pub fn with_transparency(self) -> Self {
        if self == Self::Utf32 { self } else { Self::Argb8888 }
    }

    #[inline]
    pub(super) fn load(self, bytes: &[u8]) -> u32 {
        let word = || u32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]);
        match self {
            Self::Gray8 => Color::gray(bytes[0]).0,
            Self::Rgb565 => Color::from_rgb565(u16::from_le_bytes([bytes[0], bytes[1]])).0,
            Self::Xrgb8888 => Color::opaque(word()).0,
            Self::Argb8888 | Self::Utf32 => word(),
        }
    }

    #[inline]
    pub(super) fn store(self, bytes: &mut [u8], value: u32) {
        match self {
            Self::Gray8 => bytes[0] = Color(value).brightness(),
            Self::Rgb565 => bytes.copy_from_slice(&Color(value).to_rgb565().to_le_bytes()),
            Self::Xrgb8888 | Self::Argb8888 | Self::Utf32 => bytes.copy_from_slice(&value.to_le_bytes()),
        }
    }

    /// Puts `value` on top of what `bytes` holds.
    #[inline]
    pub(super) fn cover(self, bytes: &mut [u8], value: u32) {
        match (self, Color(value).alpha()) {
            (Self::Utf32, _) if value == 0 => {}
            (Self::Utf32, _) | (_, 255) => self.store(bytes, value),
            (_, 0) => {}
            _ => self.store(bytes, Color(value).over(Color(self.load(bytes))).0),
        }
    }
}

/// How a patch meets what is beneath it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blend {
    /// What is beneath shows through where the patch is transparent.
    Over,
    /// The patch takes its place, transparency included.
    Replace,
}

impl Blend {
    /// Puts the values `from`, in the format `source`, on as many values `to`, in the format `target`.
    pub(super) fn row(self, from: &[u8], source: Format, to: &mut [u8], target: Format) {
        match (self, source, target) {
            (Self::Replace, _, _) if source == target => to.copy_from_slice(from),
            (Self::Replace, Format::Argb8888, Format::Xrgb8888) => to.copy_from_slice(from),
            (_, Format::Xrgb8888, Format::Argb8888) => {
                for (to, from) in to.as_chunks_mut::<4>().0.iter_mut().zip(from.as_chunks::<4>().0) {
                    *to = (u32::from_le_bytes(*from) | OPAQUE).to_le_bytes();
                }
            }
            (Self::Over, Format::Argb8888, Format::Xrgb8888 | Format::Argb8888) => {
                for (to, from) in to.chunks_mut(4 * RUN).zip(from.chunks(4 * RUN)) {
                    cover_run(from, to, target);
                }
            }
            _ => self.one_by_one(from, source, to, target),
        }
    }

    #[inline]
    fn one_by_one(self, from: &[u8], source: Format, to: &mut [u8], target: Format) {
        for (to, from) in to.chunks_exact_mut(target.bytes()).zip(from.chunks_exact(source.bytes())) {
            match self {
                Self::Over => target.cover(to, source.load(from)),
                Self::Replace => target.store(to, source.load(from)),
            }
        }
    }
}

/// Puts `argb8888` over pixels of four bytes. Most of a layer is opaque or transparent, and needs no mixing.
#[inline]
fn cover_run(from: &[u8], to: &mut [u8], target: Format) {
    let mut bits_in_all = u32::MAX;
    let mut bits_in_any = 0;
    for &pixel in from.as_chunks::<4>().0 {
        bits_in_all &= u32::from_le_bytes(pixel);
        bits_in_any |= u32::from_le_bytes(pixel);
    }
    if bits_in_all & OPAQUE == OPAQUE {
        to.copy_from_slice(from);
    } else if bits_in_any & OPAQUE != 0 {
        Blend::Over.one_by_one(from, Format::Argb8888, to, target);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_shortcut_gives_what_pixel_by_pixel_gives() {
        let mut random = fastrand::Rng::with_seed(1);
        let formats = [Format::Xrgb8888, Format::Argb8888];
        for _ in 0..2000 {
            let [source, target] = [(); 2].map(|()| random.choice(formats).unwrap());
            let blend = random.choice([Blend::Over, Blend::Replace]).unwrap();
            let length = 4 * random.usize(..5 * RUN);
            let [mut from, mut quick] =
                [(); 2].map(|()| (0..length).map(|_| random.u8(..)).collect::<Vec<_>>());
            for stretch in from.chunks_mut(4 * random.usize(1..3 * RUN)) {
                let opacity = random.choice([0, 255, 255, 77]).unwrap();
                stretch.as_chunks_mut::<4>().0.iter_mut().for_each(|pixel| pixel[3] = opacity);
            }
            let mut plain = quick.clone();
            blend.row(&from, source, &mut quick, target);
            blend.one_by_one(&from, source, &mut plain, target);
            let values = |bytes: &[u8]| bytes.chunks(4).map(|pixel| target.load(pixel)).collect::<Vec<_>>();
            assert_eq!(values(&quick), values(&plain), "{blend:?} from {source:?} to {target:?}");
        }
    }
}
