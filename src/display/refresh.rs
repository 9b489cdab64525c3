//! A display's refresh thread: sleep, compose, send, answer.

use std::ops::Range;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::compose::Composer;
use super::grid::{Grid, Next};
use super::panel::{PanelKeeper, Update};
use super::screensaver::Screensaver;
use super::shown::Shown;
use super::{Display, Request};
use crate::scene::Placed;
use crate::scene::canvas::glyph_table::GlyphTable;
use crate::scene::canvas::{Canvas, union};
use crate::scene::draw::Paint;
use crate::wire::port::Host;

pub(super) struct Refresher {
    display: Arc<Display>,
    panel: PanelKeeper,
    composer: Composer,
    screensaver: Screensaver,
    grid: Grid,
    stack: Vec<(i64, Placed)>,
    glyphs: Arc<GlyphTable>,
    /// Requests that are still to be answered.
    requests: Vec<Request>,
}

impl Refresher {
    pub fn new(display: Arc<Display>, host: Arc<dyn Host>) -> Self {
        Self {
            panel: PanelKeeper::new(Arc::clone(&display), host),
            composer: Composer::new(&display.config),
            screensaver: Screensaver::new(display.config.screensaver),
            grid: Grid::new(Instant::now()),
            stack: Vec::new(),
            glyphs: Arc::default(),
            requests: Vec::new(),
            display,
        }
    }

    pub fn run(mut self) {
        while let Some(slot) = self.wait() {
            self.display.status.lock().busy_since = Some(Instant::now());
            self.pass(slot);
            self.display.status.lock().busy_since = None;
        }
        // What was drawn just before the stop still reaches a panel that keeps its picture.
        if self.panel.driver().is_ok() {
            self.pass(Instant::now());
        }
        self.display.control.lock().requests.clear();
        let Canvas { size, format, .. } = self.composer.native;
        self.panel.finish(&Canvas::filled(size, format, self.display.blank_page().value(Paint::Paper)));
    }

    fn period(&self) -> Duration {
        Duration::from_secs(1) / self.display.settings().refresh_hz
    }

    /// Sleeps until there is work and a slot for it. None is the order to stop.
    fn wait(&mut self) -> Option<Instant> {
        let (began, mut requested) = (Instant::now(), None);
        while !self.display.control.lock().must_stop {
            let (now, period) = (Instant::now(), self.period());
            requested = requested.or(self.display.alarm.has_work().then_some(now));
            let scene = self.display.scene.lock();
            let (changes, surface) =
                (scene.deadline(self.grid.slot_after(began, period)), scene.surface.events());
            drop(scene);
            let saver = self.screensaver.deadline().filter(|_| self.display.settings().power);
            let deadline = [changes, self.panel.deadline(), saver]
                .into_iter()
                .flatten()
                .min()
                .map(|deadline| deadline.max(began));
            match self.grid.next(now, requested.into_iter().chain(deadline).min(), period) {
                Next::Pass(slot) => return Some(slot),
                Next::Sleep(until) => {
                    self.display.alarm.sleep(until, surface.as_deref().filter(|_| requested.is_none()))
                }
            }
        }
        None
    }

    /// Brings the composed picture up to date. Returns its changed rows, and since when a canvas is frozen.
    fn compose(
        &mut self,
        now: Instant,
        must_read_surface: bool,
        is_stirred: bool,
    ) -> (Range<usize>, Option<Instant>) {
        let mut scene = self.display.scene.lock();
        scene.advance(now, must_read_surface);
        let rows = scene.take_changes(&mut self.stack);
        let old_glyphs = std::mem::replace(&mut self.glyphs, Arc::clone(scene.glyphs()));
        let frozen_since = scene.frozen_since();
        self.display.announce_layers(&mut scene);
        drop(scene);

        self.composer.compose(self.stack.drain(..).map(|(_, placed)| placed), &rows);
        let mut changed = self.composer.turn(rows, self.screensaver.is_inverted);
        if self.screensaver.advance(now, is_stirred || !changed.is_empty()) {
            changed =
                union(changed, self.composer.turn(self.composer.all_rows(), self.screensaver.is_inverted));
        }
        // A new glyph changes what a cell shows without changing the cell.
        if self.display.config.has_cells() && !Arc::ptr_eq(&old_glyphs, &self.glyphs) {
            changed = self.composer.all_rows();
        }
        (changed, frozen_since)
    }

    fn pass(&mut self, slot: Instant) {
        let start = Instant::now();
        self.display.alarm.begin();
        let mut control = self.display.control.lock();
        let (settings, is_stirred) = (control.settings, std::mem::take(&mut control.is_stirred));
        self.requests.append(&mut control.requests);
        drop(control);

        let (rows, frozen_since) = self.compose(start, !self.requests.is_empty(), is_stirred);
        let composing = start.elapsed();
        let must_heal = self.requests.iter().any(|request| matches!(request, Request::Heal(_)));
        let (bytes, sending) = self.panel.update(&Update {
            canvas: &self.composer.native,
            rows,
            glyphs: &self.glyphs,
            settings,
            must_heal,
        });

        // A client that presents is paced even if its picture did not change.
        let is_used = bytes > 0 || self.requests.iter().any(|request| matches!(request, Request::Pace(_)));
        let is_late = self.grid.note_pass(slot, start, self.period(), is_used.then(Instant::now));
        if bytes > 0 {
            self.display.status.lock().statistics.count_frame(bytes, composing + sending, is_late);
        }
        self.answer(frozen_since);
    }

    fn answer(&mut self, frozen_since: Option<Instant>) {
        let is_held_back = |request: &Request| match request {
            Request::Flush(asked, reply) => {
                !reply.is_closed() && frozen_since.is_some_and(|since| since <= *asked)
            }
            _ => false,
        };
        for request in self.requests.extract_if(.., |request| !is_held_back(request)) {
            let driver = self.panel.driver().map_err(Into::into);
            // A caller that has left needs no answer.
            match request {
                Request::Flush(_, reply) | Request::Heal(reply) => drop(reply.send(driver.map(drop))),
                Request::Pace(reply) => drop(reply.send(Ok(()))),
                Request::Look(reply) => {
                    let glass = self.display.simulator.as_ref().map(|simulator| simulator.board().glass());
                    drop(reply.send(
                        driver.map(|(driver, is_on)| Shown::new(&self.display.config, driver, is_on, glass)),
                    ));
                }
            }
        }
    }
}
