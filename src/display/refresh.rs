//! A display's refresh thread: sleep, compose, send, answer.

use std::sync::Arc;
use std::time::{Duration, Instant};

use lcdd_config::settings::Settings;
use lcdd_draw::Paint;
use lcdd_draw::canvas::glyph_table::GlyphTable;
use lcdd_draw::canvas::{Canvas, Damage};
use lcdd_panel::abilities::Refresh;
use lcdd_wire::port::Host;

use super::compose::Composer;
use super::events::{Event, Property};
use super::grid::{Grid, Next};
use super::handle::{Display, Request};
use super::screensaver::{Content, Screensaver};
use super::started::{Sent, Update};
use super::supervisor::Supervisor;
use crate::scene::surface::Reread;
use crate::scene::{Level, Placed};

/// What has been composed since the last pass.
#[derive(Default)]
struct Unsent {
    damage: Damage,
    /// How long that took.
    composing: Duration,
}

pub(super) struct Refresher {
    display: Arc<Display>,
    supervisor: Supervisor,
    composer: Composer,
    screensaver: Screensaver,
    grid: Grid,
    refresh: Refresh,
    stack: Vec<Placed>,
    glyphs: Arc<GlyphTable>,
    /// Requests that are still to be answered.
    requests: Vec<Request>,
    /// The settings of the last pass.
    applied: Settings,
    unsent: Unsent,
    /// Whether the canvas hid the pages when clients were last told.
    were_pages_covered: bool,
}

impl Refresher {
    pub fn new(display: Arc<Display>, host: Arc<dyn Host>) -> Self {
        Self {
            supervisor: Supervisor::new(Arc::clone(&display), host),
            composer: Composer::new(&display.config),
            screensaver: Screensaver::new(display.config.screensaver),
            grid: Grid::new(Instant::now()),
            refresh: display.config.panel.abilities().refresh,
            stack: Vec::new(),
            glyphs: Arc::default(),
            requests: Vec::new(),
            applied: display.settings(),
            unsent: Unsent::default(),
            were_pages_covered: false,
            display,
        }
    }

    pub fn run(mut self) {
        while let Some(slot) = self.wait() {
            self.display.status.lock().working_since = Some(Instant::now());
            self.pass(slot);
            self.display.saved_settings.lock().try_again(Instant::now());
            self.display.status.lock().working_since = None;
        }
        self.supervisor.wait_out_refresh();
        // What was drawn just before the stop still reaches a panel that keeps its picture.
        if self.supervisor.panel().is_ok() {
            self.compose(Reread::Now);
            self.pass(Instant::now());
        }
        self.display.control.lock().requests.clear();
        let Canvas { size, format, .. } = self.composer.native;
        self.supervisor.finish(&Canvas::filled(
            size,
            format,
            self.display.base_painter().value(Paint::Paper),
        ));
    }

    fn period(&self) -> Duration {
        self.refresh.period(self.display.settings().refresh_hz)
    }

    /// Sleeps until there is work and a slot for it. None is the order to stop.
    fn wait(&mut self) -> Option<Instant> {
        let began = Instant::now();
        let mut requested = None;
        while !self.display.control.lock().must_stop {
            let keys_due = [self.supervisor.poll_keys(), self.display.report_late_presses()];
            let now = Instant::now();
            let period = self.period();
            requested = requested.or(self.display.alarm.has_work().then_some(now));
            let scene = self.display.scene.lock();
            let changes = scene.deadline(self.grid.slot_after(began, period));
            let surface = scene.surface.events();
            drop(scene);
            let saver = if self.display.is_on() { self.screensaver.deadline() } else { None };
            let saving = self.display.saved_settings.lock().next_try();
            let deadline = [changes, self.supervisor.deadline(), saver, saving]
                .into_iter()
                .flatten()
                .min()
                .map(|deadline| deadline.max(began));
            match self.grid.next(now, requested.into_iter().chain(deadline).min(), period) {
                Next::Pass(slot) => return Some(slot),
                Next::Sleep(until) => {
                    self.answer_needless_flushes();
                    let until = until.into_iter().chain(keys_due.into_iter().flatten()).min();
                    self.display.alarm.sleep(until, surface.as_deref().filter(|_| requested.is_none()))
                }
            }
        }
        None
    }

