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
    /// The pixel or cell at which drawing was last found, counted row by row.
    drawn_at: usize,
}

impl Cover {
    pub fn new(canvas: &Canvas, paper: u32) -> Self {
        let paper = Canvas::filled(Size { width: 1, height: 1 }, canvas.format, paper).get(0, 0);
        let mut cover = Self { paper, state: State::Blank, must_look: true, drawn_at: 0 };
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

    /// Whether anything is drawn. Most changes leave what was found last time, which spares the search.
    fn find_drawing(&mut self, canvas: &Canvas) -> bool {
        let is_drawn = |value: u32| value != self.paper && (value != 0 || canvas.format != Format::Utf32);
        if is_drawn(canvas.get(self.drawn_at % canvas.size.width, self.drawn_at / canvas.size.width)) {
            return true;
        }
        let found = canvas.values().position(is_drawn);
        self.drawn_at = found.unwrap_or(0);
        found.is_some()
    }

    /// Moves on to `now`. True if it has begun or ceased to cover.
    pub fn advance(&mut self, canvas: &Canvas, now: Instant) -> bool {
        let was_covering = self.is_covering();
        if std::mem::take(&mut self.must_look) {
            let has_drawing = self.find_drawing(canvas);
            self.state = match self.state {
                _ if has_drawing => State::Drawn,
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
