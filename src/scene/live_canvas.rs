//! A canvas that clients draw on, with its freezes and its scrolling lines.

use std::ops::Range;
use std::sync::Arc;
use std::time::{Duration, Instant};

use lcdd_base::limits;
use lcdd_draw::Ticker;
use lcdd_draw::canvas::{Blend, Canvas, Damage, Patch, Region, Size};

/// How long a scrolling line rests at its start, so that it can be read.
const SCROLL_PAUSE: Duration = Duration::from_secs(1);

struct Scroller {
    ticker: Ticker,
    started: Instant,
    due: Instant,
}

impl Scroller {
    fn rows(&self) -> Range<i64> {
        self.ticker.strip.y..self.ticker.strip.y + self.ticker.strip.rect().height
    }

    /// The row as it is at `now`.
    fn advance(&mut self, now: Instant, width: usize) -> Patch {
        let Ticker { strip, step, moves_right } = &self.ticker;
        let Size { width: length, height } = strip.canvas.size;
        let lap = SCROLL_PAUSE + *step * length as u32;
        let into_lap = Duration::from_nanos(((now - self.started).as_nanos() % lap.as_nanos()) as u64);
        let steps = (into_lap.saturating_sub(SCROLL_PAUSE).as_nanos() / step.as_nanos()) as u32;
        self.due = now + (SCROLL_PAUSE + *step * (steps + 1) - into_lap);
        let mut canvas = Canvas::filled(Size { width, height }, strip.canvas.format, 0);
        let direction = if *moves_right { 1 } else { -1 };
        for moved in [i64::from(steps), i64::from(steps) - length as i64] {
            canvas.blit(&strip.canvas, (strip.x + direction * moved, 0), Blend::Replace);
        }
        Patch { x: 0, y: strip.y, canvas, blend: Blend::Replace }
    }
}

/// One client's claim that the canvas stay as it looked.
struct Hold {
    /// None once the client has left.
    client: Option<String>,
    until: Instant,
    has_drawn: bool,
}

struct Freeze {
    picture: Arc<Canvas>,
    since: Instant,
    holds: Vec<Hold>,
    /// Where the canvas may differ from `picture`.
    held_back: Damage,
}

/// A canvas that clients draw on.
pub struct LiveCanvas {
    /// Shared with a frame in the making, or with a freeze, and copied only if drawn on meanwhile.
    pub canvas: Arc<Canvas>,
    freeze: Option<Freeze>,
    scrollers: Vec<Scroller>,
}

impl LiveCanvas {
    /// A canvas that shows `canvas`.
    pub fn new(canvas: Canvas) -> Self {
        Self { canvas: Arc::new(canvas), freeze: None, scrollers: Vec::new() }
    }

    /// What the panel is to show of it.
    pub fn visible(&self) -> &Arc<Canvas> {
        self.freeze.as_ref().map_or(&self.canvas, |freeze| &freeze.picture)
    }

    /// When the present freeze began.
    pub fn frozen_since(&self) -> Option<Instant> {
        self.freeze.as_ref().map(|freeze| freeze.since)
    }

    /// Keeps the present picture on the panel for `client`, for at most `longest`.
    pub fn freeze(&mut self, client: &str, longest: Duration) {
        let now = Instant::now();
        let freeze = self.freeze.get_or_insert_with(|| Freeze {
            picture: Arc::clone(&self.canvas),
            since: now,
            holds: Vec::new(),
            held_back: Damage::default(),
        });
        freeze.holds.retain(|hold| hold.client.as_deref() != Some(client));
        // Clients that take turns must not hold the canvas for good.
        let latest = freeze.since + Duration::from_millis(limits::FREEZE_MS.most as u64);
        freeze.holds.push(Hold {
            client: Some(client.to_owned()),
            until: latest.min(now + longest),
            has_drawn: false,
        });
    }

