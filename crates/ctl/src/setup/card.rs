//! Shows the test card through the daemon's own driver.

use lcdd_config::display::DisplayConfig;
use lcdd_draw::canvas::{Canvas, Damage};
use lcdd_panel::backlight::Light;
use lcdd_panel::driver::Driver;
use lcdd_panel::orientation::Orientation;
use lcdd_wire::port::{DeviceError, Host, Result};

/// A panel with the card on it. Dropping it switches the panel off, and frees its devices.
pub struct Card(Driver);

/// The card as the panel's converter takes it.
fn draw(display: &DisplayConfig) -> Result<Canvas> {
    let painter = display.base_painter();
    let format = display.panel.family.depth().format();
    let title = format!("{} {}", display.panel.module(), painter.size);
    let card = if display.panel.hardware.is_round {
        painter.round_test_card(&title)
    } else {
        painter.test_card(&title, display.has_color())
    };
    let mut upright = Canvas::filled(painter.size, format, 0);
    upright.apply(&card.map_err(|error| DeviceError::new(error.to_string()))?);
    Ok(Orientation::new(&display.panel, display.quarter_turns).frame_of(&upright))
}

impl Card {
    pub fn show(display: &DisplayConfig, host: &dyn Host) -> Result<Self> {
        let canvas = draw(display)?;
        let settings = display.settings;
        let mut driver = Driver::open(&display.panel, host)?;
        driver.convert(&canvas, &Damage::whole(canvas.size), &Default::default(), settings.dither);
        driver.controller.choose_contrast(settings.contrast);
        driver.start()?;
        let mut card = Self(driver);
        card.0.set_backlight(Light { percent: settings.backlight, color: settings.backlight_color.rgb() })?;
        Ok(card)
    }
}

impl Drop for Card {
    fn drop(&mut self) {
        // A panel that can no longer be reached cannot be switched off either.
        let _ = self.0.set_backlight(Light::OFF);
        let _ = self.0.controller.sleep().and_then(|()| self.0.drain());
    }
}
