//! The state of one display's LCDproc service. It does no I/O, and is told the time.

use std::collections::BTreeMap;
use std::time::Instant;

use super::client::{Client, Huh};
use super::menu::Navigator;
use super::render::Renderer;
use super::rota::Rota;
use super::screen::TICK;
use super::sketch::{Geometry, Sketch};
use super::words;
use crate::base::error::Result;
use crate::base::limits;

/// Counts up, so that older clients come first.
pub type ClientId = u64;
pub(super) type Clients = BTreeMap<ClientId, Client>;

/// What the display is to do.
#[derive(Default)]
pub struct View {
    /// None lets the canvas show.
    pub sketch: Option<Sketch>,
    /// Whether the backlight is to be off.
    pub is_dark: bool,
    /// When this next changes by itself.
    pub until: Option<Instant>,
}

/// The clients of one display.
pub struct Server {
    pub(super) geometry: Geometry,
    pub(super) clients: Clients,
    pub(super) navigator: Navigator,
    rota: Rota,
    last_serial: u64,
}

impl Server {
    /// Without clients.
    pub fn new(geometry: Geometry) -> Self {
        let (clients, navigator, rota) = Default::default();
        Self { geometry, clients, navigator, rota, last_serial: 0 }
    }

    pub(super) fn next_serial(&mut self) -> u64 {
        self.last_serial += 1;
        self.last_serial
    }

    /// Admits a client. If there is no room, one that has never said hello makes way.
    pub fn connect(&mut self) -> Result<ClientId> {
        if let Err(error) = limits::LCDPROC_CLIENTS.check(self.clients.len() + 1) {
            let silent = self.clients.iter().find(|(_, client)| !client.has_greeted).ok_or(error)?;
            self.disconnect(*silent.0);
        }
        let id = self.next_serial();
        self.clients.insert(id, Client::default());
        Ok(id)
    }

    /// Forgets a client and all that it set up.
    pub fn disconnect(&mut self, id: ClientId) {
        self.clients.remove(&id).iter().for_each(|client| client.outbox.bell.notify_one());
    }

    /// The bytes that wait to be sent to a client, unless it has gone.
    pub fn unsent(&mut self, id: ClientId) -> Option<&mut Vec<u8>> {
        self.clients.get_mut(&id).map(|client| &mut client.outbox.unsent)
    }

    /// Carries out one line from a client.
    pub fn receive(&mut self, id: ClientId, line: Result<&[u8]>) {
        let Some(client) = self.clients.get_mut(&id).filter(|client| !client.has_left) else { return };
        let outcome = line.map_err(Huh::over_limit).and_then(|line| {
            client.outbox.speaks_latin1 |= str::from_utf8(line).is_err();
            words::split(line).ok_or("Could not parse command".into())
        });
        let outcome =
            outcome.and_then(|words| self.execute(id, &words.iter().map(String::as_str).collect::<Vec<_>>()));
        if let (Err(reason), Some(client)) = (outcome, self.clients.get_mut(&id)) {
            client.outbox.refuse(reason);
        }
    }

    /// Gives a key to the client that has a claim on it, or else to the menu or the rotation.
    pub fn press(&mut self, key: &str) {
        let visible = self.rota.turn.as_ref().map(|turn| turn.client).filter(|_| !self.navigator.is_open());
        let holder = self.clients.iter_mut().find(|(id, client)| {
            client.keys.iter().any(|held| held.key == key && (held.is_exclusive || visible == Some(**id)))
        });
        if let Some((_, client)) = holder {
            return client.outbox.say(&format!("key {key}"));
        }
        match key {
            _ if self.navigator.press(&mut self.clients, key) => {}
            "Right" | "Down" => self.rota.skip_forwards = Some(true),
            "Left" | "Up" => self.rota.skip_forwards = Some(false),
            "Enter" => self.rota.is_held = !self.rota.is_held && visible.is_some(),
            _ => {}
        }
    }

    /// Moves on to `now`, and tells what is to show.
    pub fn view(&mut self, now: Instant) -> View {
        let menu_since = self.navigator.advance(&mut self.clients, now);
        self.rota.advance(&mut self.clients, now, menu_since.is_some());
        let Some(since) = menu_since.or(self.rota.turn.as_ref().map(|turn| turn.since)) else {
            return View::default();
        };
        let tick = ((now - since).as_millis() / TICK.as_millis()) as u32;
        let (mut renderer, mut light) = (Renderer::new(self.geometry, tick.into()), None);
        match self.rota.visible(&self.clients) {
            Some((client, screen)) => {
                renderer.screen(screen);
                light = client.light.or(screen.light);
            }
            None => self.navigator.draw(&self.clients, &mut renderer),
        }
        let is_dark = light.is_some_and(|light| renderer.is_dark(light));
        let next_tick = renderer.is_moving.then(|| since + TICK * tick + TICK);
        let until = next_tick.into_iter().chain(self.rota.deadline(&self.clients)).min();
        View { sketch: Some(renderer.sketch), is_dark, until }
    }
}
