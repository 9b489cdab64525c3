//! Text that is too wide rests at its start, slides to its end, rests, and starts again.

use std::collections::BTreeSet;
use std::time::Duration;

use crate::font::Font;
use crate::template::DASHES;

const REST_MS: u64 = 1500;
/// Liquid crystal is slow, so faster text smears.
const CELL_STEP_MS: u64 = 300;
const PIXEL_STEP_MS: u64 = 50;
/// Larger text moves by more pixels at a time.
const STEPS_IN_A_LINE_HEIGHT: i64 = 8;

pub struct Position {
    /// How much of the text lies beyond the left edge.
    pub offset: i64,
    /// How long until it moves again.
    pub stay: Duration,
}

pub struct Scroll {
    excess: i64,
    stride: i64,
    step_ms: u64,
    starts_right: bool,
}

impl Scroll {
    /// For text in `font` that is too wide by `excess`, if it is.
    pub fn of(excess: i64, font: Font, starts_right: bool) -> Option<Self> {
        let step_ms =
            if matches!(font, Font::Cells | Font::Digits { .. }) { CELL_STEP_MS } else { PIXEL_STEP_MS };
        (excess > 0).then_some(Self {
            excess,
            stride: (font.height() / STEPS_IN_A_LINE_HEIGHT).max(1),
            step_ms,
            starts_right,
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

    fn at(&self, elapsed: Duration) -> Position {
        let now = (elapsed.as_millis() % u128::from(self.round_ms())) as u64;
        let step = now.checked_sub(REST_MS).map_or(0, |moving| (moving / self.step_ms + 1).min(self.steps()));
        let until = if step == self.steps() { self.round_ms() } else { REST_MS + step * self.step_ms };
        let moved = (step as i64 * self.stride).min(self.excess);
        Position {
            offset: if self.starts_right { self.excess - moved } else { moved },
            stay: Duration::from_millis(until - now),
        }
    }
}

/// The words of `text`, without its numbers and the dashes of missing ones.
fn wording(text: &str) -> Vec<&str> {
    let pieces = text.split(|character: char| character.is_ascii_digit() || character.is_whitespace());
    let words =
        pieces.flat_map(|piece| piece.split(DASHES)).map(|word| word.trim_matches(['-', '+', '.', ',']));
    words.filter(|word| !word.is_empty()).collect()
}

/// Whether two texts share more than half of their words.
fn are_alike(one: &[&str], other: &[&str]) -> bool {
    let [one, other] = [one, other].map(|words| words.iter().collect::<BTreeSet<_>>());
    2 * one.intersection(&other).count() > one.len().max(other.len())
}

/// How far a text has scrolled. It outlasts changes to the values within the text, and to the layout around it.
pub struct Progress {
    text: String,
    /// When its present round began, counted from when the sheet came on show.
    since: Duration,
    /// Whether it has finished a round since it last had new words.
    has_been_read: bool,
}

impl Progress {
    pub fn new(text: &str, elapsed: Duration) -> Self {
        Self { text: text.to_owned(), since: elapsed, has_been_read: false }
    }

    /// Another text starts at its start. New figures do not make another text, and nor do a few words that
    /// change faster than it can be read.
    fn follow(&mut self, text: &str, elapsed: Duration) {
        let (old, new) = (wording(&self.text), wording(text));
        if old == new || !self.has_been_read && are_alike(&old, &new) {
            text.clone_into(&mut self.text);
        } else {
            *self = Self::new(text, elapsed);
        }
    }

    /// Where `text` is at `elapsed`.
    pub fn advance(&mut self, text: &str, scroll: &Scroll, elapsed: Duration) -> Position {
        if self.text != text {
            self.follow(text, elapsed);
        }
        // A sheet that is alone starts its time again without leaving the screen.
        self.since = self.since.min(elapsed);
        // Rounds that are over are forgotten, as the next may have another length.
        let rounds = ((elapsed - self.since).as_millis() / scroll.round().as_millis()) as u64;
        self.since += Duration::from_millis(rounds * scroll.round_ms());
        self.has_been_read |= rounds > 0;
        scroll.at(elapsed - self.since)
    }
}
