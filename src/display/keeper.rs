//! Keeps one panel in step with a picture and its settings, through faults and recoveries.

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::{Duration, Instant};

use lcdd_base::text::printable;
use lcdd_config::display::OnExit;
use lcdd_config::settings::Settings;
use lcdd_draw::canvas::Canvas;
use lcdd_draw::canvas::glyph_table::GlyphTable;
use lcdd_panel::backlight::Light;
use lcdd_panel::controller::Healing;
use lcdd_panel::driver::Driver;
use lcdd_panel::link::Role;
use lcdd_panel::shown::Shown;
use lcdd_wire::port::{DeviceError, Host, Result};

use super::handle::Display;
use super::keypad::KeyPoller;
use super::status::State;

const FIRST_RETRY: Duration = Duration::from_millis(100);
const SLOWEST_RETRY: Duration = Duration::from_secs(5);
/// When to ask how a frame ended that was still on its way, if no other has followed it.
const OUTCOME_DELAY: Duration = Duration::from_millis(500);

/// What a pass asks of the panel.
pub(super) struct Update<'a> {
    pub canvas: &'a Canvas,
    pub rows: Range<usize>,
    pub glyphs: &'a GlyphTable,
    pub settings: Settings,
    /// Reset or heal it now, or if it has failed, try again now.
    pub must_reinitialize: bool,
}

/// What a change of picture took.
#[derive(Default)]
pub(super) struct Sent {
    pub bytes: u64,
    /// For how long it kept the thread.
    pub time: Duration,
}

pub(super) struct PanelKeeper {
    display: Arc<Display>,
    host: Arc<dyn Host>,
    running: Option<Running>,
    /// When the next stage of healing is due, or while nothing runs, the next attempt to start.
    due: Option<Instant>,
    stage: usize,
    outcome_due: Option<Instant>,
    keys: Option<KeyPoller>,
    retry_delay: Duration,
    failed_at: Instant,
}

fn contain<T>(action: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(action)).unwrap_or_else(|panic| {
        let message =
            panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Err(DeviceError(format!(
            "an internal error, which is a bug in lcdd: {}",
            printable(message.unwrap_or("no message"))
        )))
    })
}

/// A panel that has been started.
pub(super) struct Running {
    driver: Driver,
    /// What it was last given.
    settings: Settings,
}

impl Running {
    /// What the simulated glass shows, or on a real panel, what the last frame should give.
    pub fn shown(&self, display: &Display) -> Shown {
        let panel = &display.config.panel;
        let Driver { converter, frame, .. } = &self.driver;
        let glass = display.simulator.as_ref().map(|simulator| simulator.board().glass());
        match glass.and_then(|glass| lcdd_harness::shown(panel, converter, frame, glass)) {
            Some(simulated) => simulated,
            None if self.settings.power => Shown::of_frame(panel, converter, frame),
            None => Shown::switched_off(panel, converter),
        }
    }

    fn show(&mut self, update: &Update<'_>) -> Result<Sent> {
        let started = Instant::now();
        let wanted = update.settings;
        let is_redithered = wanted.dither != self.settings.dither;
        let rows = if is_redithered { 0..update.canvas.size.height } else { update.rows.clone() };
        // What healing sent since the last frame is no part of this one.
        self.driver.controller.take_bytes_sent();
        if !rows.is_empty() {
            self.driver.convert(update.canvas, rows, update.glyphs, wanted.dither);
            if wanted.power && self.settings.power {
                self.driver.show()?;
            }
        }
        Ok(Sent { bytes: self.driver.controller.take_bytes_sent(), time: started.elapsed() })
    }

    fn apply(&mut self, wanted: Settings) -> Result<()> {
        let had = std::mem::replace(&mut self.settings, wanted);
        if wanted.contrast != had.contrast {
            self.driver.controller.choose_contrast(wanted.contrast);
            if had.power {
                self.driver.controller.send_contrast()?;
            }
        }
        // The light comes on after the picture, and goes off before it.
        if wanted.power && !had.power {
            self.driver.heal()?;
        }
        if wanted.light() != had.light() {
            self.driver.set_backlight(wanted.light())?;
        }
        if had.power && !wanted.power { self.driver.controller.sleep() } else { Ok(()) }
    }
}

impl PanelKeeper {
    pub fn new(display: Arc<Display>, host: Arc<dyn Host>) -> Self {
        let now = Instant::now();
        Self {
            keys: display.config.panel.hardware.keypad.map(KeyPoller::new),
            display,
            host,
            running: None,
            due: Some(now),
            stage: 0,
            outcome_due: None,
            retry_delay: FIRST_RETRY,
            failed_at: now,
        }
    }

    pub fn deadline(&self) -> Option<Instant> {
        [self.due, self.outcome_due].into_iter().flatten().min()
    }

    /// Reads the board's keys if that is due, whatever the frame rate. Returns when it is due next.
    pub fn poll_keys(&mut self) -> Option<Instant> {
        let keys = self.keys.as_mut()?;
        let driver = &mut self.running.as_mut()?.driver;
        let polled = contain(|| {
            keys.poll(&self.display, self.host.as_ref(), driver);
            Ok(keys.due)
        });
        polled.map_err(|error| self.fail(error)).ok()
    }