    /// If it is frozen, notes that `region` is to show once it thaws, and returns true.
    pub fn hold_back(&mut self, region: &Region) -> bool {
        let Some(freeze) = &mut self.freeze else { return false };
        freeze.held_back.add(region.clone());
        true
    }

    fn holds(&mut self) -> impl Iterator<Item = &mut Hold> {
        self.freeze.iter_mut().flat_map(|freeze| &mut freeze.holds)
    }

    /// Drops the holds that are `over`. If that ends the freeze, returns what was drawn during it.
    fn release(&mut self, over: impl Fn(&Hold) -> bool) -> Option<Damage> {
        let ended = self.freeze.take_if(|freeze| {
            freeze.holds.retain(|hold| !over(hold));
            freeze.holds.is_empty()
        });
        ended.map(|freeze| freeze.held_back)
    }

    /// Ends the hold of `client`, and those of callers that have left.
    /// If that ends the freeze, returns what was drawn during it.
    pub fn thaw(&mut self, client: &str) -> Option<Damage> {
        self.release(|hold| hold.client.as_deref().is_none_or(|holder| holder == client))
    }

    /// Ends the holds that have run out. If that ends the freeze, returns what was drawn during it.
    pub fn expire(&mut self, now: Instant) -> Option<Damage> {
        self.release(|hold| hold.until <= now)
    }

    /// Notes that `client` draws for itself, and so is not a `busctl` that only freezes.
    pub fn note_drawing_by(&mut self, client: &str) {
        for hold in self.holds().filter(|hold| hold.client.as_deref() == Some(client)) {
            hold.has_drawn = true;
        }
    }

    /// Cuts short the hold of a client that has left. True if it had one.
    pub fn forget(&mut self, client: &str) -> bool {
        let Some(hold) = self.holds().find(|hold| hold.client.as_deref() == Some(client)) else {
            return false;
        };
        let grace = if hold.has_drawn { Duration::ZERO } else { limits::FREEZE_GRACE };
        hold.client = None;
        hold.until = hold.until.min(Instant::now() + grace);
        true
    }

    /// Starts a line scrolling.
    pub fn scroll(&mut self, ticker: Ticker) {
        let started = Instant::now();
        self.scrollers.push(Scroller { due: started + SCROLL_PAUSE + ticker.step, ticker, started });
    }

    /// Whether a line with the same content already scrolls in the same row.
    pub fn is_scrolling(&self, Ticker { strip, .. }: &Ticker) -> bool {
        self.scrollers
            .iter()
            .any(|Scroller { ticker, .. }| ticker.strip.y == strip.y && ticker.strip.canvas == strip.canvas)
    }

    /// How many lines scroll, apart from one whose top is at `y`.
    pub fn scrolling_lines(&self, y: Option<i64>) -> usize {
        self.scrollers.iter().filter(|scroller| Some(scroller.rows().start) != y).count()
    }

    /// Stops the lines that scroll through any of `rows`.
    pub fn stop_scrolling(&mut self, rows: &Range<usize>) {
        let is_clear =
            |own: Range<i64>| rows.is_empty() || own.end <= rows.start as i64 || rows.end as i64 <= own.start;
        self.scrollers.retain(|scroller| is_clear(scroller.rows()));
    }

    /// The next step of a scrolling line that is due.
    pub fn next_step(&mut self, now: Instant) -> Option<Patch> {
        let width = self.canvas.size.width;
        self.scrollers
            .iter_mut()
            .find(|scroller| scroller.due <= now)
            .map(|scroller| scroller.advance(now, width))
    }

    /// When a scrolling line next moves.
    pub fn scrolls_at(&self) -> Option<Instant> {
        self.scrollers.iter().map(|scroller| scroller.due).min()
    }

    /// When its freeze runs out.
    pub fn thaws_at(&self) -> Option<Instant> {
        self.freeze.as_ref()?.holds.iter().map(|hold| hold.until).max()
    }
}
