//! All that one client has set up.

use std::collections::BTreeMap;

use lcdd_base::limits;

use super::menu::item::Items;
use super::reply::{Huh, Outbox, Outcome};
use super::screen::{Light, Screen};

/// Counts up, so that older clients come first.
pub type ClientId = u64;
pub type Clients = BTreeMap<ClientId, Client>;

/// A client's claim on a key.
pub struct Reservation {
    pub key: String,
    pub is_exclusive: bool,
}

#[derive(Default)]
pub struct Client {
    pub outbox: Outbox,
    pub has_greeted: bool,
    pub has_left: bool,
    pub name: Option<String>,
    pub light: Option<Light>,
    pub screens: Vec<Screen>,
    pub keys: Vec<Reservation>,
    pub menu: Items,
}

impl Client {
    pub fn screen(&mut self, id: &str) -> Option<&mut Screen> {
        self.screens.iter_mut().find(|screen| screen.id == id)
    }

    /// Refuses a command with these `words` if keeping them would take too much memory.
    pub fn check_room(&self, words: &[&str]) -> Outcome {
        let screens = self.screens.iter().map(|screen| screen.id.len() + screen.widgets.bytes());
        let keys = self.keys.iter().map(|reservation| reservation.key.len());
        let bytes = screens.chain(keys).chain(words.iter().map(|word| word.len())).sum::<usize>();
        limits::LCDPROC_BYTES.check(bytes + self.menu.bytes()).map_err(Huh::over_limit)
    }
}
