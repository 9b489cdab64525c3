//! Whether the base canvas hides the pages: it does while anything is drawn on it, and a little longer.

use std::time::{Duration, Instant};

use lcdd_draw::canvas::{Canvas, Format, Size};

/// A program that clears the canvas before it draws again must not make the pages flash up.
const LINGERING: Duration = Duration::from_secs(2);

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Blank,
    Drawn,
    Lingering { until: Instant },
}

pub(super) struct Cover {
    /// As the canvas gives it back.
    paper: u32,
    state: State,
    must_look: bool,
}

impl Cover {
    pub fn new(canvas: &Canvas, paper: u32) -> Self {
        let paper = Canvas::filled(Size { width: 1, height: 1 }, canvas.format, paper).get(0, 0);
        let mut cover = Self { paper, state: State::Blank, must_look: true };
        cover.advance(canvas, Instant::now());
        cover
    }

    pub fn is_covering(&self) -> bool {
        self.state != State::Blank
    }

    pub fn note_change(&mut self) {
        self.must_look = true;
    }

    pub fn deadline(&self) -> Option<Instant> {
        if let State::Lingering { until } = self.state { Some(until) } else { None }
    }

    /// Moves on to `now`. True if it has begun or ceased to cover.
    pub fn advance(&mut self, canvas: &Canvas, now: Instant) -> bool {
        let was_covering = self.is_covering();
        if std::mem::take(&mut self.must_look) {
            let is_empty = |value: u32| value == self.paper || (value == 0 && canvas.format == Format::Utf32);
            self.state = match self.state {
                _ if !canvas.values().all(is_empty) => State::Drawn,
                State::Drawn => State::Lingering { until: now + LINGERING },
                unchanged => unchanged,
            };
        }
        if self.deadline().is_some_and(|until| until <= now) {
            self.state = State::Blank;
        }
        was_covering != self.is_covering()
    }
}
