//! Polls the keys that a board has behind an I2C chip.

use std::time::{Duration, Instant};

use lcdd_panel::driver::Driver;
use lcdd_panel::keypad::{KeyReader, Keypad};
use lcdd_wire::port::{Host, Result};

use super::handle::Display;
use super::input::Input;

/// Longer than a contact bounces, and shorter than any press.
const INTERVAL: Duration = Duration::from_millis(40);
const RETRY: Duration = Duration::from_secs(5);

pub(super) struct KeyPoller {
    keypad: Keypad,
    reader: Option<KeyReader>,
    /// A bit for each key that is down.
    down: u8,
    has_complained: bool,
    pub due: Instant,
}

impl KeyPoller {
    pub fn new(keypad: Keypad) -> Self {
        Self { keypad, reader: None, down: 0, has_complained: false, due: Instant::now() }
    }

    fn read(&mut self, display: &Display, host: &dyn Host, driver: &mut Driver) -> Result<u8> {
        let mut reader = match self.reader.take() {
            Some(reader) => reader,
            None => self.keypad.open(&display.config.panel.hardware.link, host)?,
        };
        let down = reader.read(driver.controller.bus())?;
        self.reader = Some(reader);
        Ok(down)
    }

    /// Reports what has changed, if it is time to look. A failure is logged once, and stops nothing else.
    pub fn poll(&mut self, display: &Display, host: &dyn Host, driver: &mut Driver) {
        if Instant::now() < self.due {
            return;
        }
        let outcome = self.read(display, host, driver);
        if let Err(error) = &outcome
            && !self.has_complained
        {
            let name = display.name();
            tracing::warn!("{name}: its keys cannot be read: {error}");
        }
        self.has_complained = outcome.is_err();
        self.due = Instant::now() + if outcome.is_ok() { INTERVAL } else { RETRY };
        self.report(display, outcome.unwrap_or(0));
    }

    /// Lets go of the keys that are down, as they can no longer be read.
    pub fn release_all(&mut self, display: &Display) {
        self.report(display, 0);
    }

    fn report(&mut self, display: &Display, down: u8) {
        let changed = std::mem::replace(&mut self.down, down) ^ down;
        for (bit, &key) in self.keypad.keys().iter().enumerate() {
            if changed >> bit & 1 == 1 {
                display.report_input(Input::key(key, down >> bit & 1 == 1));
            }
        }
    }
}
