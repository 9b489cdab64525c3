//! sRGB colours, and the linear light in which they are mixed.

use std::sync::LazyLock;

/// The light of white.
pub const FULL_LIGHT: u32 = 0xFFFF;

static LIGHT: LazyLock<[u16; 256]> = LazyLock::new(|| {
    std::array::from_fn(|code| {
        let value = code as f64 / 255.0;
        let light = if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) };
        (light * f64::from(FULL_LIGHT)).round() as u16
    })
});

/// The nearest code for each sixteenth step of light. Codes lie at least 19 steps apart.
static CODE: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let nearest = |light: u32| {
        (0..255).take_while(|&code| to_light(code) + to_light(code + 1) < 2 * light).count() as u8
    };
    (0..=FULL_LIGHT >> 4).map(|step| nearest(step * 16 + 8)).collect()
});

/// The linear light of an sRGB code, up to [`FULL_LIGHT`].
#[inline]
pub fn to_light(code: u8) -> u32 {
    LIGHT[usize::from(code)].into()
}

/// The sRGB code for a linear light.
#[inline]
pub fn from_light(light: u32) -> u8 {
    CODE[(light.min(FULL_LIGHT) >> 4) as usize]
}

/// 0xAARRGGBB, not premultiplied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Color(pub u32);

impl Color {
    /// Shows what is beneath.
    pub const TRANSPARENT: Self = Self(0);
    /// Black.
    pub const BLACK: Self = Self::gray(0);
    /// White.
    pub const WHITE: Self = Self::gray(255);

    /// From 0xRRGGBB. The top byte is ignored.
    pub const fn opaque(rgb: u32) -> Self {
        Self(rgb | 0xFF00_0000)
    }

    /// An opaque gray.
    pub const fn gray(brightness: u8) -> Self {
        Self::opaque(brightness as u32 * 0x01_0101)
    }

    /// From red, green, blue and opacity.
    pub fn new([red, green, blue]: [u8; 3], alpha: u8) -> Self {
        Self(u32::from_be_bytes([alpha, red, green, blue]))
    }

    /// Its opacity.
    pub fn alpha(self) -> u8 {
        (self.0 >> 24) as u8
    }

    /// Red, green and blue.
    pub fn rgb(self) -> [u8; 3] {
        let [_, red, green, blue] = self.0.to_be_bytes();
        [red, green, blue]
    }

    /// The same colour with its opacity scaled by `coverage` / 255.
    pub fn faded(self, coverage: u8) -> Self {
        Self::new(self.rgb(), (u32::from(self.alpha()) * u32::from(coverage) / 255) as u8)
    }

    /// The gray that looks as bright.
    #[inline]
    pub fn brightness(self) -> u8 {
        match self.rgb() {
            [red, green, blue] if red == green && green == blue => red,
            // Rec. 709 weights, in 1024ths.
            [red, green, blue] => {
                from_light((218 * to_light(red) + 732 * to_light(green) + 74 * to_light(blue)) >> 10)
            }
        }
    }

    /// This colour on top of `beneath`, mixed in linear light.
    pub fn over(self, beneath: Self) -> Self {
        let top = u32::from(self.alpha()) * 255;
        let bottom = u32::from(beneath.alpha()) * (255 - u32::from(self.alpha()));
        if bottom == 0 {
            return self;
        }
        let (own, other) = (self.rgb(), beneath.rgb());
        let mix = |channel: usize| {
            from_light((to_light(own[channel]) * top + to_light(other[channel]) * bottom) / (top + bottom))
        };
        Self::new([0, 1, 2].map(mix), ((top + bottom + 127) / 255) as u8)
    }

    pub(super) fn from_rgb565(pixel: u16) -> Self {
        let (red, green, blue) = ((pixel >> 11) as u8, (pixel >> 5 & 63) as u8, (pixel & 31) as u8);
        Self::new([red << 3 | red >> 2, green << 2 | green >> 4, blue << 3 | blue >> 2], 255)
    }

    pub(super) fn to_rgb565(self) -> u16 {
        let [red, green, blue] = self.rgb().map(u16::from);
        ((red * 31 + 127) / 255) << 11 | ((green * 63 + 127) / 255) << 5 | ((blue * 31 + 127) / 255)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_code_survives_linear_light() {
        assert!((0..=255).all(|code| from_light(to_light(code)) == code));
    }

    #[test]
    fn every_rgb565_pixel_survives() {
        assert!((0..=u16::MAX).all(|pixel| Color::from_rgb565(pixel).to_rgb565() == pixel));
    }

    #[test]
    fn half_of_white_on_black_is_188() {
        assert_eq!(Color::WHITE.faded(128).over(Color::BLACK), Color::gray(188));
    }
}
