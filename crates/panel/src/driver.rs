//! A panel's converter, controller and backlight together, on any host.

use std::sync::Arc;

use lcdd_draw::canvas::glyph_table::GlyphTable;
use lcdd_draw::canvas::{Canvas, Damage};
use lcdd_wire::bus::Bus;
use lcdd_wire::port::{Clock, Host, Result};

use crate::backlight::{Lamp, Light};
use crate::controller::{Controller, Frame, Healing};
use crate::convert::{Converter, Dither};
use crate::family::Parts;
use crate::settings::Panel;

/// A panel with its devices open. After an error, drop it and open a new one.
pub struct Driver {
    /// The chip's driver.
    pub controller: Box<dyn Controller>,
    /// From a canvas to `frame`.
    pub converter: Converter,
    /// The last converted picture.
    pub frame: Frame,
    lamp: Option<Lamp>,
    clock: Arc<dyn Clock>,
}

impl Driver {
    /// Takes the devices. The panel is not started yet.
    pub fn open(panel: &Panel, host: &dyn Host) -> Result<Self> {
        let hardware = &panel.hardware;
        let Parts { controller, converter } = panel.family.open(hardware, host)?;
        let open_lamp = |backlight| Lamp::open(backlight, hardware.link.gpiochip.as_deref(), host);
        let lamp = hardware.backlight.as_ref().map(open_lamp).transpose()?;
        Ok(Self { controller, converter, frame: Frame::default(), lamp, clock: host.clock() })
    }

    /// Brings `frame` up to date with `canvas`, of which only `damage` changed. It sends nothing.
    pub fn convert(&mut self, canvas: &Canvas, damage: &Damage, glyphs: &GlyphTable, dither: Dither) {
        self.converter.convert(canvas, damage, glyphs, dither, &mut self.frame);
    }

    /// Resets the panel, and shows `frame`.
    pub fn start(&mut self) -> Result<()> {
        self.controller.start(&self.frame)?;
        self.frame.unsent = Damage::default();
        self.drain()
    }

    /// Sends what differs in `frame`. The end of it may still be on its way afterwards.
    pub fn show(&mut self) -> Result<()> {
        self.controller.show(&self.frame)?;
        self.frame.unsent = Damage::default();
        Ok(())
    }

    /// Whether some of the last frame may still be on its way.
    pub fn is_sending(&mut self) -> bool {
        self.controller.bus().is_some_and(|bus| bus.is_sending())
    }

    /// Waits until all that was sent has arrived.
    pub fn drain(&mut self) -> Result<()> {
        self.controller.bus().map_or(Ok(()), Bus::drain)
    }

    /// Does one stage of a healing.
    pub fn heal_stage(&mut self, stage: usize) -> Result<Healing> {
        let healing = self.controller.heal(stage, &self.frame)?;
        self.drain().map(|()| healing)
    }

    /// Does a whole healing, with its waits.
    pub fn heal(&mut self) -> Result<()> {
        let mut stage = 0;
        while let Healing::After(wait) = self.heal_stage(stage)? {
            self.clock.wait(wait);
            stage += 1;
        }
        Ok(())
    }

    /// Sets the backlight, if there is one.
    pub fn set_backlight(&mut self, light: Light) -> Result<()> {
        self.lamp.as_mut().map_or(Ok(()), |lamp| lamp.set(light, self.controller.bus()))
    }
}