    /// The panel, or why it is not running.
    pub fn driver(&self) -> Result<&Running> {
        self.running.as_ref().ok_or_else(|| DeviceError(self.display.status().last_error))
    }

    /// Whether a pass with `settings` would have nothing to tell the panel.
    pub fn has(&self, settings: Settings) -> bool {
        self.running.as_ref().is_none_or(|running| running.settings == settings)
    }

    fn schedule_healing(&mut self, settings: Settings) {
        self.stage = 0;
        let interval = self.display.config.heal_interval.filter(|_| settings.power);
        self.due = interval.map(|interval| Instant::now() + interval);
    }

    fn count_healing(&mut self, settings: Settings) {
        self.display.status.lock().statistics.heals += 1;
        self.schedule_healing(settings);
    }

    fn start(&mut self, update: &Update<'_>) -> Result<()> {
        let settings = update.settings;
        let mut driver = Driver::open(&self.display.config.panel, self.host.as_ref())?;
        driver.convert(update.canvas, 0..update.canvas.size.height, update.glyphs, settings.dither);
        driver.controller.choose_contrast(settings.contrast);
        driver.start()?;
        if !settings.power {
            driver.controller.sleep()?;
        }
        driver.set_backlight(settings.light())?;
        self.running = Some(Running { driver, settings });
        self.schedule_healing(settings);
        self.display.count_change();
        self.display.set_state(State::Running, None);
        Ok(())
    }

    /// Does the healing that is due: all of it on request, and otherwise one stage.
    fn heal(&mut self, update: &Update<'_>) -> Result<()> {
        let Some(Running { driver, settings }) = &mut self.running else { return Ok(()) };
        let settings = *settings;
        if update.must_reinitialize {
            driver.heal()?;
        } else if let Healing::After(wait) = driver.heal_stage(self.stage)? {
            self.stage += 1;
            self.due = Some(Instant::now() + wait);
            return Ok(());
        }
        driver.set_backlight(settings.light())?;
        self.count_healing(settings);
        Ok(())
    }

    fn follow(&mut self, update: &Update<'_>) -> Result<Sent> {
        let is_due = update.must_reinitialize || self.due.is_some_and(|due| due <= Instant::now());
        let has_reset = self.display.config.panel.hardware.link.line(Role::Reset).is_some();
        // Only a reset cures a chip that has hung.
        if update.must_reinitialize && has_reset && self.running.take().is_some() {
            self.count_healing(update.settings);
        }
        let Some(running) = &mut self.running else {
            return if is_due { self.start(update).map(|()| Sent::default()) } else { Ok(Sent::default()) };
        };
        let had_power = running.settings.power;
        let sent = running.show(update)?;
        if sent.bytes > 0 || running.settings != update.settings || update.must_reinitialize {
            self.display.count_change();
        }
        running.apply(update.settings)?;
        if sent.bytes == 0 && self.outcome_due.is_some_and(|due| due <= Instant::now()) {
            running.driver.drain()?;
        }
        let pending =
            self.outcome_due.filter(|_| sent.bytes == 0).unwrap_or_else(|| Instant::now() + OUTCOME_DELAY);
        self.outcome_due = running.driver.is_sending().then_some(pending);
        match (had_power, update.settings.power) {
            (_, false) => self.schedule_healing(update.settings),
            (false, true) => self.count_healing(update.settings),
            (true, true) if is_due => self.heal(update)?,
            (true, true) => {}
        }
        Ok(sent)
    }

    fn fail(&mut self, error: DeviceError) {
        self.running = None;
        self.outcome_due = None;
        // A device that fails again soon after each recovery is also retried ever more slowly.
        let is_new_fault =
            self.failed_at.elapsed() > 2 * SLOWEST_RETRY || self.display.status().state == State::Starting;
        self.retry_delay = if is_new_fault { FIRST_RETRY } else { (self.retry_delay * 2).min(SLOWEST_RETRY) };
        self.failed_at = Instant::now();
        self.due = Some(self.failed_at + self.retry_delay);
        self.display.set_state(State::Failed, Some(error.0));
    }

    /// Brings the panel up to date, if it can be reached.
    pub fn update(&mut self, update: &Update<'_>) -> Sent {
        contain(|| self.follow(update)).unwrap_or_else(|error| {
            self.fail(error);
            Sent::default()
        })
    }

    /// Waits until the last frame has arrived.
    pub fn drain(&mut self) {
        self.outcome_due = None;
        if let Some(Err(error)) = self.running.as_mut().map(|running| running.driver.drain()) {
            self.fail(error);
        }
    }

    /// Leaves the panel as `on_exit` says. `blank` is its picture when cleared.
    pub fn finish(self, blank: &Canvas) {
        let Some(Running { mut driver, settings }) = self.running.filter(|running| running.settings.power)
        else {
            return;
        };
        let outcome = contain(|| match self.display.config.on_exit {
            OnExit::Off => driver.set_backlight(Light::OFF).and_then(|()| driver.controller.sleep()),
            OnExit::Clear => {
                driver.convert(blank, 0..blank.size.height, &GlyphTable::default(), settings.dither);
                driver.show().and_then(|()| driver.drain())
            }
            OnExit::Keep => driver.drain(),
        });
        if let Err(error) = outcome {
            tracing::warn!("{}: could not be shut down: {error}", self.display.config.name);
        }
    }
}