    /// Answers a flush without waiting for a slot, if the panel shows all there is.
    fn answer_needless_flushes(&mut self) {
        let mut control = self.display.control.lock();
        let is_flush = |request: &Request| matches!(request, Request::Flush { .. });
        let has_news =
            control.wanted() != self.applied || control.is_stirred || !self.unsent.damage.is_empty();
        if has_news || !control.requests.iter().any(is_flush) {
            return;
        }
        self.requests.extend(control.requests.extract_if(.., |request| is_flush(request)));
        drop(control);
        let frozen_since = self.compose(Reread::Now);
        if self.unsent.damage.is_empty() && self.supervisor.has(self.screensaver.temper(self.applied)) {
            self.unsent = Unsent::default();
            self.answer(frozen_since);
        }
    }

    /// Brings the composed picture up to date. Returns since when a canvas is frozen.
    fn compose(&mut self, reread: Reread) -> Option<Instant> {
        let now = Instant::now();
        let mut scene = self.display.scene.lock();
        scene.set_power(self.applied.power);
        scene.advance(now, reread);
        let damage = scene.take_changes(&mut self.stack);
        let old_glyphs = std::mem::replace(&mut self.glyphs, Arc::clone(scene.glyphs()));
        let frozen_since = scene.frozen_since();
        let are_pages_covered = scene.is_covering_pages();
        let content = if scene.is_showing(Level::Dialog) {
            Content::Dialog
        } else if scene.has_page() {
            Content::Page
        } else {
            Content::Picture
        };
        self.display.announce_layers(&mut scene);
        drop(scene);
        if std::mem::replace(&mut self.were_pages_covered, are_pages_covered) != are_pages_covered {
            self.display.announce(Event::Changed(vec![Property::PagesCovered]));
        }

        let mut changed = self.composer.compose(&self.stack, &damage);
        let is_stirred = std::mem::take(&mut self.display.control.lock().is_stirred);
        if is_stirred || !changed.is_empty() || self.display.is_pressed() {
            self.screensaver.stir(now);
        }
        self.screensaver.advance(now, content);
        self.display.control.lock().is_blanked = self.screensaver.is_blanking();
        changed.add_all(&self.composer.set_relief(&self.stack, self.screensaver.relief()));
        // While the stack holds a canvas, drawing on it makes a copy.
        self.stack.clear();
        // A new glyph changes what a cell shows without changing the cell.
        if self.display.base_painter.has_cells() && !Arc::ptr_eq(&old_glyphs, &self.glyphs) {
            changed = Damage::whole(self.composer.native.size);
        }
        self.unsent.damage.add_all(&changed);
        self.unsent.composing += now.elapsed();
        frozen_since
    }

    fn pass(&mut self, slot: Instant) {
        let start = Instant::now();
        self.display.alarm.begin();
        let mut control = self.display.control.lock();
        self.applied = control.wanted();
        self.requests.append(&mut control.requests);
        drop(control);

        let frozen_since = self.compose(if self.requests.is_empty() { Reread::IfDue } else { Reread::Now });
        let Unsent { damage, composing } = std::mem::take(&mut self.unsent);
        let must_reinitialize = self.requests.iter().any(|request| matches!(request, Request::Heal(_)));
        let Sent { bytes, time: sending } = self.supervisor.update(&Update {
            canvas: &self.composer.native,
            damage: &damage,
            glyphs: &self.glyphs,
            settings: self.screensaver.temper(self.applied),
            must_reinitialize,
        });

        // A client that presents is paced even if its picture did not change.
        let is_used = bytes > 0 || self.requests.iter().any(|request| matches!(request, Request::Pace(_)));
        let punctuality = self.grid.note_pass(slot, start, self.period(), is_used.then(Instant::now));
        if bytes > 0 {
            self.display.status.lock().statistics.count_frame(bytes, composing + sending, punctuality);
        }
        self.answer(frozen_since);
    }

    fn answer(&mut self, frozen_since: Option<Instant>) {
        let is_held_back = |request: &Request| match request {
            Request::Flush { asked, reply } => {
                !reply.is_closed() && frozen_since.is_some_and(|since| since <= *asked)
            }
            _ => false,
        };
        if self.requests.iter().any(|request| !matches!(request, Request::Pace(_))) {
            self.supervisor.drain();
        }
        for request in self.requests.extract_if(.., |request| !is_held_back(request)) {
            let panel = self.supervisor.panel().map_err(Into::into);
            // A caller that has left needs no answer.
            match request {
                Request::Flush { reply, .. } | Request::Heal(reply) => drop(reply.send(panel.map(drop))),
                Request::Pace(reply) => drop(reply.send(Ok(()))),
                Request::Snapshot(reply) => drop(reply.send(panel.map(|panel| panel.shown(&self.display)))),
            }
        }
    }
}
