//! Polls the keys that a board has behind an I2C chip.

use std::time::{Duration, Instant};

use lcdd_panel::driver::Driver;
use lcdd_panel::keypad::{KeyReader, Keypad};
use lcdd_wire::port::{Host, Result};

use super::event::Event;
use super::handle::Display;

/// Longer than a contact bounces, and shorter than any press.
const INTERVAL: Duration = Duration::from_millis(40);
const RETRY: Duration = Duration::from_secs(5);

pub(super) struct KeyPoller {
    keypad: Keypad,
    reader: Option<KeyReader>,
    down: u8,
    has_complained: bool,
    pub due: Instant,
}

impl KeyPoller {
    pub fn new(keypad: Keypad) -> Self {
        Self { keypad, reader: None, down: 0, has_complained: false, due: Instant::now() }
    }

    fn read(&mut self, display: &Display, host: &dyn Host, driver: &mut Driver) -> Result<u8> {
        let open = || self.keypad.open(&display.config.panel.hardware.link, host);
        let mut reader = self.reader.take().map_or_else(open, Ok)?;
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
        if let (Err(error), false) = (&outcome, self.has_complained) {
            let name = display.name();
            tracing::warn!("{name}: its keys cannot be read: {error}");
        }
        self.has_complained = outcome.is_err();
        self.due = Instant::now() + if outcome.is_ok() { INTERVAL } else { RETRY };
        let down = outcome.unwrap_or(0);
        let changed = std::mem::replace(&mut self.down, down) ^ down;
        for (bit, key) in self.keypad.keys().iter().enumerate().filter(|(bit, _)| changed >> bit & 1 == 1) {
            display.report_input(Event::Key { name: (*key).to_owned(), is_pressed: down >> bit & 1 == 1 });
        }
    }
}
