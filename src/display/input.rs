//! Where keys and touches go, and how a display sleeps until one comes.

use std::sync::Weak;

use lcdd_config::rest::Rest;
use tokio::sync::broadcast;

use super::event::{Event, Phase};
use super::handle::Display;
use super::rest::{Attendant, Cue};

impl Display {
    /// Passes on a touch or a key, which also ends the screensaver. One that wakes the display does no more.
    pub fn report_input(&self, event: Event) {
        let mut control = self.control.lock();
        let is_swallowed = control.wakers.swallow(&event);
        let is_waking = !is_swallowed && control.rest.is_dark() && control.wakers.begin(&event);
        let is_unseen = is_swallowed || is_waking || control.is_blanked;
        control.is_stirred |= self.config.screensaver.is_some();
        drop(control);
        match &event {
            Event::Key { name, is_pressed: true } if !is_unseen => self.cue(Cue::Key(name.clone())),
            Event::Touch { phase: Phase::Up, .. } if !is_unseen => self.cue(Cue::Tap),
            Event::Key { is_pressed: true, .. } | Event::Touch { phase: Phase::Down, .. } => {
                self.cue(Cue::Presence)
            }
            _ => {}
        }
        if is_waking {
            // At once, so that the next key counts however soon it comes.
            self.set_rest(Rest::default());
        } else if !is_swallowed {
            if let Event::Key { name, is_pressed: true } = &event {
                // It is no fault if nobody wants keys.
                let _ = self.keys.send(name.clone());
            }
            self.announce(event);
        }
        if self.config.screensaver.is_some() {
            self.alarm.request();
        }
    }

    /// The names of the keys that are pressed from now on.
    pub fn key_presses(&self) -> broadcast::Receiver<String> {
        self.keys.subscribe()
    }

    /// Chooses who gets its cues.
    pub fn set_attendant(&self, attendant: Weak<dyn Attendant>) {
        self.control.lock().attendant = Some(attendant);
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
            self.announce(Event::Changed { layer: None, properties: vec!["Asleep"] });
        }
        if old != rest {
            self.alarm.request();
            self.alarm.interrupt();
        }
    }
}
