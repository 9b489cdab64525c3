//! The state of one display's LCDproc service. It does no I/O, and is told the time.

use std::collections::BTreeSet;
use std::io;
use std::rc::Rc;
use std::time::Instant;

use lcdd_base::error::Result;
use lcdd_base::limits;
use lcdd_config::charset::{Charset, Dialect};
use tokio::sync::Notify;

use super::client::{ClientId, Clients};
use super::menu::navigator::{MENU_KEYS, Navigator, entries};
use super::playlist::{Playlist, Skip};
use super::render::{Clock, Renderer};
use super::sketch::{Geometry, Sketch};
use crate::display::{Click, WantedKeys};

/// How a client's connection stands after a turn at sending.
pub enum Flow {
    /// It goes on.
    Open {
        /// Rung when there is more to send, or the client is to go.
        bell: Rc<Notify>,
        /// Whether something could not be sent.
        has_backlog: bool,
    },
    /// The client has left, or has been dropped.
    Closed,
}

/// What the display is to do.
#[derive(Default)]
pub struct View {
    /// None lets the canvas show.
    pub sketch: Option<Sketch>,
    /// Whether the backlight is to be off.
    pub is_dark: bool,
    /// When this next changes by itself.
    pub until: Option<Instant>,
    /// When another screen next has its turn, which clients are told even if nobody sees it.
    pub next_turn: Option<Instant>,
}

/// The clients of one display.
pub struct Server {
    pub(super) geometry: Geometry,
    pub(super) clients: Clients,
    pub(super) navigator: Navigator,
    charset: Charset,
    playlist: Playlist,
    last_serial: u64,
}

impl Server {
    /// Without clients.
    pub fn new(geometry: Geometry, charset: Charset) -> Self {
        Self {
            geometry,
            clients: Clients::new(),
            navigator: Navigator::default(),
            charset,
            playlist: Playlist::default(),
            last_serial: 0,
        }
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
        self.clients.entry(id).or_default().outbox.dialect = Dialect::new(self.charset);
        Ok(id)
    }

    /// Forgets a client and all that it set up.
    pub fn disconnect(&mut self, id: ClientId) {
        if let Some(client) = self.clients.remove(&id) {
            client.outbox.bell.notify_one();
        }
    }

    /// Offers what waits for a client to `write`, which returns how many bytes it took.
    pub fn send(&mut self, id: ClientId, write: impl FnOnce(&[u8]) -> io::Result<usize>) -> io::Result<Flow> {
        let Some(client) = self.clients.get_mut(&id) else { return Ok(Flow::Closed) };
        let unsent = &mut client.outbox.unsent;
        if !unsent.is_empty() {
            unsent.drain(..write(unsent)?);
        }
        Ok(if client.has_left {
            Flow::Closed
        } else {
            Flow::Open { has_backlog: !unsent.is_empty(), bell: Rc::clone(&client.outbox.bell) }
        })
    }

    /// With a screen or a menu up that is every key. Otherwise it is those that would do something.
    pub fn wanted_keys(&self) -> WantedKeys {
        if self.navigator.is_open() || self.playlist.turn.is_some() {
            return WantedKeys::All;
        }
        let reservations = self.clients.values().flat_map(|client| &client.keys);
        let mut keys: BTreeSet<String> =
            reservations.filter(|held| held.is_exclusive).map(|held| held.key.clone()).collect();
        if !entries(&self.clients, None).is_empty() {
            keys.extend(MENU_KEYS.map(str::to_owned));
        }
        WantedKeys::Only(keys)
    }

    /// The client whose screen shows.
    fn visible_client(&self) -> Option<ClientId> {
        if self.navigator.is_open() { None } else { self.playlist.turn.as_ref().map(|turn| turn.client) }
    }

    /// Gives `key` to the client that has a claim on it. False if none has.
    fn give_to_holder(&mut self, key: &str) -> bool {
        let visible = self.visible_client();
        for (&id, client) in &mut self.clients {
            if client.keys.iter().any(|held| held.key == key && (held.is_exclusive || visible == Some(id))) {
                client.outbox.say(&format!("key {key}"));
                return true;
            }
        }
        false
    }

    /// Gives a key to the client that has a claim on it, or else to the menu or the rotation.
    pub fn press(&mut self, key: &str) {
        if !self.give_to_holder(key) {
            self.act_on(key);
        }
    }

    /// The same for the click of a knob. Clockwise is `Down`, except that it raises a value.
    pub fn turn(&mut self, click: Click) {
        if self.give_to_holder(click.key()) {
            return;
        }
        if self.navigator.is_on_a_value(&self.clients) {
            self.act_on(if click == Click::Clockwise { "Up" } else { "Down" });
        } else {
            self.act_on(click.key());
        }
    }

    fn act_on(&mut self, key: &str) {
        match key {
            _ if self.navigator.press(&mut self.clients, key) => {}
            "Right" | "Down" => self.playlist.skip = Some(Skip::Forwards),
            "Left" | "Up" => self.playlist.skip = Some(Skip::Backwards),
            "Enter" => self.playlist.is_held = !self.playlist.is_held && self.visible_client().is_some(),
            _ => {}
        }
    }

    /// Moves on to `now`, and tells what is to show.
    pub fn view(&mut self, now: Instant) -> View {
        let menu_since = self.navigator.advance(&mut self.clients, now);
        match menu_since {
            Some(_) => self.playlist.pause(&mut self.clients, now),
            None => self.playlist.advance(&mut self.clients, now),
        }
        let Some(since) = menu_since.or(self.playlist.turn.as_ref().map(|turn| turn.since)) else {
            return View::default();
        };
        let clock = Clock { since, now };
        let mut renderer = Renderer::new(self.geometry, clock);
        let mut light = None;
        match self.playlist.visible(&self.clients) {
            Some((client, screen)) => {
                renderer.screen(screen);
                light = client.light.or(screen.light);
            }
            None => self.navigator.draw(&self.clients, &mut renderer),
        }
        let is_dark = light.is_some_and(|light| renderer.is_dark(light));
        let next_tick = renderer.is_moving.then(|| clock.next_tick());
        let next_turn = self.playlist.deadline(&self.clients);
        let until = next_tick.into_iter().chain(next_turn).min();
        View { sketch: Some(renderer.sketch), is_dark, until, next_turn }
    }
}
