//! Changing a display's settings, and dimming it or putting it to sleep in spite of them.

use lcdd_base::error::{Error, Result};
use lcdd_config::rest::Rest;
use lcdd_config::settings::{Setting, Settings};

use super::events::{Event, Property};
use super::handle::Display;

impl Display {
    /// The settings as last set.
    pub fn settings(&self) -> Settings {
        self.control.lock().settings
    }

    fn check(&self, setting: Setting) -> Result<()> {
        let abilities = self.config.panel.abilities();
        let lack = match setting {
            Setting::Backlight(_) if !abilities.has_backlight => {
                "backlight that lcdd controls; give `backlight` in its configuration"
            }
            Setting::BacklightColor(_) if !abilities.has_colored_light => "backlight with colours",
            Setting::Contrast(_) if !abilities.has_contrast => "contrast setting in software",
            Setting::Dither(_) if self.config.has_cells() => "pixels to dither",
            _ => return setting.check_range(),
        };
        Err(Error::NotSupported(format!("{} ({}) has no {lack}", self.name(), self.module_name())))
    }

    /// Sets what a client has chosen, which outlives a crash of the daemon.
    pub fn choose(&self, setting: Setting) -> Result<()> {
        self.set_for_now(setting)?;
        self.saved_settings.lock().keep(setting);
        if setting == Setting::Power(true) {
            self.announce(Event::SwitchedOn);
        }
        Ok(())
    }

    /// Changes a setting without saving it. It is refused if the panel lacks it, or if it is out of range.
    pub fn set_for_now(&self, setting: Setting) -> Result<()> {
        self.check(setting)?;
        let mut control = self.control.lock();
        if control.settings.each().any(|present| present == setting) {
            return Ok(());
        }
        control.settings.set(setting);
        control.is_stirred |= setting == Setting::Power(true);
        drop(control);
        self.announce(Event::Changed(vec![setting.into()]));
        self.alarm.request();
        self.alarm.interrupt();
        Ok(())
    }

    /// Whether the panel is neither switched off nor asleep.
    pub fn is_on(&self) -> bool {
        self.control.lock().wanted().power
    }

    /// Whether the night, or being left alone, has switched the panel off.
    pub fn is_asleep(&self) -> bool {
        self.control.lock().rest.is_asleep
    }

    /// Dims it, puts it to sleep, or wakes it.
    pub fn set_rest(&self, rest: Rest) {
        let mut control = self.control.lock();
        let old = std::mem::replace(&mut control.rest, rest);
        control.is_stirred |= old.is_asleep && !rest.is_asleep;
        drop(control);
        if old.is_asleep != rest.is_asleep {
            self.announce(Event::Changed(vec![Property::Asleep]));
        }
        if old != rest {
            self.alarm.request();
            self.alarm.interrupt();
        }
    }

    /// Someone is there, or is meant to look.
    pub(super) fn end_screensaver(&self) {
        if self.config.screensaver.is_some() {
            self.control.lock().is_stirred = true;
            self.alarm.request();
        }
    }
}
