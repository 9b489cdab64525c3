//! The way of an input from a device to the event that tells who has got it.

use std::time::Instant;

use lcdd_config::rest::Rest;

use super::events::Event;
use super::handle::Display;
use super::input::{Input, Routed, Taker, WantedKeys, corner_of, find_taker};
use super::status::State;

impl Display {
    /// Passes on what a person has done, which also ends the screensaver.
    pub fn report_input(&self, input: Input) {
        // Held to the end, so that input from two threads is announced in the order in which it was routed.
        let mut router = self.router.lock();
        if self.is_stopped() {
            return;
        }
        self.pass_on(router.route(input, Instant::now(), |input| self.offer(input)));
        self.end_screensaver();
    }

    /// Passes on the keys that have stayed down since they woke the display. Returns when to call it again.
    pub(super) fn report_late_presses(&self) -> Option<Instant> {
        let mut router = self.router.lock();
        self.pass_on(router.late_presses(Instant::now(), |input| self.offer(input)));
        router.deadline()
    }

    /// Leaves nobody with a key or a finger that is down.
    pub(super) fn release_input(&self) {
        let mut router = self.router.lock();
        self.pass_on(router.release_all(Instant::now()));
    }

    /// Whether a key or a finger is down.
    pub fn is_pressed(&self) -> bool {
        self.router.lock().is_pressed()
    }

    /// Says which keys LCDproc takes from now on.
    pub fn set_lcdproc_keys(&self, keys: WantedKeys) {
        *self.lcdproc_keys.lock() = keys;
    }

    fn offer(&self, input: &Input) -> Taker {
        let control = self.control.lock();
        if control.rest.is_dark() {
            return Taker::Waking;
        }
        let is_blank = !control.settings.power || control.is_blanked;
        drop(control);
        if is_blank || self.status.lock().state == State::Failed {
            return Taker::Nobody;
        }
        let scene = self.scene.lock();
        find_taker(&scene, &self.lcdproc_keys.lock(), input)
    }

    fn pass_on(&self, all_routed: Vec<Routed>) {
        for mut routed in all_routed {
            match &mut routed.taker {
                // At once, so that the next key counts however soon it comes.
                Taker::Waking => self.set_rest(Rest::default()),
                // It may have moved since the press.
                Taker::Layer { name, corner } => {
                    if let Ok(layer) = self.scene.lock().layer(name) {
                        *corner = corner_of(layer);
                    }
                }
                _ => {}
            }
            self.announce(Event::Input(routed));
        }
    }
}
