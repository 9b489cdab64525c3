//! Keeps one panel in step with a picture and its settings, through faults and recoveries.

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::driver::Driver;
use super::handle::Display;
use super::settings::Settings;
use super::status::State;
use crate::base::text::printable;
use crate::display::config::OnExit;
use crate::scene::canvas::Canvas;
use crate::scene::canvas::glyph_table::GlyphTable;
use crate::wire::port::{DeviceError, Host, Result};

const FIRST_RETRY: Duration = Duration::from_millis(100);
const SLOWEST_RETRY: Duration = Duration::from_secs(5);

/// What a pass asks of the panel.
pub(super) struct Update<'a> {
    pub canvas: &'a Canvas,
    pub rows: Range<usize>,
    pub glyphs: &'a GlyphTable,
    pub settings: Settings,
    /// Heal now, or if the panel has failed, try again now.
    pub must_heal: bool,
}

pub(super) struct PanelKeeper {
    display: Arc<Display>,
    host: Arc<dyn Host>,
    /// With the settings that the panel has.
    driver: Option<(Driver, Settings)>,
    /// When the next healing is due, or while there is no driver, the next attempt to open one.
    due: Option<Instant>,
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

impl PanelKeeper {
    pub fn new(display: Arc<Display>, host: Arc<dyn Host>) -> Self {
        let now = Instant::now();
        Self { display, host, driver: None, due: Some(now), retry_delay: FIRST_RETRY, failed_at: now }
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.due
    }

    /// The driver and whether the panel is on, or why there is none.
    pub fn driver(&self) -> Result<(&Driver, bool)> {
        let running = self.driver.as_ref().map(|(driver, settings)| (driver, settings.power));
        running.ok_or_else(|| DeviceError(self.display.status().last_error))
    }

    fn schedule_healing(&mut self, settings: Settings) {
        self.due = self
            .display
            .config
            .heal_interval
            .filter(|_| settings.power)
            .map(|interval| Instant::now() + interval);
    }

    fn start(&mut self, update: &Update<'_>) -> Result<()> {
        let settings = update.settings;
        let mut driver = Driver::open(&self.display.config, self.host.as_ref())?;
        driver.convert(update.canvas, 0..update.canvas.size.height, update.glyphs, settings.dither);
        driver.controller.set_contrast(settings.contrast, false)?;
        driver.controller.start(&driver.frame)?;
        if !settings.power {
            driver.controller.sleep()?;
        }
        driver.set_backlight(settings.light())?;
        driver.controller.take_bytes_sent();
        self.driver = Some((driver, settings));
        self.schedule_healing(settings);
        self.display.set_state(State::Running, None);
        Ok(())
    }

    /// Returns the bytes that the change of picture took, and for how long it kept the thread.
    fn follow(&mut self, update: &Update<'_>, is_due: bool) -> Result<(u64, Duration)> {
        let Some((driver, applied)) = &mut self.driver else { return Ok((0, Duration::ZERO)) };
        let (wanted, had, started) =
            (update.settings, std::mem::replace(applied, update.settings), Instant::now());
        let rows =
            if wanted.dither == had.dither { update.rows.clone() } else { 0..update.canvas.size.height };
        // What a healing in the background sent since the last pass is no part of this frame.
        driver.controller.take_bytes_sent();
        if !rows.is_empty() {
            driver.convert(update.canvas, rows, update.glyphs, wanted.dither);
            if wanted.power && had.power {
                driver.controller.show(&driver.frame)?;
            }
        }
        let frame = (driver.controller.take_bytes_sent(), started.elapsed());
        if wanted.contrast != had.contrast {
            driver.controller.set_contrast(wanted.contrast, had.power)?;
        }
        let heals = wanted.power && (is_due || !had.power);
        if heals {
            driver.controller.heal(&driver.frame)?;
            if update.must_heal || !had.power {
                driver.controller.finish_healing()?;
            }
            self.display.status.lock().statistics.heals += 1;
        }
        // The light comes on after the picture, and goes off before it.
        if heals || wanted.light() != had.light() {
            driver.set_backlight(wanted.light())?;
        }
        if had.power && !wanted.power {
            driver.controller.sleep()?;
        }
        if heals || !wanted.power {
            self.schedule_healing(wanted);
        }
        Ok(frame)
    }

    /// Brings the panel up to date, if it can be reached. Returns the bytes and the time of the frame.
    pub fn update(&mut self, update: &Update<'_>) -> (u64, Duration) {
        let is_due = update.must_heal || self.due.is_some_and(|due| due <= Instant::now());
        let outcome = contain(|| match self.driver {
            None if is_due => self.start(update).map(|()| Default::default()),
            _ => self.follow(update, is_due),
        });
        outcome.unwrap_or_else(|error| {
            self.driver = None;
            // A device that fails again soon after each recovery is also retried ever more slowly.
            let is_new_fault = self.failed_at.elapsed() > 2 * SLOWEST_RETRY
                || self.display.status().state == State::Starting;
            self.retry_delay =
                if is_new_fault { FIRST_RETRY } else { (self.retry_delay * 2).min(SLOWEST_RETRY) };
            self.failed_at = Instant::now();
            self.due = Some(self.failed_at + self.retry_delay);
            self.display.set_state(State::Failed, Some(error.0));
            Default::default()
        })
    }

    /// Leaves the panel as `on_exit` says. `blank` is its picture when cleared.
    pub fn finish(mut self, blank: &Canvas) {
        let Some((mut driver, settings)) = self.driver.take().filter(|(_, settings)| settings.power) else {
            return;
        };
        let outcome = contain(|| match self.display.config.on_exit {
            OnExit::Off => driver.set_backlight(0).and_then(|()| driver.controller.sleep()),
            OnExit::Clear => {
                driver.convert(blank, 0..blank.size.height, &GlyphTable::default(), settings.dither);
                driver.controller.show(&driver.frame)
            }
            OnExit::Keep => Ok(()),
        });
        if let Err(error) = outcome {
            tracing::warn!("{}: could not be shut down: {error}", self.display.config.name);
        }
    }
}
