//! Text that is too wide rests at its start, slides to its end, rests, and starts again.

use std::time::Duration;

use super::font::Font;

const REST_MS: u64 = 1500;
/// Liquid crystal is slow, so faster text smears.
const CELL_STEP_MS: u64 = 300;
const PIXEL_STEP_MS: u64 = 50;
/// Larger text moves by more pixels at a time.
const STEPS_IN_A_LINE_HEIGHT: i64 = 8;

pub struct Position {
    /// How far the text has moved.
    pub offset: i64,
    /// How long until it moves again.
    pub stay: Duration,
}

pub struct Scroll {
    excess: i64,
    stride: i64,
    step_ms: u64,
}

impl Scroll {
    /// For text in `font` that is too wide by `excess`, if it is.
    pub fn of(excess: i64, font: Font) -> Option<Self> {
        let step_ms = if matches!(font, Font::Cells { .. }) { CELL_STEP_MS } else { PIXEL_STEP_MS };
        (excess > 0).then_some(Self {
            excess,
            stride: (font.height() / STEPS_IN_A_LINE_HEIGHT).max(1),
            step_ms,
        })
    }

    fn steps(&self) -> u64 {
        (self.excess as u64).div_ceil(self.stride as u64)
    }

    fn round_ms(&self) -> u64 {
        2 * REST_MS + (self.steps() - 1) * self.step_ms
    }

    /// How long it takes to show all of the text once.
    pub fn round(&self) -> Duration {
        Duration::from_millis(self.round_ms())
    }

    pub fn at(&self, elapsed: Duration) -> Position {
        let now = (elapsed.as_millis() % u128::from(self.round_ms())) as u64;
        let step = now.checked_sub(REST_MS).map_or(0, |moving| (moving / self.step_ms + 1).min(self.steps()));
        let until = if step == self.steps() { self.round_ms() } else { REST_MS + step * self.step_ms };
        Position {
            offset: (step as i64 * self.stride).min(self.excess),
            stay: Duration::from_millis(until - now),
        }
    }
}
