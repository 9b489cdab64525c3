//! The shape of a gauge: two thirds of a ring, open at the bottom.

use lcdd_draw::canvas::Rect;

/// From the top to either end, in radians.
pub const HALF_SWEEP: f32 = std::f32::consts::TAU / 3.0;

/// In hundredths of its radius: its height, and the room for its figure.
const HEIGHT: i64 = 156;
const FIGURE_WIDTH: i64 = 136;
const FIGURE_HEIGHT: i64 = 64;

#[derive(Clone, Copy)]
pub struct Ring {
    /// To its outer edge.
    pub radius: i64,
}

impl Ring {
    /// The largest that fits.
    pub fn within(width: i64, height: i64) -> Self {
        Self { radius: (width / 2).min((height - 1).max(0) * 100 / HEIGHT).max(0) }
    }

    /// The smallest that holds a figure of this size.
    pub fn around(width: i64, height: i64) -> Self {
        Self { radius: (width * 100 / FIGURE_WIDTH).max(height * 3 / 2) + 1 }
    }

    pub fn width(self) -> i64 {
        2 * self.radius
    }

    pub fn height(self) -> i64 {
        (self.radius * HEIGHT + 99) / 100 + 1
    }

    pub fn thickness(self) -> f32 {
        (self.radius as f32 / 5.0).max(2.0)
    }

    /// The room for its figure, when it lies at `place`.
    pub fn inside(self, place: Rect) -> Rect {
        let [width, height] = [FIGURE_WIDTH, FIGURE_HEIGHT].map(|share| self.radius * share / 100);
        Rect {
            x: place.x + self.radius - width / 2,
            y: place.y + self.radius * 21 / 20 - height / 2,
            width,
            height,
        }
    }
}
