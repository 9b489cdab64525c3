//! A panel that has been started: its driver, and the settings that it was last given.

use std::time::{Duration, Instant};

use lcdd_config::display::OnExit;
use lcdd_config::settings::Settings;
use lcdd_draw::canvas::glyph_table::GlyphTable;
use lcdd_draw::canvas::{Canvas, Damage};
use lcdd_panel::Panel;
use lcdd_panel::backlight::Light;
use lcdd_panel::driver::Driver;
use lcdd_panel::shown::Shown;
use lcdd_wire::port::{Host, Result};

use super::handle::Display;

/// What a pass asks of the panel.
pub(super) struct Update<'a> {
    pub canvas: &'a Canvas,
    /// Where `canvas` has changed since the last pass.
    pub damage: &'a Damage,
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

pub(super) struct Started {
    pub driver: Driver,
    pub settings: Settings,
}

impl Started {
    /// Opens the devices and shows the picture. The panel is then on, and its light is not set yet.
    pub fn open(panel: &Panel, host: &dyn Host, update: &Update<'_>) -> Result<Self> {
        let settings = update.settings;
        let mut driver = Driver::open(panel, host)?;
        driver.convert(update.canvas, &Damage::whole(update.canvas.size), update.glyphs, settings.dither);
        driver.controller.choose_contrast(settings.contrast);
        driver.start()?;
        Ok(Self { driver, settings: Settings { power: true, ..settings } })
    }

    /// What the simulated glass shows, or on a real panel, what the last frame should give.
    pub fn shown(&self, display: &Display) -> Shown {
        let panel = &display.config.panel;
        let Driver { converter, frame, .. } = &self.driver;
        let glass = display.simulator.as_ref().map(|simulator| simulator.board().glass());
        match glass.and_then(|glass| lcdd_harness::shown(panel, converter, frame, glass)) {
            Some(simulated) => simulated,
            None if self.settings.power || panel.abilities().keeps_picture => {
                Shown::of_frame(panel, converter, frame)
            }
            None => Shown::switched_off(panel, converter),
        }
    }

    /// Converts the `damage` of the picture, and sends it if the panel is on and stays so.
    pub fn show(&mut self, update: &Update<'_>, damage: &Damage) -> Result<Sent> {
        let started = Instant::now();
        let wanted = update.settings;
        let is_redithered = wanted.dither != self.settings.dither;
        let damage = if is_redithered { &Damage::whole(update.canvas.size) } else { damage };
        // What healing sent since the last frame is no part of this one.
        self.driver.controller.take_bytes_sent();
        if !damage.is_empty() {
            self.driver.convert(update.canvas, damage, update.glyphs, wanted.dither);
            if wanted.power && self.settings.power {
                self.driver.show()?;
            }
        }
        self.settings.dither = wanted.dither;
        Ok(Sent { bytes: self.driver.controller.take_bytes_sent(), time: started.elapsed() })
    }

    /// Sends the settings that differ.
    pub fn apply(&mut self, wanted: Settings) -> Result<()> {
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

    /// Leaves the panel as `on_exit` says. `blank` is its picture when cleared.
    pub fn leave(&mut self, on_exit: OnExit, blank: &Canvas) -> Result<()> {
        let driver = &mut self.driver;
        match on_exit {
            _ if !self.settings.power => Ok(()),
            OnExit::Off => {
                driver.set_backlight(Light::OFF)?;
                driver.controller.sleep()
            }
            OnExit::Clear => {
                driver.convert(
                    blank,
                    &Damage::whole(blank.size),
                    &GlyphTable::default(),
                    self.settings.dither,
                );
                driver.show()?;
                driver.drain()
            }
            OnExit::Keep => driver.drain(),
        }
    }
}
