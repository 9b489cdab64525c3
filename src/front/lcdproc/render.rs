//! A screen's widgets as they look at one moment.

use std::iter::repeat;
use std::time::Instant;

use lcdd_draw::canvas::Rect;

use super::screen::{Light, Screen, TICK};
use super::sketch::{Geometry, Sketch};
use super::widget::{Kind, Motion, Widget, Widgets};

/// Ticks for which a long title rests at each end.
const TITLE_PAUSE: i64 = 14;

/// The ticks of a screen's turn, or of a menu.
#[derive(Clone, Copy)]
pub struct Clock {
    pub since: Instant,
    pub now: Instant,
}

impl Clock {
    fn tick(self) -> i64 {
        ((self.now - self.since).as_millis() / TICK.as_millis()) as i64
    }

    pub fn next_tick(self) -> Instant {
        self.since + TICK * (self.tick() + 1) as u32
    }

    /// The tick from which a widget's text moves: the first whole one after it came.
    fn start_of(self, widget: &Widget) -> i64 {
        let came = widget.text_since.get().unwrap_or(self.now);
        widget.text_since.set(Some(came));
        came.saturating_duration_since(self.since).as_millis().div_ceil(TICK.as_millis()) as i64
    }
}

/// A sketch in the making.
pub struct Renderer {
    pub sketch: Sketch,
    clock: Clock,
    /// The tick at which what is being drawn began to move.
    start: i64,
    /// Whether anything so far depends on the time.
    pub is_moving: bool,
}

/// There and back again between 0 and `reach`, with `pause` more steps at each end.
fn bounce(step: i64, reach: i64, pause: i64) -> i64 {
    let leg = reach + 1 + pause;
    let travelled = (step % leg - pause).max(0);
    if step / leg % 2 == 0 { travelled } else { reach - travelled }
}

impl Renderer {
    pub fn new(geometry: Geometry, clock: Clock) -> Self {
        Self { sketch: Sketch::new(geometry), clock, start: 0, is_moving: false }
    }

    /// How many steps have been taken by now.
    fn steps(&mut self, speed: i64) -> i64 {
        self.is_moving |= speed != 0;
        let ticks = (self.clock.tick() - self.start).max(0);
        if speed > 0 { ticks / speed } else { ticks.saturating_mul(-speed) }
    }

    /// The top row of `room`, between blocks.
    pub fn title(&mut self, room: Rect, text: &str) {
        let width = (room.width - 6).max(0);
        let length = text.chars().count() as i64;
        let skipped = if length > width { bounce(self.steps(1), length - width, TITLE_PAUSE) } else { 0 };
        let shown = text.chars().skip(skipped as usize).take(width as usize);
        self.sketch.text(room.x, room.y, "██ ".chars().chain(shown).chain([' ']).chain(repeat('█')));
    }

    /// Shows `mark` every other quarter of a second.
    pub fn cursor(&mut self, x: i64, y: i64, mark: char) {
        let is_shown = self.steps(2) % 2 == 0;
        self.sketch.text(x, y, is_shown.then_some(mark));
    }

    fn scroller(&mut self, Rect { x, y, width, height }: Rect, motion: Motion, widget: &Widget) {
        let text = widget.text.chars();
        let length = text.clone().count() as i64;
        match motion {
            _ if length <= width => self.sketch.text(x, y, text),
            Motion::Loop => {
                let skipped = self.steps(widget.speed) % (length + width / 2);
                let lap = text.chain(std::iter::repeat_n(' ', width as usize / 2));
                self.sketch.text(x, y, lap.cycle().skip(skipped as usize).take(width as usize));
            }
            Motion::Sideways => {
                let skipped = bounce(self.steps(widget.speed), length - width, 0);
                self.sketch.text(x, y, text.skip(skipped as usize).take(width as usize));
            }
            Motion::ByLines => {
                let hidden = (length + width - 1) / width - height;
                let skipped = if hidden > 0 { bounce(self.steps(widget.speed), hidden, 0) } else { 0 };
                let characters: Vec<char> = text.collect();
                for (y, line) in (y..y + height).zip(characters.chunks(width as usize).skip(skipped as usize))
                {
                    self.sketch.text(x, y, line.iter().copied());
                }
            }
        }
    }

    /// Draws `widgets`, which fill `content` rows, in `window`, passing upwards through it if they must.
    fn frame(&mut self, widgets: &Widgets, window: Rect, content: i64, speed: i64) {
        let outer = self.sketch.clip;
        let hidden = content - window.height;
        let top = window.y - if hidden > 0 { self.steps(speed) % (hidden + 1) } else { 0 };
        self.sketch.clip = window.within(outer);
        let is_placed = |Rect { x, y, width, height }: Rect| x.min(y).min(width).min(height) > 0;
        for widget in widgets.0.iter().filter(|widget| is_placed(widget.place)) {
            let place =
                Rect { x: window.x + widget.place.x - 1, y: top + widget.place.y - 1, ..widget.place };
            let has_moving_text = matches!(widget.kind, Kind::Title | Kind::Scroller(_));
            self.start = if has_moving_text { self.clock.start_of(widget) } else { 0 };
            match &widget.kind {
                Kind::String | Kind::Icon => self.sketch.text(place.x, place.y, widget.text.chars()),
                Kind::Title => self.title(window, &widget.text),
                &Kind::Bar(direction, dots) => self.sketch.bar(place.x, place.y, direction, dots),
                &Kind::Scroller(motion) => self.scroller(place, motion, widget),
                Kind::Frame(children, content) => self.frame(children, place, *content, widget.speed),
                Kind::Digit => {
                    for digit in widget.text.chars() {
                        self.sketch.digit(place.x, digit);
                    }
                }
            }
        }
        self.start = 0;
        self.sketch.clip = outer;
    }

    pub fn screen(&mut self, screen: &Screen) {
        let whole = self.sketch.clip;
        self.frame(&screen.widgets, whole, screen.height, (screen.duration / screen.height).max(1));
        if let Some(mark) = screen.cursor {
            self.cursor(screen.cursor_x - 1, screen.cursor_y - 1, mark);
        }
        if screen.has_heartbeat {
            let heart = if self.steps(4) % 2 == 0 { '♥' } else { '♡' };
            self.sketch.text(whole.width - 1, 0, [heart]);
        }
    }

    /// Whether `light` is off at this moment.
    pub fn is_dark(&mut self, light: Light) -> bool {
        match light {
            Light::On => false,
            Light::Off => true,
            Light::Blink => self.steps(4) % 2 == 1,
            Light::Flash => self.steps(1) % 8 == 7,
        }
    }
}
